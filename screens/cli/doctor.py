"""`toneout doctor`, which says whether this machine is fit to run a desk.

Its functions import `storage` for themselves, so that other commands start without loading it.
"""

import os
import shutil
import subprocess
import sys
from datetime import datetime
from typing import TYPE_CHECKING

import typer

from console.text import clean
from screens.cli.wiring import CenterOption, DbOption, database_of

if TYPE_CHECKING:
    from storage.health import HealthFinding

_FEWEST_COLUMNS = 80
_FEWEST_LINES = 24
_BELL = "\a"
_ASK_IF_SYNCHRONIZED = ("timedatectl", "show", "--property=NTPSynchronized", "--value")
_ANSWER_WITHIN_S = 3


def doctor(center: CenterOption = None, db: DbOption = None) -> None:
    """Check the terminal, the bell, the clock, the database and its disk."""
    from storage.health import HealthVerdict, examine

    findings = [_check_terminal(), _ring_bell(), _check_clock()]
    findings += examine(database_of(center, db))
    for subject, verdict, text in findings:
        typer.echo(f"{verdict.upper():<5} {subject:<9} {clean(text)}")
    if any(finding.verdict is HealthVerdict.FAIL for finding in findings):
        raise typer.Exit(1)


def _check_terminal() -> "HealthFinding":
    from storage.health import HealthFinding, HealthVerdict

    if not sys.stdout.isatty():
        text = "Not checked: the output is not going to a terminal."
        return HealthFinding("Terminal", HealthVerdict.NOTE, text)
    columns, lines = shutil.get_terminal_size()
    terminal_type = os.environ.get("TERM", "")
    if terminal_type == "dumb":
        text = "TERM is dumb. Use a terminal that can draw a screen."
        return HealthFinding("Terminal", HealthVerdict.FAIL, text)
    if columns < _FEWEST_COLUMNS or lines < _FEWEST_LINES:
        text = f"{columns}x{lines}. Make the window {_FEWEST_COLUMNS}x{_FEWEST_LINES} or larger."
        return HealthFinding("Terminal", HealthVerdict.WARN, text)
    if "utf" not in sys.stdout.encoding.lower():
        text = "Its text is not UTF-8. Set LANG=C.UTF-8."
        return HealthFinding("Terminal", HealthVerdict.WARN, text)
    text = f"{columns}x{lines}, UTF-8. {terminal_type}"
    return HealthFinding("Terminal", HealthVerdict.OK, text.strip())


def _ring_bell() -> "HealthFinding":
    from storage.health import HealthFinding, HealthVerdict

    if sys.stdout.isatty():
        typer.echo(_BELL, nl=False)
        text = "Rung just now. If you heard nothing, turn on the audible bell."
    else:
        text = "Not rung: run this in the terminal that the desk will use."
    return HealthFinding("Bell", HealthVerdict.NOTE, text)


def _check_clock() -> "HealthFinding":
    from storage.health import HealthFinding, HealthVerdict

    now = datetime.now().astimezone().strftime("%Y-%m-%d %H:%M:%S %Z")
    synchronized = _ask_if_synchronized()
    if synchronized == "yes":
        return HealthFinding("Clock", HealthVerdict.OK, f"{now}, kept by a time server.")
    if synchronized == "no":
        text = f"{now}, not kept by a time server. Turn NTP on."
        return HealthFinding("Clock", HealthVerdict.WARN, text)
    return HealthFinding("Clock", HealthVerdict.NOTE, f"{now}. Compare it with the center's clock.")


def _ask_if_synchronized() -> str:
    """Return systemd's `yes` or `no` to whether a time server keeps the clock, or an empty text."""
    try:
        answer = subprocess.run(
            _ASK_IF_SYNCHRONIZED, capture_output=True, text=True, timeout=_ANSWER_WITHIN_S
        )
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return answer.stdout.strip()


COMMANDS = {"doctor": doctor}
