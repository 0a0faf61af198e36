"""Validation errors, reworded to name the file, the key and the nearest valid value."""

import re
import typing

from pydantic import BaseModel, ValidationError

from console.text import did_you_mean


def explain(
    error: ValidationError, model: type[BaseModel], origin: str, prefix: str = ""
) -> list[str]:
    problems = []
    for detail in error.errors():
        path = [part for part in detail["loc"] if isinstance(part, str)]
        message = detail["msg"].removeprefix("Value error, ").rstrip(".")
        if detail["type"] == "extra_forbidden":
            message = f"there is no such key.{did_you_mean(path[-1], _keys(model, path[:-1]))}"
        elif detail["type"] == "missing":
            message = "this key is required"
        elif detail["type"] == "literal_error":
            choices = re.findall(r"'([^']+)'", message)
            message = f"{detail['input']!r} is not allowed."
            message += did_you_mean(str(detail["input"]), choices)
        key = ".".join(filter(None, [prefix.rstrip("."), *path]))
        problems.append(f"{origin}: {key}: {message}{'' if message[-1] in '.?' else '.'}")
    return problems


def _keys(annotation: object, path: list[str]) -> list[str]:
    """The keys allowed at the end of a path through nested models and tables."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        fields = annotation.model_fields
        if not path:
            return list(fields)
        return _keys(fields[path[0]].annotation, path[1:]) if path[0] in fields else []
    arguments = typing.get_args(annotation)
    if typing.get_origin(annotation) is dict:
        return _keys(arguments[1], path[1:])
    return [key for argument in arguments for key in _keys(argument, path)]
