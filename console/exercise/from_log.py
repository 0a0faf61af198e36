"""Turns a stretch of a log into a scenario.

Only types, streets, units, times and the desk's own facts are read. Names, phone numbers,
comments, apartments and house numbers never are, since free text can hold anything.
"""

import csv
import io
import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import datetime, tzinfo
from statistics import median

from console.center import Center
from console.errors import ToneoutError
from console.exercise.reading import MAX_INJECTS
from console.geo.street_names import without_apartment
from console.log.codec import to_entry
from console.log.store import Store
from console.model.fold import build
from console.model.record import Assignment, Record
from console.model.roster import IncidentType
from console.procedures.wording import minutes_and_seconds as span

WIND_DOWN_S = 900
_REPORTS = {
    "working": ("{command}: this is a working fire.", "working {call}"),
    "downgraded": ("{command}: downgrade the response.", "downgrade {call}"),
    "under-control": ("{command}: the fire is under control.", "undercontrol {call}"),
    "evacuation": ("{command}: evacuate the building.", "evac {call}"),
    "alarm": ("{command}: strike a second alarm.", "alarm {call} 2"),
    "mayday": ("Mayday, Mayday, Mayday! {engine} needs help inside.", "mayday {engine}"),
}


def calls_between(store: Store, start: float, end: float) -> list[Record]:
    numbers = store.incidents_between(start, end)
    if len(numbers) > MAX_INJECTS // 4:
        raise ToneoutError(f"That stretch has {len(numbers):,} calls. Choose fewer --minutes.")
    records = (build(n, map(to_entry, store.record_rows(n))) for n in numbers)
    return sorted((r for r in records if not r.merged_into), key=lambda r: r.received)


def _plain(text: str) -> str:
    """Words that mean nothing special in a scenario, a command or a spreadsheet."""
    return " ".join(re.sub(r"[{}=#@]", " ", text).split()).lstrip("+- ")


def _block(record: Record) -> str:
    """The hundred block of the street, without apartment, premises or remarks."""
    street = without_apartment(re.split(r",| - |\(", record.location)[0])[0]
    if house := re.match(r"(\d+)\w?(?:-\w+)?\s+(.*)", street):
        street = f"{max(1, int(house[1][:9]) // 100 * 100)} {house[2]}"
    known = house or record.place.box or not record.place.warning
    return _plain(street) if known and _plain(street) else "an unnamed street"


def _typical(record: Record, since: str, until: str) -> float | None:
    def at(assignment: Assignment, name: str) -> float | None:
        ends = {"dispatched": assignment.dispatched}
        ends |= (
            {"left": left}
            if (left := assignment.time_of("transporting") or assignment.cleared)
            else {}
        )
        return ends.get(name) or assignment.time_of(name)

    pairs = [(at(a, since), at(a, until)) for a in record.assignments]
    spans = [end - begin for begin, end in pairs if begin and end and 0 <= end - begin < 43200]
    return median(spans) if spans else None


def _injects(record: Record, name: str, start: float, end: float, boxes: bool) -> Iterator[str]:
    where, box = _block(record), _plain(record.place.box) if boxes else ""
    yield f"\n[at {span(record.received - start)}]\ncall: {name}"
    yield f"phone: 9-1-1: {_plain(record.kind.name)} at {where}{f', box {box}' if box else ''}."
    yield f"expect: new {record.kind.code} {where}{f' box={box}' if box else ''}"
    yield from ["expect: disp {call}"] if record.assignments else []
    legs = ("turnout", "dispatched", "responding"), ("travel", "responding", "arrived")
    for leg, since, until in (*legs, ("stay", "arrived", "left")):
        if (took_s := _typical(record, since, until)) is not None:
            yield f"{leg}: {span(took_s)}"
    if not record.assignments:
        yield f"\n[0:20 after {name} received]\ncall: {name}"
        yield "phone: The caller at {location} rings back. Nobody is needed."
        yield "expect: cancel {call} not needed"
        return
    sent = record.assignments[0].dispatched
    if silent := [a.unit.id for a in record.assignments if a.outcome == "failed"]:
        yield f"silent: {' '.join(silent)}"
    for fact, (words, command) in _REPORTS.items():
        moment = record.first(fact)
        if moment is None or not sent <= moment.at < end:
            continue
        yield f"\n[{span(moment.at - sent)} after {name} dispatched]\ncall: {name}"
        yield f"radio: {words}\nexpect: {command}"
        if fact == "mayday":
            over = record.first("emergency-cleared")
            lasted_s = min(600.0, max(60.0, over.at - moment.at)) if over else 240
            yield f"answers: outcome=continuing\n\n[{span(lasted_s)} after {name} mayday]"
            yield f"call: {name}\nradio: {{command}}: the Mayday is over.\nanswers: outcome=over"
            yield "expect: resolve {call} over, per Command"


def scenario_text(
    calls: list[Record], start: float, end: float, zone: tzinfo, center: str, boxes: bool
) -> str:
    began = datetime.fromtimestamp(start, zone)
    lines = [
        "# Made from real records. Callers' details and comments are left out, and house numbers",
        "# are rounded to the block. Read it through before you share it.",
        f"title: {began:%A} from {began:%H:%M}, as it happened",
        f"center: {center}",
        f"date: {began:%Y-%m-%d}",
        f"start: {began:%H:%M:%S}",
        f"length: {span(end - start + WIND_DOWN_S)}",
        f"brief: These {len(calls)} calls came in as you will hear them. Every unit starts in",
        "  quarters, and crews take about as long as they did on the day.",
    ]
    for number, record in enumerate(calls, 1):
        lines += _injects(record, f"call-{number}", start, end, boxes)
    return "\n".join(lines) + "\n"


def knows(center: Center, calls: list[Record]) -> bool:
    """Can this center's roster play these calls?"""
    roster = center.roster
    units = {a.unit.id for record in calls for a in record.assignments if a.outcome == "failed"}
    return {r.kind.code.upper() for r in calls} <= set(roster.types) and units <= set(roster.units)


def _table(header: str, rows: Iterable[Iterable[str]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows([header.split(), *(map(_plain, row) for row in rows)])
    return text.getvalue()


def _response(kind: IncidentType, calls: list[Record]) -> str:
    """The assignment that this type of call most often got."""
    sent = (
        tuple(sorted(Counter(a.unit.type for a in r.assignments).items()))
        for r in calls
        if r.kind.code == kind.code and r.assignments
    )
    usual = next(iter(Counter(sent).most_common(1)), ((), 0))[0]
    return ", ".join(f"{min(count, 99)} {unit_type}" for unit_type, count in usual)


def center_files(calls: list[Record], profile: str, zone: str) -> dict[str, str]:
    """A center's folder for calls that have none, from the units and types that they show."""
    units = {a.unit.id: a.unit for record in calls for a in record.assignments}.values()
    types = {record.kind.code: record.kind for record in calls}.values()
    settings = {"name": "From real records", "profile": profile, "timezone": zone}
    return {
        "center.toml": "".join(f"{key} = {json.dumps(text)}\n" for key, text in settings.items()),
        "units.csv": _table(
            "unit name type station", ((u.id, u.name, u.type, u.station or u.id) for u in units)
        ),
        "types.csv": _table(
            "code name service flags response",
            (
                (k.code, k.name, k.service, " ".join(sorted(k.flags)), _response(k, calls))
                for k in types
            ),
        ),
    }
