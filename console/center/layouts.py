"""The tables of a center's folder: their columns, and the headings that people give them."""

import re
from functools import partial

from console.center import column_contents as contents
from console.center.service_marks import MENTIONS_DISUSE
from console.model.roster import TypeFlag
from console.sheets.column_choice import any_values
from console.sheets.headings import TableLayout

_BOX_HEADINGS = ("box area", "area", "response area", "beat", "grid")
_PHONE_HEADINGS = ("telephone", "tel", "phone no", "station phone", "business phone")
_NOTE_HEADINGS = ("comment", "remark")
_ALIAS_HEADINGS = ("alias", "aka", "also known as", "other names", "nickname")
_HAZARD_HEADINGS = ("premise note", "caution", "warning", "alert", "note")
_DISTRICT_HEADINGS = ("district", "fire district")
# Not `Hazard ID` or `Hazard Date`, which say nothing that a crew needs.
_HAZARD_WORDS = re.compile(
    r"^(?!.*\b(?:id|date|updated|expires|by)\b)"
    r".*\b(?:hazard\w*|haz[ -]?mat|cautions?|dangers?|chemicals?|oxygen|o2|dogs?|weapons?)\b",
    re.IGNORECASE,
)
_HOUSE_NUMBER_WORDS = {
    "from": re.compile(
        r"\b(?:from|f|low?|beg(?:in)?) ?(?:add|hn|left|right|[lr]\b)", re.IGNORECASE
    ),
    "to": re.compile(r"\b(?:to|t|hi(?:gh)?|end) ?(?:add|hn|left|right|[lr]\b)", re.IGNORECASE),
    "range": re.compile(
        r"^(?:house |street )?(?:numbers|nos|#'?s|addresses|blocks?)\b", re.IGNORECASE
    ),
}
_FIRST_ALARM_WORDS = re.compile(r"\b(?:1st|first|initial) +(?:alarm|assign|resp)", re.IGNORECASE)
_FIRST_DUE_WORDS = re.compile(r"\b(?:(?:1st|first)[ -]*due|station|sta|zone)\b", re.IGNORECASE)
_REMARK_WORDS = re.compile(r"\b(?:comments?|remarks?)\b", re.IGNORECASE)
_CROSS_STREET_HEADINGS = ("cross", "x streets", "between")
_MUTUAL_AID_HEADINGS = ("ma", "out of county", "home or mutual aid", "home/mutual aid")
_FLAG_HEADINGS = {
    TypeFlag.LIFE_THREAT: ("life-threatening",),
    TypeFlag.LOW_PRIORITY: ("stackable",),
}
_FLAG_COLUMNS = {flag.value: _FLAG_HEADINGS.get(flag, ()) for flag in TypeFlag}
_STREET_PARTS = {
    "direction": ("dir", "pre dir", "pre direction", "prefix", "street direction", "st predir"),
    "suffix": ("street type", "street suffix", "st type", "road type", "type", "st postyp"),
    "post_direction": ("post dir", "suffix direction", "suf dir", "st posdir"),
}
_STREET_PART_CONTENTS = {"direction": contents.directions, "suffix": contents.street_types}

_center_table = partial(TableLayout, spans_sheets=True, can_be_settled=True)

UNITS = _center_table(
    name="units",
    required=(("unit",), ("type",)),
    columns={
        "unit": ("unit code", "apparatus", "call sign", "designator", "identifier", "id", "rig"),
        "name": ("spoken name", "unit name", "radio name", "spoken", "spoken as"),
        "type": ("unit type", "apparatus type", "vehicle type", "kind", "class"),
        "station": ("home station", "sta", "stn", "house", "quarters"),
        "company": ("co", "agency"),
        "service": ("discipline",),
        "role": (),
        "officer": ("officer flag",),
        "crew": (
            "cross-staff group",
            "cross-staffing",
            "cross-staff",
            "cross-staffed",
            "crew group",
        ),
        "mutual_aid": _MUTUAL_AID_HEADINGS,
        "dispatched_by": (),
        "aliases": _ALIAS_HEADINGS,
        "radios": ("portables",),
        "status": ("unit status", "in service", "active", "available", "service status"),
        "out_of_service": ("oos", "reserve", "spare", "inactive", "retired"),
    },
    contents={
        "unit": contents.call_signs,
        "type": contents.unit_types,
        "station": contents.station_ids(),
    },
    grouping=("station",),
    read_subheading=contents.read_unit_subheading,
    repeating=("out_of_service",),
    suggested_by={"out_of_service": MENTIONS_DISUSE},
    lenient=("status",),
)
TYPES = _center_table(
    name="types",
    required=(("code",),),
    columns={
        "code": (
            "type code",
            "call code",
            "nature code",
            "type",
            "call type",
            "incident type",
            "id",
        ),
        "name": ("description", "type name", "nature"),
        "aliases": ("alias", "also called", "other names"),
        "service": ("discipline",),
        "flags": ("tags",),
        "response": ("normal response", "assignment", "normal assignment", "units"),
        "storm_response": ("storm assignment", "storm", "reduced response", "reduced assignment"),
        "priority": ("pri", "call priority", "default priority"),
        "emergency": (),
        **_FLAG_COLUMNS,
    },
    contents={"code": contents.codes},
    suggested_by={"response": _FIRST_ALARM_WORDS},
    lenient=("priority",),
)
AREAS = _center_table(
    name="areas",
    required=(("box",),),
    columns={
        "box": (*_BOX_HEADINGS, "id", *_DISTRICT_HEADINGS),
        "municipality": ("muni", "township", "town", "city", "borough"),
        "first_due": (
            "first due station",
            "first due agency",
            "first due company",
            "engine company",
        ),
        "municipal_chief": ("chief",),
        "stations": ("station order", "due order", "stations in due order", "running order"),
        "primary": ("primary talkgroup", "primary channel"),
        "talkgroups": ("working talkgroups", "ops talkgroups", "channels"),
        "zone": (),
        "aid_for": ("aid given to",),
        "police": ("police department", "police dept", "pd"),
        "transfers": ("transfer units", "move-ups", "cover"),
    },
    spreading_column="stations",
    contents={"box": any_values},
    grouping=("municipality",),
)
RUN_CARDS = _center_table(
    name="runcards",
    required=(("box",),),
    columns={
        "box": (*_BOX_HEADINGS, *_DISTRICT_HEADINGS),
        "type": ("call type", "incident type", "type code", "code", "nature"),
        "alarm": ("alarm level", "level"),
        "units": ("units in due order", "units due", "apparatus", "assignment", "response"),
        "order": ("due order", "due", "position", "sequence"),
        "transfers": ("transfer units", "move-ups", "cover"),
    },
    spreading_column="units",
    contents={"box": any_values},
    also_in_key=("type", "alarm"),
    grouping=("box",),
)
STREETS = _center_table(
    name="streets",
    required=(("street",), ("box",)),
    columns={
        "street": ("street name", "road", "road name", "name"),
        **_STREET_PARTS,
        "from": ("low", "from address", "low address", "start", "min"),
        "to": ("high", "to address", "high address", "end", "max"),
        "range": ("address range", "house range"),
        "side": ("odd/even", "even/odd", "parity"),
        "from_mile": ("mile from", "from mm", "start mile", "low mile"),
        "to_mile": ("mile to", "to mm", "end mile", "high mile"),
        "box": (*_BOX_HEADINGS, *_DISTRICT_HEADINGS),
        "cross_streets": _CROSS_STREET_HEADINGS,
        "hazards": _HAZARD_HEADINGS,
        "aliases": _ALIAS_HEADINGS,
    },
    contents={"street": any_values, "box": any_values, **_STREET_PART_CONTENTS},
    repeating=("direction",),
    added_to_by={"hazards": _HAZARD_WORDS, "side": re.compile(r"^(?:o/?e|e/?o)$", re.IGNORECASE)},
    suggested_by={**_HOUSE_NUMBER_WORDS, "box": _FIRST_DUE_WORDS, "hazards": _REMARK_WORDS},
    lenient=tuple(_STREET_PARTS),
    also_in_key=("from", "range", "box"),
    grouping=("street",),
)
PREMISES = _center_table(
    name="premises",
    required=(("name", "address", "street"),),
    columns={
        "name": (
            "place",
            "place name",
            "premises",
            "premises name",
            "common name",
            "business",
            "business name",
        ),
        "address": ("street address", "location"),
        "house": ("number",),
        "street": ("street name", "road", "road name"),
        **_STREET_PARTS,
        "box": _BOX_HEADINGS,
        "cross_streets": _CROSS_STREET_HEADINGS,
        "hazards": _HAZARD_HEADINGS,
        "aliases": _ALIAS_HEADINGS,
    },
    contents={"name": any_values, "address": contents.street_addresses, **_STREET_PART_CONTENTS},
    repeating=("direction",),
    added_to_by={"hazards": _HAZARD_WORDS},
    suggested_by={"house": re.compile(r"^(?:no\.?|num|nbr|#)$", re.IGNORECASE)},
    lenient=("house", "street", *_STREET_PARTS),
)
CONTACTS = _center_table(
    name="contacts",
    required=(("key", "name"),),
    columns={
        "key": ("short name", "code", "id"),
        "name": ("contact name", "who", "contact", "agency", "organization"),
        "phone": (*_PHONE_HEADINGS, "number"),
        "role": ("type", "category", "kind"),
        "note": _NOTE_HEADINGS,
    },
    contents={"name": any_values, "phone": contents.phone_numbers},
    repeating=("phone",),
    grouping=("role",),
    read_subheading=contents.read_role_subheading,
)
STATIONS = _center_table(
    name="stations",
    required=(("station",),),
    columns={
        "station": ("sta", "stn", "id", "number"),
        "name": ("station name", "agency name", "agency", "company name", "department", "label"),
        "phone": _PHONE_HEADINGS,
        "service": ("discipline", "category", "type"),
        "company": ("co",),
        "chief": (),
        "zone": (),
        "mutual_aid": _MUTUAL_AID_HEADINGS,
        "dispatched_by": (),
        "address": ("street address", "location"),
        "note": _NOTE_HEADINGS,
    },
    contents={
        "station": contents.station_ids(),
        "name": contents.names,
        "phone": contents.phone_numbers,
    },
    repeating=("phone",),
    also_in_key=("service",),
)
LAYOUTS = (UNITS, TYPES, AREAS, RUN_CARDS, STREETS, PREMISES, CONTACTS, STATIONS)
