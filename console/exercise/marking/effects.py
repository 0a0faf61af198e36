"""What a command brings about, so that any way of typing it counts: verb, radio words or prompt."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from console.commands import HANDLERS, CommandContext
from console.desk.desk import Desk
from console.errors import Refused
from console.language.command import Command
from console.language.parser import parse
from console.model import events as ev
from console.model.events import Entry
from console.model.marks import AlarmStruck
from console.model.roster import Place
from console.model.statuses import TaskStatus

_BOOKKEEPING = (ev.RulesAdopted, ev.RecordOpened, ev.PromptRaised, ev.PromptUpdated)
_SENDING_VERBS = ("disp", "send", "move")


class EffectKind(Enum):
    """The sorts of thing that an entry can show to have been done."""

    TYPE_GIVEN = auto()
    PLACE_GIVEN = auto()
    COMMENT_ADDED = auto()
    CALLS_MERGED = auto()
    UNIT_SENT = auto()
    ANY_UNIT_SENT = auto()
    STATUS_GIVEN = auto()
    STAFFING_GIVEN = auto()
    UNIT_CLEARED = auto()
    UNIT_POSTED = auto()
    FACT_MARKED = auto()
    EMERGENCY_RAISED = auto()
    EMERGENCY_RESOLVED = auto()
    CONTACT_LISTED = auto()
    CONTACT_CALLED = auto()
    MODE_SET = auto()
    SECTOR_SET = auto()
    OTHER_EVENT = auto()


@dataclass(frozen=True, slots=True)
class Effect:
    """One thing that was done. Entries with equal effects are the same to the score.

    Each kind fills in only the fields that matter to it.
    """

    kind: EffectKind
    incident: int = 0
    unit: str = ""
    name: str = ""  # the type, address, status, fact, contact, mode or sector
    holds: bool = True  # false for a fact withdrawn, a sector ended, or a post not yet reached
    numbers: tuple[int, ...] = ()  # an alarm's level, or a unit's staffing


@dataclass(frozen=True, slots=True)
class Rehearsal:
    """What a line would do, found by deciding it and taking it back."""

    command: Command
    entries: tuple[Entry, ...]
    effects: frozenset[Effect]  # those that make the line done

    @property
    def incident(self) -> int:
        """The incident that it is about, or 0."""
        return next((entry.record for entry in self.entries if entry.record > 0), 0)


def _type_given(incident: int, code: str) -> list[Effect]:
    kind = EffectKind.TYPE_GIVEN
    return [Effect(kind, incident, name=code), Effect(kind, incident)]


def _place_given(incident: int, place: Place) -> list[Effect]:
    kind = EffectKind.PLACE_GIVEN
    return [Effect(kind, incident, name=place.address.casefold()), Effect(kind, incident)]


def effects_of(entry: Entry) -> list[Effect]:
    """Return all that an entry shows to have been done, the most exact first."""
    if isinstance(entry.event, _BOOKKEEPING):
        return []
    incident = max(entry.record, 0)  # a desk record's number is an accident
    for read in (_effects_on_call, _effects_on_unit, _effects_on_operations):
        effects = read(entry, incident)
        if effects is not None:
            return effects
    return [Effect(EffectKind.OTHER_EVENT, incident, entry.unit, name=entry.event.type)]


def _effects_on_call(entry: Entry, incident: int) -> list[Effect] | None:
    match entry.event:
        case ev.CallReceived(kind=kind, place=place):
            return _type_given(incident, kind.code) + _place_given(incident, place)
        case ev.Retyped(kind=kind):
            return _type_given(incident, kind.code)
        case ev.Readdressed(place=place):
            return _place_given(incident, place)
        case ev.Noted() | ev.CallerAdded():
            is_the_commands_purpose = entry.seq == entry.batch
            return [Effect(EffectKind.COMMENT_ADDED, incident)] if is_the_commands_purpose else []
        case ev.Merged(into=into):
            return [Effect(EffectKind.CALLS_MERGED, into), Effect(EffectKind.COMMENT_ADDED, into)]
    return None


def _effects_on_unit(entry: Entry, incident: int) -> list[Effect] | None:
    unit = entry.unit
    match entry.event:
        case ev.Dispatched():
            return [
                Effect(EffectKind.UNIT_SENT, incident, unit),
                Effect(EffectKind.ANY_UNIT_SENT, incident),
            ]
        case ev.StatusChanged(status=status):
            return [Effect(EffectKind.STATUS_GIVEN, unit=unit, name=status)]
        case ev.Staffed(crew=crew, extra=extra):
            return [Effect(EffectKind.STAFFING_GIVEN, unit=unit, numbers=(crew, extra))]
        case ev.Cleared():
            return [Effect(EffectKind.UNIT_CLEARED, unit=unit)]
        case ev.UnitSet(status=status, arrived=arrived):
            return [Effect(EffectKind.UNIT_POSTED, unit=unit, name=status, holds=arrived)]
    return None


def _effects_on_operations(entry: Entry, incident: int) -> list[Effect] | None:
    match entry.event:
        case ev.Marked(name=fact, on=holds) as marked:
            level = (marked.level,) if isinstance(marked, AlarmStruck) else ()
            effect = Effect(
                EffectKind.FACT_MARKED, incident, entry.unit, name=fact, holds=holds, numbers=level
            )
            return [effect]
        case ev.EmergencyRaised(kind=kind):
            return [Effect(EffectKind.EMERGENCY_RAISED, name=kind)]
        case ev.EmergencyCleared(moved=moved):
            return [] if moved else [Effect(EffectKind.EMERGENCY_RESOLVED, incident)]
        case ev.TaskSet(contact=contact, status=status):
            listed = Effect(EffectKind.CONTACT_LISTED, incident, name=contact.key)
            if status in (TaskStatus.REACHED, TaskStatus.DECLINED):
                return [Effect(EffectKind.CONTACT_CALLED, incident, name=contact.key), listed]
            return [listed]
        case ev.ModeSet(mode=mode):
            return [Effect(EffectKind.MODE_SET, name=mode)]
        case ev.SectorSet(name=name, units=units):
            return [
                Effect(EffectKind.SECTOR_SET, incident, name=name.casefold(), holds=bool(units))
            ]
    return None


def rehearse(desk: Desk, line: str, selected: int | None) -> Rehearsal:
    """Return what a line would do. Nothing is stored.

    Raises `Refused` if the desk would refuse the line as things stand, or it changes nothing.
    """
    found: list[Rehearsal] = []

    def decide(context: CommandContext) -> None:
        command = parse(line, context.lexicon, context.now)
        if command.verb not in HANDLERS:
            raise Refused(f"{command.verb} only looks, so it cannot be expected.")
        entries_before = len(context.replica.unsaved)
        context.selected = selected
        HANDLERS[command.verb](context, command)
        entries = context.replica.unsaved[entries_before:]
        counts_crews = context.board.profile.policy.staffing_required
        if effects := _main_effects(command, entries, counts_crews=counts_crews):
            found.append(Rehearsal(command, tuple(entries), frozenset(effects)))
        # A refusal takes the entries back. Its words are used only if nothing was found.
        raise Refused("It would change nothing.")

    result = desk.act(line, decide)
    if not found:
        raise Refused(result.message)
    return found[0]


def _main_effects(command: Command, entries: Sequence[Entry], *, counts_crews: bool) -> set[Effect]:
    """Return the command's first effect and its like, without all that follows from them."""
    if command.verb in _SENDING_VERBS:
        sent = _sending_effects(command, entries)
        if sent or command.verb != "send":  # with none free, a request is logged as a need
            return sent
    effective = [entry for entry in entries if effects_of(entry)]
    main = set()
    for entry in effective:
        is_required_staffing = counts_crews and isinstance(entry.event, ev.Staffed)
        if is_required_staffing or are_alike(entry.event, effective[0].event):
            main.add(effects_of(entry)[0])
    return main


def _sending_effects(command: Command, entries: Sequence[Entry]) -> set[Effect]:
    """Return the very units that the command names or, if it names none, any unit."""
    kind = EffectKind.UNIT_SENT if command.units else EffectKind.ANY_UNIT_SENT
    return {effect for entry in entries for effect in effects_of(entry) if effect.kind is kind}


def are_alike(event: ev.Event, other: ev.Event) -> bool:
    """Return whether two events are of one type, with one name or status if that type has any."""
    if event.type != other.type:
        return False
    return all(getattr(event, key, "") == getattr(other, key, "") for key in ("name", "status"))
