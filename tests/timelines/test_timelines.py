"""Every `*.cases` file here: procedures as tables of timed lines.

A case starts with `case TITLE`. It may set `profile NAME`, `overlay NAME`, `nets` (the safety nets
are otherwise off), `sample` (the profile's sample center in place of `center/`), `set TOML_LINE`
and `watch KIND ...`. Then come its lines:

  10:00 disp #1 E50-1              a command that must be accepted
  10:00 - disp #2 E50-1            one that must be refused
  10:00 > out of service           the last answer, or its script or page, holds these words
  10:08 ! replace #1 units=E50-1   a prompt raised at that second (`#None` if on no incident)
  10:09 ? E50-1 status=responding  the board's row for a unit or #N; `?  prompts kinds=a,b`

A claim is `field=value` or `field~part`. For watched kinds, the `!` lines are complete.
"""

import re
import shlex
from dataclasses import dataclass, field
from pathlib import Path

import pytest

from console.center import load_center
from console.desk.json_lines import board_json, command_output
from console.language.times import following
from fixtures import sample_center
from tests.support import Shift, center_for

TIMED = re.compile(r"((?:\d{4}-\d\d-\d\d )?[\d:]{5,8}) +(?:([-!?>]) +)?(.+)")


@dataclass
class Case:
    title: str
    setup: dict = field(default_factory=dict)
    lines: list = field(default_factory=list)

    def center(self):
        profile = self.setup.get("profile", ["lancaster"])[0]
        if "sample" in self.setup:
            return load_center(sample_center(profile))
        settings = [f"overlays = {self.setup.get('overlay', [])}", *self.setup.get("set", [])]
        return center_for(profile, "\n".join(settings), "nets" in self.setup)


def all_cases():
    cases = []
    for path in sorted(Path(__file__).parent.glob("*.cases")):
        for line in filter(None, map(str.strip, path.read_text(encoding="utf-8").splitlines())):
            word, _, rest = line.partition(" ")
            if word == "case":
                cases.append(Case(f"{path.stem}: {rest}"))
            elif word in ("profile", "overlay", "nets", "sample", "set", "watch"):
                cases[-1].setup.setdefault(word, []).append(rest)
            elif not word.startswith("#"):
                cases[-1].lines.append(TIMED.fullmatch(line).groups())
    return cases


def check_claims(row, claims, where):
    for claim in claims:
        name, sign, wanted = re.split("([=~])", claim, maxsplit=1)
        got = row[name]
        if sign == "~":
            assert wanted in ("\n".join(got) if isinstance(got, list) else str(got)), where
        elif isinstance(got, list):
            arrange = list if name == "steps" else sorted
            assert arrange(got) == arrange(filter(None, wanted.split(","))), where
        else:
            assert str(got) == wanted, where


def board_rows(desk):
    board = board_json(desk)
    rows = {f"#{row['incident']}": row for row in board["incidents"]}
    rows |= {row["unit"]: row for row in board["units"]}
    return rows | {"prompts": {"kinds": [prompt["kind"] for prompt in board["prompts"]]}}


def play(case):
    """Checks every claim, and gives the desk."""
    shift = Shift(case.center())
    desk, raised, expected, said = shift.desk, [], [], ""
    for stamp, mark, text in case.lines:
        dated = len(stamp) > 8
        shift.clock.now = following(stamp, 1e9 if dated else shift.clock.now, desk.center.zone)
        result = desk.submit(text if mark in (None, "-") else "wait")
        raised += [r for r in command_output(desk, result) if r["type"] == "prompt"]
        where = f"{stamp} {text}"
        assert result.ok == (mark != "-"), f"{where}: {result.message}"
        if mark in (None, "-"):
            said = " ".join(
                [result.message, result.read_aloud, result.page.as_text() if result.page else ""]
            )
        elif mark == ">":
            assert text in said, where
        elif mark == "?":
            subject, *claims = shlex.split(text)
            check_claims(board_rows(desk)[subject], claims, where)
        else:
            expected.append((desk.board.clock(shift.clock.now), *shlex.split(text)))

    def key(prompt):
        return prompt["at"][11:19], prompt["kind"], f"#{prompt['incident']}"

    watched = " ".join(case.setup.get("watch", [])).split()
    assert sorted(key(p) for p in raised if p["kind"] in watched) == sorted(
        line[:3] for line in expected if line[1] in watched
    )
    for line in expected:
        prompt = next((p for p in raised if key(p) == line[:3]), None)
        assert prompt, f"not raised: {line}"
        raised.remove(prompt)
        check_claims(prompt, line[3:], line)
    return desk


@pytest.mark.parametrize("case", all_cases(), ids=lambda case: case.title)
def test_timeline(case):
    assert case.lines
    play(case)
