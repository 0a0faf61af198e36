"""Fill the `{fields}` in a profile's questions, scripts and commands."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from console.model.record import Record
from console.model.roster import Contact
from console.model.statuses import AT_SCENE
from console.procedures.board import Board
from console.procedures.conditions import failed_calls
from console.procedures.naming import place_name
from console.text import did_you_mean, spoken_list

_FIELD = re.compile(r"\{([a-z_]+)(?::([^{}]+))?\}")


@dataclass(slots=True)
class Subject:
    """What a template speaks of."""

    board: Board
    record: Record
    now: float
    units: Sequence[str] = ()
    since: float | None = None  # when the clock started
    detail: str = ""
    offer: Sequence[str] = ()
    value: str = ""
    answers: Mapping[str, str] = field(default_factory=dict)

    def names(self, units: Sequence[str]) -> str:
        return spoken_list(map(self.board.name_of, units))


def minutes_and_seconds(seconds: float) -> str:
    minutes, rest = divmod(int(abs(seconds) + 0.001), 60)
    return f"{minutes}:{rest:02}"


def with_number(contact: Contact) -> str:
    return f"{contact.name} {contact.phone or '(no number on file)'}"


def _center(s: Subject, _: str) -> str:
    names = s.board.profile_of(s.record).radio_name
    unit = s.board.fleet.units.get(s.units[0]) if s.units else None
    return names.get(unit.service if unit else s.record.kind.service, names.get("default", ""))


def _command(s: Subject, _: str) -> str:
    """The command's name or, with none, the senior unit."""
    if s.record.commander:
        return s.record.command
    senior = sorted(
        s.record.units.values(), key=lambda a: (a.status not in AT_SCENE, a.unit.role != "officer")
    )
    senior = [a for a in senior if a.unit.role != "support"]
    return senior[0].unit.name if senior else "Command"


def _elapsed_s(s: Subject) -> float:
    return s.now - (s.record.received if s.since is None else s.since)


def _unit_times(s: Subject, _: str) -> str:
    arrived = ((a, a.time_of("arrived")) for a in s.record.units.values())
    times = [f"{a.unit.name} {int(s.now - at) // 60} min" for a, at in arrived if at is not None]
    return ", ".join(times) or "nobody on scene"


def _last_known(s: Subject, _: str) -> str:
    assignment = s.record.assignment_of(s.units[0]) if s.units else None
    if assignment and assignment.hospital:
        return f"between {s.record.location} and {assignment.hospital}"
    if assignment and assignment.status in ("dispatched", "responding"):
        return f"between station {assignment.unit.station} and {s.record.location}"
    if s.record.is_incident:
        return s.record.location
    unit = s.board.fleet.units.get(s.units[0]) if s.units else None
    if unit is None:
        return "an unknown location"
    posting = s.board.posting(unit.id)
    return f"station {posting.detail if posting and posting.status == 'covering' else unit.station}"


def _stations(s: Subject, _: str) -> str:
    return spoken_list(dict.fromkeys(a.unit.station for a in s.record.units.values()))


def _patch(s: Subject, _: str) -> str:
    channel = s.board.profile_of(s.record).channels.get(s.record.talkgroup)
    return channel.patch if channel and channel.patch else "the mutual aid channel"


def _calls(s: Subject, status: str) -> str:
    calls = [r for r in s.board.state.open_incidents() if r.status == status]
    calls.sort(key=lambda record: record.first_due)
    listed = (f"station {r.first_due or '?'}: {r.label} {r.location}" for r in calls)
    return "; ".join(listed) or "none"


def _listed(s: Subject, _: str) -> str:
    records = s.board.state.records.values()
    tasks = ((r, task) for r in records for task in r.tasks.values() if task.status == "listed")
    return "; ".join(f"{task.contact.name}: {r.location}" for r, task in tasks) or "none"


def _cover(s: Subject, _: str) -> str:
    from console.procedures.coverage import empty_stations

    moves = [
        f"{e.move_up.name} to station {e.station} ({e.reason})"
        if e.move_up
        else f"station {e.station}: {e.reason}"
        for e in empty_stations(s.board, s.record)
        if not e.covered_by
    ]
    return "; ".join(moves) or "every station has an engine"


def _mode(s: Subject, _: str) -> str:
    declared = s.record.first("mode-declared")
    mode = s.board.profile.modes.get(declared.detail if declared else s.board.state.mode)
    return mode.label if mode else "normal operations"


def _on_scene(s: Subject, _: str) -> str:
    return s.names([u for u, a in s.record.units.items() if a.status in AT_SCENE]) or "nobody"


def _responding(s: Subject) -> list[str]:
    return [unit for unit, a in s.record.units.items() if a.status in ("responding", "staged")]


def _responding_type(s: Subject, _: str) -> str:
    units = [s.record.units[unit].unit for unit in _responding(s)]
    return min(units, key=lambda unit: unit.role != "apparatus").type if units else "unit"


def _toned_stations(s: Subject, _: str) -> str:
    units = (s.record.assignment_of(unit) for unit in s.detail.split())
    return spoken_list(dict.fromkeys(a.unit.station for a in units if a))


def _response_mode(s: Subject, _: str) -> str:
    calm = "non-emergency" in s.record.kind.flags or s.record.holds("downgraded")
    return f"{'Non-emergency' if calm else 'Emergency'} response."


def _reported(s: Subject, _: str) -> str:
    """An answer that is either yes, or the reason why something does not apply."""
    return "logged afterwards" if s.value == "yes" else f"not applicable: {s.value}"


def _attempt(s: Subject, _: str) -> str:
    return str(1 + failed_calls(s.record.units.get(s.units[0]) if s.units else None))


FIELDS: dict[str, Callable[[Subject, str], str]] = {
    "incident": lambda s, _: s.record.label,
    "type": lambda s, _: s.record.kind.name,
    "location": lambda s, _: s.record.location or "an unknown location",
    "cross_streets": lambda s, _: s.record.place.cross_streets or "not known",
    "box": lambda s, _: s.record.place.box or "unknown",
    "municipality": lambda s, _: s.record.area.municipality if s.record.area else "",
    "station": lambda s, _: s.record.first_due or "unknown",
    "stations": _stations,
    "alarm": lambda s, _: str(s.record.alarm),
    "talkgroup": lambda s, _: s.record.talkgroup or "the working talkgroup",
    "all_talkgroups": lambda s, _: (
        spoken_list(s.record.talkgroups.values()) or "the working talkgroup"
    ),
    "patch": _patch,
    "response_mode": _response_mode,
    "hazard": lambda s, _: (m.detail if (m := s.record.last("unsafe")) else "") or "a danger",
    "center": _center,
    "command": _command,
    "commander": lambda s, _: s.board.name_of(s.record.commander) or "nobody",
    "place_command": lambda s, _: place_name(s.board, s.record),
    "unit": lambda s, _: s.names(s.units) or "unknown unit",
    "toned": lambda s, _: s.names(s.detail.split()),
    "toned_stations": _toned_stations,
    "ids": lambda s, _: " ".join(s.units),
    "assigned": lambda s, _: s.names(list(s.record.units)) or "no units",
    "responding": lambda s, _: s.names(_responding(s)) or "no units",
    "responding_ids": lambda s, _: " ".join(_responding(s)),
    "responding_type": _responding_type,
    "on_scene": _on_scene,
    "unit_times": _unit_times,
    "last_known": _last_known,
    "attempt": _attempt,
    "offer": lambda s, _: s.names(s.offer) or "nobody (no unit is free)",
    "offer_ids": lambda s, _: " ".join(s.offer),
    "cover": _cover,
    "comments": lambda s, _: " ".join(f"{c.rstrip('.')}." for c in s.record.comments[:3]),
    "minutes": lambda s, _: str(int(_elapsed_s(s) + 0.001) // 60),
    "elapsed": lambda s, _: minutes_and_seconds(_elapsed_s(s)),
    "time": lambda s, _: f"{s.board.local(s.now):%H:%M}",
    "detail": lambda s, _: s.detail,
    "value": lambda s, _: s.value,
    "reported": _reported,
    "mode": _mode,
    "listed": _listed,
    "calls": _calls,
    "answer": lambda s, step: s.answers.get(step) or "unknown",
    "fact": lambda s, name: (m.detail if (m := s.record.last(name)) else "") or "not recorded",
    "contact": lambda s, key: with_number(s.board.contact(key, s.record)),
}


_TAKE_A_NAME = ("calls", "answer", "fact", "contact")
# How a field reads on paper, where its own name would not do.
_BLANKS = {
    "all_talkgroups": "the incident's talkgroups",
    "assigned": "units on the call",
    "calls": "list of calls",
    "cover": "move-ups",
    "detail": "details",
    "fact": "details",
    "last_known": "last known location",
    "listed": "list of calls",
    "offer": "next due",
    "on_scene": "units on scene",
    "patch": "its patched channel",
    "place_command": "place name",
    "responding": "units responding",
    "responding_type": "unit",
    "toned": "units",
    "toned_stations": "stations",
}


def fields_in(template: str) -> list[tuple[str, str]]:
    return _FIELD.findall(template)


def check_template(template: str) -> str:
    for written in re.findall(r"\{([^{}]*)\}", template):
        name, _, value = written.partition(":")
        if name not in FIELDS:
            raise ValueError(f"{{{name}}} is not a field.{did_you_mean(name, FIELDS)}")
        if bool(value) != (name in _TAKE_A_NAME) or written.endswith(":"):
            raise ValueError(f"write this field as {{{name}{':NAME' * (name in _TAKE_A_NAME)}}}")
    return template


def with_blanks(template: str, radio_name: Mapping[str, str]) -> str:
    """A template as it reads with no call to fill it from."""

    def blank(match: re.Match[str]) -> str:
        name = match[1]
        if name == "center":
            return "/".join(radio_name.values())
        return f"[{_BLANKS.get(name) or (match[2] or name).replace('_', ' ')}]"

    return _FIELD.sub(blank, template)


def fill(template: str, subject: Subject) -> str:
    """One pass, so that braces in what a person typed stay as they are."""
    return _FIELD.sub(lambda match: FIELDS[match[1]](subject, match[2] or ""), template)
