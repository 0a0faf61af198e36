"""The tables of a center's folder: their columns, and the headings that people give them."""

import re
from dataclasses import dataclass
from functools import cached_property

from console.model.roster import TYPE_FLAGS

_WORD = re.compile(r"[^\W\d_]+|\d+")
_ASIDE = re.compile(r"\(.*?\)")
_FILLER = frozenset(["no", "nr", "num", "number", "numbers", "id", "ids", "list", "the"])
_ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"]
_ORDINAL_ENDING = re.compile(r"(?<=\d)(st|nd|rd|th)\b")


def heading_words(heading: str) -> list[str]:
    """`Station No.` gives `station`; `Second Due` and `2nd due` give `2`, `due`."""
    text = _ORDINAL_ENDING.sub("", heading[:80].casefold().replace("_", " "))
    words = _WORD.findall(_ASIDE.sub(" ", text)) or _WORD.findall(text)
    words = [str(_ORDINALS.index(word) + 1) if word in _ORDINALS else word for word in words]
    kept = [word for word in words if word not in _FILLER]
    return kept or [word for word in words if word in ("id", "number")]


def heading_key(heading: str) -> str:
    return "".join(word.removesuffix("s") for word in heading_words(heading))


@dataclass(frozen=True)
class Layout:
    name: str
    required: tuple[str, ...]  # `a|b`: either will do
    columns: dict[str, str]  # each with its other headings, the likeliest first
    spread: str = ""  # a list that may run on across the columns to its right

    @cached_property
    def _known(self) -> dict[str, tuple[str, int]]:
        known: dict[str, tuple[str, int]] = {}
        for column, others in self.columns.items():
            for rank, heading in enumerate(filter(None, [column, *others.split(", ")])):
                known.setdefault(heading_key(heading), (column, rank))
        return known

    def column(self, heading: str) -> tuple[str, int]:
        """The column that a heading means, or nothing, and how far down its names it stands."""
        return self._known.get(heading_key(heading), ("", 0))


_BOX = "box area, area, response area, beat, grid"
_PHONE = "telephone, tel, phone no, station phone, business phone"
_NOTE = "comment, remark"
_ALIASES = "alias, aka, also known as, other names, nickname"
_HAZARDS = "premise note, caution, warning, alert, note"
_CROSS = "cross, x streets, between"
_MUTUAL_AID = "ma, out of county, home or mutual aid, home/mutual aid"
_FLAG_HEADINGS = {"life-threat": "life-threatening", "low-priority": "stackable"}

UNITS = Layout(
    "units",
    ("unit", "type"),
    {
        "unit": "unit code, apparatus, call sign, designator, identifier, id",
        "name": "spoken name, unit name, radio name, spoken, spoken as",
        "type": "unit type, apparatus type, vehicle type, kind, class",
        "station": "home station, sta, stn, house, quarters",
        "company": "co, agency",
        "service": "discipline",
        "role": "",
        "officer": "officer flag",
        "crew": "cross-staff group, cross-staffing, cross-staff, cross-staffed, crew group",
        "mutual_aid": _MUTUAL_AID,
        "aliases": _ALIASES,
        "radios": "portables",
    },
)
TYPES = Layout(
    "types",
    ("code",),
    {
        "code": "type code, call code, nature code, type, call type, incident type, id",
        "name": "description, type name, nature",
        "service": "discipline",
        "flags": "tags",
        "response": "normal response, assignment, normal assignment, units",
        "storm_response": "storm assignment, storm, reduced response, reduced assignment",
        "emergency": "",
        **{flag: _FLAG_HEADINGS.get(flag, "") for flag in TYPE_FLAGS},
    },
)
AREAS = Layout(
    "areas",
    ("box",),
    {
        "box": f"{_BOX}, id",
        "municipality": "muni, township, town, city, borough",
        "first_due": "first due station, first due agency, first due company, engine company",
        "municipal_chief": "chief",
        "stations": "station order, due order, stations in due order, running order",
        "primary": "primary talkgroup, primary channel",
        "talkgroups": "working talkgroups, ops talkgroups, channels",
        "zone": "",
        "police": "police department, police dept, pd",
        "transfers": "transfer units, move-ups, cover",
    },
    spread="stations",
)
RUN_CARDS = Layout(
    "runcards",
    ("box",),
    {
        "box": _BOX,
        "type": "call type, incident type, type code, code, nature",
        "alarm": "alarm level, level",
        "units": "units in due order, units due, apparatus, assignment, response",
        "order": "due order, due, position, sequence",
        "transfers": "transfer units, move-ups, cover",
    },
    spread="units",
)
STREETS = Layout(
    "streets",
    ("street", "box"),
    {
        "street": "street name, road, road name, name",
        "from": "low, from address, low address, start, min",
        "to": "high, to address, high address, end, max",
        "range": "address range, house range",
        "side": "odd/even, even/odd, parity",
        "from_mile": "mile from, from mm, start mile, low mile",
        "to_mile": "mile to, to mm, end mile, high mile",
        "box": _BOX,
        "cross_streets": _CROSS,
        "hazards": _HAZARDS,
        "aliases": _ALIASES,
    },
)
PREMISES = Layout(
    "premises",
    ("name|address",),
    {
        "name": "place, place name, premises, premises name, common name, business, business name",
        "address": "street address, location",
        "box": _BOX,
        "cross_streets": _CROSS,
        "hazards": _HAZARDS,
        "aliases": _ALIASES,
    },
)
CONTACTS = Layout(
    "contacts",
    ("key|name",),
    {
        "key": "short name, code, id",
        "name": "contact name, contact, agency, organization",
        "phone": f"{_PHONE}, number",
        "role": "type, category, kind",
        "note": _NOTE,
    },
)
STATIONS = Layout(
    "stations",
    ("station",),
    {
        "station": "sta, stn, id, number",
        "name": "station name, agency name, agency, company name, department",
        "phone": _PHONE,
        "service": "discipline, category, type",
        "company": "co",
        "chief": "",
        "zone": "",
        "mutual_aid": _MUTUAL_AID,
        "address": "street address",
        "note": _NOTE,
    },
)
LAYOUTS = (UNITS, TYPES, AREAS, RUN_CARDS, STREETS, PREMISES, CONTACTS, STATIONS)
