"""The roster, incident types and areas that an export implies."""

import re
from collections import Counter, defaultdict
from dataclasses import replace

from console.model.roster import (
    ROLES,
    SERVICES,
    TYPE_FLAGS,
    Area,
    IncidentType,
    Roster,
    Unit,
    usual_kind,
)
from console.replay.calls import Call, Reading, Response
from console.replay.map_file import MapFile
from console.text import squeeze

_FLAG_WORDS = {
    "structure-fire": r"struc\w*|strfire|(building|bldg|house|dwelling|apartment|residential|"
    r"commercial|barn|working) fire|(fire|f) (\w+ )?(building|house|dwelling|apartment|residential|"
    r"commercial|barn|dom\w*|indust\w*|instit\w*|high ?rise)",
    "rescue": r"\w*rescue|entrap\w*|extricat\w*|trapped|confin\w*|collapse",
    "hazmat": r"haz ?mat|hazardous|chem\w*",
    "traffic": r"collision|crash|mva|mvc|rta|rtc|accident",
    "utility": r"wires?|electrical|elec|power line|transformer",
    "bomb-threat": r"bomb",
    "non-emergency": r"(public|citizen|lift|invalid|police) (assist\w*|service)|assist police|"
    r"service call|lo?ck ?out|non ?emerg\w*|routine|stand ?by|tree ?(down|dn)",
    "life-threat": r"arrest|cardiac|unconscious|stroke|chest|breathing|shooting|stabbing",
}
_MEDICAL = re.compile(
    r"\b(medic\w*|med|ems|als|bls|ambulance|cardiac|arrest|sick|fall|chest|breathing|stroke|"
    r"overdose|unconscious|seizure|aid)\b"
)
_NO_FIRE = re.compile(r"\b(alarms?|collapse|false|drill)\b")
_UNIT_WORDS = {  # by the letters that start a unit's ID, or by a word of its type
    "Chief": "b bc c ch dc ac batt battalion chief deputy assistant officer car",
    "Medic": "m med medic paramedic als micu",
    "Ambulance": "a am amb ambulance bls ems",
    "Engine": "e en eng engine pump pumper",
    "Truck": "t l tk trk lad truck ladder tower aerial quint",
    "Rescue": "r rs res rescue",
    "Tanker": "tanker tender",
    "Police": "pd police",
}
_UNIT_TYPE_OF = {word: kind for kind, words in _UNIT_WORDS.items() for word in words.split()}
_LETTERS_THEN_NUMBER = re.compile(r"([A-Za-z]+)[ -]?0*(\d+)")
_STATION_WORDS = re.compile(r"\s+(fire\s+)?station$", re.IGNORECASE)
NO_TYPE = "Call"


def unit_id(name: str) -> str:
    """A name as one word, so that it can be typed."""
    return re.sub(r"[\s#@,=]+", "-", _STATION_WORDS.sub("", name)).strip("-") or "unit"


def type_code(call: Call) -> str:
    return "-".join((call.fact("type") or NO_TYPE).upper().split())


def box_of(call: Call) -> str:
    return call.fact("box") or call.fact("first-due")


def build_roster(reading: Reading, settled: MapFile) -> Roster:
    """Every response must have its `plays_as` by now."""
    responses = [response for call in reading.calls for response in call.responses]
    carriers = {
        response.facts.get("unit-type") or response.unit
        for response in responses
        if "at-hospital" in response.times or "transporting" in response.times
    }
    told = {squeeze(name): kind for name, kind in settled.units.items()}
    units = {
        plays_as: _unit(response, carriers, told)
        for plays_as, response in sorted({r.plays_as: r for r in reversed(responses)}.items())
    }
    if responses and not any(r.facts.get("station") or r.facts.get("company") for r in responses):
        reading.notes.append("No station is given. Apparatus with the same number is one company.")
    by_type: dict[str, list[Call]] = defaultdict(list)
    for call in reading.calls:
        by_type[type_code(call)].append(call)
    words = {squeeze(name): given for name, given in settled.types.items()}
    types = [_incident_type(code, calls, units, words) for code, calls in sorted(by_type.items())]
    return Roster.of(units.values(), types, _areas(reading.calls, units))


def _unit(response: Response, carriers: set[str], told: dict[str, str]) -> Unit:
    facts, name = response.facts, response.unit
    given = facts.get("unit-type", "")
    home = facts.get("station", "")
    lettered = facts.get("unit") and not (home and name.startswith(home))  # A341 of station A34
    parts = _LETTERS_THEN_NUMBER.match(name) if lettered else None
    kind = told.get(squeeze(name)) or told.get(squeeze(given))
    if not kind and usual_kind(given) == usual_kind(""):
        words = re.findall(r"[a-z]{3,}", given.lower()) if given else parts and [parts[1].lower()]
        kind = next((_UNIT_TYPE_OF[word] for word in words or () if word in _UNIT_TYPE_OF), "")
        kind = kind or ("Ambulance" if (given or name) in carriers else "")
    unit = Unit.plain(response.plays_as, kind or given.title() or "Engine")
    numbered = parts[2] if parts and (unit.service, unit.role) == ("fire", "apparatus") else ""
    station = home or numbered or facts.get("company") or name
    service, role = facts.get("unit-service", ""), facts.get("unit-role", "")
    return replace(
        unit,
        station=station,
        company=facts.get("company") or station,
        service=service if service in SERVICES else unit.service,
        role=role if role in ROLES else unit.role,
    )


def _incident_type(
    code: str, calls: list[Call], units: dict[str, Unit], told: dict[str, list[str]]
) -> IncidentType:
    name = calls[0].fact("type") or NO_TYPE
    words = " ".join(re.findall(r"[a-z0-9]+", name.lower()))
    flags = {flag for flag, pattern in _FLAG_WORDS.items() if re.search(rf"\b({pattern})\b", words)}
    flags -= {"structure-fire"} if _NO_FIRE.search(words) else set()
    flags |= {"life-threat"} if flags & {"structure-fire", "rescue"} else set()
    if "flags" in calls[0].rows[0].facts:
        flags = set(calls[0].fact("flags").split())
    sent = Counter(units[response.plays_as] for call in calls for response in call.responses)
    medical = _MEDICAL.search(words) or (sent and all(unit.service == "ems" for unit in sent))
    service = calls[0].fact("service").lower()
    service = service if service in SERVICES else "ems" if medical else "fire"
    if (given := told.get(squeeze(name))) is not None:
        flags, service = set(given), next((word for word in given if word in SERVICES), service)
    needs = Counter(unit.type for unit in sent.elements())
    response = tuple((n, kind) for kind, count in needs.items() if (n := round(count / len(calls))))
    return IncidentType(code, name, service, frozenset(flags.intersection(TYPE_FLAGS)), response)


def _areas(calls: list[Call], units: dict[str, Unit]) -> list[Area]:
    """The due order of a box is its stations, by how often they went there."""
    went: dict[str, Counter[str]] = defaultdict(Counter)
    first_due = {}
    for call in calls:
        if box := box_of(call):
            went[box].update(units[response.plays_as].station for response in call.responses)
            first_due[box] = call.fact("first-due")
    orders = {box: tuple(name for name, _ in seen.most_common()) for box, seen in went.items()}
    return [
        Area(box, first_due=first_due[box] or "".join(order[:1]), stations=order)
        for box, order in orders.items()
    ]
