"""`toneout replay`: another system's records, under a profile's procedures.

The engine is imported inside each function, so that the other subcommands start quickly.
"""

import gc
import json
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from console.errors import StoreError, ToneoutError
from screens.cli.wiring import JsonOption

if TYPE_CHECKING:
    from console.desk.schedule import PromptChange
    from console.replay.player import Player
    from storage import SqlStore

_STEPS_A_REPAINT = 500
_ERASE_PROGRESS = "\r" + " " * 30 + "\r"


def replay(
    file: Annotated[Path, typer.Argument(help="CSV, xlsx or JSON, with a row per unit.")],
    *,
    profile: Annotated[str, typer.Option(metavar="P", help="The procedures to apply.")],
    timezone: Annotated[
        str, typer.Option(metavar="Z", help="Of the file's times. Default: this computer's.")
    ] = "",
    map_path: Annotated[
        Path | None, typer.Option("--map", metavar="FILE", help="Settles columns and dates.")
    ] = None,
    safety_nets: Annotated[bool, typer.Option(help="Count the house alarms too.")] = True,
    db: Annotated[str | None, typer.Option(help="Keep the result here, as an exercise.")] = None,
    watch: Annotated[bool, typer.Option("--watch", help="Show it on the console.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Play another system's dispatch records, and count the prompts that they would have raised."""
    from console.center.time_zones import find_zone, local_zone_name
    from console.replay.map_file import read_map
    from console.replay.plan import plan_replay
    from console.replay.player import Player

    if watch and not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise ToneoutError("--watch needs a terminal. Leave it out to print the figures.")
    zone = find_zone(timezone or local_zone_name() or "UTC")
    map_file = read_map(map_path) if map_path else None
    with ExitStack() as stack:
        gc.disable()  # all that is read is kept to the end, so collecting would only cost time
        stack.callback(gc.enable)
        stack.callback(gc.freeze)  # or it would all be walked once more, on the way out
        plan = plan_replay(file, profile, zone, map_file, safety_nets=safety_nets)
        store = None
        if db:
            store = stack.enter_context(closing(_open_empty_store(db)))
        player = Player(plan, keep_details=watch or bool(db), word_prompts=watch or as_json)
        _print_mapping(player, as_json=as_json)
        if watch:
            gc.enable()
            _watch(player)
        _play_the_rest(player, as_json=as_json)  # even after watching, so the figures are whole
        if store:
            _save(player, store)
        _print_summary(player, as_json=as_json)


def _open_empty_store(db: str) -> "SqlStore":
    from storage import open_store

    store = open_store(db, purpose="exercise")
    if store.read(0, 1):
        store.close()
        raise StoreError("That database already holds records. Name a new one with --db.")
    return store


def _print_mapping(player: "Player", *, as_json: bool) -> None:
    from console.replay.summary import mapping_json, mapping_page

    if as_json:
        print(json.dumps(mapping_json(player)))
    else:
        print(mapping_page(player).as_text(), end="\n\n", flush=True)


def _watch(player: "Player") -> None:
    from console.replay.replay_director import ReplayDirector
    from screens.app import run_console

    director = ReplayDirector(player)
    run_console(director.desk, director.actor, director=director)


def _play_the_rest(player: "Player", *, as_json: bool) -> None:
    from console.replay.summary import prompt_change_json

    lines_fill_the_screen = as_json and sys.stdout.isatty()
    show_progress = sys.stderr.isatty() and not lines_fill_the_screen
    for change in _prompt_changes(player, show_progress=show_progress):
        if as_json:
            sys.stdout.write(json.dumps(prompt_change_json(player, change)) + "\n")


def _prompt_changes(player: "Player", *, show_progress: bool) -> Iterator["PromptChange"]:
    """Play to the end, and yield each change to a prompt on the way."""
    try:
        while not player.finished:
            if show_progress and player.steps_played % _STEPS_A_REPAINT == 0:
                day = player.desk.board.local(player.next_at).date()
                sys.stderr.write(f"\rPlaying {day}  {player.percent_played:3}%")
                sys.stderr.flush()
            yield from player.play_step()
    finally:
        if show_progress:
            sys.stderr.write(_ERASE_PROGRESS)


def _save(player: "Player", store: "SqlStore") -> None:
    from console.log.snapshots import take_snapshot

    with store.writing():
        store.append(player.store.rows)
        store.set_zone_name(player.desk.center.zone.key)
        store.save_snapshot(take_snapshot(player.desk.state))


def _print_summary(player: "Player", *, as_json: bool) -> None:
    from console.replay.summary import summary_json, summary_page

    if as_json:
        print(json.dumps(summary_json(player)))
    else:
        print(summary_page(player).as_text())


COMMANDS = {"replay": replay}
