"""Is this machine fit to run a desk?"""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from typing import TYPE_CHECKING

import typer

from console.text import clean
from screens.cli.wiring import CenterOption, DbOption, database_of

if TYPE_CHECKING:
    from storage.health import Finding


def doctor(center: CenterOption = None, db: DbOption = None) -> None:
    """Check the terminal, the bell, the clock, the database and its disk."""
    from storage.health import examine

    findings = [*_terminal(), _clock(), *examine(database_of(center, db))]
    for subject, verdict, text in findings:
        typer.echo(f"{verdict.upper():<5} {subject:<9} {clean(text)}")
    if any(finding.verdict == "fail" for finding in findings):
        raise typer.Exit(1)


def _terminal() -> Iterator["Finding"]:
    from storage.health import Finding

    if not sys.stdout.isatty():
        yield Finding("Terminal", "note", "Not checked: the output is not going to a terminal.")
        yield Finding("Bell", "note", "Not rung: run this in the terminal that the desk will use.")
        return
    columns, lines = shutil.get_terminal_size()
    kind = os.environ.get("TERM", "")
    if kind == "dumb":
        yield Finding("Terminal", "fail", "TERM is dumb. Use a terminal that can draw a screen.")
    elif columns < 80 or lines < 24:
        yield Finding("Terminal", "warn", f"{columns}x{lines}. Make the window 80x24 or larger.")
    elif "utf" not in sys.stdout.encoding.lower():
        yield Finding("Terminal", "warn", "Its text is not UTF-8. Set LANG=C.UTF-8.")
    else:
        yield Finding("Terminal", "ok", f"{columns}x{lines}, UTF-8. {kind}".strip())
    typer.echo("\a", nl=False)
    yield Finding("Bell", "note", "Rung just now. If you heard nothing, turn on the audible bell.")


def _clock() -> "Finding":
    from storage.health import Finding

    now = f"{datetime.now().astimezone():%Y-%m-%d %H:%M:%S %Z}"
    answer = ""
    with suppress(OSError, subprocess.TimeoutExpired):
        question = ["timedatectl", "show", "--property=NTPSynchronized", "--value"]
        answer = subprocess.run(question, capture_output=True, text=True, timeout=3).stdout.strip()
    if answer == "yes":
        return Finding("Clock", "ok", f"{now}, kept by a time server.")
    if answer == "no":
        return Finding("Clock", "warn", f"{now}, not kept by a time server. CommandContext NTP on.")
    return Finding("Clock", "note", f"{now}. Compare it with the center's clock.")


COMMANDS = {"doctor": doctor}
