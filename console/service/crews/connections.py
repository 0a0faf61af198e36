"""Keeps clients that never show a token from using up the server's connections."""

import asyncio
import time

from aiohttp import web

from console.service.crews import limits

_BUSY = b"HTTP/1.1 503 Service Unavailable\r\nRetry-After: 5\r\nContent-Length: 0\r\n\r\n"


class _Refusal(asyncio.Protocol):
    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        assert isinstance(transport, asyncio.Transport)
        transport.write(_BUSY)
        transport.close()


class ConnectionKeeper:
    """A connection is a stranger's until it shows a good token. Strangers give way, and expire."""

    def __init__(self, server: web.Server) -> None:
        self._server = server
        self._strangers: dict[web.RequestHandler, float] = {}  # with when each came, oldest first

    def accept(self) -> asyncio.BaseProtocol:
        """Return the protocol for a new connection."""
        is_full = len(self._server.connections) >= limits.MOST_CONNECTIONS
        if is_full and not self._drop_oldest_stranger():
            return _Refusal()
        handler = self._server()
        self._strangers[handler] = time.monotonic()
        return handler

    def vouch_for(self, request: web.BaseRequest) -> None:
        """Note that a request's connection has shown a good token."""
        self._strangers.pop(request.protocol, None)

    def drop_lingering_strangers(self) -> None:
        """Close the connections that have had long enough to show a token."""
        too_early = time.monotonic() - limits.STRANGER_WAIT_S
        for handler, came in list(self._strangers.items()):
            if came > too_early:
                return
            self._drop(handler)

    def _drop_oldest_stranger(self) -> bool:
        while self._strangers:
            if self._drop(next(iter(self._strangers))):
                return True
        return False

    def _drop(self, handler: web.RequestHandler) -> bool:
        """Forget a stranger, and return whether it still had a connection to close."""
        del self._strangers[handler]
        if handler.transport is None:
            return False
        handler.transport.abort()
        return True
