"""What a crew must know of a scene that its address does not say."""

from console.model.address import PartKind
from console.model.facts import Fact
from console.model.record import Record


def why_not_secure(record: Record) -> str:
    """Return the reason that was given, for as long as the scene is not secure."""
    latest = record.last(Fact.UNSAFE)
    return latest.detail if latest and latest.on else ""


def callers_apartment(record: Record) -> str:
    """Return the first apartment that a caller gave, unless the address names one itself."""
    if record.address.part(PartKind.APARTMENT, PartKind.UNIT, PartKind.SUITE, PartKind.LOT):
        return ""
    return next((caller.apartment for caller in record.callers if caller.apartment), "")
