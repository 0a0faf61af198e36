"""Two independent decoders read back every sample center's pages, and the alert sounds.

    python -m tests.audio.check_decoders PYTHON

It needs multimon-ng, sox and ffmpeg, and a PYTHON that has `icad-tone-detection`.
"""

import csv
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from console.profiles import load_profile, profile_names
from console.service.audio.pager_tones import alert
from console.service.audio.samples import write_wav
from console.service.audio.voices import Renderer
from fixtures import sample_center
from tests.audio.listening import listen
from tests.program import toneout

EVERY_DIGIT = "0123456789ABCD*#1100"
DECODER_TOLERANCE = 0.005  # half of what a pager accepts
SOUNDS = {"warble": ("hi_lo", [800, 1500]), "pulsed": ("pulsed", [1000])}


def pages_by_owner(folder):
    """The table as the csv module reads it, so that Toneout's own reader is checked too."""
    owners = {}
    for row in csv.DictReader((folder / "tones.csv").read_text().splitlines()[1:]):
        wanted = owners.setdefault(row["for"], {"pairs": [], "long": [], "dtmf": ""})
        pitches = [float(row[column]) for column in ("a_hz", "b_hz") if row[column]]
        wanted["pairs" if len(pitches) == 2 else "long"] += pitches
        wanted["dtmf"] += row["dtmf"]
    return owners


def padded(path):
    """A decoder needs some quiet around a page, as it has on the air."""
    longer = path.with_suffix(".padded.wav")
    subprocess.run(["sox", path, longer, "pad", "1", "1"], check=True)
    return longer


def dtmf_in(path):
    command = ["multimon-ng", "-q", "-a", "DTMF", "-t", "wav", path]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return "".join(re.findall(r"DTMF: (.)", printed))


def write_cases(scratch):
    cases = {}
    for profile in profile_names():
        folder = shutil.copytree(sample_center(profile), scratch / profile)
        with (folder / "tones.csv").open("a") as table:
            table.write(f"Every digit,,,,,{EVERY_DIGIT}\n")
        for owner, wanted in pages_by_owner(folder).items():
            path = scratch / f"{profile} {owner}.wav"
            toneout("tones", owner, "--center", str(folder), "--out", str(path))
            cases[padded(path)] = wanted
    for name, (kind, pitches) in SOUNDS.items():
        path = scratch / f"{name}.wav"
        with path.open("wb") as file:
            write_wav(file, Renderer().whole(alert(load_profile("cumberland").sounds[name])))
        cases[padded(path)] = {kind: pitches}
    return cases


def main(python):
    errors = []
    passed = 0
    with tempfile.TemporaryDirectory() as scratch:
        cases = write_cases(Path(scratch))
        for (path, wanted), heard in zip(
            cases.items(), listen(python, "tones", list(cases)), strict=True
        ):
            is_right = dtmf_in(path) == wanted.pop("dtmf", "")
            for kind, pitches in wanted.items():
                found = [float(hertz) for hertz in re.findall(r"[\d.]+", str(heard[kind]))]
                misses = [abs(got / sent - 1) for got, sent in zip(found, pitches, strict=False)]
                errors += misses
                is_right &= len(found) == len(pitches) and max([0, *misses]) < DECODER_TOLERANCE
            passed += is_right
            print("ok  " if is_right else "FAIL", path.name, dtmf_in(path), heard)
    print(f"{passed} of {len(cases)} read back. The worst pitch read {max(errors):.3%} off.")
    return passed == len(cases)


if __name__ == "__main__":
    sys.exit(not main(sys.argv[1]))
