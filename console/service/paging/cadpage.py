"""A page in the Cadpage layout: the `KEY: value` lines that alerting apps read from an email."""

from console.service.paging.channel import TextPage

_NO_LOCATION = "NO LOCATION"


def cadpage_body(page: TextPage, usual_city: str) -> str:
    """Return the lines of a page. `CALL`, `ADDR` and `CITY` are there even when they are empty."""
    required = {
        "CALL": page.title,
        "ADDR": page.location or _NO_LOCATION,
        "CITY": page.municipality or usual_city,
    }
    optional = {
        "PLACE": page.place_name,
        "X": page.cross_streets,
        "BOX": page.box,
        "GPS": "{:.6f},{:.6f}".format(*page.coordinates) if page.coordinates else "",
        "ID": page.number,
        "PRI": str(page.priority or ""),
        "DATE": page.at.strftime("%m/%d/%Y"),
        "TIME": page.at.strftime("%H:%M:%S"),
        "UNIT": ",".join(page.units),
        "CH": page.talkgroup,
        "INFO": page.remarks,
    }
    fields = required | {key: value for key, value in optional.items() if value}
    return "".join(f"{key}: {on_one_line(value)}\n" for key, value in fields.items())


def on_one_line(text: str) -> str:
    """Return a text with no line break, which could start a new field or a new header."""
    return " ".join(text.split())
