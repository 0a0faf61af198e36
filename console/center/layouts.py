"""The tables of a center's folder: their columns, and the headings that people give them."""

from console.model.roster import TypeFlag
from console.sheets.headings import TableLayout

_BOX_HEADINGS = ("box area", "area", "response area", "beat", "grid")
_PHONE_HEADINGS = ("telephone", "tel", "phone no", "station phone", "business phone")
_NOTE_HEADINGS = ("comment", "remark")
_ALIAS_HEADINGS = ("alias", "aka", "also known as", "other names", "nickname")
_HAZARD_HEADINGS = ("premise note", "caution", "warning", "alert", "note")
_CROSS_STREET_HEADINGS = ("cross", "x streets", "between")
_MUTUAL_AID_HEADINGS = ("ma", "out of county", "home or mutual aid", "home/mutual aid")
_FLAG_HEADINGS = {
    TypeFlag.LIFE_THREAT: ("life-threatening",),
    TypeFlag.LOW_PRIORITY: ("stackable",),
}
_FLAG_COLUMNS = {flag.value: _FLAG_HEADINGS.get(flag, ()) for flag in TypeFlag}

UNITS = TableLayout(
    name="units",
    required=(("unit",), ("type",)),
    columns={
        "unit": ("unit code", "apparatus", "call sign", "designator", "identifier", "id"),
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
    },
)
TYPES = TableLayout(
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
)
AREAS = TableLayout(
    name="areas",
    required=(("box",),),
    columns={
        "box": (*_BOX_HEADINGS, "id"),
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
)
RUN_CARDS = TableLayout(
    name="runcards",
    required=(("box",),),
    columns={
        "box": _BOX_HEADINGS,
        "type": ("call type", "incident type", "type code", "code", "nature"),
        "alarm": ("alarm level", "level"),
        "units": ("units in due order", "units due", "apparatus", "assignment", "response"),
        "order": ("due order", "due", "position", "sequence"),
        "transfers": ("transfer units", "move-ups", "cover"),
    },
    spreading_column="units",
)
STREETS = TableLayout(
    name="streets",
    required=(("street",), ("box",)),
    columns={
        "street": ("street name", "road", "road name", "name"),
        "from": ("low", "from address", "low address", "start", "min"),
        "to": ("high", "to address", "high address", "end", "max"),
        "range": ("address range", "house range"),
        "side": ("odd/even", "even/odd", "parity"),
        "from_mile": ("mile from", "from mm", "start mile", "low mile"),
        "to_mile": ("mile to", "to mm", "end mile", "high mile"),
        "box": _BOX_HEADINGS,
        "cross_streets": _CROSS_STREET_HEADINGS,
        "hazards": _HAZARD_HEADINGS,
        "aliases": _ALIAS_HEADINGS,
    },
)
PREMISES = TableLayout(
    name="premises",
    required=(("name", "address"),),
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
        "box": _BOX_HEADINGS,
        "cross_streets": _CROSS_STREET_HEADINGS,
        "hazards": _HAZARD_HEADINGS,
        "aliases": _ALIAS_HEADINGS,
    },
)
CONTACTS = TableLayout(
    name="contacts",
    required=(("key", "name"),),
    columns={
        "key": ("short name", "code", "id"),
        "name": ("contact name", "contact", "agency", "organization"),
        "phone": (*_PHONE_HEADINGS, "number"),
        "role": ("type", "category", "kind"),
        "note": _NOTE_HEADINGS,
    },
)
STATIONS = TableLayout(
    name="stations",
    required=(("station",),),
    columns={
        "station": ("sta", "stn", "id", "number"),
        "name": ("station name", "agency name", "agency", "company name", "department"),
        "phone": _PHONE_HEADINGS,
        "service": ("discipline", "category", "type"),
        "company": ("co",),
        "chief": (),
        "zone": (),
        "mutual_aid": _MUTUAL_AID_HEADINGS,
        "dispatched_by": (),
        "address": ("street address",),
        "note": _NOTE_HEADINGS,
    },
)
LAYOUTS = (UNITS, TYPES, AREAS, RUN_CARDS, STREETS, PREMISES, CONTACTS, STATIONS)
