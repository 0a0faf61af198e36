"""Carries a team's messages over TCP, on this machine unless the host was told to listen wider."""

import socket
import socketserver
import threading
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import BinaryIO

from pydantic import TypeAdapter, ValidationError

from console.errors import ToneoutError
from console.exercise.team.messages import SeatRequest, SeatUpdate

THIS_MACHINE = "127.0.0.1"
MOST_REQUEST_BYTES = 100_000
MOST_UPDATE_BYTES = 100_000_000
HOST_ANSWERS_WITHIN_S = 4
GUEST_WAITS_S = 6  # longer than the host, which by then has withdrawn the request
IDLE_CONNECTION_S = 60
LOOK_FOR_STOP_EVERY_S = 0.05

_REQUEST_JSON = TypeAdapter(SeatRequest)
_UPDATE_JSON = TypeAdapter(SeatUpdate)
_WaitingRequest = tuple[SeatRequest, Future[SeatUpdate]]


class HostLost(ToneoutError):
    """The exercise cannot be reached, or gave no answer that could be read."""


class _RequestReader(socketserver.StreamRequestHandler):
    """Reads one guest's requests, on a thread of its own, and writes the answers."""

    timeout = IDLE_CONNECTION_S
    disable_nagle_algorithm = True
    server: "TeamServer"

    def handle(self) -> None:
        with suppress(OSError, ValidationError, CancelledError):
            while line := self.rfile.readline(MOST_REQUEST_BYTES):
                answer: Future[SeatUpdate] = Future()
                self.server.waiting.put((_REQUEST_JSON.validate_json(line), answer))
                try:
                    update = answer.result(HOST_ANSWERS_WITHIN_S)
                except TimeoutError:
                    answer.cancel()  # so that a command is never entered long after it was given
                    update = answer.result()  # unless it is being carried out just now
                self.wfile.write(_UPDATE_JSON.dump_json(update) + b"\n")


class TeamServer(socketserver.ThreadingTCPServer):
    """Takes guests' requests on other threads, and keeps them for the exercise's own thread."""

    daemon_threads = True
    allow_reuse_address = True

    def __init__(self, host: str = THIS_MACHINE, port: int = 0) -> None:
        """Start listening. With no `port`, any free one is taken."""
        self.waiting: SimpleQueue[_WaitingRequest] = SimpleQueue()
        try:
            super().__init__((host, port), _RequestReader)
        except OSError as error:
            raise ToneoutError(f"Cannot listen at {host}:{port}: {error.strerror}") from None
        self.port: int = self.server_address[1]
        arguments = (LOOK_FOR_STOP_EVERY_S,)
        threading.Thread(target=self.serve_forever, args=arguments, daemon=True).start()

    def take_requests(self) -> list[_WaitingRequest]:
        """Return the requests that still wait, oldest first. Each must be given its answer."""
        taken = []
        with suppress(Empty):
            while True:
                taken.append(self.waiting.get_nowait())
        return [
            (request, answer) for request, answer in taken if answer.set_running_or_notify_cancel()
        ]

    def close(self) -> None:
        """Stop listening."""
        self.shutdown()
        self.server_close()


class HostConnection:
    """A guest's line to the host. It is opened when it is needed, and again after a fault."""

    def __init__(self, host: str, port: int) -> None:
        self._address = (host, port)
        self._socket: socket.socket | None = None
        self._reader: BinaryIO | None = None

    def exchange(self, request: SeatRequest) -> SeatUpdate:
        """Send a request, and return its answer. Raises `HostLost`."""
        try:
            if self._socket is None or self._reader is None:
                self._socket = socket.create_connection(self._address, GUEST_WAITS_S)
                self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self._reader = self._socket.makefile("rb")
            self._socket.sendall(_REQUEST_JSON.dump_json(request) + b"\n")
            return _UPDATE_JSON.validate_json(self._reader.readline(MOST_UPDATE_BYTES))
        except (OSError, ValidationError):
            self.close()
            host, port = self._address
            raise HostLost(f"The exercise at {host}:{port} does not answer.") from None

    def close(self) -> None:
        """Hang up."""
        for opened in (self._reader, self._socket):
            if opened:
                opened.close()
        self._reader = None
        self._socket = None
