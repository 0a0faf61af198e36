"""The live state seen together with the roster and the procedures."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, tzinfo
from typing import TYPE_CHECKING

from console.model import events as ev
from console.model.record import Assignment, Record
from console.model.roster import Contact, Roster, Unit
from console.model.state import State
from console.text import squeeze

if TYPE_CHECKING:
    from console.procedures.profile import Profile


@dataclass(frozen=True, slots=True)
class UnitState:
    status: str
    incident: int | None = None
    since: float | None = None
    detail: str = ""  # the hospital, the reason, the activity, the station or the partner


class Fleet:
    """The roster's units and those added since, indexed."""

    def __init__(self, units: Iterable[Unit]) -> None:
        self.units = {unit.id: unit for unit in units}
        self.by_station: dict[str, list[Unit]] = defaultdict(list)
        self.by_crew: dict[str, list[Unit]] = defaultdict(list)
        self.by_type: dict[str, list[Unit]] = defaultdict(list)
        for unit in self.units.values():
            self.by_station[unit.station].append(unit)
            self.by_type[squeeze(unit.type)].append(unit)
            if unit.crew:
                self.by_crew[unit.crew].append(unit)


class Board:
    def __init__(self, state: State, roster: Roster, profile: "Profile", zone: tzinfo) -> None:
        self.state, self.roster, self.profile, self.zone = state, roster, profile, zone
        self._profiles = {"": profile, profile.digest: profile}
        self._contacts = profile.default_contacts() | roster.contacts
        self._fleet = Fleet(roster.units.values())
        self._extra: list[Unit] = []
        self.refresh_fleet()

    @property
    def fleet(self) -> Fleet:
        return self._fleet

    def refresh_fleet(self) -> None:
        """Count in units added on the spot, and units on a call that the roster has dropped."""
        state, known = self.state, self.roster.units
        extra = [event.unit for _, event in state.all_latest(ev.UnitAdded)]
        extra += [
            state.records[record].units[unit].unit
            for unit, record in state.incident_of.items()
            if unit not in known
        ]
        extra = [unit for unit in extra if unit.id not in known]
        if extra != self._extra:
            self._extra, self._fleet = extra, Fleet([*known.values(), *extra])

    def profile_of(self, record: Record) -> "Profile":
        """The procedures that were in force when an incident was received."""
        if record.rules not in self._profiles:
            found = self.state.latest(ev.RulesAdopted, record.rules)
            if found is None:
                return self.profile
            self._profiles[record.rules] = self.profile.model_validate_json(found[1].profile)
        return self._profiles[record.rules]

    def local(self, at: float) -> datetime:
        return datetime.fromtimestamp(at, self.zone)

    def clock(self, at: float) -> str:
        return f"{self.local(at):%H:%M:%S}"

    def record_of(self, unit: str) -> Record | None:
        record = self.state.incident_of.get(unit)
        return None if record is None else self.state.records[record]

    def assignment_of(self, unit: str) -> Assignment | None:
        record = self.record_of(unit)
        return record.units[unit] if record else None

    def posting(self, unit: str) -> ev.UnitSet | None:
        """What a unit does when it is on no incident, unless it is simply available."""
        found = self.state.latest(ev.UnitSet, unit)
        return found[1] if found and found[1].status != "available" else None

    def status_of(self, unit: str) -> UnitState:
        if record := self.record_of(unit):
            assignment = record.units[unit]
            return UnitState(assignment.status, record.id, assignment.since, assignment.hospital)
        found = self.state.latest(ev.UnitSet, unit)
        if found and found[1].status != "available":
            return UnitState(found[1].status, None, found[0].at, found[1].detail)
        if partner := self.crew_taken_by(unit):
            return UnitState("no-crew", detail=partner)
        return UnitState("available")

    def crew_taken_by(self, unit: str) -> str:
        """The cross-staffed partner that has this unit's crew, if one does."""
        facts = self.fleet.units.get(unit)
        for partner in self.fleet.by_crew.get(facts.crew, ()) if facts else ():
            posting = self.posting(partner.id)
            away = posting is not None and posting.status != "out-of-service"
            if partner.id != unit and (away or partner.id in self.state.incident_of):
                return partner.id
        return ""

    def covering(self, station: str) -> list[tuple[str, ev.UnitSet]]:
        """The units sent to cover a station."""
        return [
            (entry.unit, posting)
            for entry, posting in self.state.all_latest(ev.UnitSet)
            if posting.status == "covering" and posting.detail == station
        ]

    def name_of(self, unit: str) -> str:
        facts = self.fleet.units.get(unit)
        return facts.name if facts else unit

    def contact(self, text: str, record: Record | None = None) -> Contact:
        """A contact by key or name. `police` and `station` follow the incident's area."""
        area = record.area if record else None
        key = text.casefold()
        if area and key == "police" and area.police:
            key = area.police
        elif area and key == "station" and area.first_due:
            key, text = f"station-{area.first_due}".casefold(), f"Station {area.first_due}"
        contacts = self.contacts()
        named = (c for c in contacts.values() if squeeze(key) in (squeeze(c.key), squeeze(c.name)))
        return contacts.get(key) or next(named, None) or Contact("-".join(key.split()), text)

    def contacts(self) -> dict[str, Contact]:
        return self._contacts
