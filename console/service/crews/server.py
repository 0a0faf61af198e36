"""The HTTP server. It runs on the runner's thread, so a request needs no lock and no hand-over."""

import asyncio
import logging
from collections.abc import Callable, Coroutine, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from aiohttp import web
from aiohttp.typedefs import Handler

from console.errors import StoreError
from console.log.access import Account, TokenStore
from console.service.crews import limits
from console.service.crews.api import PREFIX, CrewApi, http_error
from console.service.crews.connections import ConnectionKeeper
from console.service.crews.gate import Gate
from console.service.crews.listening import BACKLOG, Listener
from console.service.crews.positions import PositionRoutes
from console.service.crews.streams import Publisher
from console.service.runner import Runner

SETTLE_S = 0.02  # after a write, so that its answer leaves before the boards are sent again
_SHUTDOWN_WAIT_S = 1

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; worker-src 'self'; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
    "Server": "toneout",
}
_CONTENT_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".json": "application/json",
    ".svg": "image/svg+xml",
}

log = logging.getLogger("toneout")
# aiohttp quotes a malformed request in its log, and that could hold a token.
_unheard = logging.Logger("toneout.http")
_unheard.disabled = True


class CrewServer:
    """Serves the page's files and the API for a runner's desk, live or simulated."""

    def __init__(
        self,
        runner: Runner,
        tokens: TokenStore,
        read_accounts: Callable[[], list[Account]],
        listener: Listener,
        page_folder: Path,
    ) -> None:
        self.gate = Gate(lambda: runner.desk, tokens)
        self.publisher = Publisher(
            self.gate, read_accounts, is_simulated=runner.director is not None
        )
        self.api = CrewApi(self.gate, self.publisher, listener.page_url)
        self.api.on_write = self._check_soon
        self.app = web.Application(
            client_max_size=limits.MOST_BODY_BYTES, middlewares=[self._explain_failures]
        )
        self.app.on_response_prepare.append(_add_headers)
        self.app.add_routes([*self.api.routes(), *_page_routes(page_folder)])
        self.app.add_routes(PositionRoutes(self.api).routes())
        self._runner = runner
        self._listener = listener
        self._pending_check: asyncio.TimerHandle | None = None

    @contextmanager
    def running(self) -> Iterator[None]:
        """From another thread: serve on the runner's, which has been started, until the exit."""
        loop = self._runner.call(asyncio.get_running_loop).result()
        stop = asyncio.run_coroutine_threadsafe(self.start(), loop).result()
        try:
            yield
        finally:
            asyncio.run_coroutine_threadsafe(stop(), loop).result()

    async def start(self) -> Callable[[], Coroutine[Any, Any, None]]:
        """On the runner's thread: start serving, and return the function that stops it."""
        handlers = web.AppRunner(
            self.app,
            access_log=None,
            logger=_unheard,
            handler_cancellation=True,
            auto_decompress=False,
            keepalive_timeout=limits.IDLE_WAIT_S,
            shutdown_timeout=_SHUTDOWN_WAIT_S,
        )
        await handlers.setup()
        assert handlers.server is not None
        connections = ConnectionKeeper(handlers.server)
        self.api.on_authenticated = connections.vouch_for
        tls = self._listener.tls
        accepting = await asyncio.get_running_loop().create_server(
            connections.accept,
            sock=self._listener.socket,
            backlog=BACKLOG,
            ssl=tls,
            ssl_handshake_timeout=limits.BODY_WAIT_S if tls else None,
        )
        unsubscribe = self._runner.subscribe(self.publisher.notice_change)
        tasks = [
            asyncio.create_task(self.publisher.publish_boards()),
            asyncio.create_task(self.publisher.keep_watch(connections.drop_lingering_strangers)),
        ]

        async def stop() -> None:
            unsubscribe()
            accepting.close()
            for task in tasks:
                task.cancel()
            self.publisher.end_all()
            await handlers.cleanup()
            if self._pending_check:
                self._pending_check.cancel()

        return stop

    def _check_soon(self) -> None:
        """Have the runner time what a request has started, and tell its listeners."""
        if self._pending_check is None:
            self._pending_check = asyncio.get_running_loop().call_later(SETTLE_S, self._check)

    def _check(self) -> None:
        self._pending_check = None
        self._runner.check()

    @web.middleware
    async def _explain_failures(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        try:
            if request.match_info.http_exception and request.path.startswith(PREFIX):
                self.api.authenticate(request)  # a stranger gets 401, even from a wrong route
            return await handler(request)
        except web.HTTPException:
            raise
        except StoreError as error:
            if not self.gate.desk.store_fault:
                self.gate.desk.writer.lose_store(error)
            message = "The center cannot store anything now. Use the radio, and try again."
            raise http_error(web.HTTPServiceUnavailable, message, {"Retry-After": "2"}) from None
        except (ConnectionError, web.RequestPayloadError):
            raise http_error(web.HTTPBadRequest, "The body was cut short.") from None
        except Exception:
            log.exception("A fault in the crew server")
            raise http_error(web.HTTPInternalServerError, "The server had a fault.") from None


async def _add_headers(_: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(_HEADERS)


def _page_routes(folder: Path) -> list[web.RouteDef]:
    """Return a route for each of the page's files. They are read now, so no request names one."""
    routes = []
    for file in sorted(folder.iterdir()):
        if file.suffix in _CONTENT_TYPES:
            path = "/" if file.name == "index.html" else f"/{file.name}"
            routes.append(web.get(path, _sender_of(file)))
    return routes


def _sender_of(file: Path) -> Handler:
    content = file.read_bytes()

    async def send(_: web.Request) -> web.Response:
        return web.Response(body=content, content_type=_CONTENT_TYPES[file.suffix], charset="utf-8")

    return send
