"""Running a center with no console: its timers, links and backups, and the crew page."""

import logging
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from console.model.actor import Actor
from screens.cli import wiring
from screens.cli.script_accounts import accounts_in
from screens.cli.wiring import CenterOption, DbOption

if TYPE_CHECKING:
    from console.log.access import TokenStore
    from console.service.crews.listening import Listener
    from console.service.crews.server import CrewServer
    from console.service.runner import Runner

SERVER_POSITION = "server"
_WAKE_EVERY_S = 0.5  # on Windows, only a wait that ends lets Ctrl+C through
_SPARE_FILES = 256

ListenOption = Annotated[
    str,
    typer.Option(
        metavar="HOST:PORT", help="Where to offer the crew page. Default: `[crews] listen`."
    ),
]


def serve(center: CenterOption = None, db: DbOption = None, listen: ListenOption = "") -> None:
    """Run the timers, links and backups with no screen, and the crew page and API if it listens.

    It is no console: no prompt sounds here, and the desks do not count it as one.
    """
    from console.service.crews.listening import open_listener
    from console.service.crews.settings import CrewSettings
    from console.service.paging.unattended import UnattendedWatch
    from console.service.runner import Runner

    logging.basicConfig(level=logging.WARNING, format="%(levelname)s %(message)s")
    desk = wiring.open_desk(center, db, actor=Actor.at(SERVER_POSITION))
    with ExitStack() as stack:
        stack.callback(desk.store.close)
        settings = desk.center.section("crews", CrewSettings)
        listener = None
        if address := listen or settings.listen:
            listener = open_listener(settings, address, wiring.center_folder(center))
            stack.callback(listener.socket.close)
        services = wiring.live_services(desk, wiring.database_of(center, db), SERVER_POSITION)
        services.append(UnattendedWatch(desk, partial(accounts_in, desk.store)))
        runner = Runner(desk, services=services)
        runner.subscribe(_WarningPrinter(runner).print_changes)
        told_to_stop = stack.enter_context(_stop_signals())
        stack.enter_context(runner)
        if listener:
            stack.enter_context(crew_server(runner, wiring.token_store(desk), listener).running())
        page = f"The crew page is at {listener.page_url}" if listener else "It has no crew page."
        wiring.tell(f"Serving {desk.center.name}. {page}")
        while not told_to_stop.wait(_WAKE_EVERY_S):
            pass


def crew_server(runner: "Runner", tokens: "TokenStore", listener: "Listener") -> "CrewServer":
    """Return the server of the crew page and the API, for a live desk or a simulated one."""
    from console.service.crews.limits import MOST_CONNECTIONS
    from console.service.crews.server import CrewServer
    from screens.web import PAGE_FOLDER

    _allow_open_files(MOST_CONNECTIONS * 2 + _SPARE_FILES)  # with those in a TLS handshake
    return CrewServer(runner, tokens, lambda: accounts_in(runner.desk.store), listener, PAGE_FOLDER)


def _allow_open_files(wanted: int) -> None:
    """Raise this process's usual limit, so that connections leave the store its files."""
    if sys.platform == "win32":
        return
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 <= soft < wanted:
        allowed = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))


@contextmanager
def _stop_signals() -> Iterator[threading.Event]:
    """Yield an event that Ctrl+C, or the system's request to stop, sets."""
    told_to_stop = threading.Event()
    earlier = {
        number: signal.signal(number, lambda *_: told_to_stop.set())
        for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield told_to_stop
    finally:
        for number, handler in earlier.items():
            signal.signal(number, handler)


class _WarningPrinter:
    """Prints each warning that a console would keep on screen, once, as it appears."""

    def __init__(self, runner: "Runner") -> None:
        self._runner = runner
        self._showing: list[str] = []

    def print_changes(self) -> None:
        from console.service.paging.banners import with_deliveries_apart

        warnings = with_deliveries_apart(self._runner.banners())
        for warning in warnings:
            if warning not in self._showing:
                wiring.tell(warning)
        self._showing = warnings


COMMANDS = {"serve": serve}
