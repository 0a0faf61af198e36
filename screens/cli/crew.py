"""Giving and taking away access to the crew page and the API."""

import json
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from console.errors import ToneoutError
from console.model.actor import Actor, Role
from console.text import clean, did_you_mean, squeeze
from screens.cli import wiring
from screens.cli.script_accounts import named_actor
from screens.cli.wiring import CenterOption, DbOption, JsonOption, OperatorOption

if TYPE_CHECKING:
    from console.desk.desk import Desk
    from console.log.access import AccessToken
    from console.service.crews.tokens import Grant, IssuedToken, TokenIssuer

_POSITION = "command line"
_MOST_NAME_CHARS = 60
_ROLES_WITHOUT_UNITS = (Role.RADIO, Role.ALARM)

crew = typer.Typer(
    help="Give and take away access to the crew page and the API.",
    no_args_is_help=True,
    rich_markup_mode=None,
)
TokenArgument = Annotated[
    str, typer.Argument(metavar="ID", help="From `crew list`; or a unit or name that has only one.")
]


@crew.command()
def add(
    names: Annotated[
        list[str],
        typer.Argument(
            metavar="UNIT_OR_STATION...", help="For a radio system or an alarm company, its name."
        ),
    ],
    role: Annotated[
        Literal["crew", "officer", "station", "radio", "alarm"],
        typer.Option(help="A station's is a display that changes nothing."),
    ] = "crew",
    name: Annotated[str, typer.Option(metavar="TEXT", help="Whose it is, for the log.")] = "",
    center: CenterOption = None,
    db: DbOption = None,
    operator: OperatorOption = "",
    as_json: JsonOption = False,
) -> None:
    """Make a token, and print its link and QR code. They are shown only this once."""
    with _issuing(center, db, operator, gives_access=True) as (desk, issuer):
        page_url = _page_url(desk)
        grant = grant_for(desk, Role(role), names, name)
        _print_issued(desk, issuer.add(grant), page_url, as_json=as_json)


@crew.command("list")
def list_tokens(
    everything: Annotated[bool, typer.Option("--all", help="The revoked ones too.")] = False,
    center: CenterOption = None,
    db: DbOption = None,
    as_json: JsonOption = False,
) -> None:
    """List who has access."""
    from console.pages.page import Page
    from console.service.crews.tokens import crew_json

    desk = wiring.open_board(center, db)
    with closing(desk.store):
        tokens = wiring.token_store(desk).tokens()
        records = [crew_json(desk, one) for one in tokens if everything or one.revoked is None]
    if as_json:
        for record in records:
            print(json.dumps(record))
        return
    rows: list[tuple[str, ...]] = [
        (
            record["id"],
            record["role"],
            record["name"],
            " ".join(record["units"]),
            f"revoked {record['revoked'][:10]}" if record["revoked"] else record["created"][:10],
        )
        for record in records
    ]
    page = Page("Access")
    page.add("", rows or [("Nobody has access. `toneout crew add UNIT` gives it.",)])
    print("\n".join(map(clean, page.as_text().splitlines())))


@crew.command()
def revoke(
    which: TokenArgument,
    center: CenterOption = None,
    db: DbOption = None,
    operator: OperatorOption = "",
) -> None:
    """End a token at once, with any page that it has open."""
    with _issuing(center, db, operator, gives_access=False) as (desk, issuer):
        token = _token_named(desk, which)
        issuer.revoke(token)
    print(f"Access {token.id}, for {token.name}, is revoked.")


@crew.command()
def reset(
    which: TokenArgument,
    center: CenterOption = None,
    db: DbOption = None,
    operator: OperatorOption = "",
    as_json: JsonOption = False,
) -> None:
    """Revoke a token, and print a new one that allows the same."""
    with _issuing(center, db, operator, gives_access=True) as (desk, issuer):
        page_url = _page_url(desk)
        _print_issued(desk, issuer.reset(_token_named(desk, which)), page_url, as_json=as_json)


@contextmanager
def _issuing(
    center: Path | None, db: str | None, operator: str, *, gives_access: bool
) -> Iterator[tuple["Desk", "TokenIssuer"]]:
    """Under accounts only a supervisor gives access, but a dispatcher can end a lost phone's."""
    from console.service.crews.tokens import TokenIssuer

    desk, _ = wiring.open_desk_as(center, db, Actor.at(_POSITION))
    with closing(desk.store):
        wiring.tell(desk.keeper.notice)
        actor = named_actor(desk.store, Actor.at(_POSITION, operator=operator))
        if actor.role is Role.VIEWER:
            raise ToneoutError("A viewer can only look.")
        if gives_access and actor.under_accounts and actor.role is not Role.SUPERVISOR:
            raise ToneoutError("Only a supervisor gives access. Add --operator and their initials.")
        yield desk, TokenIssuer(desk, wiring.token_store(desk), actor)


def _page_url(desk: "Desk") -> str:
    from console.service.crews.settings import CrewSettings

    return desk.center.section("crews", CrewSettings).page_url()


def grant_for(desk: "Desk", role: Role, names: list[str], label: str = "") -> "Grant":
    """Return what a token for these units and stations allows. Raises `ToneoutError`."""
    from console.service.crews.tokens import Grant

    label = clean(label).strip()[:_MOST_NAME_CHARS]
    if role in _ROLES_WITHOUT_UNITS:
        return Grant(role, label or clean(" ".join(names)).strip()[:_MOST_NAME_CHARS] or role)
    found = dict.fromkeys(_unit_or_station(desk, clean(name)) for name in names)
    units = tuple(unit for unit, _ in found if unit)
    stations = tuple(station for _, station in found if station)
    in_words = [*map(desk.board.name_of, units), *(f"Station {station}" for station in stations)]
    return Grant(role, label or ", ".join(in_words)[:_MOST_NAME_CHARS], units, stations)


def _unit_or_station(desk: "Desk", name: str) -> tuple[str, str]:
    """Return a unit's ID or a station's, whichever the name is, with nothing for the other."""
    fleet = desk.board.fleet
    stations = [station for station in fleet.by_station if station]
    if name in fleet.units:
        return name, ""
    wanted = squeeze(name)
    meanings = [
        (unit.id, "")
        for unit in fleet.units.values()
        if wanted in (squeeze(unit.id), squeeze(unit.name))
    ]
    meanings += [
        ("", station)
        for station in stations
        if wanted in (squeeze(station), squeeze(f"station {station}"))
    ]
    if len(meanings) == 1:
        return meanings[0]
    if meanings:
        choices = " or ".join(unit or f'"station {station}"' for unit, station in meanings)
        raise ToneoutError(f"'{name}' could be {choices}. Give one of those.")
    hint = did_you_mean(name, [*fleet.units, *stations])
    raise ToneoutError(f"'{name}' is neither a unit nor a station.{hint}")


def _token_named(desk: "Desk", which: str) -> "AccessToken":
    """Return the one live token with this ID, secret, name, unit or station."""
    from console.service.crews.tokens import digest_of

    live = [token for token in wiring.token_store(desk).tokens() if token.revoked is None]
    meant = [token for token in live if which == token.id or digest_of(which) == token.digest]
    meant = meant or [
        token
        for token in live
        if squeeze(which) in map(squeeze, (token.name, *token.units, *token.stations))
    ]
    if len(meant) == 1:
        return meant[0]
    if meant:
        choices = ", ".join(f"{token.id} ({token.role}, {token.name})" for token in meant)
        raise ToneoutError(f"Several tokens fit. Give one's ID: {choices}.")
    raise ToneoutError("No live token has that ID or name. `toneout crew list` shows them.")


def _print_issued(desk: "Desk", issued: "IssuedToken", page_url: str, *, as_json: bool) -> None:
    from console.service.crews.tokens import crew_json

    token = issued.token
    link = issued.link(page_url)
    if as_json:
        print(json.dumps(crew_json(desk, token) | {"token": issued.secret, "url": link}))
        return
    print(f"Access {token.id}: {token.role}, for {token.name}.")
    if token.role in _ROLES_WITHOUT_UNITS:
        print(f"Authorization: Bearer {issued.secret}")
    else:
        print_link(link)
    print("It is shown only this once, and whoever has it has this access.")
    if "//127.0.0.1:" in link:
        print("Only this machine can reach that address. For phones, set `url` under [crews].")


def print_link(link: str) -> None:
    """Print a link under its QR code, which is dark on light whatever the terminal's colors."""
    import io
    import sys

    import segno

    drawing = io.StringIO()
    segno.make_qr(link).terminal(out=drawing, compact=True, border=2)
    for row in drawing.getvalue().splitlines():
        print(f"\x1b[97;40m{row}\x1b[0m" if sys.stdout.isatty() else row)
    print(link)


COMMANDS = {"crew": crew}
