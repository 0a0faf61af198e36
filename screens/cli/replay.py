"""`toneout replay`: another system's records, under a profile's procedures."""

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
    from console.log.store import Store
    from console.replay.player import Player

_STEPS_A_REPAINT = 500


def replay(
    file: Annotated[Path, typer.Argument(help="CSV or xlsx, with a row per unit or station.")],
    profile: Annotated[str, typer.Option(metavar="P", help="The procedures to apply.")],
    timezone: Annotated[
        str, typer.Option(metavar="Z", help="Of the file's times. Default: this computer's.")
    ] = "",
    map_file: Annotated[
        Path | None, typer.Option("--map", metavar="FILE", help="Settles columns and dates.")
    ] = None,
    safety_nets: Annotated[bool, typer.Option(help="Count the house alarms too.")] = True,
    db: Annotated[str | None, typer.Option(help="Keep the result here, as an exercise.")] = None,
    watch: Annotated[bool, typer.Option("--watch", help="Show it on the console.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Play another system's dispatch records, and count the prompts that they would have raised."""
    from console.center.settings import find_zone, local_zone_name
    from console.desk.json_lines import notice_json
    from console.replay import summary
    from console.replay.map_file import read_map
    from console.replay.plan import plan_replay
    from console.replay.player import Player

    if watch and not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise ToneoutError("--watch needs a terminal. Leave it out to print the figures.")
    zone = find_zone(timezone or local_zone_name() or "UTC")
    with ExitStack() as stack:
        gc.disable()  # all that is read is kept to the end, so collecting would only cost time
        stack.callback(gc.enable)
        plan = plan_replay(
            file, profile, zone, read_map(map_file) if map_file else None, safety_nets
        )
        store = stack.enter_context(closing(_empty_store(db))) if db else None
        player = Player(plan, keep_details=watch or bool(db))
        if as_json:
            print(json.dumps(summary.mapping_json(player)))
        else:
            print(summary.mapping_page(player).as_text(), end="\n\n", flush=True)
        if watch:
            gc.enable()
            _watch(player)
        for notice in _play(player, progress=not (as_json and sys.stdout.isatty())):
            if as_json:
                number = notice.prompt and player.names.get(notice.prompt.record)
                print(
                    json.dumps(
                        notice_json(player.desk, notice) | ({"call": number} if number else {})
                    )
                )
        if store:
            with store.writing():
                store.append(player.store.rows)
                if snapshot := player.store.snapshot():
                    store.save_snapshot(snapshot)
        print(
            json.dumps(summary.summary_json(player))
            if as_json
            else summary.summary_page(player).as_text()
        )


def _empty_store(db: str) -> "Store":
    from storage import open_store

    store = open_store(db, purpose="exercise")
    if store.read(0, 1):
        store.close()
        raise StoreError("That database already holds records. Name a new one with --db.")
    return store


def _watch(player: "Player") -> None:
    from console.replay.watch import Watch
    from screens.app import run_console

    watch = Watch(player)
    run_console(player.desk, watch.actor, director=watch)
    player.desk.writer.read_only = False  # the rest is played unseen, so that the figures are whole


def _play(player: "Player", progress: bool) -> Iterator["PromptChange"]:
    shown, total = progress and sys.stderr.isatty(), len(player.plan.steps)
    try:
        while not player.finished:
            if shown and player.played % _STEPS_A_REPAINT == 0:
                day = player.desk.board.local(player.next_at).date()
                sys.stderr.write(f"\rPlaying {day}  {100 * player.played // total:3}%")
                sys.stderr.flush()
            yield from player.play_step()
    finally:
        sys.stderr.write(f"\r{'':30}\r" if shown else "")


COMMANDS = {"replay": replay}
