"""Whisper must get the unit and the address from 90% of 30 dispatches, after a radio's band-pass.

    python -m tests.audio.check_speech PYTHON VOICE [SEED [MODEL]]

It needs sox and espeak-ng, and a PYTHON that has `torch` and `transformers`. VOICE is as in
`[audio]`. The dispatches are drawn from the sample centers, and spoken as the desk speaks them.
MODEL is the Whisper that listens: openai/whisper-base, unless another is named.

A unit is right if its type and each of its numbers are: Engine 51 is not Engine 50-1. An address
is right if its number, direction, name and type are. A word that is spelled otherwise and sounds
the same, by eSpeak's dictionary, is right, since a crew hears it and does not read it.
"""

import re
import subprocess
import sys
import tempfile
from dataclasses import replace
from functools import cache
from pathlib import Path
from random import Random

from console.center import load_center
from console.model.street import words
from console.profiles import profile_names
from console.service.audio.programme import Speech
from console.service.audio.samples import write_wav
from console.service.audio.voices import Renderer
from fixtures import sample_center
from tests.audio.listening import listen
from tests.audio.radio_room import RadioRoom

DISPATCHES = 30
NEEDED = 27
RADIO_BAND = ["sinc", "300-3000", "rate", "16000", "gain", "-n", "-3"]
DIGITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def draw_dispatch(center, draw):
    """Enter one call and send one unit. Give the unit, the address and what the voice is to say."""
    room = RadioRoom(center)
    unit = draw.choice([unit for unit in center.roster.units.values() if not unit.mutual_aid])
    street = draw.choice([row for row in center.places.streets if row.numbers])
    address = f"{draw.randint(*street.numbers)} {street.street}"
    kind = draw.choice(["ALARM", "EMS", "CRASH", "VEHFIRE"])
    room.do(f"10:{draw.randrange(60):02} new {kind} {address}", f"disp {unit.id} anyway")
    speech = tuple(each for each in room.player.programmes[0] if isinstance(each, Speech))
    return unit.name, address, speech


def tokens(text):
    found = [str(DIGITS.index(word)) if word in DIGITS else word for word in words(text)]
    return [word for word in found if word != "dash"]


@cache
def sound_of(spelling):
    command = ["espeak-ng", "-q", "-x", "-v", "en-us", spelling]
    phonemes = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return re.sub(r"[\s',#]", "", phonemes)


def holds(transcript, wanted, *, by_sound):
    """Whether the words come together. A number may be written in pieces, as 4-18 for 418."""
    if not wanted:
        return True
    for count in (1, 2, 3):
        piece = transcript[:count]
        is_number = wanted[0].isdigit()
        is_same = "".join(piece) == wanted[0]
        if by_sound and not (is_same or is_number) and piece and count < 3:
            is_same = sound_of(" ".join(piece)) == sound_of(wanted[0])
        if is_same and holds(transcript[count:], wanted[1:], by_sound=by_sound):
            return True
    return False


def was_heard(text, wanted, *, by_sound):
    transcript = tokens(text)
    starts = range(len(transcript))
    return any(holds(transcript[start:], tokens(wanted), by_sound=by_sound) for start in starts)


def main(python, voice, seed="1", model="openai/whisper-base"):
    draw = Random(int(seed))
    settings = {"audio": {"transmitter": "null", "voice": voice}}
    centers = [
        replace(load_center(sample_center(name)), settings=settings) for name in profile_names()
    ]
    cases = [draw_dispatch(centers[n % len(centers)], draw) for n in range(DISPATCHES)]
    with tempfile.TemporaryDirectory() as scratch:
        transcripts = listen(python, "words", by_radio(cases, Path(scratch)), model)
        return score(cases, transcripts) >= NEEDED


def by_radio(cases, scratch):
    renderer = Renderer()
    for number, (_, _, speech) in enumerate(cases):
        with (scratch / "clean.wav").open("wb") as file:
            write_wav(file, renderer.whole(speech))
        assert not renderer.stand_ins, renderer.stand_ins
        path = scratch / f"{number}.wav"
        subprocess.run(["sox", "-V1", file.name, path, *RADIO_BAND], check=True)
        yield path


def score(cases, transcripts):
    right = 0
    spelled = 0
    for (unit, address, _), text in zip(cases, transcripts, strict=True):
        is_right = all(was_heard(text, wanted, by_sound=True) for wanted in (unit, address))
        right += is_right
        spelled += all(was_heard(text, wanted, by_sound=False) for wanted in (unit, address))
        print("ok  " if is_right else "MISS", f"{unit} | {address} | {text}", flush=True)
    print(f"{right} of {DISPATCHES} had both the unit and the address; {spelled} as spelled.")
    return right


if __name__ == "__main__":
    sys.exit(not main(*sys.argv[1:]))
