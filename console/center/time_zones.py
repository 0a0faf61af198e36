"""Time zones as people name them."""

from zoneinfo import ZoneInfo, available_timezones

from console.errors import ToneoutError
from console.sheets.findings import quoted
from console.text import clean, nearest

_ZONE_MEANT_BY = {
    **dict.fromkeys(["eastern", "est", "edt"], "America/New_York"),
    **dict.fromkeys(["central", "cst", "cdt"], "America/Chicago"),
    **dict.fromkeys(["mountain", "mst", "mdt"], "America/Denver"),
    **dict.fromkeys(["pacific", "pst", "pdt"], "America/Los_Angeles"),
}
_CLOSE_ZONE_PERCENT = 70


def find_zone(name: str) -> ZoneInfo:
    """Return the time zone of that name, or raise `ToneoutError` with the nearest.

    `EST` and its like are refused, since they would be an hour out all summer.
    """
    first_word = name.casefold().partition(" ")[0]
    if meant := _ZONE_MEANT_BY.get(first_word):
        raise ToneoutError(f"{quoted(name)} does not name a region's clock. Did you mean {meant}?")
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        near = _nearest_zone(name)
    cure = f"Did you mean {near}?" if near else "Use a name such as America/New_York."
    raise ToneoutError(f"{quoted(clean(name))} is not a time zone. {cure}")


def local_zone_name() -> str:
    """Return the name of this computer's time zone, or an empty string if it cannot be told."""
    from tzlocal import get_localzone_name

    try:
        return find_zone(get_localzone_name() or "").key
    except (ToneoutError, LookupError, ValueError, OSError):
        return ""


def _nearest_zone(name: str) -> str:
    zones = sorted(available_timezones())
    city = name.casefold().replace(" ", "_").rpartition("/")[2]
    for zone in zones:
        if zone.casefold().endswith(f"/{city}"):
            return zone
    return nearest(name, zones, cutoff=_CLOSE_ZONE_PERCENT)
