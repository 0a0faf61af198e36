"""The transmitter, under the real console on the full board.

TONEOUT_BENCH_VOICE names a Piper voice to use in place of the system's, and TONEOUT_BENCH_DEVICE a
sound device in place of the null one. Never name a device that is wired to a radio.
"""

import os
import subprocess
import sys
import time
from random import Random

from console.model.facts import Fact
from console.model.transmissions import TransmissionStage, transmission_in
from tests.benchmarks.boards import do, full_board
from tests.benchmarks.console import BARE_APP, LETTERS, ready
from tests.benchmarks.figures import against, at_most, percentile
from tests.benchmarks.terminal import Terminal, console_on

TONE_OUTS = 4
MODULES = "screens.app, screens.cli.wiring, console.service.audio.player_main"


def tone_outs(folder):
    """Each is one station's two tones and an announcement, with typing all the while."""
    desk = full_board(folder)
    voice = os.environ.get("TONEOUT_BENCH_VOICE", "system")
    device = os.environ.get("TONEOUT_BENCH_DEVICE", "null")
    units = [unit for unit in desk.center.roster.units.values() if unit.type == "Engine"]
    free = [unit for unit in units if not desk.board.record_of(unit.id)][:TONE_OUTS]
    rows = "".join(f"{unit.id},600.9,788.5\n" for unit in free)
    (folder / "tones.csv").write_text(f"for,a_hz,b_hz\n{rows}")
    with (folder / "center.toml").open("a") as settings:
        settings.write(f'\n[audio]\ntransmitter = "{device}"\nvoice = "{voice}"\n')
    subprocess.run([sys.executable, "-c", f"import {MODULES}"], check=True)  # to compile them
    draw, starts_ms, waits_s = Random(1), [], []
    with console_on(folder) as ours, Terminal(sys.executable, "-c", BARE_APP) as bare:
        echoes = {ready(ours): [], ready(bare): []}
        ours.drain(6)  # the voice is loaded as the desk opens
        for number, unit in enumerate(free):
            call = do(desk, f"new alarm {number + 1} Tone St anyway").incident
            ours.type(f"disp {unit.id} #{call}")
            ours.drain(0.5)
            entered = time.time()
            ours.type("\r")
            while not (ending := _ending(desk, call)):
                assert time.time() - entered < 90, "The tone-out never ended."
                for terminal, taken in echoes.items():
                    taken += _type_a_line(terminal, draw)
            played = transmission_in(ending)
            assert played.stage == TransmissionStage.PLAYED, played.detail
            starts_ms.append((ending.at + played.sounded_s - entered) * 1000)
            waits_s.append(played.waited_s)
    yield at_most(f"Enter to the first tone, worst of {TONE_OUTS}", max(starts_ms), 300)
    yield at_most(f"Wait for the voice ({voice}) after the tones", max(waits_s), 0, "s")
    for rank in (50, 95):
        ranked = (percentile(taken, rank) for taken in echoes.values())
        yield against(f"Key to echo while on the air, p{rank}, against a bare `Input`", *ranked, 1)


def _ending(desk, call):
    desk.tick()
    latest = desk.record(call).last(Fact.TRANSMISSION)
    has_ended = latest and transmission_in(latest).stage != TransmissionStage.STARTED
    return latest if has_ended else None


def _type_a_line(terminal, draw):
    taken = []
    terminal.type("note ")
    terminal.drain(0.1)
    for letter in LETTERS[:12]:
        began = time.perf_counter()
        terminal.type(letter)
        taken.append((terminal.until(letter) - began) * 1000)
        terminal.drain(draw.uniform(0.03, 0.15))
    terminal.type("\x15")
    terminal.drain(0.1)
    return taken
