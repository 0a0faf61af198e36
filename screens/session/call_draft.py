"""A call that is being entered in the form, and is not yet stored."""

from dataclasses import dataclass, field

FIELD_LABELS = {
    "type": "Type",
    "location": "Location",
    "apt": "Apartment",
    "caller": "Caller",
    "phone": "Callback",
    "note": "Comment",
    "box": "Box",
}
FIELD_NAMES = tuple(FIELD_LABELS)


@dataclass(slots=True, eq=False)
class CallDraft:
    """The form's values so far. The call counts as received when its draft was begun."""

    begun: float
    values: dict[str, str] = field(default_factory=dict)
    place: int = 0  # of the field that has the cursor

    def value(self, name: str) -> str:
        """Return what is in a field, without spaces round it."""
        return self.values.get(name, "").strip()

    @property
    def summary(self) -> str:
        """All that has been typed, on one line. It is empty for an untouched form."""
        return " ".join(filter(None, map(self.value, FIELD_NAMES)))
