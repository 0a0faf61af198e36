"""Open prompts and running timers, in words, ready to show."""

from dataclasses import dataclass
from typing import NamedTuple

from console.model.actor import CREW_OPERATOR
from console.model.priority import HIGHEST_PRIORITY, MINOR_PRIORITY
from console.model.record import Prompt, Record
from console.model.roster import Contact, UnitRole
from console.model.statuses import UnitStatus
from console.model.transmissions import TransmissionStage, latest_transmission, transmission_in
from console.procedures.allotment import ALLOTTED_OFFERS, allotted_to
from console.procedures.board import STATION_CONTACT, Board
from console.procedures.checklists import answers_so_far, choices, remaining, walk
from console.procedures.clocks import Due
from console.procedures.conditions import holds
from console.procedures.coverage import empty_stations
from console.procedures.fields.subject import Subject
from console.procedures.picker import Pick
from console.procedures.profile import Policy, Rule, Step
from console.procedures.profile_enums import AnswerKind, OfferKind, Urgency
from console.procedures.readiness import AMBULANCE
from console.procedures.recommend import picker_for, recommend, replacements
from console.procedures.stored_rules import NewerRules
from console.procedures.whereabouts import crew_in_words
from console.procedures.wording import fill
from console.text import counted

EMERGENCY_SPEED_UP = 2  # an ignored emergency sounds this many times as often
_ABOUT_SENDING = (Urgency.UNDISPATCHED, Urgency.REPLACEMENT)
_OFFER_FIELD = "{offer}"
_NOBODY_TO_SEND = "There is no unit to send. Ask for mutual aid, or name one."
_TRANSMITTER_REMARKS = {
    TransmissionStage.STARTED: "The transmitter is playing this now, on its own channel.",
    TransmissionStage.PLAYED: "The transmitter has played this, on its own channel.",
}
_ON_THE_ROAD = (UnitStatus.RESPONDING, UnitStatus.STAGED)


class Offers(NamedTuple):
    """The units that a prompt proposes to send."""

    units: list[str]
    remarks: list[str]  # a line about each unit, or about a gap


@dataclass(frozen=True, slots=True)
class StepView:
    """One step of an open prompt, with its fields filled in."""

    key: str
    ask: str
    say: str  # the words for the radio
    takes: AnswerKind
    options: tuple[tuple[str, str], ...]  # value and label; typed as 1, 2, ... or by value
    contacts: tuple[Contact, ...]  # a `contacts` step takes these by number or by name
    answer: str | None  # "" if skipped


@dataclass(frozen=True, slots=True)
class PromptView:
    """An open prompt, with all that is needed to show it and to sound it."""

    id: int
    kind: str
    rule: str
    record: int
    incident: int | None
    title: str
    text: str
    remarks: tuple[str, ...]  # offers with their reasons, gaps, missed marks
    source: str
    house: bool
    urgency: Urgency
    priority: int  # of its call
    units: tuple[str, ...]
    offer: tuple[str, ...]
    step_keys: tuple[str, ...]  # without follow-ups
    steps: tuple[StepView, ...]  # as asked, follow-ups included
    current: StepView | None
    due: float
    raised: float
    sounded: float  # moves on each time that it asks for attention anew
    sound_again_s: float
    held_until: float | None
    countdown_until: float | None  # of an open microphone
    hushed: bool  # listed, but silent: a quiet notice, or routine work during an emergency
    owner: str  # a position

    @property
    def order(self) -> tuple[int, int, float, int]:
        """A key that sorts by urgency, then by the call's priority, then the longest overdue.

        Sending a unit to a minor call counts as routine, and nothing of a priority 1 call counts
        as less, so fallen trees never stand before an arrest.
        """
        is_minor = self.priority >= MINOR_PRIORITY and self.urgency in _ABOUT_SENDING
        is_lifted = self.priority == HIGHEST_PRIORITY and self.urgency == Urgency.QUIET
        urgency = Urgency.ROUTINE if is_minor or is_lifted else self.urgency
        return urgency.rank, self.priority, self.due, self.id


@dataclass(frozen=True, slots=True)
class Timer:
    """A clock that has yet to fall due, as the list of timers shows it."""

    record: int
    incident: int | None
    rule: str
    kind: str
    title: str
    units: tuple[str, ...]
    due: float
    house: bool


def offers(board: Board, record: Record, rule: Rule, units: list[str]) -> Offers:
    """Return what a prompt about these units proposes to send, as things stand."""
    if rule.offer == OfferKind.NOTHING:
        return Offers([], [])
    if rule.offer == OfferKind.COVER:
        stations = empty_stations(board, record)
        return Offers([station.move_up.id for station in stations if station.move_up], [])
    offered = []
    remarks = []
    for found in _picks_and_gaps(board, record, rule.offer, units):
        if isinstance(found, Pick):
            offered.append(found.unit.id)
            remarks.append(f"{found.unit.name}: {found.reason}.")
        else:
            remarks.append(found)
    return Offers(offered, list(dict.fromkeys(remarks)))


def _picks_and_gaps(
    board: Board, record: Record, kind: OfferKind, units: list[str]
) -> list[Pick | str]:
    if kind == OfferKind.REPLACEMENT:
        return list(replacements(board, record, units).values())
    if kind == OfferKind.NEXT_DUE:
        return list(replacements(board, record, _still_to_arrive(record)).values())
    if kind in ALLOTTED_OFFERS:
        return [allotted.pick for allotted in allotted_to(board, record, kind)]
    if kind == OfferKind.AMBULANCE:
        picker = picker_for(board, record)
        return [picker.pick(AMBULANCE) or picker.gap(AMBULANCE)]
    recommendation = recommend(board, record)
    return [*recommendation.picks, *recommendation.gaps]


def _still_to_arrive(record: Record) -> list[str]:
    """Return the apparatus that is responding or staged, or with none, any unit that is."""
    out = [each.unit for each in record.units.values() if each.status in _ON_THE_ROAD]
    apparatus = [unit for unit in out if unit.role == UnitRole.APPARATUS]
    return [unit.id for unit in apparatus or out]


def subject_of(
    board: Board,
    record: Record,
    prompt: Prompt,
    due: Due,
    now: float,
    offered: Offers | None = None,
) -> Subject:
    """Return what a prompt's templates are filled from. `offered` saves working that out again."""
    offered = offered or offers(board, record, due.rule, prompt.units)
    return Subject(
        board=board,
        record=record,
        now=now,
        units=prompt.units,
        since=due.moment.at,
        detail=due.moment.detail,
        toned=due.moment.units,
        offer=offered.units,
        answers=answers_so_far(record, prompt),
    )


def step_contacts(board: Board, record: Record, step: Step) -> tuple[Contact, ...]:
    """Return the contacts that a step names. A name that is no key may stand for a whole role."""
    known = board.contacts()
    found: list[Contact] = []
    for name in step.contacts:
        in_role = []
        if name not in known and name != STATION_CONTACT:
            in_role = [contact for contact in known.values() if contact.role == name]
        found += in_role or [board.contact(name, record)]
    return tuple(found)


def view(
    board: Board,
    record: Record,
    prompt: Prompt,
    due: Due,
    now: float,
    offered: Offers | None = None,
) -> PromptView:
    """Return an open prompt, worded for this moment. `offered` saves working that out again."""
    rule = due.rule
    profile = board.profile_of(record)
    offered = offered or offers(board, record, rule, prompt.units)
    subject = subject_of(board, record, prompt, due, now, offered)
    asked = walk(rule, prompt.steps, subject.answers)
    steps = {key: _step_view(key, rule.steps[key], subject) for key in asked}
    unanswered = remaining(rule, record, prompt)
    return PromptView(
        id=prompt.id,
        kind=prompt.kind,
        rule=prompt.rule,
        record=record.id,
        incident=_incident_number(record),
        title=rule.title,
        text=fill(rule.text, subject).strip(),
        remarks=_remarks(prompt, due, subject, offered),
        source=profile.citation(prompt.rule),
        house=rule.house,
        urgency=_urgency(board, record, due),
        priority=record.priority,
        units=tuple(prompt.units),
        offer=tuple(subject.offer),
        step_keys=prompt.steps,
        steps=tuple(steps.values()),
        current=steps[unanswered[0]] if unanswered else None,
        due=prompt.due,
        raised=prompt.raised,
        sounded=prompt.sounded,
        sound_again_s=_sound_again_s(rule, profile.policy),
        held_until=prompt.held_until,
        countdown_until=_countdown_until(board, record, prompt, due),
        hushed=_is_hushed(rule, record),
        owner=record.owner,
    )


def _incident_number(record: Record) -> int | None:
    return record.id if record.is_incident else None


def _step_view(key: str, step: Step, subject: Subject) -> StepView:
    labels = {value: option.label for value, option in step.options.items()}
    options = []
    for value in choices(step):
        label = labels.get(value) or value.capitalize()
        options.append((value, fill(label, subject)))
    return StepView(
        key=key,
        ask=_question(step, subject),
        say=fill(step.say, subject),
        takes=step.takes,
        options=tuple(options),
        contacts=step_contacts(subject.board, subject.record, step),
        answer=subject.answers.get(key),
    )


def _question(step: Step, subject: Subject) -> str:
    """Return what a step asks. One that would ask to send nobody says that there is nobody."""
    if _OFFER_FIELD in step.ask and not subject.offer:
        return _NOBODY_TO_SEND
    return fill(step.ask, subject)


def _remarks(prompt: Prompt, due: Due, subject: Subject, offered: Offers) -> tuple[str, ...]:
    remarks = [fill(due.reason, subject), *offered.remarks]
    if due.rule.urgency in (Urgency.EMERGENCY, Urgency.CREW):
        remarks += _crews(subject.board, prompt.units)
    if prompt.missed:
        marks = counted(prompt.missed, "mark")
        remarks.append(f"{marks} missed.")
    if due.rule.switch and not subject.record.commander:
        remarks.append("NO COMMAND: ask the senior unit.")
    remarks.append(_on_the_air(subject.record, due))
    remarks.append(prompt.held_for)
    if subject.board.has_newer_rules(subject.record):
        remarks.append(f"Only the emergency is timed. {NewerRules()}")
    return tuple(filter(None, remarks))


def _on_the_air(record: Record, due: Due) -> str:
    """Return a remark if the transmitter is playing what the prompt asks for, or has played it."""
    latest = latest_transmission(record, due.moment.seq)
    return _TRANSMITTER_REMARKS.get(transmission_in(latest).stage, "") if latest else ""


def _crews(board: Board, units: list[str]) -> list[str]:
    crews = {board.name_of(unit): crew_in_words(board, unit) for unit in units}
    return [f"On {name}: {crew}." for name, crew in crews.items() if crew]


def _sound_again_s(rule: Rule, policy: Policy) -> float:
    if rule.retry:
        return rule.retry
    if rule.urgency == Urgency.EMERGENCY:
        return policy.sound_again / EMERGENCY_SPEED_UP
    return policy.sound_again


def _countdown_until(board: Board, record: Record, prompt: Prompt, due: Due) -> float | None:
    rule = due.rule
    if not rule.countdown or _came_from_a_phone(record, due):
        return None
    if holds(rule.countdown_when, due.case(board, record)):
        return prompt.raised + rule.countdown
    return None


def _came_from_a_phone(record: Record, due: Due) -> bool:
    """The crew page opens no microphone, so there is nothing to wait and listen for."""
    return any(
        entry.seq == due.moment.seq and entry.operator == CREW_OPERATOR for entry in record.entries
    )


def _urgency(board: Board, record: Record, due: Due) -> Urgency:
    urgency = due.rule.urgency
    for escalation in due.rule.escalations.values():
        if escalation.urgency.outranks(urgency) and holds(escalation.when, due.case(board, record)):
            urgency = escalation.urgency
    return urgency


def _is_hushed(rule: Rule, record: Record) -> bool:
    if rule.urgency == Urgency.QUIET:
        return True
    return bool(record.emergencies) and Urgency.CREW.outranks(rule.urgency)


def timers(record: Record, running: list[Due]) -> list[Timer]:
    """Return a record's clocks that have yet to fall due. Units due together share a line."""
    raised = {key for prompt in record.prompts.values() for key in prompt.keys}
    together: dict[tuple[str, float], list[Due]] = {}
    for due in running:
        if due.rule.listed and due.key not in raised:
            line = due.name if due.rule.group else due.key
            together.setdefault((line, due.at), []).append(due)
    return [_timer(record, group) for group in together.values()]


def _timer(record: Record, group: list[Due]) -> Timer:
    first = group[0]
    is_free_timer = bool(first.moment.delay_s)
    return Timer(
        record=record.id,
        incident=_incident_number(record),
        rule=first.name,
        kind=first.rule.kind or first.name,
        title=first.moment.detail if is_free_timer else first.rule.title,
        units=tuple(due.unit for due in group if due.unit),
        due=first.at,
        house=first.rule.house,
    )
