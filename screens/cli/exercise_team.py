"""Opens an exercise to a team, from the terminal that starts it."""

import socket
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext, suppress
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from console.errors import ToneoutError

if TYPE_CHECKING:
    from console.exercise.director import Exercise
    from console.exercise.seats import SeatRole
    from console.exercise.trainer_mailbox import TeamInvitation
    from console.language.command import Command
    from console.model.actor import Actor
    from console.service.runner import Runner

    Beside = Callable[[Runner], AbstractContextManager[object]]

HIGHEST_PORT = 65535
NOT_ENCRYPTED = "That link is not encrypted. Use it only on a network that you trust."
_EVERY_ADDRESS = "0.0.0.0"


class SeatWord(StrEnum):
    """A seat, as it is typed."""

    CALLS = "calls"
    RADIO = "radio"
    WATCH = "watch"

    @property
    def role(self) -> "SeatRole":
        """The job that the word stands for."""
        from console.exercise.seats import SeatRole

        roles = {"calls": SeatRole.CALL_TAKER, "radio": SeatRole.RADIO, "watch": SeatRole.WATCHER}
        return roles[self.value]


TeamOption = Annotated[
    SeatWord | None, typer.Option(help="Open it to a team, and take this seat yourself.")
]
CrewOption = Annotated[
    list[str] | None,
    typer.Option(metavar="UNIT", help="A person plays this unit, on the crew page."),
]
ListenOption = Annotated[
    str, typer.Option(metavar="HOST:PORT", help="Let a team join from other computers.")
]


def read_address(text: str) -> tuple[str, int]:
    """Return the host and the port in `HOST:PORT`."""
    host, _, port = text.rpartition(":")
    if not host or not (port.isascii() and port.isdecimal()) or int(port) > HIGHEST_PORT:
        raise ToneoutError("Write an address as HOST:PORT, such as 192.168.1.20:7711.")
    return host, int(port)


@contextmanager
def hosting(
    director: "Exercise", seat: SeatWord | None, name: str, listen: str
) -> Iterator["TeamInvitation | None"]:
    """Let a team join an exercise meanwhile, if `seat` says which of it this terminal takes."""
    run = director.run
    if seat is None:
        if run.team:
            raise ToneoutError("That is a team's run. Add --team SEAT and --trainee NAME.")
        if listen:
            raise ToneoutError("--listen is for a team. Add --team SEAT.")
        yield None
        return
    if not run.team and any(move.is_typed for move in run.moves):
        raise ToneoutError("One trainee began that run alone, so a team cannot go on with it.")

    from console.exercise.team.connection import THIS_MACHINE, TeamServer
    from console.exercise.team.host import TeamHost
    from console.exercise.trainer_mailbox import TeamInvitation

    address, port = read_address(listen) if listen else (THIS_MACHINE, 0)
    with closing(TeamServer(address, port)) as server:
        host = TeamHost(director, seat.role, name, time.monotonic)
        director.each_frame.append(lambda: host.serve(server))
        is_everywhere = address == _EVERY_ADDRESS
        other_seat = SeatWord.RADIO if seat is SeatWord.CALLS else SeatWord.CALLS
        joining = f"toneout trainer join {other_seat} --trainee NAME"
        if listen:
            far = socket.gethostname() if is_everywhere else address
            joining += f" --at {far}:{server.port} --code {host.code}"
        director.notices.append(f"The seats are calls, radio and watch: {joining}")
        if listen:
            director.notices.append(NOT_ENCRYPTED)
        yield TeamInvitation(THIS_MACHINE if is_everywhere else address, server.port, host.code)


def played_crews(director: "Exercise", units: list[str]) -> "Beside":
    """Return what to run beside the console, so that people can play these units' crews."""
    from console.exercise.interventions import take_crew

    if units:
        take_crew(director.simulation, " ".join(units))
    played = sorted(director.simulation.story.played_units)  # a resumed run has its own
    if not played:
        return nullcontext

    from console.model.actor import Role
    from screens.cli.crew import grant_for
    from screens.cli.simulated_crews import loopback_listener, simulated_server

    grants = [grant_for(director.desk, Role.CREW, [unit]) for unit in played]

    def note_command(command: "Command", actor: "Actor") -> None:
        director.simulation.desk.note_crew_command(command, actor)

    @contextmanager
    def beside(runner: "Runner") -> Iterator[None]:
        with simulated_server(runner, loopback_listener(), grants) as (server, links):
            server.gate.on_command = note_command
            for unit, link in zip(played, links, strict=True):
                director.notices.append(f"The crew page of {unit}, on this machine: {link}")
                print(director.notices[-1])
            with suppress(EOFError):
                input("Open it in a browser, and then press Enter here. ")
            yield

    return beside
