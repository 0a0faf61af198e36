"""The desk without a screen: `send`, `board`, `run`, `rules` and `whatif`."""

import json
import sys
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from console.model.actor import Actor, Role
from screens.cli.wiring import (
    CenterOption,
    DbOption,
    JsonOption,
    OperatorOption,
    open_center,
    open_desk,
)

if TYPE_CHECKING:
    from console.desk.desk import Desk
    from console.desk.result import Result
    from console.desk.schedule import PromptChange
    from console.log.store import Store


def _notice_lines(desk: "Desk", notices: "list[PromptChange]") -> Iterator[str]:
    for notice in notices:
        if prompt := notice.prompt:
            where = f" #{prompt.incident}" if prompt.incident else ""
            text = " ".join([prompt.text, *prompt.remarks])
            yield f"{desk.board.clock(notice.at)} ! {prompt.title}{where} ({prompt.kind}): {text}"


def _print(desk: "Desk", result: "Result", as_json: bool, timed: bool = False) -> None:
    from console.desk.json_lines import result_records

    if as_json:
        lines = [json.dumps(record) for record in result_records(desk, result)]
    else:
        lines = [*_notice_lines(desk, result.earlier)]
        lines += [f"{desk.board.clock(result.at)} > {result.command}"] if timed else []
        message = result.page.as_text() if result.page else result.message
        fix = f" Try: {result.fix}" if result.fix else ""
        if not result.ok and not timed:
            print(f"Refused: {message}{fix}", file=sys.stderr, flush=True)
        elif result.verb != "wait" or not timed:
            said = message if result.ok else f"Refused: {message}{fix}"
            lines.append(f"           {said}" if timed and not result.page else said)
        lines += [f"{' ' * 11 * timed}Say: {result.read_aloud}"] if result.read_aloud else []
        lines += _notice_lines(desk, result.changes)
    sys.stdout.write("".join(f"{line}\n" for line in lines))
    sys.stdout.flush()


def _standard_input() -> Iterator[str]:
    from console.language.command import MAX_LINE_CHARS

    most = MAX_LINE_CHARS * 4 + 8
    while line := sys.stdin.buffer.readline(most):
        rest = line
        while len(rest) == most and not rest.endswith(b"\n"):  # too long: refused, and read past
            rest = sys.stdin.buffer.readline(most)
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
    desk = open_desk(center, db)
    actor = Actor.at(position, operator=operator)
    refused = False
    with closing(desk.store):
        for line in _standard_input() if command == ["-"] else [" ".join(command)]:
            result = desk.submit(line, actor)
            actor = result.signed_in or actor
            _print(desk, result, as_json)
            refused |= not result.ok
    raise typer.Exit(int(refused))


def board(center: CenterOption = None, db: DbOption = None, as_json: JsonOption = False) -> None:
    """Print the board as it stands."""
    from console.desk.json_lines import board_json
    from console.errors import StoreError

    desk = open_desk(center, db, read_only=True, purpose=None)
    with closing(desk.store):
        if getattr(desk.store, "purpose", "") == "exercise":  # it stopped at its own time
            ended = desk.store.read(max(0, desk.state.seq - 1))
            desk.clock = (lambda: ended[-1].entered) if ended else desk.clock
        page = desk.submit("board", Actor.at(role=Role.VIEWER)).page
        if desk.store_fault or page is None:
            raise StoreError(desk.store_fault)
        print(json.dumps(board_json(desk)) if as_json else page.as_text())


def run(
    script: Annotated[Path, typer.Argument(help="One command a line, after its time.")],
    center: CenterOption = None,
    db: Annotated[str | None, typer.Option(help="Keep the run here, as an exercise.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Play a timed script on a virtual clock."""
    from datetime import datetime

    from console.desk.desk import Desk
    from console.desk.timed_script import VirtualClock, play, read_script, read_text
    from console.errors import StoreError
    from console.log.memory_store import MemoryStore

    loaded = open_center(center)
    today = datetime.now(loaded.zone).date()
    lines = read_script(read_text(script), str(script), loaded.zone, today)
    store: Store = MemoryStore()
    if db:
        from storage import open_store

        store = open_store(db, purpose="exercise")
    with closing(store):
        clock = VirtualClock()
        desk = Desk(loaded, store, clock)
        for result in play(desk, clock, lines, Actor.at("script")):
            _print(desk, result, as_json, timed=True)
            if desk.store_fault:
                raise StoreError(desk.store_fault)


def _look_up(center: Path | None, line: str, at: str = "") -> None:
    """Print a page from an empty board, so that nothing live is touched."""
    import time

    from console.desk.desk import Desk
    from console.errors import Refused
    from console.language.times import following
    from console.log.memory_store import MemoryStore

    loaded = open_center(center)
    now = following(at, time.time(), loaded.zone) if at else time.time()
    result = Desk(loaded, MemoryStore(), lambda: now).submit(line, Actor.at(role=Role.VIEWER))
    if result.page is None:
        raise Refused(result.message)
    print(result.page.as_text())


def rules(
    text: Annotated[str, typer.Argument(help="Only the rules that hold these words.")] = "",
    center: CenterOption = None,
) -> None:
    """Print the procedures in force, each with its source, ready to sign."""
    _look_up(center, f"rules {text}")


def whatif(
    call: Annotated[list[str], typer.Argument(help="TYPE LOCATION [box=ID] [out=UNITS] [alarm=N]")],
    center: CenterOption = None,
    at: Annotated[str, typer.Option(metavar="HH:MM", help="The time of day.")] = "",
) -> None:
    """Show what would be sent to a call, and why, with every unit in quarters."""
    _look_up(center, f"whatif {' '.join(call)}", at)


COMMANDS = {"send": send, "board": board, "run": run, "rules": rules, "whatif": whatif}
