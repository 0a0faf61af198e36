"""The marks that stand for secrets in a stored file, and where a workstation finds its own.

A secret is named by its place, such as `paging.webhook`. The name starts with the table of
center.toml whose feature needs it.
"""

import os
import re
from collections.abc import Mapping

Secrets = Mapping[str, str]  # by name

LEFT_OUT = "(left out, since it may hold a secret)"

_MARK = re.compile(r"\(secret (?P<name>[^()]+)\)")


def mark_for(name: str) -> str:
    """Return what a stored file has in place of a secret."""
    return f"(secret {name})"


def name_in_mark(text: str) -> str:
    """Return the name of the secret that a text stands for, or nothing if it is no mark."""
    mark = _MARK.fullmatch(text.strip())
    return mark["name"] if mark else ""


def secret_name(*parts: str) -> str:
    """Return the name of the secret at a place, in letters that a mark can hold."""
    return ".".join(re.sub(r"[^\w-]+", "_", part.strip()) for part in parts)


def variable_for(name: str) -> str:
    """Return the environment variable that may hold a secret."""
    return "TONEOUT_SECRET_" + re.sub(r"[^A-Z0-9]", "_", name.upper())


def with_environment(secrets: Secrets, names: list[str]) -> Secrets:
    """Return the secrets, and any more of those named that the environment has."""
    from_environment = {name: os.environ.get(variable_for(name), "") for name in names}
    return {name: value for name, value in from_environment.items() if value} | dict(secrets)


def describe_missing_secret(name: str) -> str:
    """Return what to tell a workstation that lacks a secret."""
    return (
        f"This workstation lacks the secret {name}. "
        f"Put it in its own copy of the files, or in {variable_for(name)}."
    )
