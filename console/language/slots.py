"""Reads the names inside a radio phrase: a crew's size, a hospital, other units, a contact.

Each reader is given the words that its slot caught. It fills the command in and returns the words
that it left over, or returns None if they are not what the phrase needs.
"""

import re
from collections.abc import Callable

from console.language.command import Command
from console.language.counts import count_of, with_plurals
from console.language.lengths import minutes_in
from console.language.lexicon import Lexicon, Names, name_at
from console.language.phrases.fragments import COUNT
from console.language.whereabouts_words import read_own_place
from console.language.words import after_words, first_words
from console.model.record import Assignment
from console.model.roster import Service
from console.model.statuses import AT_SCENE, ON_THE_WAY, WITH_PATIENT, UnitStatus
from console.model.transport import LANDING_ZONE
from console.procedures.duplicates import street_words
from console.procedures.landing_zone import HELICOPTER_FACT, LANDING_ZONE_FACT

SlotReader = Callable[[str, Command, Lexicon], str | None]

MOST_INITIALS = 5
_LEVELS = ("second", "third", "fourth", "fifth")
# Other words for a unit type, a contact or an activity, where the center has it.
_EVERYDAY_NAMES = {
    "als": "Medic",
    "bls": "Ambulance",
    "ems": "Ambulance",
    "amb": "Ambulance",
    "ladder": "Truck",
    "pd": "police",
    "cops": "police",
    "drill": "training",
}
_VEHICLES = ("truck", "unit", "company")  # after a unit type, these add nothing
_THE_CALL = re.compile(r"(?:the |this |that |our )?(?:scene|call|incident|box|location)", re.I)
_SOME_HOSPITAL = re.compile(r"(?:[\w.']+ ){1,3}(?:hospital|medical center|er)", re.I)
# Places that are at a scene, or at home, and so are the end of neither a response nor a transport.
_NEARBY = re.compile(
    r"\b(?:floor|roof|basement|side|rear|door|stair\w*|room|building|house|rig|truck|ambulance|unit"
    r"|patient|pt|rehab|staging|triage|lz|landing|command|quarters|station|fuel|garage|shop)\b",
    re.I,
)
_LOAD = re.compile(
    rf"(?:with )?(?P<count>{COUNT}|a)"
    r"(?P<plainly> patients?| pts?|$)?(?P<who> (?:ffs?|firefighters?|victims?|als|bls|adults?))?",
    re.I,
)
TO_THE_LANDING_ZONE = re.compile(r"(?:the )?(?:lz|landing zone)\b", re.I)
_GOING_HOME = re.compile(r"\b(?:quarters|station|fuel|garage|shop|hospital|base)\b", re.I)


def _count(word: str) -> int:
    return count_of(word) or 0


def _assignment(command: Command, lexicon: Lexicon) -> Assignment | None:
    return lexicon.board.assignment_of(command.units[0]) if command.units else None


def _read_crew(words: str, command: Command, _: Lexicon) -> str:
    command.staffing = (_count(words), 0)
    return ""


def _read_extra(words: str, command: Command, _: Lexicon) -> str:
    crew = command.staffing[0] if command.staffing else 0
    command.staffing = (crew, _count(words))
    return ""


def _read_count(words: str, command: Command, _: Lexicon) -> str:
    command.number = _count(words)
    return ""


def _keep_as_detail(words: str, command: Command, _: Lexicon) -> str:
    command.text = words
    return ""


def _keep_as_remark(words: str, command: Command, _: Lexicon) -> str:
    command.remark = words.strip()
    return ""


def _read_level(words: str, command: Command, _: Lexicon) -> str:
    word = words.casefold()
    command.number = _LEVELS.index(word) + 2 if word in _LEVELS else int(word[0])
    return ""


def hospital_at(words: str, lexicon: Lexicon) -> tuple[str, str] | None:
    """Return the hospital that the words start with, and the rest.

    It is one of the center's, a name that ends in `hospital`, or initials in capitals.
    """
    words = re.sub(r"^the ", "", words, flags=re.I)
    if known := name_at(first_words(words), lexicon.names("HOSPITAL")):
        rest = after_words(words, known[1])
        return known[0], re.sub(r"^(?:hospital|er)\b", "", rest, flags=re.I)
    if shortened := _hospital_begun(words, lexicon):
        return shortened, ""
    is_initials = words.isalpha() and words.isupper() and 1 < len(words) <= MOST_INITIALS
    if _SOME_HOSPITAL.fullmatch(words) or (is_initials and not _NEARBY.search(words)):
        return words, ""
    return None


def _hospital_begun(words: str, lexicon: Lexicon) -> str:
    """Return the one hospital whose name starts so. One word alone is as likely a town."""
    if " " not in words:
        return ""
    names = lexicon.names("HOSPITAL")
    begun = {key for name, key in names.items() if name.casefold().startswith(words.casefold())}
    return begun.pop() if len(begun) == 1 else ""


def read_load(words: str, command: Command, _: Lexicon) -> str:
    """Read whom a unit is carrying. Words that say more than a count are kept as a comment."""
    said = words.strip()
    command.remark = said
    load = _LOAD.match(said)
    if load is None or (load["plainly"] is None and load["who"] is None):
        return ""  # in `45 male`, the figure is an age
    patients = 1 if load["count"].casefold() == "a" else _count(load["count"])
    command.options.setdefault("pts", str(patients))
    if load["who"] is None:
        command.remark = said[load.end() :].strip()
    return ""


def _is_with_patient(command: Command, lexicon: Lexicon) -> bool:
    assignment = _assignment(command, lexicon)
    return assignment is not None and assignment.status in WITH_PATIENT


def _read_new_hospital(words: str, command: Command, lexicon: Lexicon) -> str | None:
    """Only a unit that has a patient diverts to a hospital. Any other is going to a call."""
    return _read_hospital(words, command, lexicon) if _is_with_patient(command, lexicon) else None


def _read_scene_left(_: str, command: Command, lexicon: Lexicon) -> str | None:
    return "" if _is_with_patient(command, lexicon) else None


def _read_diverted(words: str, command: Command, lexicon: Lexicon) -> str | None:
    found = hospital_at(words, lexicon)
    if found is None or found[1].strip():
        return None
    command.word = found[0]
    return ""


def _read_length(words: str, command: Command, _: Lexicon) -> str | None:
    command.number = minutes_in(words)
    return None if command.number is None else ""


def _read_until(words: str, command: Command, _: Lexicon) -> str:
    command.clock_time = words
    return ""


def _read_eta(words: str, command: Command, lexicon: Lexicon) -> str | None:
    """An ETA is for a unit that is on its way to the scene. From any other it is a comment."""
    assignment = _assignment(command, lexicon)
    if assignment is None or assignment.status not in ON_THE_WAY:
        return None
    command.number = int(words)
    return ""


def _read_reason(words: str, command: Command, _: Lexicon) -> str:
    command.options["reason"] = words.strip("\"'")
    return ""


def _read_helicopter(words: str, _: Command, lexicon: Lexicon) -> str | None:
    """A center that has a unit type of that name sends the next due of it."""
    return None if name_at(first_words(words), lexicon.names("UNIT_TYPE")) else ""


def _read_landing_zone(words: str, command: Command, _: Lexicon) -> str:
    command.text = words
    command.units = ()  # whoever said so is no part of the place
    return ""


def _read_hospital(words: str, command: Command, lexicon: Lexicon) -> str | None:
    """`Enroute to` a hospital is a transport, from an EMS unit."""
    assignment = _assignment(command, lexicon)
    found = hospital_at(words, lexicon)
    if found is None or assignment is None or assignment.unit.service != Service.EMS:
        return None
    record = lexicon.board.record_of(assignment.unit.id)
    is_the_scene = record is not None and _is_at(words, record.location, record.place.name)
    if is_the_scene and assignment.status not in AT_SCENE:
        return None
    command.text, rest = found
    return rest


def _read_destination(words: str, command: Command, lexicon: Lexicon) -> str | None:
    """`Transporting to` is a transport unless it is only across the scene, or names no place."""
    if found := hospital_at(words, lexicon):
        command.text, rest = found
        return rest
    landing_zone = TO_THE_LANDING_ZONE.match(words)
    if landing_zone and _has_helicopter(command, lexicon):
        command.text = LANDING_ZONE
        return words[landing_zone.end() :]
    if _NEARBY.search(words) or not words[0].isupper():
        return None
    command.text = words
    return ""


def _has_helicopter(command: Command, lexicon: Lexicon) -> bool:
    record = lexicon.board.record_of(command.units[0]) if command.units else None
    return record is not None and (record.holds(HELICOPTER_FACT) or record.holds(LANDING_ZONE_FACT))


def _read_reached(words: str, command: Command, lexicon: Lexicon) -> str | None:
    assignment = _assignment(command, lexicon)
    if assignment is None or assignment.status not in WITH_PATIENT:
        return None
    if words.casefold() == assignment.hospital.casefold():
        return ""
    found = hospital_at(words, lexicon)
    if found is None:
        return None
    if found[0] in lexicon.names("HOSPITAL").values():
        command.text = found[0]
        return found[1]
    return words


def _is_at(words: str, *places: str) -> bool:
    telling = street_words(words)
    return bool(telling) and telling <= street_words(" ".join(places))


def _is_own_call(words: str, command: Command, lexicon: Lexicon) -> bool:
    record = lexicon.board.record_of(command.units[0])
    if _THE_CALL.fullmatch(words):
        return True
    return record is not None and _is_at(words, record.location, record.place.name)


def _calls_at(words: str, lexicon: Lexicon) -> list[int]:
    records = lexicon.board.state.open_incidents()
    return [record.id for record in records if _is_at(words, record.location, record.place.name)]


def _read_call_place(words: str, command: Command, lexicon: Lexicon) -> str | None:
    calls = _calls_at(words, lexicon)
    if len(calls) != 1:
        return None
    command.incident = calls[0]
    return ""


def _read_sector(words: str, command: Command, _: Lexicon) -> str:
    command.word = words.upper() if words.casefold() == "rit" else words
    return ""


def _read_bound_for(words: str, command: Command, lexicon: Lexicon) -> str | None:
    """`Responding to` is a response from a unit that has not arrived, unless it is elsewhere."""
    assignment = _assignment(command, lexicon)
    if assignment and assignment.status in (*AT_SCENE, *WITH_PATIENT):
        return None
    if _is_own_call(words, command, lexicon):
        return ""
    calls = _calls_at(words, lexicon)
    if assignment and (calls or _GOING_HOME.search(words)):
        return None
    if len(calls) == 1:  # it is going there by itself
        command.incident = calls[0]
        return ""
    command.remark = f"responding to {words}"
    return ""


def _read_left(words: str, command: Command, lexicon: Lexicon) -> str | None:
    """A unit is clear from its call, or from a hospital. Clear of anything else, it is not free."""
    if _is_own_call(words, command, lexicon):
        return ""
    assignment = _assignment(command, lexicon)
    if assignment is None or assignment.unit.service != Service.EMS:
        return None
    if words.casefold() in ("hospital", "the hospital", assignment.hospital.casefold()):
        return ""
    found = hospital_at(words, lexicon)
    return found[1] if found else None


def _read_covered(words: str, command: Command, lexicon: Lexicon) -> str | None:
    posting = lexicon.board.posting(command.units[0])
    is_covering = posting is not None and posting.status == UnitStatus.COVERING
    is_free = lexicon.board.record_of(command.units[0]) is None
    return "" if posting and is_covering and is_free and posting.detail == words else None


def _read_units(words: str, command: Command, lexicon: Lexicon) -> str | None:
    command.units, rest = lexicon.take_units(words)
    return rest if command.units else None


def _read_taker(words: str, command: Command, lexicon: Lexicon) -> str | None:
    rest = _read_units(words, command, lexicon)
    return rest if len(command.units) == 1 else None


def _read_command_place(words: str, command: Command, lexicon: Lexicon) -> str | None:
    if not _is_own_call(words.strip(), command, lexicon):
        return None
    command.text = words.strip().title()
    return ""


def spoken_names(argument: str, lexicon: Lexicon) -> Names:
    """Return the names that an argument takes, and the everyday words for them: `brush trucks`."""
    names = lexicon.names(argument)
    known = set(names.values())
    names |= {said: name for said, name in _EVERYDAY_NAMES.items() if name in known}
    if argument != "UNIT_TYPE":
        return names
    vehicles = {f"{said} {word}": name for said, name in names.items() for word in _VEHICLES}
    return with_plurals(vehicles | names)


def _name_reader(argument: str) -> SlotReader:
    def read_name(words: str, command: Command, lexicon: Lexicon) -> str | None:
        found = name_at(first_words(words), spoken_names(argument, lexicon))
        if found is None or lexicon.sure_unit_at(first_words(words)):
            return None
        command.word, count = found
        ended_in_a_pause = not first_words(words)[count - 1][-1].isalnum()
        rest = after_words(words, count)
        return f", {rest}" if ended_in_a_pause else f" {rest}"

    return read_name


def _read_wanted_type(words: str, command: Command, lexicon: Lexicon) -> str | None:
    """A name that is also a contact's, such as `police`, asks for a phone call and no unit."""
    rest = _name_reader("UNIT_TYPE")(words, command, lexicon)
    if rest is None or command.word.casefold() in lexicon.names("CONTACT"):
        return None
    return rest


def _read_priority(words: str, command: Command, _: Lexicon) -> str:
    command.word = str(_count(words))
    return ""


def _read_owed_type(words: str, command: Command, lexicon: Lexicon) -> str | None:
    """`No medic needed` waives a need only if some call is owed one. Otherwise it is a comment."""
    rest = _name_reader("UNIT_TYPE")(words, command, lexicon)
    if rest is None or rest.strip():
        return None
    records = lexicon.board.state.open_incidents()
    return "" if any(command.word in record.needed_types for record in records) else None


# By the name of the slot. A pattern that has one slot in two places adds `_too` to the second.
SLOT_READERS: dict[str, SlotReader] = {
    "crew": _read_crew,
    "extra": _read_extra,
    "count": _read_count,
    "detail": _keep_as_detail,
    "remark": _keep_as_remark,
    "level": _read_level,
    "call_priority": _read_priority,
    "owed_type": _read_owed_type,
    "hospital": _read_hospital,
    "new_hospital": _read_new_hospital,
    "load": read_load,
    "scene_left": _read_scene_left,
    "diverted": _read_diverted,
    "length": _read_length,
    "until": _read_until,
    "eta": _read_eta,
    "reason": _read_reason,
    "helicopter": _read_helicopter,
    "landing_zone": _read_landing_zone,
    "destination": _read_destination,
    "reached": _read_reached,
    "bound_for": _read_bound_for,
    "left": _read_left,
    "call_place": _read_call_place,
    "sector": _read_sector,
    "activity": _name_reader("ACTIVITY"),
    "mode": _name_reader("MODE"),
    "covered": _read_covered,
    "own_place": read_own_place,
    "held": _read_units,
    "called_off": _read_units,
    "wanted": _read_units,
    "taker": _read_taker,
    "command_place": _read_command_place,
    "call_type": _name_reader("TYPE"),
    "unit_type": _read_wanted_type,
    "contact": _name_reader("CONTACT"),
}
