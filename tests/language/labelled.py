"""Plays a corpus of typed lines, each labelled with what was meant, and judges what the desk did.

    python -m tests.language.labelled FILE...

In a corpus, `scene` starts afresh, `> command` sets the scene, and `selected #N` selects a call.
`LINE  =>  MEANING | MEANING` is tried alone on the scene. A meaning is exact commands joined by
` ; `, or `comment #N`, or `ask`. Lines are compared with meanings by their effects on the board.
"""

import sys
from collections import Counter
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from console.center import load_center
from console.model.actor import Actor
from console.model.facts import Fact
from fixtures import sample_center
from tests.support import Shift

DESCRIBED = "described"
ACTOR = Actor("AB", "desk 1")
UNDERSTOOD = "understood"
ASKED = "asked, or kept as a comment, though an action was meant"
OFFERED = "queried, with the line that was meant on offer"
PARTLY = "did part of what was meant"
NO_BOX = "entered with no box, and a warning that says so"
WRONG = "WRONG ACTION"
WRONG_OFFER = "queried, with some other action on offer"
BAD_LABEL = "the label itself is refused"
# What follows from an action, or is only its wording, and so tells nothing about what was meant.
_INCIDENTAL = {Fact.CAUTION, Fact.ANSWERED, Fact.REPORTED_BY, Fact.RECALLED, Fact.COMMAND_CHANGED}


@dataclass
class Case:
    where: str
    desk: object
    selected: int | None
    line: str
    meanings: list[str]


@cache
def _center():
    return load_center(sample_center("lancaster"))


def read_corpus(path):
    shift, selected = None, None
    for number, raw in enumerate(path.read_text().splitlines(), 1):
        line, arrow, meanings = raw.partition("  =>  ")
        if arrow:
            listed = [meaning.strip() for meaning in meanings.split(" | ")]
            yield Case(f"{path.name}:{number}", shift.desk, selected, line.strip(), listed)
        elif raw.startswith("scene"):
            shift, selected = Shift(_center()), None
            shift.at("10:00")
        elif raw.startswith(">"):
            shift.do(raw[1:].strip())
        elif raw.startswith("selected"):
            selected = int(raw.partition("#")[2]) if "#" in raw else None


def facts_of(desk):
    """All that is so on the board, and apart from it the calls' counts of comments."""
    facts, comments = {("mode", desk.state.mode)}, Counter()
    for unit in desk.board.fleet.units:
        state = desk.board.status_of(unit)
        facts.add((unit, state.status, state.incident))
    for record in desk.state.records.values():
        call = record.id if record.is_incident else 0
        facts |= {
            (call, "emergency", each.unit, n) for n, each in enumerate(record.emergencies.values())
        }
        facts |= {(call, "task", key, task.status) for key, task in record.tasks.items()}
        if record.is_incident:
            facts |= _facts_of_incident(record)
            comments[call] = len(record.comments) + len(record.callers)
    return facts, comments


def _facts_of_incident(record):
    call = record.id
    facts = {
        (call, "type", record.kind.code),
        (call, "place", record.place.box, record.place.hazards, _house(record)),
        (call, "open", record.closed is None, record.merged_into),
        (call, "commander", record.commander),
        (call, "emergencies", len(record.emergencies)),
    }
    facts |= {(call, "sector", name, sector.units) for name, sector in record.sectors.items()}
    for name, moments in record.moments.items():
        if _only_describes(name):
            facts.add((call, DESCRIBED))
        elif name not in _INCIDENTAL and name not in (Fact.CLEARED, Fact.CLOSED):
            facts |= {(call, name, place, moment.on) for place, moment in enumerate(moments)}
    return facts


def _only_describes(fact):
    """A profile's fact from which no rule starts, such as a water supply, is as a comment."""
    profile = _center().profile
    return fact in profile.facts and fact not in profile.by_anchor and fact != "all-clear"


def _house(record):
    house = record.address.house
    return house.numbers[0] if house and house.numbers else None


def effects(case, lines, selected):
    """What the lines change, the calls that they comment on, and the last result."""
    desk = case.desk.rehearsal()
    before, comments_before = facts_of(desk)
    for line in lines:
        result = desk.submit(line, ACTOR, selected=selected)
        if not result.ok:
            break
    after, comments_after = facts_of(desk)
    described = {fact for fact in after - before if fact[1] == DESCRIBED}
    commented = set(comments_after - comments_before) | {call for call, _ in described}
    return after - before - described, commented, result


def judge(case):
    """The verdict on one line, and what the desk said."""
    verdict, result = _judge_line(case, case.line)
    if result.fix and verdict != UNDERSTOOD:
        if_accepted, _ = _judge_line(case, result.fix)
        if if_accepted == WRONG:
            return WRONG_OFFER, result
        if if_accepted == UNDERSTOOD and verdict == ASKED:
            return OFFERED, result
    return verdict, result


def _judge_line(case, line):
    changed, commented, result = effects(case, [line], case.selected)
    verdicts = {_against(case, meaning, changed, commented, result) for meaning in case.meanings}
    best = next(v for v in (UNDERSTOOD, ASKED, NO_BOX, PARTLY, WRONG, BAD_LABEL) if v in verdicts)
    return best, result


def _against(case, meaning, changed, commented, result):
    if meaning == "ask":
        if not result.ok:
            return UNDERSTOOD
        return WRONG if changed else ASKED
    meaning = meaning.replace("comment #", "note #")
    lines = [
        f"{line} words" if line.split()[0] == "note" else line for line in meaning.split(" ; ")
    ]
    meant, meant_comments, last = effects(case, lines, None)
    if not last.ok:
        return BAD_LABEL if result.ok else ASKED
    if not result.ok:
        return ASKED
    calls = {fact[0] for fact in meant} | meant_comments | {last.incident}
    unplaced = {fact for fact in changed - meant if fact[1:3] == ("place", "")}
    if unplaced and unplaced == changed - meant and result.warns:
        return NO_BOX
    if changed - meant or commented - calls:
        return WRONG
    if changed == meant:
        return UNDERSTOOD
    return PARTLY if changed else ASKED


def main(paths):
    for path in paths:
        tally = Counter()
        for case in read_corpus(path):
            verdict, result = judge(case)
            tally[verdict] += 1
            if verdict not in (UNDERSTOOD, OFFERED):
                print(f"{case.where} [{verdict[:6]}] {case.line}  =>  {' | '.join(case.meanings)}")
                print(f"      {result.message[:110]}  {result.fix}")
        total = tally.total()
        for verdict, count in tally.most_common():
            print(f"{path.name}: {verdict}: {count} of {total} ({count / total:.1%})")


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]])
