"""Where pages go and how patiently, from `[paging]` in center.toml and from pagers.csv."""

import os
from collections import Counter
from dataclasses import dataclass, replace
from typing import Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from console.center.loaded_center import SETTINGS_FILE, Center
from console.center.pagers import EMAIL_CHANNEL, EVERY_UNIT, Pager
from console.center.secret_marks import secret_name
from console.errors import FileProblems
from console.plugins import PluginGroup, plugin_names
from console.profiles.problems import explain
from console.service.paging.channel import PagingDestination
from console.service.paging.mail_server import MailServer
from console.service.paging.routes import TABLE_ROUTE, PagingRoute
from console.text import clean, did_you_mean

UNSENDABLE_TOKEN = "the token holds a character that cannot be sent. Copy it again"

_TABLE = "paging"
_MAIL_TABLE = "smtp"
_USUAL_TIMEOUT_S = 5
_MAIL_TIMEOUT_S = 20  # a mail server takes several exchanges, and may pause before the first


@dataclass(frozen=True, slots=True)
class PagingSettings:
    """The addresses as the sender needs them, with their secrets looked up."""

    routes: dict[str, PagingRoute]  # by key
    tries: int


class _PagingOptions(BaseModel):
    """The keys that are no channel's name."""

    model_config = ConfigDict(extra="ignore", frozen=True)

    token: str = Field("", repr=False)  # for the table's own address, and never for a row's
    token_env: str = ""  # the name of an environment variable that holds the token
    timeout_s: float | None = Field(None, gt=0, le=60)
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
        if not can_be_sent(token):
            raise ValueError(UNSENDABLE_TOKEN)
        return self


def can_be_sent(token: str) -> bool:
    """Return whether a header can carry this token."""
    return token.isascii() and token.isprintable()


def read_paging_settings(center: Center) -> PagingSettings:
    """Return the center's paging settings, or raise `FileProblems`. No channel is loaded."""
    center = replace(center, missing_secrets=())  # each route knows what it lacks, by its marks
    channel = _own_channel(center)
    routes: list[PagingRoute] = []
    if channel:
        address = center.settings[_TABLE][channel].strip()
        token = center.section(_TABLE, _PagingOptions).token_to_send
        destination = destination_for(center, channel, address, token)
        routes.append(PagingRoute(TABLE_ROUTE, channel, destination, (EVERY_UNIT,)))
    options = center.section(_TABLE, _PagingOptions)
    if not channel and options.token_to_send:
        cause = "it is for an address in this table. Put a row's token in pagers.csv, under `token`"
        raise FileProblems([paging_problem("token", cause)])
    _read_mail_server(center)
    return PagingSettings(_with_pagers(routes, center), options.tries)


def destination_for(center: Center, channel: str, address: str, token: str) -> PagingDestination:
    """Return what a channel is given, in order to deliver to one address."""
    is_email = channel == EMAIL_CHANNEL
    mail_server = _read_mail_server(center) if is_email else None
    usual_timeout_s = _MAIL_TIMEOUT_S if mail_server else _USUAL_TIMEOUT_S
    return PagingDestination(
        address=address,
        token=token,
        timeout_s=center.section(_TABLE, _PagingOptions).timeout_s or usual_timeout_s,
        mail_server=mail_server,
    )


def paging_problem(key: str, cause: str) -> str:
    """Return the line by which `check` reports a fault in one key of the table."""
    return problem_line(f"{SETTINGS_FILE}: {_TABLE}.{key}", cause)


def problem_line(where: str, cause: str) -> str:
    """Return a place and a cause as one sentence."""
    if not cause.endswith((".", "?")):
        cause += "."
    return clean(f"{where}: {cause}")


def _with_pagers(own_routes: list[PagingRoute], center: Center) -> dict[str, PagingRoute]:
    """Add a route for each row. A row that repeats an address adds its holder to that route."""
    by_address = {(route.channel, route.destination.address): route for route in own_routes}
    times_named: Counter[str] = Counter()
    for pager in center.pagers:
        name = secret_name(f"{pager.holder.key} {pager.channel}").replace("_", "-")
        times_named[name] += 1
        address = (pager.channel, pager.address)
        known = by_address.get(address)
        if known is None:
            by_address[address] = _route_for(pager, f"{name}-{times_named[name]}", center)
            continue
        holders = tuple(dict.fromkeys([*known.holders, pager.holder]))
        destination = replace(known.destination, token=known.destination.token or pager.token)
        by_address[address] = replace(known, holders=holders, destination=destination)
    return {route.key: route for route in by_address.values()}


def _route_for(pager: Pager, name: str, center: Center) -> PagingRoute:
    key = name.encode("punycode").decode().rstrip("-")  # headers carry it
    destination = destination_for(center, pager.channel, pager.address, pager.token)
    return PagingRoute(key, pager.channel, destination, (pager.holder,))


def _read_mail_server(center: Center) -> MailServer | None:
    table = center.settings.get(_TABLE, {}).get(_MAIL_TABLE)
    if not isinstance(table, dict):
        return None
    try:
        return MailServer.model_validate(table)
    except ValidationError as error:
        prefix = f"{_TABLE}.{_MAIL_TABLE}"
        raise FileProblems(explain(error, MailServer, SETTINGS_FILE, prefix=prefix)) from None


def _own_channel(center: Center) -> str:
    """Return the channel for which the table itself has an address. With pagers, it need not."""
    installed = plugin_names(PluginGroup.PAGING_CHANNELS)
    table = center.settings.get(_TABLE, {})
    option_keys = list(_PagingOptions.model_fields)
    if isinstance(table.get(_MAIL_TABLE, {}), dict):  # as text, it is a plug-in's address
        option_keys.append(_MAIL_TABLE)
    named: list[str] = [key for key in table if key not in option_keys]
    problems = []
    for key in named:
        if key not in installed:
            hint = did_you_mean(key, installed + option_keys)
            cause = f"there is no such key, and no paging channel of that name is installed.{hint}"
            problems.append(paging_problem(key, cause))
        elif not isinstance(table[key], str):
            problems.append(paging_problem(key, "Input should be a valid string"))
    if problems:
        raise FileProblems(problems)
    if len(named) > 1 or not (named or center.pagers):
        cause = (
            "give either webhook or ntfy, or one other channel, with its whole address. "
            "Several addresses go in pagers.csv"
        )
        raise FileProblems([f"{SETTINGS_FILE}: {_TABLE}: {cause}."])
    return named[0] if named else ""
