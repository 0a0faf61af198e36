"""Gives a story a center's own units, stations, hospitals and modes."""

import re
from collections import Counter
from collections.abc import Sequence

from rapidfuzz import fuzz

from console.center import Center
from console.center.unit_types import fillable_types
from console.exercise.cast import FIELD, UnitField
from console.exercise.recast.kinds import type_in
from console.exercise.recast.script import Script, ScriptBlock, replacer
from console.model.roster import Contact, IncidentType, Unit, UnitRole
from console.procedures.talkgroups import channel_in
from console.text import spoken_list, squeeze

HOSPITAL = "hospital"  # a contact's role
FEWEST_STATIONS_TO_LOSE_ONE = 3
_STATION = re.compile(r"\bstation (\w+)", re.IGNORECASE)
_SENTENCE_END = re.compile(r"(?<=[.!?]) ")


def rename_units(script: Script, home: Center, center: Center) -> None:
    """Replace each unit that the story names. With none to spare, its lines are left out."""
    new_ids: dict[str, str] = {}
    new_names = {}
    spare = _spare_units(center)
    for old in home.roster.units.values():
        same = center.roster.units.get(old.id)
        if (same and same.type == old.type) or not _mentions(script.text, [old.id, old.name]):
            continue
        new = max(spare, key=lambda unit: _likeness(old, unit), default=None)
        if new is None:
            _leave_out(
                script, [old.id, old.name], f"you have no unit to spare for {old.name}'s part"
            )
            continue
        spare.remove(new)
        new_ids |= {old.id: new.id, old.id.lower(): new.id}
        new_names[old.name] = new.name
    script.reword(replacer(new_ids | new_names, any_case=False))


def _spare_units(center: Center) -> list[Unit]:
    """Return the units that the story can do as it likes with, the last of the roster first."""
    units = [unit for unit in center.roster.units.values() if not unit.mutual_aid]
    counts = Counter(squeeze(unit.type) for unit in units)
    responses = [kind.response for kind in center.roster.types.values() if kind.response]
    leading = {squeeze(response[0][1]) for response in responses}
    sole_leaders = {unit_type for unit_type in leading if counts[unit_type] == 1}
    return [unit for unit in reversed(units) if squeeze(unit.type) not in sole_leaders]


def _likeness(old: Unit, new: Unit) -> tuple[bool, bool, bool]:
    return squeeze(old.type) == squeeze(new.type), old.service == new.service, old.role == new.role


def _mentions(text: str, phrases: Sequence[str]) -> bool:
    return replacer(dict.fromkeys(phrases, ""), any_case=False)(text) != text


def _leave_out(script: Script, phrases: Sequence[str], reason: str) -> None:
    """Take out whatever speaks of something: a sentence of the brief, a line, or an inject."""
    for line in list(script.heading.lines):
        kept = [part for part in _SENTENCE_END.split(line.value) if not _mentions(part, phrases)]
        if line.key == "brief" and kept:
            line.value = " ".join(kept)
    for block, line in script.lines():
        if line not in block.lines or not _mentions(line.value, phrases):
            continue
        if line.key in ("phone", "radio") and not any(each.verb == "new" for each in block.lines):
            script.drop(block, reason)
        elif line.key not in ("phone", "radio"):
            block.remove(line)


def rename_stations(script: Script, home: Center, center: Center) -> None:
    """Replace each station that the story names by one that is due to that call, but not first."""
    units = [unit for unit in center.roster.units.values() if unit.role == UnitRole.APPARATUS]
    stations = list(dict.fromkeys(unit.station for unit in units if unit.station))
    home_stations = {unit.station for unit in home.roster.units.values()}
    phrases: dict[str, str] = {}
    for block, line in script.lines():
        for old in _STATION.findall(line.value):
            phrase = f"station {old}"
            if old not in home_stations or phrase in phrases:
                continue
            if len(stations) < FEWEST_STATIONS_TO_LOSE_ONE:
                _leave_out(script, [phrase], "you have too few stations to do without one")
                continue
            due = [each for each in _due_order(script, block.call, center) if each in stations]
            new = list(dict.fromkeys([*due, *stations]))[1]
            phrases[phrase] = f"station {new}"
    script.reword(replacer(phrases))


def _due_order(script: Script, call: str, center: Center) -> tuple[str, ...]:
    for block, line in script.lines():
        if block.call == call and line.verb == "new":
            place = center.places.locate(line.value.split(maxsplit=2)[-1])
            area = center.roster.areas.get(place.box)
            return (area.first_due, *area.stations) if area else ()
    return ()


def rename_unit_types(script: Script, home: Center, center: Center) -> None:
    """Replace each type of unit that the center lacks, in fields and where one is asked for."""
    units = list(center.roster.units.values())
    counts = Counter(unit.type for unit in units)
    own = {squeeze(unit.type) for unit in units}
    stand_ins = {}
    for old in home.roster.units.values():
        if squeeze(old.type) not in own:
            best = max(units, key=lambda unit: (_likeness(old, unit), counts[unit.type]))
            stand_ins[squeeze(old.type)] = (old.type, best.type)

    played_by_others: dict[str, None] = {}

    def recast_field(match: re.Match[str]) -> str:
        field = UnitField.named(match[1].strip().casefold())
        if field.role not in stand_ins or script.about(match[1].casefold()):
            return match[0]
        played_by_others[stand_ins[field.role][0]] = None
        return f"{{{squeeze(stand_ins[field.role][1])}{field.rank}}}"

    script.reword(lambda text: FIELD.sub(recast_field, text))
    if played_by_others:
        lacked = spoken_list(played_by_others)
        script.advice.append(f"Other units play the parts of the types that you lack: {lacked}.")
    fillable = fillable_types(units, center.profile)
    lacking = dict(pair for key, pair in stand_ins.items() if key not in fillable)
    phrases = {}
    for old_type, new_type in lacking.items():
        phrases[old_type] = new_type.lower()
        phrases[_with_article(old_type.lower())] = _with_article(new_type.lower())
    for block in script.injects:
        if any(line.verb in ("send", "need") for line in block.lines):
            block.reword(replacer(phrases))


def _with_article(noun: str) -> str:
    return f"an {noun}" if noun.startswith(tuple("aeiou")) else f"a {noun}"


def send_what_there_is(script: Script, center: Center) -> None:
    """Have the likeliest unit sent to a call whose type asks for nothing that the center has."""
    units = list(center.roster.units.values())
    fillable = fillable_types(units, center.profile)
    names_by_unit_type: dict[str, list[str]] = {}
    for block, line in script.lines():
        kind = type_in(line, center) if line.verb == "new" else None
        if kind is None or not kind.response:
            continue
        if any(squeeze(wanted) in fillable for _, wanted in kind.response):
            continue
        best = max(units, key=lambda unit: _fitness_for(kind, unit))
        unit_type = best.type.lower()
        names_by_unit_type.setdefault(unit_type, []).append(kind.name)
        command = f"send {{call}} {unit_type}"
        for other in script.about(block.call) if block.call else [block]:
            _replace_dispatch(other, command)
    for unit_type, names in names_by_unit_type.items():
        script.advice.append(
            f"You have none of the units that these types ask for: "
            f"{spoken_list(dict.fromkeys(names))}. Type `send #N {unit_type}` for such a call."
        )


def _fitness_for(kind: IncidentType, unit: Unit) -> tuple[bool, bool]:
    return unit.service == kind.service, unit.role == UnitRole.APPARATUS


def _replace_dispatch(block: ScriptBlock, command: str) -> None:
    for line in block.lines:
        if line.value == "disp {call}" and line.key != "never":
            line.value = command
        elif line.key == "coach":
            line.value = line.value.replace("`disp`", f"`{command}`")


def rename_talkgroups(script: Script, home: Center, center: Center) -> None:
    """Replace a talkgroup that the center lacks by the last that it would give a call itself."""
    own = [name for plan in center.profile.talkgroups.values() for name in plan.use]
    commands = " ".join(line.value for _, line in script.lines() if line.verb == "tg")
    lacking = [
        name
        for name in home.profile.channels
        if _mentions(commands, [name]) and not channel_in(center.profile, name)
    ]
    stand_ins = zip(lacking, reversed(dict.fromkeys(own)), strict=False)
    script.reword(replacer(dict(stand_ins), any_case=False))


def rename_hospitals(script: Script, home: Center, center: Center) -> None:
    """Replace each hospital that the center lacks by one of its own, if it lists any."""
    own = _contacts_of(center)
    names: dict[str, str] = {}
    keys = {}
    commands = " ".join(line.value for _, line in script.lines() if line.verb)
    for old in _contacts_of(home).values():
        is_named = _mentions(script.text, [old.name]) or _mentions(commands, [old.key])
        if old.key in own or old.role != HOSPITAL or not is_named:
            continue
        alike = [contact for contact in own.values() if contact.role == old.role]
        new = max(alike, key=lambda each: _contact_fit(old, each, names), default=None)
        if new:
            names[old.name] = new.name
        keys[old.key] = new.key if new else old.name
    for _, line in script.lines():
        if line.verb in ("trans", "divert") or line.key == "coach":
            line.value = replacer(keys, any_case=False)(line.value)
    script.reword(replacer(names, any_case=False))


def _contacts_of(center: Center) -> dict[str, Contact]:
    return center.profile.default_contacts() | center.roster.contacts


def _contact_fit(old: Contact, new: Contact, taken: dict[str, str]) -> tuple[bool, float]:
    old_words = f"{old.key} {old.name} {old.note}".casefold()
    new_words = f"{new.key} {new.name} {new.note}".casefold()
    return new.name not in taken.values(), fuzz.token_set_ratio(old_words, new_words)


def rename_modes(script: Script, home: Center, center: Center) -> None:
    """Replace an overload mode that the center lacks by its own, if it has one."""
    own = center.profile.modes
    phrases: dict[str, str] = {}
    for key, mode in home.profile.modes.items():
        if own and key not in own:
            new_key = next(iter(own))
            phrases |= {f"mode {key}": f"mode {new_key}", mode.label: own[new_key].label}
    script.reword(replacer(phrases))
