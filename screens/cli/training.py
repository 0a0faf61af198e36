"""The demo, exercises, and the trainer's tools."""

from typing import Annotated

import typer


def demo(
    profile: Annotated[
        str, typer.Option(metavar="NAME", help="Whose procedures the sample center follows.")
    ] = "lancaster",
) -> None:
    """Open a sample center in mid-shift, with simulated crews. It touches no live data."""
    import time

    from console.center import load_center
    from console.exercise.demo import Demo
    from fixtures import sample_center
    from screens.app import run_console

    director = Demo(load_center(sample_center(profile)), time.time())
    run_console(director.desk, director=director)


COMMANDS = {"demo": demo}
