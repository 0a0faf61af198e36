"""The `toneout` program. A module here that has subcommands lists their functions in `COMMANDS`."""

import gc
import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from console.errors import ToneoutError
from console.text import clean

# Importing and replaying make many objects and few cycles, so collect less often than usual.
GC_THRESHOLDS = (20_000, 20, 50)

# The subcommands of each module, so that running one loads none of the others.
SUBCOMMANDS = {
    "calibrate": ("calibrate",),
    "center_versions": ("center",),
    "crew": ("crew",),
    "doctor": ("doctor",),
    "headless": ("send", "board", "run", "rules", "whatif"),
    "held_work": ("held",),
    "live": ("desk",),
    "maps": ("map", "locate"),
    "month_end": ("month-end",),
    "practice": ("practice",),
    "record_upkeep": ("tables", "retention"),
    "replay": ("replay",),
    "reports": ("report", "export"),
    "serve": ("serve",),
    "setup": ("init", "check"),
    "sound": ("tones", "voice"),
    "trainer": ("trainer",),
    "training": ("demo", "exercise"),
    "upkeep": ("backup", "restore", "verify", "move-db"),
    "users": ("user",),
}


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"toneout {version('toneout')}")
        raise typer.Exit


def _start(
    context: typer.Context,
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """A keyboard-only console for fire and EMS dispatch. With no subcommand, opens the desk."""
    if sys.stderr.isatty():
        import_module("screens.cli.progress").show_progress()
    if context.invoked_subcommand is None:
        import_module("screens.cli.first_run").open_default()


def build_app(first_word: str = "") -> typer.Typer:
    """Return the program. Given a subcommand's name, it has only that module's subcommands."""
    app = typer.Typer(pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback(invoke_without_command=True)(_start)
    modules_named = [module for module, names in SUBCOMMANDS.items() if first_word in names]
    for module in modules_named or SUBCOMMANDS:
        commands = import_module(f"{__name__}.{module}").COMMANDS
        for name, command in commands.items():
            if isinstance(command, typer.Typer):
                app.add_typer(command, name=name)
            else:
                app.command(name)(command)
    return app


def main() -> None:
    """Run the program. An error that is written for users ends it with status 1."""
    gc.set_threshold(*GC_THRESHOLDS)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    first_word = sys.argv[1] if sys.argv[1:] else "desk"  # which is what a bare `toneout` opens
    try:
        build_app(first_word)(prog_name="toneout")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except ToneoutError as error:
        sys.exit("\n".join(map(clean, str(error).splitlines())))
    except OSError as error:
        sys.exit(clean(f"{error.filename or 'toneout'}: {error.strerror or error}."))
