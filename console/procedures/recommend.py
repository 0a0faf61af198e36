"""Which units to send, each with its reason."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from console.model import events as ev
from console.model.record import Record
from console.model.roster import Response, RunCard, Unit
from console.procedures.board import Board
from console.procedures.conditions import Case, holds
from console.procedures.readiness import able_types, obstacle, warning
from console.text import squeeze


@dataclass(frozen=True, slots=True)
class Pick:
    unit: Unit
    reason: str
    usual: bool = True  # false when the reason is worth saying aloud


@dataclass(slots=True)
class Recommendation:
    picks: list[Pick] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)  # what could not be filled, in sentences

    @property
    def units(self) -> list[str]:
        return [pick.unit.id for pick in self.picks]


class Picker:
    """Takes units down an incident's due order, never the same unit or crew twice."""

    def __init__(self, board: Board, record: Record, alarm: int = 1) -> None:
        self.board, self.record = board, record
        self.taken = {a.unit.id for a in record.assignments if a.cleared is None}
        self.passed = {a.unit.id for a in record.assignments if a.outcome == "failed"}
        self.silent_companies: set[str] = set()
        self._crews: set[str] = set()
        self._explained: set[str] = set()
        self._order = dict(_due_order(board, record, alarm))

    def take(self, unit: Unit) -> None:
        self.taken.add(unit.id)
        self._crews.add(unit.crew)

    def obstacle(self, unit: Unit) -> str:
        if unit.id in self.passed or unit.company in self.silent_companies:
            return "did not respond"
        if unit.crew and unit.crew in self._crews:
            return "no crew"
        return obstacle(self.board, unit)

    def pick(self, needed: str, instead_of: Unit | None = None) -> Pick | None:
        """The next due of a type; then a type that can do its work; then anyone off the card."""
        fleet, able = self.board.fleet, able_types(self.board, needed)
        on_card = [fleet.units[unit] for unit in self._order]
        skipped = f"for {instead_of.name}" if instead_of else ""
        for wanted in able:
            for unit in (u for u in on_card if squeeze(u.type) == wanted):
                if unit.id in self.taken:
                    continue
                if not (why := self.obstacle(unit)):
                    return self._chosen(unit, self._order[unit.id], skipped, needed)
                if not skipped and unit.id not in self._explained:
                    self._explained.add(unit.id)
                    skipped = f"for {unit.name}, {why}"
        others = [unit for wanted in able for unit in fleet.by_type.get(wanted, ())]
        for unit in sorted(others, key=lambda unit: unit.mutual_aid):
            if unit.id not in self.taken and not self.obstacle(unit):
                place = "the run card has run out" if self._order else "no run card for this place"
                return self._chosen(unit, place, skipped, needed)
        return None

    def _chosen(self, unit: Unit, place: str, skipped: str, needed: str) -> Pick:
        self.take(unit)
        state = self.board.status_of(unit.id)
        remarks = [
            skipped,
            place,
            f"{unit.type} for {needed}" if squeeze(unit.type) != squeeze(needed) else "",
            "mutual aid" if unit.mutual_aid else "",
            f"available on #{state.incident}" if state.incident else "",
            warning(self.board, unit),
        ]
        if reason := "; ".join(filter(None, remarks)):
            return Pick(unit, reason, usual=False)
        home = unit.station == self.record.first_due
        return Pick(unit, "first due" if home else f"next due, station {unit.station}")

    def gap(self, needed: str) -> str:
        """Say that nothing fits, and name a lesser unit that only a person may substitute."""
        lesser = [
            unit
            for name in self.board.profile.policy.substitutes
            if squeeze(needed) in able_types(self.board, name)[1:]
            for unit in self.board.fleet.by_type.get(squeeze(name), ())
            if unit.id not in self.taken and not self.obstacle(unit)
        ]
        instead = f" {lesser[0].name} is free, but is no {needed}." if lesser else ""
        for unit in self.board.fleet.by_type.get(squeeze(needed), ()):
            untried = unit.id not in self.taken | self.passed and not obstacle(self.board, unit)
            if untried and not instead and unit.company in self.silent_companies:
                instead = f" {unit.name} is in quarters, but its company has been silent."
        return f"NO {needed.upper()} IS FREE: ask for mutual aid.{instead}"


def _cards(board: Board, record: Record) -> list[RunCard]:
    """The incident's cards by alarm level: those for its type, or else those for any type."""
    box = [card for card in board.roster.cards if card.box == record.place.box]
    typed = [card for card in box if card.type.upper() == record.kind.code.upper()]
    levels = {card.alarm for card in typed}
    general = [card for card in box if not card.type and card.alarm not in levels]
    return sorted(typed + general, key=lambda card: card.alarm)


def _due_order(board: Board, record: Record, alarm: int) -> Iterable[tuple[str, str]]:
    """Units in due order, each with a remark if it stands in another's place."""
    fleet = board.fleet
    cards = sorted(_cards(board, record), key=lambda card: card.alarm != alarm)
    listed = [fleet.units[unit] for card in cards for unit in card.units if unit in fleet.units]
    stations = (record.area.stations or (record.first_due,)) if record.area else ()
    listed += [unit for station in stations for unit in fleet.by_station.get(station, ())]
    order: dict[str, str] = {}
    for unit, remark in _with_cover(board, record, listed):
        if unit in fleet.units:
            order.setdefault(unit, remark)
    return order.items()


def _with_cover(board: Board, record: Record, listed: list[Unit]) -> Iterator[tuple[str, str]]:
    stand_ins = {e.unit: s for e, s in board.state.all_latest(ev.StandInSet) if s.substitute}
    lent = {s.substitute: s for s in stand_ins.values()}
    cover = {e.unit: p for e, p in board.state.all_latest(ev.UnitSet) if p.status == "covering"}
    must_arrive = board.profile.policy.cover_must_arrive
    for unit in listed:
        at_home = unit.station == record.first_due
        away = unit.id in cover and cover[unit.id].detail != unit.station
        if unit.id in stand_ins:
            yield stand_ins[unit.id].substitute, f"standing in for {unit.name}"
        elif not away and (unit.id not in lent or (lent[unit.id].keeps_home and at_home)):
            yield unit.id, ""
        for other, posting in cover.items():
            if posting.detail == unit.station and (posting.arrived or not must_arrive):
                yield other, f"covering station {unit.station}"


def response_for(board: Board, record: Record) -> Response:
    mode = board.profile.modes.get(board.state.mode)
    reduced = mode and holds(mode.reduces, Case(board, record))
    return (record.kind.storm_response if reduced else ()) or record.kind.response


def recommend(board: Board, record: Record, alarm: int | None = None) -> Recommendation:
    """What the incident still lacks, or with `alarm`, what that further alarm adds."""
    if holds(board.profile_of(record).policy.no_apparatus_when, Case(board, record)):
        return Recommendation(gaps=["No apparatus goes to this type of call without a reason."])
    picker = Picker(board, record, alarm or 1)
    card = next((c for c in _cards(board, record) if c.alarm == (alarm or 1)), None)
    needs = [needed for count, needed in response_for(board, record) for _ in range(count)]
    if card and (alarm or not needs):
        needs = [board.fleet.units[unit].type for unit in card.units if unit in board.fleet.units]
    elif not needs:
        needs = ["Ambulance" if record.kind.service == "ems" else "Engine"]
    if alarm is None:
        needs = _unmet(board, record, needs)
    found = Recommendation()
    for needed in needs:
        if pick := picker.pick(needed):
            found.picks.append(pick)
        elif (gap := picker.gap(needed)) not in found.gaps:
            found.gaps.append(gap)
    return found


def _unmet(board: Board, record: Record, needs: list[str]) -> list[str]:
    present = Counter(squeeze(a.unit.type) for a in record.units.values())
    for exact in (True, False):
        unmet = []
        for needed in needs:
            able = able_types(board, needed)[: 1 if exact else None]
            if filler := next((name for name in able if present[name]), None):
                present[filler] -= 1
            else:
                unmet.append(needed)
        needs = unmet
    return needs


def replacements(board: Board, record: Record, silent: list[str]) -> dict[str, Pick | str]:
    """For each silent unit, the next due of its kind, or a sentence that says there is none."""
    waiting = [
        unit
        for prompt in record.prompts.values()
        if board.profile_of(record).rules[prompt.rule].offer == "replacement"
        for unit in prompt.units
    ]
    gaps = [record.units[u].unit for u in dict.fromkeys(waiting + silent) if u in record.units]
    failed = gaps + [a.unit for a in record.assignments if a.outcome == "failed"]
    out = (a.unit for a in record.assignments if "under-way" in a.moments)
    picker = Picker(board, record)
    picker.silent_companies = {u.company for u in failed}
    picker.silent_companies -= {unit.company for unit in out if unit.role == "apparatus"}
    for other in board.state.records.values():  # one unit is never offered for two gaps
        if other is not record:
            older = min(record.prompts, default=board.state.seq + 1)
            picker.taken.update(
                unit
                for prompt in other.prompts.values()
                if prompt.kind == "replace" and prompt.id < older
                for unit in prompt.offer
            )
    found = {unit.id: picker.pick(unit.type, unit) or picker.gap(unit.type) for unit in gaps}
    return {unit: found[unit] for unit in silent if unit in found}
