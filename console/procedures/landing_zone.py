"""Where a call's helicopter is to land, and on which talkgroup it is spoken to."""

from dataclasses import dataclass

from console.model.record import Record

# The names that the base profile gives to these.
HELICOPTER_FACT = "helicopter"
LANDING_ZONE_FACT = "landing-zone"
_TALKGROUP_USE = "lz"


@dataclass(frozen=True, slots=True)
class LandingZone:
    """A landing zone that has been chosen. Either part is empty until it is given."""

    place: str
    talkgroup: str

    @property
    def badge(self) -> str:
        """The words that stay in sight on the call, such as `LZ school field, OPS 3`."""
        known = ", ".join(filter(None, [self.place, self.talkgroup]))
        return f"LZ {known}".rstrip()


def landing_zone(record: Record) -> LandingZone | None:
    """Return the call's latest landing zone, unless it has none or that was withdrawn."""
    chosen = record.last(LANDING_ZONE_FACT)
    if chosen is None or not chosen.on:
        return None
    by_use = {use.casefold(): name for use, name in record.talkgroups.items()}
    return LandingZone(chosen.detail, by_use.get(_TALKGROUP_USE, ""))
