"""The cautions that dispatchers have added to addresses, and the calls that each one is for."""

from dataclasses import dataclass

from console.model.record import Record
from console.model.roster import Place
from console.model.shift_events import PremisesCautionSet
from console.model.state import State
from console.procedures.duplicates import is_same_place


@dataclass(frozen=True, slots=True)
class PremisesCaution:
    """A hazard at an address, which was added at the desk."""

    number: int
    place: Place
    text: str
    added: float
    added_by: str
    expires: float | None

    def is_for(self, place: Place) -> bool:
        """Return whether a place could be the same building, corner or mile, however it is typed.

        As with the premises table, a whole street and one house on it are not the same place.
        """
        if self.place.parsed.is_street_only != place.parsed.is_street_only:
            return False
        # The boxes are left out, since one that was set by hand must not hide a hazard.
        own = Record(id=0, place=Place(self.place.address, name=self.place.name))
        return is_same_place(own, Record(id=0, place=place))

    def hazard_for(self, place: Place) -> str:
        """Return the hazard's words, which say where it is if that is not just the place given."""
        own = self.place
        if own.box and place.box and own.box != place.box:
            return f"{own.address}, box {own.box}: {self.text}"
        if own.parsed.building_parts or own.parsed.house != place.parsed.house:
            return f"{own.address}: {self.text}"
        return self.text


def cautions_in_force(state: State, now: float) -> list[PremisesCaution]:
    """Return the cautions that have neither expired nor been removed, oldest first."""
    found = []
    for entry, event in state.all_latest(PremisesCautionSet):
        expires = None if event.for_s is None else entry.at + event.for_s
        if event.on and (expires is None or expires > now):
            caution = PremisesCaution(
                number=event.key,
                place=event.place,
                text=event.text,
                added=entry.at,
                added_by=entry.operator or entry.position,
                expires=expires,
            )
            found.append(caution)
    return sorted(found, key=lambda caution: caution.number)


def hazards_at(state: State, place: Place, now: float) -> tuple[str, ...]:
    """Return all that a call at a place would be warned of: the tables' hazards, and the desk's.

    It is for a call that is still being typed. An incident has them all in `place.hazards`.
    """
    cautions = cautions_in_force(state, now)
    added = [caution.hazard_for(place) for caution in cautions if caution.is_for(place)]
    return tuple(dict.fromkeys([*place.hazards, *added]))
