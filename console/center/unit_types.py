"""The types of a center's units: how each is spelled, and which can be sent."""

from collections.abc import Iterable, Mapping

from console.model.apparatus import usual_types
from console.model.roster import Unit
from console.procedures.profile import Profile
from console.text import squeeze

_SHORTEST_SINGULAR = 3  # so that ALS is not taken for the plural of AL


class UnitTypeSpellings:
    """One name for each unit type, whatever its letter case, spacing, plural or other names.

    A Pumper is an Engine, unless the center tells them apart: it has one, and asks for it by name.
    """

    def __init__(
        self,
        written: Iterable[str],
        *,
        asked_for: Iterable[str] = (),
        meanings: Mapping[str, str] | None = None,
    ) -> None:
        """`written` holds the types as the units table has them, and `asked_for` as responses do.

        `meanings` gives the type that each of the center's own words stands for.
        """
        self.renamed: dict[str, str] = {}  # each name that was read as another, with that other
        self._meanings = {squeeze(word): meant for word, meant in (meanings or {}).items()}
        self._spellings: dict[str, str] = {}
        for text in sorted(dict.fromkeys(written), key=_mixed_case_first):
            self._spellings.setdefault(squeeze(text), text.rstrip("."))
        self._owned = list(self._spellings.values())
        self._asked_for = [self._respell(text) for text in dict.fromkeys(asked_for)]

    def spelling(self, text: str) -> str:
        """Return the center's name for a type. A new type keeps the first spelling asked for."""
        written = self._respell(text)
        meant = self._respell(self._meanings.get(squeeze(written)) or self._same_type_as(written))
        if meant != written:
            self.renamed[written] = meant
        return meant

    def second_reading(self, text: str) -> str:
        """Return another type that a name may mean, as `Engine/Tanker` may, if it was renamed."""
        written = self._respell(text)
        if written not in self.renamed or squeeze(written) in self._meanings:
            return ""
        return next(iter(usual_types(written)[1:]), "")

    def _same_type_as(self, written: str) -> str:
        """Return the name under which units of this type, and requests for it, can meet."""
        if written in self._owned and written in self._asked_for:
            return written
        usual = usual_types(written)[:1]
        requests = [name for name in self._asked_for if usual and usual_types(name)[:1] == usual]
        if not requests:
            return written
        answered = [name for name in requests if name in self._owned]
        is_usual_asked_for = squeeze(usual[0]) in map(squeeze, requests)
        if len(answered) == 1 and not is_usual_asked_for:
            return answered[0]
        return usual[0]

    def _respell(self, text: str) -> str:
        key = squeeze(text)
        for singular in (key.removesuffix("s"), key.removesuffix("es")):
            is_plausible = len(singular) >= _SHORTEST_SINGULAR or singular == key
            if is_plausible and singular in self._spellings:
                return self._spellings[singular]
        if key.endswith("s") and usual_types(text[:-1]):
            return self._respell(text[:-1])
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
