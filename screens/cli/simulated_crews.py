"""The crew page for a simulated desk, on which a person plays a crew. No token is kept."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from console.errors import ToneoutError
from console.model.actor import THE_DESK, Role
from screens.cli.crew import grant_for
from screens.cli.serve import crew_server

if TYPE_CHECKING:
    from console.exercise.demo import Demo
    from console.service.crews.listening import Listener
    from console.service.crews.server import CrewServer
    from console.service.crews.tokens import Grant
    from console.service.runner import Runner


def loopback_listener() -> "Listener":
    """Listen on this machine alone: at the usual port, or at any other if that is taken."""
    from console.service.crews.listening import open_listener
    from console.service.crews.settings import USUAL_PORT, CrewSettings

    with suppress(ToneoutError):
        return open_listener(CrewSettings(), str(USUAL_PORT), Path())
    return open_listener(CrewSettings(), "0", Path())


@contextmanager
def simulated_server(
    runner: "Runner", listener: "Listener", grants: "list[Grant]"
) -> "Iterator[tuple[CrewServer, list[str]]]":
    """Serve a started runner's simulated desk. Yields the server, and a link for each grant."""
    from console.service.crews.tokens import MemoryTokenStore, draft_token

    tokens = MemoryTokenStore()
    now = runner.call(lambda: runner.desk.now()).result()
    links = []
    for grant in grants:
        issued = draft_token(grant, tokens, THE_DESK, now)
        tokens.save_token(issued.token)
        links.append(issued.link(listener.page_url))
    server = crew_server(runner, tokens, listener)
    with listener.socket, server.running():
        yield server, links


def demo_crew(demo: "Demo") -> "Callable[[Runner], AbstractContextManager[None]]":
    """Return what to run beside the demo's console, so that the newcomer can be a crew too."""
    unit = demo.desk.board.fleet.units[demo.leave_a_crew_to_the_newcomer()]
    grants = [
        grant_for(demo.desk, Role.CREW, [unit.id]),
        grant_for(demo.desk, Role.STATION, [f"station {unit.station}"]),
    ]

    @contextmanager
    def beside(runner: "Runner") -> Iterator[None]:
        with simulated_server(runner, loopback_listener(), grants) as (_, links):
            crew_link, station_link = links
            print(f"You are the crew of {unit.name} too. In a browser on this machine, open:\n")
            print(f"  Its crew page:         {crew_link}")
            print(f"  Its station's display: {station_link}\n")
            with suppress(EOFError):
                input("Then press Enter here to take the desk, and send yourself to a call. ")
            demo.paused = False
            yield

    demo.paused = True  # nothing is missed while the links are being opened
    return beside
