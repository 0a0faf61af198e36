"""Validation errors, reworded to name the file, the key and the nearest valid value."""

import re
import typing

from pydantic import BaseModel, ValidationError

from console.text import did_you_mean

_QUOTED_CHOICE = re.compile(r"'([^']+)'")


def explain(
    error: ValidationError, model: type[BaseModel], origin: str, prefix: str = ""
) -> list[str]:
    """Return a line for each way in which the file `origin` does not fit the model.

    `prefix` is the dotted key of the table that was checked, if it was not the whole file.
    """
    problems = []
    for detail in error.errors():
        path = [part for part in detail["loc"] if isinstance(part, str)]
        message = detail["msg"].removeprefix("Value error, ").rstrip(".")
        if detail["type"] == "extra_forbidden":
            *table_path, unknown_key = path
            hint = did_you_mean(unknown_key, _allowed_keys(model, table_path))
            message = f"there is no such key.{hint}"
        elif detail["type"] == "missing":
            message = "this key is required"
        elif detail["type"] in ("literal_error", "enum"):
            given = detail["input"]
            hint = did_you_mean(str(given), _QUOTED_CHOICE.findall(message))
            message = f"{given!r} is not allowed.{hint}"
        if not message.endswith((".", "?")):
            message += "."
        key_parts = [prefix.rstrip("."), *path]
        key = ".".join(part for part in key_parts if part)
        problems.append(f"{origin}: {key}: {message}")
    return problems


def _allowed_keys(annotation: object, path: list[str]) -> list[str]:
    """Return the keys allowed at the end of a path through nested models and tables."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        fields = annotation.model_fields
        if not path:
            return list(fields)
        if path[0] not in fields:
            return []
        return _allowed_keys(fields[path[0]].annotation, path[1:])
    arguments = typing.get_args(annotation)
    if typing.get_origin(annotation) is dict:
        _, value_type = arguments
        return _allowed_keys(value_type, path[1:])
    keys = []
    for member in arguments:  # of a union or a list
        keys += _allowed_keys(member, path)
    return keys
