"""HTTP beside the desk: bounded in time and size, and silent about addresses and tokens.

httpx is imported only where it is used, since loading it would delay the first screen.
"""

import asyncio
import logging
import threading
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from http import HTTPStatus
from typing import TYPE_CHECKING, Annotated, Any
from urllib.parse import urlsplit

from pydantic import AfterValidator

if TYPE_CHECKING:
    from ssl import SSLContext

    import httpx

MAX_REPLY_BYTES = 8_000_000
_MAX_RETRY_AFTER_DIGITS = 6
_MAX_REFUSAL_BYTES = 2000
_REFUSAL_WAIT_S = 0.5
_PASSING_REFUSALS = (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_EARLY, HTTPStatus.TOO_MANY_REQUESTS)


_LOADING_CERTIFICATES = threading.Lock()


class HttpError(Exception):
    """A request failed. The text can be shown and stored, since it holds no address or token."""

    def __init__(
        self, cause: str, *, lasting: bool = False, retry_after_s: float = 0, body: bytes = b""
    ) -> None:
        super().__init__(cause)
        self.lasting = lasting  # the same request would fail again
        self.retry_after_s = retry_after_s  # as the server asks
        self.body = body  # the start of a refusal, in the server's words, which may hold a secret


@dataclass(frozen=True, slots=True)
class HttpReply:
    """A server's whole reply to a request that succeeded."""

    body: bytes
    headers: Mapping[str, str]


def web_address(text: str) -> str:
    """Return an http or https address without the spaces around it, or raise `ValueError`."""
    address = text.strip()
    if not _is_web_address(address):
        raise ValueError("write a whole address, starting with https://")
    return address


WebAddress = Annotated[str, AfterValidator(web_address)]


def _is_web_address(address: str) -> bool:
    if not address.isprintable() or " " in address:
        return False
    try:
        parts = urlsplit(address)
        return parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False


async def http_request(method: str, url: str, *, timeout_s: float, **parts: Any) -> HttpReply:
    """Return a 2xx reply, or raise `HttpError`. `parts` are httpx's, such as `headers` or `json`.

    A redirect is not followed, since it could take a token away. Each request has a connection
    of its own, so any thread and any event loop may call this.
    """
    client = await asyncio.to_thread(_new_client)
    import httpx  # loaded by now, on the other thread

    try:
        async with client, asyncio.timeout(timeout_s), client.stream(method, url, **parts) as reply:
            if not reply.is_success:
                raise _refusal(reply, await _read_start_of_body(reply))
            return HttpReply(await _read_body(reply), reply.headers)
    except TimeoutError:
        raise HttpError(f"no answer in {timeout_s:g} s") from None
    except httpx.ProxyError:
        raise HttpError("the proxy refused the connection") from None
    except httpx.ConnectError as error:
        if "CERTIFICATE" in str(error):
            raise HttpError("the server has a certificate that is not trusted") from None
        raise HttpError("the server cannot be reached") from None
    except (httpx.InvalidURL, UnicodeError):
        raise HttpError("its address is not valid", lasting=True) from None
    except (httpx.HTTPError, OSError):
        raise HttpError("the connection broke") from None


def _refusal(reply: "httpx.Response", body: bytes) -> HttpError:
    import httpx

    status = reply.status_code
    phrase = httpx.codes.get_reason_phrase(status)  # never the server's own words
    is_passing = status >= HTTPStatus.INTERNAL_SERVER_ERROR or status in _PASSING_REFUSALS
    return HttpError(
        f"the server answered {status} {phrase}".strip(),
        lasting=not is_passing,
        retry_after_s=_retry_after_s(reply.headers),
        body=body,
    )


def _retry_after_s(headers: Mapping[str, str]) -> int:
    text = headers.get("retry-after", "")
    if text.isdecimal() and len(text) <= _MAX_RETRY_AFTER_DIGITS:
        return int(text)
    return 0


async def _read_body(reply: "httpx.Response") -> bytes:
    body = bytearray()
    async for chunk in reply.aiter_bytes():
        body += chunk
        if len(body) > MAX_REPLY_BYTES:
            raise HttpError("the server's reply is far too long")
    return bytes(body)


async def _read_start_of_body(reply: "httpx.Response") -> bytes:
    """Return what a refusal says, if it says it promptly. Its status counts either way."""
    import httpx

    body = bytearray()
    with suppress(httpx.HTTPError, OSError):  # which includes `TimeoutError`
        async with asyncio.timeout(_REFUSAL_WAIT_S):
            async for chunk in reply.aiter_bytes():
                body += chunk
                if len(body) > _MAX_REFUSAL_BYTES:
                    break
    return bytes(body[:_MAX_REFUSAL_BYTES])


async def warm_up() -> None:
    """Load now, on another thread, what the first request would otherwise have to wait for."""
    with suppress(HttpError):  # the first request will say so
        client = await asyncio.to_thread(_new_client)
        await client.aclose()


def _new_client() -> "httpx.AsyncClient":
    """Return a client. The first takes long enough to delay a command, so call it on a thread."""
    for name in ("httpx", "httpcore"):  # they log each request's address
        logging.getLogger(name).setLevel(logging.WARNING)
    try:
        import httpx

        return httpx.AsyncClient(
            timeout=None,
            verify=trusted_certificates(),
            headers={"User-Agent": "Toneout"},
        )
    except (ImportError, OSError, ValueError):
        raise HttpError("this computer's proxy or certificate settings are wrong") from None


def trusted_certificates() -> "SSLContext":
    """Return a context that trusts the public authorities, and those in this system's store.

    Loading them is slow, so of many pages that start at once, one does it for all.
    """
    with _LOADING_CERTIFICATES:
        return _load_certificates()


@cache
def _load_certificates() -> "SSLContext":
    import httpx

    context = httpx.create_ssl_context()
    context.load_default_certs()
    return context
