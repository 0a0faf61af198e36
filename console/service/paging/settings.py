"""The `[paging]` table of center.toml: which channel delivers, where to, and how patiently."""

import os
from dataclasses import dataclass
from typing import Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from console.center.loaded_center import SETTINGS_FILE, Center
from console.errors import FileProblems
from console.plugins import PluginGroup, plugin_names
from console.service.paging.channel import PagingDestination
from console.text import clean, did_you_mean

_TABLE = "paging"


@dataclass(frozen=True, slots=True)
class PagingSettings:
    """The table as the sender needs it, with the token looked up."""

    channel: str  # the name of an installed channel
    destination: PagingDestination
    tries: int


class _PagingOptions(BaseModel):
    """The keys that apply to every channel. Any other key must be a channel's name."""

    model_config = ConfigDict(extra="ignore", frozen=True)

    token: str = Field("", repr=False)
    token_env: str = ""  # the name of an environment variable that holds the token
    timeout_s: float = Field(5, gt=0, le=60)
    tries: int = Field(4, ge=1, le=7)

    @property
    def token_to_send(self) -> str:
        """The token from the environment if `token_env` is given, or else from the table."""
        if self.token_env:
            return os.environ.get(self.token_env, "").strip()
        return self.token.strip()

    @model_validator(mode="after")
    def _check_token(self) -> Self:
        token = self.token_to_send
        if self.token_env and not token:
            raise ValueError("the environment variable that token_env names is not set")
        if not (token.isascii() and token.isprintable()):
            raise ValueError("the token holds a character that cannot be sent. Copy it again")
        return self


def read_paging_settings(center: Center) -> PagingSettings:
    """Return the center's paging settings, or raise `FileProblems`. No channel is loaded."""
    channel = _chosen_channel(center)
    address = center.settings[_TABLE][channel]
    if not isinstance(address, str):
        raise FileProblems([paging_problem(channel, "Input should be a valid string")])
    options = center.section(_TABLE, _PagingOptions)
    destination = PagingDestination(
        address=address.strip(),
        token=options.token_to_send,
        timeout_s=options.timeout_s,
    )
    return PagingSettings(channel, destination, options.tries)


def paging_problem(key: str, cause: str) -> str:
    """Return the line by which `check` reports a fault in one key of the table."""
    if not cause.endswith((".", "?")):
        cause += "."
    return clean(f"{SETTINGS_FILE}: {_TABLE}.{key}: {cause}")


def _chosen_channel(center: Center) -> str:
    installed = plugin_names(PluginGroup.PAGING_CHANNELS)
    option_keys = list(_PagingOptions.model_fields)
    named: list[str] = [key for key in center.settings.get(_TABLE, {}) if key not in option_keys]
    problems = []
    for key in named:
        if key not in installed:
            hint = did_you_mean(key, installed + option_keys)
            cause = f"there is no such key, and no paging channel of that name is installed.{hint}"
            problems.append(paging_problem(key, cause))
    if problems:
        raise FileProblems(problems)
    if len(named) != 1:
        cause = "give either webhook or ntfy, or one other channel, with its whole address"
        raise FileProblems([f"{SETTINGS_FILE}: {_TABLE}: {cause}."])
    return named[0]
