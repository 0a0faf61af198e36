"""HTTP beside the desk: bounded in time and size, and silent about addresses and tokens."""

import asyncio
import logging
from collections.abc import Coroutine, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any
from urllib.parse import urlsplit

from pydantic import AfterValidator

if TYPE_CHECKING:
    import httpx

MAX_REPLY_BYTES = 8_000_000
log = logging.getLogger("toneout")


def _web_address(text: str) -> str:
    try:
        parts = urlsplit(text := text.strip())
        sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        sound = False
    if not sound or not text.isprintable() or " " in text:
        raise ValueError("write a whole address, starting with https://")
    return text


WebAddress = Annotated[str, AfterValidator(_web_address)]


class LinkError(Exception):
    """Its text can be shown and stored. An address may be a secret, so it holds none."""

    def __init__(self, cause: str, *, lasting: bool = False, wait_s: float = 0) -> None:
        super().__init__(cause)
        self.lasting = lasting  # the same request would fail again
        self.wait_s = wait_s  # as the server asks


@dataclass(frozen=True, slots=True)
class Reply:
    body: bytes
    headers: Mapping[str, str]


class Web:
    """Runs a link's requests as tasks, so that no job of the scheduler waits on a server."""

    def __init__(self, timeout_s: float) -> None:
        self._timeout_s = timeout_s
        self._client: httpx.AsyncClient | None = None
        self._opening = asyncio.Lock()
        self._tasks: set[asyncio.Task[None]] = set()

    def spawn(self, work: Coroutine[Any, Any, None]) -> None:
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._finished)

    def _finished(self, task: "asyncio.Task[None]") -> None:
        self._tasks.discard(task)
        if not task.cancelled() and (fault := task.exception()):
            log.error("A link failed with %s", type(fault).__name__)

    async def idle(self, timeout_s: float | None = None) -> None:
        """Wait for the requests that are under way."""
        if self._tasks:
            await asyncio.wait(self._tasks, timeout=timeout_s)

    async def close(self) -> None:
        for task in self._tasks:
            task.cancel()
        await self.idle()
        if self._client:
            await self._client.aclose()

    async def request(self, method: str, url: str, **parts: Any) -> Reply:
        """A 2xx reply, or `LinkError`. A redirect is not followed: it could take a token away."""
        client = await self._open()
        import httpx

        try:
            async with asyncio.timeout(self._timeout_s), client.stream(method, url, **parts) as got:
                if not got.is_success:
                    wait = got.headers.get("retry-after", "")
                    raise LinkError(
                        f"the server answered {got.status_code} "
                        f"{httpx.codes.get_reason_phrase(got.status_code)}".strip(),
                        lasting=got.status_code < 500 and got.status_code not in (408, 425, 429),
                        wait_s=int(wait) if wait.isdecimal() and len(wait) < 7 else 0,
                    )
                body = bytearray()
                async for chunk in got.aiter_bytes():
                    body += chunk
                    if len(body) > MAX_REPLY_BYTES:
                        raise LinkError("the server's reply is far too long")
                return Reply(bytes(body), got.headers)
        except TimeoutError:
            raise LinkError(f"no answer in {self._timeout_s:g} s") from None
        except httpx.ConnectError as error:
            untrusted = "CERTIFICATE" in str(error)
            cause = "has a certificate that is not trusted" if untrusted else "cannot be reached"
            raise LinkError(f"the server {cause}") from None
        except (httpx.InvalidURL, UnicodeError):
            raise LinkError("its address in center.toml is not valid", lasting=True) from None
        except (httpx.HTTPError, OSError):
            raise LinkError("the connection broke") from None

    async def _open(self) -> "httpx.AsyncClient":
        async with self._opening:
            try:
                self._client = self._client or await asyncio.to_thread(_new_client)
            except (ImportError, OSError, ValueError):
                raise LinkError("this computer's proxy or certificate settings are wrong") from None
            return self._client


def _new_client() -> "httpx.AsyncClient":
    """Importing httpx and reading the certificates take long enough to delay a key."""
    import httpx

    for name in ("httpx", "httpcore"):  # they log each request's address
        logging.getLogger(name).setLevel(logging.WARNING)
    return httpx.AsyncClient(timeout=None, headers={"User-Agent": "Toneout"})
