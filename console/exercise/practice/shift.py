"""Writes a practice shift as a scenario, from a center's own types, streets and contacts."""

from collections import deque
from dataclasses import replace
from math import inf
from random import Random

from console.center import Center
from console.center.unit_types import fillable_types
from console.errors import ToneoutError
from console.exercise.address_book import USUAL_NUMBERS, AddressBook, HouseAddress
from console.exercise.marking.calls import DANGERS
from console.exercise.practice.order import ShiftOrder
from console.exercise.practice.twists import CallSort, all_twists
from console.exercise.scenario_file import LONGEST_SPAN_S, MAX_INJECTS
from console.exercise.scenario_from_log import harmless_words
from console.exercise.score_sheet import Skill
from console.model.roster import IncidentType, Service, TypeFlag
from console.procedures.phrases import minutes_and_seconds
from console.text import spoken_list, squeeze

HOUR_S = 3600
FIRST_CALL_S = 10
LEAST_GAP_S = 15
LONGEST_GAP_S = 12 * HOUR_S
WIND_DOWN_S = 3 * HOUR_S  # at most; a shift ends as soon as its last call is cleared
LONGEST_WRITTEN_S = LONGEST_SPAN_S - WIND_DOWN_S
INSTALMENT_S = 20 * 60  # the least time that the calls of one instalment cover
MOST_INJECTS_OF_A_CALL = 3
ADDRESSES_KEPT_APART = 30  # so many calls go by before an address can come up again
USUAL_TWIST_CHANCE = 0.4
LEANING_SHARE = 0.7  # of calls, that test a weak point
UNPROMPTED_ADDRESS_CHANCE = 0.7  # that a caller gives the address without being asked
USUAL_STAY = "8:00"
STRUCTURE_FIRE_STAY = "18:00"
# How often a type comes up, shared among the types of its sort.
MEDICAL_WEIGHT = 55
DANGER_WEIGHT = 12
OTHER_WEIGHT = 33
_INVENTED_STREETS = ("Main Street", "Church Street", "Mill Road", "Park Avenue", "School Lane")


def practice_scenario(center: Center, order: ShiftOrder) -> str:
    """Return as much of a practice shift as one scenario file can hold."""
    order = replace(order, length_s=min(order.length_s or inf, LONGEST_WRITTEN_S))
    return heading_of(order) + ShiftWriter(center, order).all_that_fits()


def heading_of(order: ShiftOrder) -> str:
    """Return the lines of a shift's scenario that come before its calls."""
    length_s = min(order.length_s or inf, LONGEST_WRITTEN_S) + WIND_DOWN_S
    lines = [
        "# An invented practice shift. It describes no real incident.",
        f"title: Practice, at {order.calls_an_hour:g} calls an hour",
        "center: mine",
        "start: 07:00",
        f"length: {minutes_and_seconds(length_s)}",
        "brief: Calls keep coming, on your own streets and for your own units. Quit whenever",
        "  you like, and you are scored on what has happened so far.",
        "brief: When a caller gives no address, type `ask where are you`.",
    ]
    if order.weak_points:
        lines.append(f"brief: This shift leans on {spoken_list(order.weak_points)}.")
    return "\n".join(lines) + "\n"


class ShiftWriter:
    """Draws calls one after another, for as long as its order says."""

    def __init__(self, center: Center, order: ShiftOrder) -> None:
        self._center = center
        self._order = order
        self._dice = Random(order.seed)
        self._last_call_s = 0
        self._next_call_s = FIRST_CALL_S
        self._book = AddressBook(center.places, self._dice)
        self._recent: deque[HouseAddress] = deque(maxlen=ADDRESSES_KEPT_APART)
        fillable = fillable_types(center.roster.units.values(), center.profile)
        self._kinds = [
            kind
            for kind in center.roster.types.values()
            if all(squeeze(lead) in fillable for _, lead in kind.response[:1])
            and not kind.flags & {TypeFlag.BOMB_THREAT, TypeFlag.ACTIVE_SHOOTER}
        ]
        if not self._kinds:
            raise ToneoutError("No unit of this center fits any of its types. Run `toneout check`.")

    def all_that_fits(self) -> str:
        """Return calls until the time is up, or a scenario can hold no more."""
        calls: list[str] = []
        injects = 0
        while self._has_more and injects + MOST_INJECTS_OF_A_CALL <= MAX_INJECTS:
            calls.append(self._next_call(number=len(calls) + 1, origin_s=0))
            injects += calls[-1].count("\n[")
        return "".join(calls)

    def next_instalment(self, calls_so_far: int) -> str:
        """Return the next few calls, timed from the last call before them. In the end, none."""
        calls: list[str] = []
        origin_s = self._last_call_s
        while self._has_more and self._last_call_s - origin_s < INSTALMENT_S:
            calls.append(self._next_call(calls_so_far + len(calls) + 1, origin_s))
        return "".join(calls)

    @property
    def _has_more(self) -> bool:
        return self._next_call_s <= (self._order.length_s or inf)

    def _next_call(self, number: int, origin_s: float) -> str:
        call = self._call(f"call-{number}", self._next_call_s - origin_s)
        gap_s = round(self._dice.expovariate(self._order.calls_an_hour / HOUR_S))
        self._last_call_s = self._next_call_s
        self._next_call_s += min(max(LEAST_GAP_S, gap_s), LONGEST_GAP_S)
        return call

    def _call(self, call: str, at_s: float) -> str:
        weak_point = self._weak_point_to_test()
        kind = self._draw_kind(weak_point)
        address = self._draw_address()
        complaint = harmless_words(kind.name)
        lines = ["", f"[at {minutes_and_seconds(at_s)}]", f"call: {call}"]
        if weak_point is not Skill.LOCATION and self._dice.random() < UNPROMPTED_ADDRESS_CHANCE:
            lines.append(f"phone: 9-1-1: {complaint}, at {address.text}.")
        else:
            lines.append(f"phone: 9-1-1: {complaint}. Please send someone.")
            lines.append(f"caller: address = It is {address.text}.")
        lines.append(f"expect: new {kind.code} {address.text}")
        if TypeFlag.PRE_ALERT in kind.flags:
            lines.append("expect: prealert {call}")
        lines.append("expect: disp {call}")
        is_structure = CallSort.STRUCTURE.includes(kind)
        lines.append(f"stay: {STRUCTURE_FIRE_STAY if is_structure else USUAL_STAY}")
        opening = "\n".join(lines) + "\n"
        if weak_point is None and self._dice.random() >= USUAL_TWIST_CHANCE:
            return opening
        return opening + self._twist(call, kind, address, weak_point)

    def _weak_point_to_test(self) -> Skill | None:
        if self._order.weak_points and self._dice.random() < LEANING_SHARE:
            return self._dice.choice(self._order.weak_points)
        return None

    def _draw_kind(self, weak_point: Skill | None) -> IncidentType:
        """Return a type, and if it can, one on which the weak point can be tested."""
        sorts = [twist.fits for twist in all_twists() if twist.skill is weak_point]
        fitting = [kind for kind in self._kinds if any(sort.includes(kind) for sort in sorts)]
        kinds = fitting or self._kinds
        of_sort = [_weight_of_sort(kind) for kind in kinds]
        weights = [weight / of_sort.count(weight) for weight in of_sort]
        return self._dice.choices(kinds, weights)[0]

    def _draw_address(self, street: str = "") -> HouseAddress:
        """Return an address of the center's, or an invented one if it lists no streets."""
        stretches = [each for each in self._book.stretches if street in ("", each.street)]
        address = None
        if stretches:
            address = self._book.draw(self._dice.choice(stretches), set(self._recent))
        if address is None:
            number = self._dice.randint(*USUAL_NUMBERS)
            address = HouseAddress(number, street or self._dice.choice(_INVENTED_STREETS))
        self._recent.append(address)
        return address

    def _twist(
        self, call: str, kind: IncidentType, address: HouseAddress, weak_point: Skill | None
    ) -> str:
        values = self._values_for(kind, address)
        written = [
            twist.written_for(call, values)
            for twist in all_twists()
            if twist.fits.includes(kind) and weak_point in (None, twist.skill)
        ]
        possible = list(filter(None, written))
        return "\n" + self._dice.choice(possible) if possible else ""

    def _values_for(self, kind: IncidentType, address: HouseAddress) -> dict[str, str]:
        values = {
            "address": address.text,
            "other_address": self._draw_address(address.street).text,
            "unit_type": harmless_words(kind.response[0][1]) if kind.response else "",
        }
        graver = [
            other
            for other in self._kinds
            if other.service == kind.service and other.usual_priority < kind.usual_priority
        ]
        if graver:
            gravest = min(graver, key=lambda other: other.usual_priority)
            values |= {"graver_type": gravest.code, "graver_name": harmless_words(gravest.name)}
        known = self._center.profile.default_contacts() | self._center.roster.contacts
        wanted = [each for each in known.values() if each.role in ("utility", "supervisor")]
        if wanted:
            contact = self._dice.choice(wanted)
            values |= {"contact": contact.key, "contact_name": harmless_words(contact.name)}
        return values


def _weight_of_sort(kind: IncidentType) -> int:
    if kind.flags & DANGERS:
        return DANGER_WEIGHT
    return MEDICAL_WEIGHT if kind.service == Service.EMS else OTHER_WEIGHT
