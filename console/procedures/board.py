"""The live state seen together with the roster and the procedures."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime, tzinfo
from functools import cached_property
from typing import Any, TypeVar

from console.model import events as ev
from console.model.record import Assignment, Record
from console.model.roster import Contact, Roster, Unit
from console.model.state import State
from console.model.statuses import UnitStatus
from console.procedures.profile import Profile
from console.procedures.road_order import RoadOrder
from console.procedures.stored_rules import (
    NewerRules,
    emergency_profile,
    is_in_emergency,
    read_stored_rules,
    with_broadcasts,
    with_rules_for_needs,
)
from console.text import squeeze

Answer = TypeVar("Answer")

# The contacts that mean someone different in each area.
POLICE_CONTACT = "police"
STATION_CONTACT = "station"


@dataclass(frozen=True, slots=True)
class UnitState:
    """What a unit is doing now, on an incident or off one."""

    status: UnitStatus
    incident: int | None = None
    since: float | None = None
    detail: str = ""  # the hospital, ETA, reason, activity, station or partner


_AVAILABLE = UnitState(UnitStatus.AVAILABLE)


class Fleet:
    """The roster's units and those added since, indexed."""

    def __init__(self, units: Iterable[Unit]) -> None:
        self.units = {unit.id: unit for unit in units}
        self.by_station: dict[str, list[Unit]] = defaultdict(list)
        self.by_crew: dict[str, list[Unit]] = defaultdict(list)
        self.by_type: dict[str, list[Unit]] = defaultdict(list)  # the type is squeezed
        for unit in self.units.values():
            self.by_station[unit.station].append(unit)
            self.by_type[squeeze(unit.type)].append(unit)
            if unit.crew:
                self.by_crew[unit.crew].append(unit)


class Board:
    """Answers questions about units, contacts and rules. It never changes the state."""

    def __init__(self, state: State, roster: Roster, profile: Profile, zone: tzinfo) -> None:
        self.state = state
        self.roster = roster
        self.profile = profile  # the one in force, which new incidents will follow
        self.zone = zone
        self.road_orders: dict[int, RoadOrder] = {}  # by call, for those with no run card
        # By digest. A desk record has none, and rules that cannot be read are kept as `None`.
        self._profiles: dict[str, Profile | None] = {"": profile, profile.digest: profile}
        self._contacts = profile.default_contacts() | roster.contacts
        self._fleet = Fleet(roster.units.values())
        self._units_off_roster: list[Unit] = []
        self._answers: dict[Callable[[Board], Any], Any] = {}
        self._answered_at_seq = 0
        self.refresh_fleet()

    def remembered(self, work_out: Callable[["Board"], Answer]) -> Answer:
        """Return what a function of the whole board gives, working it out once for each change."""
        if self.state.seq != self._answered_at_seq:
            self._answered_at_seq = self.state.seq
            self._answers = {}
        if work_out not in self._answers:
            self._answers[work_out] = work_out(self)
        answer: Answer = self._answers[work_out]
        return answer

    # Rules

    def profile_of(self, record: Record) -> Profile:
        """Return the procedures that were in force when an incident was received.

        Raises `NewerRules` if a later release stored them, unless the incident has an emergency.
        """
        profile = self._profiles.get(record.rules) or self.readable_profile_of(record)
        if profile is not None:
            return profile
        if is_in_emergency(record, self._emergency_profile):
            return self._emergency_profile
        raise NewerRules

    def readable_profile_of(self, record: Record) -> Profile | None:
        """Return an incident's own procedures, or nothing if a later release stored them."""
        if record.rules not in self._profiles:
            found = self.state.latest(ev.RulesAdopted, record.rules)
            if found is None:
                return self.profile
            _, adopted = found
            stored = read_stored_rules(adopted.profile)
            stored = stored and with_broadcasts(stored, self.profile)
            self._profiles[record.rules] = stored and with_rules_for_needs(stored, self.profile)
        return self._profiles[record.rules]

    def has_newer_rules(self, record: Record) -> bool:
        """Return whether an incident's procedures were stored by a later release."""
        return self.readable_profile_of(record) is None

    @cached_property
    def _emergency_profile(self) -> Profile:
        return emergency_profile(self.profile)

    # Time

    def local(self, at: float) -> datetime:
        """Return a time in the center's own zone."""
        return datetime.fromtimestamp(at, self.zone)

    def clock(self, at: float) -> str:
        """Return a time as the center's wall clock shows it, such as `17:03:20`."""
        return f"{self.local(at):%H:%M:%S}"

    # Units

    @property
    def fleet(self) -> Fleet:
        """Every unit that can be named."""
        return self._fleet

    def refresh_fleet(self) -> None:
        """Count in units added on the spot, and units on a call that the roster has dropped.

        Call it after entries are taken back, too: it forgets whatever was `remembered`.
        """
        self._answers = {}
        listed = self.roster.units
        added = [event.unit for _, event in self.state.all_latest(ev.UnitAdded)]
        off_roster = [unit for unit in added if unit.id not in listed]
        for unit_id, record_id in self.state.incident_of.items():
            if unit_id not in listed:
                off_roster.append(self.state.records[record_id].units[unit_id].unit)
        if off_roster != self._units_off_roster:
            self._units_off_roster = off_roster
            self._fleet = Fleet([*listed.values(), *off_roster])

    def adopt_road_orders(self, orders: dict[int, RoadOrder]) -> bool:
        """Take these in place of the orders by road. Return whether they differ."""
        if orders == self.road_orders:
            return False
        self.road_orders = orders
        self._answers = {}
        return True

    def name_of(self, unit: str) -> str:
        """Return a unit's spoken name, or its ID if it is unknown."""
        known = self._fleet.units.get(unit)
        return known.name if known else unit

    def record_of(self, unit: str) -> Record | None:
        """Return the incident that a unit is on, if any."""
        record_id = self.state.incident_of.get(unit)
        return None if record_id is None else self.state.records[record_id]

    def assignment_of(self, unit: str) -> Assignment | None:
        """Return a unit's present assignment, if it is on an incident."""
        record = self.record_of(unit)
        return record.units[unit] if record else None

    def posting(self, unit: str) -> ev.UnitSet | None:
        """Return what a unit does when it is on no incident, unless it is simply available.

        A roster's mark takes a unit out of service until the desk next gives it another status.
        """
        if marked := self._posting_by_roster(unit):
            return marked
        found = self.state.latest(ev.UnitSet, unit)
        if found is None:
            return None
        _, posting = found
        return None if posting.status == UnitStatus.AVAILABLE else posting

    @property
    def marked_out_after(self) -> dict[str, int]:
        """The log's last entry before each unit was marked out of service, if that is known."""
        adopted = self.state.latest(ev.CenterAdopted)
        return adopted[1].marked_out_after if adopted else {}

    def _posting_by_roster(self, unit: str) -> ev.UnitSet | None:
        words = self.roster.out_of_service.get(unit)
        if words is None:
            return None
        found = self.state.latest(ev.UnitSet, unit)
        if found and found[0].seq > self.marked_out_after.get(unit, 0):
            return None
        return ev.UnitSet(UnitStatus.OUT_OF_SERVICE, f"roster: {words}")

    def status_of(self, unit: str) -> UnitState:
        """Return what a unit is doing. An incident comes before a posting or a missing crew."""
        if record := self.record_of(unit):
            assignment = record.units[unit]
            eta = assignment.eta
            detail = assignment.hospital if eta is None else f"ETA {self.local(eta):%H:%M}"
            return UnitState(assignment.status, record.id, assignment.since, detail)
        if unit in self.roster.out_of_service and (marked := self._posting_by_roster(unit)):
            return UnitState(marked.status, detail=marked.detail)
        if found := self.state.latest(ev.UnitSet, unit):
            entry, posting = found
            if posting.status != UnitStatus.AVAILABLE:
                return UnitState(posting.status, since=entry.at, detail=posting.detail)
        if partner := self.crew_taken_by(unit):
            return UnitState(UnitStatus.NO_CREW, detail=partner)
        return _AVAILABLE

    def crew_taken_by(self, unit: str) -> str:
        """Return the cross-staffed partner that has this unit's crew, if one does."""
        known = self._fleet.units.get(unit)
        if known is None:
            return ""
        for partner in self._fleet.by_crew.get(known.crew, ()):
            if partner.id != unit and self._has_crew_out(partner.id):
                return partner.id
        return ""

    def _has_crew_out(self, unit: str) -> bool:
        if unit in self.state.incident_of:
            return True
        posting = self.posting(unit)
        return posting is not None and posting.status != UnitStatus.OUT_OF_SERVICE

    def covering(self, station: str) -> list[tuple[str, ev.UnitSet]]:
        """Return the units sent to cover a station, each with its posting."""
        return [
            (entry.unit, posting)
            for entry, posting in self.state.all_latest(ev.UnitSet)
            if posting.detail == station and posting.status == UnitStatus.COVERING
            if posting is self.posting(entry.unit)
        ]

    # Contacts

    def contacts(self) -> dict[str, Contact]:
        """Return the profile's contacts and the center's own, by key."""
        return self._contacts

    def contact(self, text: str, record: Record | None = None) -> Contact:
        """Return a contact by key or name, or else a new one with no number.

        `police` and `station` mean those of the incident's area.
        """
        area = record.area if record else None
        key = text.casefold()
        name = text
        if area and area.police and key == POLICE_CONTACT:
            key = area.police
        elif area and area.first_due and key == STATION_CONTACT:
            key = f"station-{area.first_due}".casefold()
            name = f"Station {area.first_due}"
        if key in self._contacts:
            return self._contacts[key]
        for contact in self._contacts.values():
            if squeeze(key) in (squeeze(contact.key), squeeze(contact.name)):
                return contact
        return Contact("-".join(key.split()), name)
