"""A JSON file as rows of text, as open-data portals and web services export tables."""

import json
from typing import Any

from console.sheets.grid import Grid, UnreadableFile

_WRAPPERS = ("properties", "attributes", "fields")  # what map services and portals put a row in
_MOST_ERROR_CHARS = 120


def is_json(text: str) -> bool:
    """Return whether text starts as a JSON list or object does, and not as `[Unit],...` would."""
    opening = "".join(text[:200].split())
    return opening.startswith(('{"', "[{", "[]"))


def json_grid(text: str) -> Grid:
    """Return a list of objects as a table whose headings are their keys.

    The list may be the file, one object to a line, or the longest list in an outer object.
    Raises `UnreadableFile` if there is none.
    """
    rows = [_flat_row(item) for item in _longest_list(_parse(text))]
    if not rows:
        raise UnreadableFile("is JSON, but holds no list of objects, one for each row.")
    headings = list(dict.fromkeys(key for row in rows for key in row))
    cells = [[row.get(heading, "") for heading in headings] for row in rows]
    return Grid(cells=[headings, *cells])


def _parse(text: str) -> Any:
    """Numbers are kept as they are written, so that an ID is never rounded."""
    decoder = json.JSONDecoder(parse_float=str, parse_int=str)
    try:
        try:
            return decoder.decode(text.strip())
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
        return [decoder.decode(line) for line in text.splitlines() if line.strip()]
    except (json.JSONDecodeError, RecursionError) as error:
        cause = str(error)[:_MOST_ERROR_CHARS]
        raise UnreadableFile(f"is damaged JSON ({cause}). Export it again.") from None


def _longest_list(value: Any) -> list[dict[str, Any]]:
    if isinstance(value, list):
        return [item for item in value if isinstance(item, dict)]
    if isinstance(value, dict):
        return max(map(_longest_list, value.values()), key=len, default=[])
    return []


def _flat_row(item: dict[str, Any], prefix: str = "") -> dict[str, str]:
    row: dict[str, str] = {}
    for key, value in item.items():
        if isinstance(value, dict):
            row |= _flat_row(value, prefix if key in _WRAPPERS else f"{prefix}{key} ")
        elif not isinstance(value, list):
            row[prefix + key] = "" if value is None else str(value)
    return row
