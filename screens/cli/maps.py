"""`toneout map` and `toneout locate`.

The engine is imported inside each command, so that `toneout --help` starts quickly.
"""

import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from console.errors import ToneoutError
from console.text import clean, did_you_mean
from screens.cli import wiring
from screens.cli.wiring import CenterOption, DbOption, JsonOption

if TYPE_CHECKING:
    from console.center.map_import.dialogue import Role
    from console.center.map_import.review import Findings
    from console.geo.features import Layer
    from console.model.roster import Place

_LAYERS = "streets|points|boxes|stations|hydrants|miles"
_EXTRA_LIBRARIES = ("numpy", "osmium", "pyogrio", "pyproj", "shapely")
_NOUNS = {
    "streets": "street segments",
    "points": "address points",
    "boxes": "box shapes",
    "miles": "mile markers",
}
_MOST_FINDINGS_SHOWN = 5
_IN_FORCE = "At a desk that is open, `reload apply` puts it in force."

map_app = typer.Typer(
    help="Import, list or remove the center's map.", no_args_is_help=True, rich_markup_mode=None
)


@map_app.command("import")
def import_file(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A GIS file, or a zip of one.")],
    center: CenterOption = None,
    holds: Annotated[
        str, typer.Option("--as", metavar=_LAYERS, help="What it holds. Default: tell from it.")
    ] = "",
    layer: Annotated[str, typer.Option(metavar="NAME", help="Read only this layer.")] = "",
    field: Annotated[
        list[str] | None,
        typer.Option(metavar="ROLE=FIELD", help="Read a field so, as in street=NAME+TYPE."),
    ] = None,
    crs: Annotated[str, typer.Option(metavar="EPSG:N", help="The file's projection.")] = "",
    *,
    add: Annotated[bool, typer.Option("--add", help="Keep what the map has of that kind.")] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Report, and change nothing.")] = False,
    list_all: Annotated[bool, typer.Option("--all", help="List every gap and overlap.")] = False,
) -> None:
    """Read streets, address points, boxes, stations, hydrants or mile markers into the map."""
    from console.center import load_center
    from console.center.map_changes import changing_map, save_map
    from console.center.map_files import PLAIN_FILE
    from console.center.map_import.dialogue import Dialogue

    try:
        from console.center.map_import.importer import prepare_import
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] not in _EXTRA_LIBRARIES:
            raise
        raise ToneoutError(
            "Importing a map needs Toneout's `maps` extra: pip install '.[maps]'. "
            "Only this machine needs it."
        ) from None

    folder = wiring.center_folder(center)
    wanted = _layer_named(holds) if holds else None
    can_ask = sys.stdin.isatty() and sys.stdout.isatty()
    dialogue = Dialogue(_say, _prompt if can_ask else None, _given_fields(field or []), crs)
    loaded = load_center(folder)
    with changing_map(folder):
        result = prepare_import(loaded, file, dialogue, wanted=wanted, layer_name=layer, adding=add)
        _list_findings(result.findings, most=None if list_all else _MOST_FINDINGS_SHOWN)
        counts = ", ".join(_counted(count, kind) for kind, count in result.counts.items())
        if dry_run:
            _say(f"Would import {counts}. Nothing was changed.")
            return
        _say("Writing the map ...")
        save_map(folder, result.contents, result.sources)
    if (folder / PLAIN_FILE).exists():
        _say(f"{PLAIN_FILE} is not read while there is an imported map.")
    _say(f"Imported {counts}. {_IN_FORCE}")


@map_app.command("list")
def list_layers(center: CenterOption = None, db: DbOption = None) -> None:
    """Say what the center's map holds, and which files it came from."""
    from console.center.map_files import PLAIN_FILE, note_among
    from console.geo.features import Layer

    loaded = wiring.open_center(center, db)
    source = loaded.places.map_source
    if source is None:
        raise ToneoutError("The center has no map. `toneout map import FILE` reads one.")
    stored = source.open()
    if stored is None:
        raise ToneoutError(source.problem)
    note = note_among(loaded.files)
    for layer in Layer:
        if count := stored.count(layer):
            files = note.sources.get(layer, ()) if note else [PLAIN_FILE]
            _say(f"{_counted(count, layer)}, from {', '.join(files)}")


@map_app.command("remove")
def remove(
    holds: Annotated[str, typer.Argument(metavar=f"{_LAYERS}|all")], center: CenterOption = None
) -> None:
    """Take one kind of feature off the imported map, or remove the whole of it."""
    from console.center.map_changes import changing_map, remove_from_map

    folder = wiring.center_folder(center)
    layer = None if holds == "all" else _layer_named(holds)
    with changing_map(folder):
        remove_from_map(folder, layer)
    _say(f"Removed the {layer or 'imported map'}. {_IN_FORCE}")


def locate(
    text: Annotated[
        list[str], typer.Argument(metavar="TEXT", help="A location, or - for one on each line.")
    ],
    center: CenterOption = None,
    db: DbOption = None,
    *,
    as_json: JsonOption = False,
) -> None:
    """Find a location as the desk would: its box, point, cross streets and nearest hydrants."""
    places = wiring.open_center(center, db).places
    is_piped = text == ["-"]
    if is_piped and hasattr(sys.stdin, "reconfigure"):
        sys.stdin.reconfigure(errors="replace")
    for line in sys.stdin if is_piped else [" ".join(text)]:
        query = clean(line.strip().lstrip("\ufeff"))
        if is_piped and not query:
            continue
        place = places.locate(query)
        if as_json:
            print(json.dumps(_location_json(query, place)), flush=True)
        else:
            _describe(place)


def _location_json(query: str, place: "Place") -> dict[str, object]:
    from console.model.street import split_cross_streets

    return {
        "type": "location",
        "query": query,
        "found": place.is_found,
        "address": place.address,
        "box": place.box or None,
        "lat": place.lat,
        "lon": place.lon,
        "cross_streets": split_cross_streets(place.cross_streets),
        "hydrants": list(place.hydrants),
        "found_by": _found_by(place) or None,
        "warning": place.warning or None,
        "place": place.name or None,
        "hazards": list(place.hazards),
    }


def _describe(place: "Place") -> None:
    _say(place.address if place.is_found else f"{place.address}: not found")
    facts = {
        "Place": place.name,
        "Box": place.box,
        "Point": place.coordinates,
        "Cross streets": place.cross_streets,
        "Hydrants": "; ".join(place.hydrants),
        "Hazards": "; ".join(place.hazards),
        "Found by": _found_by(place),
        "Doubt": place.warning,
    }
    for label, value in facts.items():
        if value:
            _say(f"  {label + ':':<15}{value}")


def _found_by(place: "Place") -> str:
    return (place.found_by or "the center's tables") if place.is_found else ""


def _layer_named(text: str) -> "Layer":
    from console.geo.features import Layer

    try:
        return Layer(text.lower())
    except ValueError:
        raise ToneoutError(f"A map has no '{text}'.{did_you_mean(text, Layer)}") from None


def _given_fields(options: list[str]) -> "dict[Role, list[str]]":
    from console.center.map_import.dialogue import Role

    fields = {}
    for option in options:
        role, equals, names = option.partition("=")
        if not equals or role.lower() not in list(Role):
            raise ToneoutError(f"--field takes ROLE=FIELD, and the roles are {', '.join(Role)}.")
        fields[Role(role.lower())] = [name.strip() for name in names.split("+") if name.strip()]
    return fields


def _prompt(question: str, choices: Sequence[str]) -> str:
    if not choices:
        return str(typer.prompt(clean(question), prompt_suffix=" "))
    _say(question)
    for number, choice in enumerate(choices, start=1):
        _say(f"{number:>4}  {choice}")
    answers = {choice.partition(" (")[0].casefold(): choice for choice in choices}
    answers |= {str(number): choice for number, choice in enumerate(choices, start=1)}
    while (typed := typer.prompt("Its number or name").strip().casefold()) not in answers:
        _say(f"Give one of the names, or a number from 1 to {len(choices)}.")
    return answers[typed]


def _list_findings(findings: "Findings", most: int | None) -> None:
    if not findings:
        _say("No gaps or overlaps.")
    for heading, lines in findings.items():
        _say(f"{heading}: {len(lines):,}")
        for line in lines[:most]:
            _say(f"  {line}")
        if most and len(lines) > most:
            _say(f"  and {len(lines) - most:,} more, which --all lists")


def _counted(count: int, layer: str) -> str:
    plural = _NOUNS.get(layer, layer)
    return f"{count:,} {plural.removesuffix('s') if count == 1 else plural}"


def _say(line: str) -> None:
    typer.echo(clean(line))


COMMANDS = {"map": map_app, "locate": locate}
