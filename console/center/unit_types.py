"""The types of a center's units: how each is spelled, and which can be sent."""

from collections.abc import Iterable

from console.model.roster import Unit
from console.procedures.profile import Profile
from console.text import squeeze

_SHORTEST_SINGULAR = 3  # so that ALS is not taken for the plural of AL


class UnitTypeSpellings:
    """One spelling for each unit type, whatever its letter case, spacing or plural."""

    def __init__(self, written: Iterable[str]) -> None:
        """`written` holds the types as the units table has them."""
        self._spellings: dict[str, str] = {}
        for text in sorted(dict.fromkeys(written), key=_mixed_case_first):
            self._spellings.setdefault(squeeze(text), text.rstrip("."))

    def spelling(self, text: str) -> str:
        """Return the center's spelling of a type. A new type keeps the first that is asked for."""
        key = squeeze(text)
        for singular in (key.removesuffix("s"), key.removesuffix("es")):
            is_plausible = len(singular) >= _SHORTEST_SINGULAR or singular == key
            if is_plausible and singular in self._spellings:
                return self._spellings[singular]
        return self._spellings.setdefault(key, text)


def fillable_types(units: Iterable[Unit], profile: Profile | None) -> dict[str, str]:
    """Return the types that some unit has, or may stand in for, by their squeezed names."""
    owned = {squeeze(unit.type): unit.type for unit in units if unit.type}
    if profile is None:
        return owned
    covered = {}
    for needed, substitutes in profile.policy.substitutes.items():
        if any(squeeze(substitute) in owned for substitute in substitutes):
            covered[squeeze(needed)] = needed
    return covered | owned


def _mixed_case_first(text: str) -> tuple[bool, bool]:
    """Mixed case is how somebody chose to write it; capitals may be a spreadsheet's habit."""
    return text.islower(), text.isupper()
