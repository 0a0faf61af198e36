"""The desk without a screen: `send`, `board`, `run`, `rules` and `whatif`.

The engine is imported inside each subcommand, so that `toneout --help` does not wait for it.
"""

import json
import os
import sys
import time
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from console.errors import Refused, StoreError
from console.model.actor import Actor, Role
from screens.cli.wiring import (
    CenterOption,
    DbOption,
    JsonOption,
    OperatorOption,
    open_board,
    open_center,
    open_desk_as,
    tell,
)

if TYPE_CHECKING:
    from console.desk.desk import Desk
    from console.desk.result import Result
    from console.desk.schedule import PromptChange
    from console.log.store import Store

ONLOOKER = Actor.at(role=Role.VIEWER)
UNDER_THE_COMMAND = " " * len("10:00:00 > ")
MOST_BYTES_A_CHARACTER = 4
LINE_END_BYTES = 8  # room for a byte order mark and a line break


def _prompt_lines(desk: "Desk", changes: "list[PromptChange]") -> Iterator[str]:
    """Yield a line for each prompt that was raised."""
    for change in changes:
        if prompt := change.prompt:
            where = f" #{prompt.incident}" if prompt.incident else ""
            text = " ".join([prompt.text, *prompt.remarks])
            yield f"{desk.board.clock(change.at)} ! {prompt.title}{where} ({prompt.kind}): {text}"


def _refusal(result: "Result") -> str:
    fix = f" Try: {result.fix}" if result.fix else ""
    return f"Refused: {result.message}{fix}"


def _answer_lines(result: "Result", indent: str) -> Iterator[str]:
    """Yield what an accepted command has to say."""
    if result.page:
        yield result.page.as_text()
    else:
        yield f"{indent}{result.message}"
    if result.read_aloud:
        yield f"{indent}Say: {result.read_aloud}"


def _sent_lines(desk: "Desk", result: "Result") -> Iterator[str]:
    """Yield what `send` prints on standard output, where a refusal has no place."""
    yield from _prompt_lines(desk, result.earlier)
    if result.ok:
        yield from _answer_lines(result, indent="")
    yield from _prompt_lines(desk, result.changes)


def _timed_lines(desk: "Desk", result: "Result") -> Iterator[str]:
    """Yield what `run` prints: the command at its time, and then its answer."""
    yield from _prompt_lines(desk, result.earlier)
    yield f"{desk.board.clock(result.at)} > {result.command}"
    if not result.ok:
        yield f"{UNDER_THE_COMMAND}{_refusal(result)}"
    elif result.verb != "wait":
        yield from _answer_lines(result, UNDER_THE_COMMAND)
    yield from _prompt_lines(desk, result.changes)


def _json_lines(desk: "Desk", result: "Result") -> Iterator[str]:
    from console.desk.json_lines import command_output

    return map(json.dumps, command_output(desk, result))


def _print_at_once(lines: Iterator[str]) -> None:
    sys.stdout.write("".join(f"{line}\n" for line in lines))
    sys.stdout.flush()


def _standard_input() -> Iterator[str]:
    """Yield each line that is not blank. One that is too long is cut, and then refused whole."""
    from console.language.command import MAX_LINE_CHARS

    most_bytes = MAX_LINE_CHARS * MOST_BYTES_A_CHARACTER + LINE_END_BYTES
    while line := sys.stdin.buffer.readline(most_bytes):
        rest = line
        while len(rest) == most_bytes and not rest.endswith(b"\n"):
            rest = sys.stdin.buffer.readline(most_bytes)
        if text := line.decode(errors="replace").removeprefix("\ufeff").strip():
            yield text


def send(
    command: Annotated[list[str], typer.Argument(help="The command, or - to read standard input.")],
    center: CenterOption = None,
    db: DbOption = None,
    operator: OperatorOption = "",
    position: Annotated[str, typer.Option(metavar="NAME", help="As the log names it.")] = "send",
    as_json: JsonOption = False,
) -> None:
    """Send typed commands to the live desk. Each is answered once it is stored."""
    desk, actor = open_desk_as(center, db, Actor.at(position, operator=operator))
    tell(desk.keeper.notice)
    lines = _standard_input() if command == ["-"] else [" ".join(command)]
    output_of = _json_lines if as_json else _sent_lines
    any_refused = False
    with closing(desk.store):
        for line in lines:
            result = desk.submit(line, actor)
            actor = result.signed_in or actor
            any_refused |= not result.ok
            if not result.ok and not as_json:
                print(_refusal(result), file=sys.stderr, flush=True)
            _print_at_once(output_of(desk, result))
    if any_refused:
        raise typer.Exit(1)


def board(center: CenterOption = None, db: DbOption = None, as_json: JsonOption = False) -> None:
    """Print the board as it stands."""
    from console.desk.json_lines import board_json

    desk = open_board(center, db)
    tell(desk.keeper.notice)
    with closing(desk.store):
        if getattr(desk.store, "purpose", "") == "exercise":
            _stop_clock_at_last_entry(desk)
        page = desk.submit("board", ONLOOKER).page
        if desk.store_fault or page is None:
            raise StoreError(desk.store_fault)
        print(json.dumps(board_json(desk)) if as_json else page.as_text())


def _stop_clock_at_last_entry(desk: "Desk") -> None:
    """An exercise ran on a clock of its own, so its board is shown as it was left."""
    if last_rows := desk.store.read(max(0, desk.state.seq - 1)):
        desk.writer.clock = lambda: last_rows[-1].entered


def run(
    script: Annotated[Path, typer.Argument(help="One command a line, after its time.")],
    center: CenterOption = None,
    db: Annotated[str | None, typer.Option(help="Keep the run here, as an exercise.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Play a timed script on a virtual clock."""
    from console.desk.desk import Desk
    from console.desk.timed_script import VirtualClock, play, read_script, read_text

    loaded = open_center(center, os.environ.get("TONEOUT_DB"))
    today = datetime.now(loaded.zone).date()
    lines = read_script(read_text(script), str(script), loaded.zone, today)
    output_of = _json_lines if as_json else _timed_lines
    with closing(_store_for_run(db)) as store:
        clock = VirtualClock()
        desk = Desk(loaded, store, clock)
        for result in play(desk, clock, lines, Actor.at("script")):
            _print_at_once(output_of(desk, result))
            if desk.store_fault:
                raise StoreError(desk.store_fault)


def _store_for_run(db: str | None) -> "Store":
    from console.log.memory_store import MemoryStore

    if not db:
        return MemoryStore()
    from storage import open_store

    return open_store(db, purpose="exercise")


def _look_up(center: Path | None, db: str | None, line: str, at: str = "") -> None:
    """Print a page from an empty board, so that nothing live is touched."""
    from console.desk.desk import Desk
    from console.language.times import following
    from console.log.memory_store import MemoryStore

    loaded = open_center(center, db)
    now = following(at, time.time(), loaded.zone) if at else time.time()
    result = Desk(loaded, MemoryStore(), lambda: now).submit(line, ONLOOKER)
    if result.page is None:
        raise Refused(result.message)
    print(result.page.as_text())


def rules(
    text: Annotated[str, typer.Argument(help="Only the rules that hold these words.")] = "",
    center: CenterOption = None,
    db: DbOption = None,
) -> None:
    """Print the procedures in force, each with its source, ready to sign."""
    _look_up(center, db, f"rules {text}")


def whatif(
    call: Annotated[list[str], typer.Argument(help="TYPE LOCATION [box=ID] [out=UNITS] [alarm=N]")],
    center: CenterOption = None,
    db: DbOption = None,
    at: Annotated[str, typer.Option(metavar="HH:MM", help="The time of day.")] = "",
) -> None:
    """Show what would be sent to a call, and why, with every unit in quarters."""
    _look_up(center, db, f"whatif {' '.join(call)}", at)


COMMANDS = {"send": send, "board": board, "run": run, "rules": rules, "whatif": whatif}
