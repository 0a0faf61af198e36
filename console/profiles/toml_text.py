"""Reads TOML that a person wrote."""

import tomllib
from typing import Any

MOST_LEVELS = 32  # far beyond any real file, and far within what later checks can walk


def parse_toml(text: str) -> dict[str, Any]:
    """Return the tables of a TOML text. Raises `ValueError`, with the cause in words."""
    too_deep = ValueError(f"its tables or lists are nested more than {MOST_LEVELS} deep")
    try:
        tables = tomllib.loads(text)
    except RecursionError:
        raise too_deep from None
    level: list[Any] = [tables]
    for _ in range(MOST_LEVELS + 1):
        level = [inner for value in level for inner in _inside(value)]
    if level:
        raise too_deep
    return tables


def _inside(value: object) -> list[Any]:
    if isinstance(value, dict):
        return list(value.values())
    return value if isinstance(value, list) else []
