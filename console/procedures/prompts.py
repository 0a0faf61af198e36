"""Open prompts and running timers, in words, ready to show."""

from dataclasses import dataclass

from console.model.record import Prompt, Record
from console.model.roster import Contact
from console.procedures.board import Board
from console.procedures.checklists import answers_so_far, choices, remaining, walk
from console.procedures.clocks import Due
from console.procedures.conditions import holds
from console.procedures.coverage import empty_stations
from console.procedures.profile import URGENCIES, Rule, Step
from console.procedures.recommend import Pick, Picker, recommend, replacements
from console.procedures.wording import Subject, fill
from console.text import counted

Offers = tuple[list[str], list[str]]  # units, and a line about each or about a gap


@dataclass(frozen=True, slots=True)
class StepView:
    key: str
    ask: str
    say: str  # the words for the radio
    takes: str
    options: tuple[tuple[str, str], ...]  # value and label; typed as 1, 2, ... or by value
    contacts: tuple[Contact, ...]  # a `contacts` step takes these by number or by name
    answer: str | None  # "" if skipped


@dataclass(frozen=True, slots=True)
class PromptView:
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
    urgency: str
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
    def order(self) -> tuple[int, float, int]:
        return URGENCIES.index(self.urgency), self.due, self.id


@dataclass(frozen=True, slots=True)
class Timer:
    record: int
    incident: int | None
    rule: str
    kind: str
    title: str
    units: tuple[str, ...]
    due: float
    house: bool


def offers(board: Board, record: Record, rule: Rule, units: list[str]) -> Offers:
    """The units that a prompt offers as things stand."""
    picks: list[Pick | str] = []
    if rule.offer == "replacement":
        picks += replacements(board, record, units).values()
    elif rule.offer == "recommendation":
        found = recommend(board, record)
        picks += [*found.picks, *found.gaps]
    elif rule.offer == "ambulance":
        picker = Picker(board, record)
        picks.append(picker.pick("Ambulance") or picker.gap("Ambulance"))
    elif rule.offer == "cover":
        return [e.move_up.id for e in empty_stations(board, record) if e.move_up], []
    lines = [f"{p.unit.name}: {p.reason}." if isinstance(p, Pick) else p for p in picks]
    return [pick.unit.id for pick in picks if isinstance(pick, Pick)], [*dict.fromkeys(lines)]


def subject_of(
    board: Board,
    record: Record,
    prompt: Prompt,
    due: Due,
    now: float,
    offered: Offers | None = None,
) -> Subject:
    offer, _ = offered or offers(board, record, due.rule, prompt.units)
    answers = answers_so_far(record, prompt)
    return Subject(
        board, record, now, prompt.units, due.moment.at, due.moment.detail, offer, answers=answers
    )


def step_contacts(board: Board, record: Record, step: Step) -> tuple[Contact, ...]:
    known = board.contacts()
    found: list[Contact] = []
    for name in step.contacts:
        by_role = [] if name in known else [c for c in known.values() if c.role == name]
        found += by_role if by_role and name != "station" else [board.contact(name, record)]
    return tuple(found)


def _step_view(key: str, step: Step, subject: Subject) -> StepView:
    labels = {value: option.label for value, option in step.options.items()}
    options = [(v, fill(labels.get(v) or v.capitalize(), subject)) for v in choices(step)]
    return StepView(
        *(key, fill(step.ask, subject), fill(step.say, subject), step.takes, tuple(options)),
        step_contacts(subject.board, subject.record, step),
        subject.answers.get(key),
    )


def view(
    board: Board,
    record: Record,
    prompt: Prompt,
    due: Due,
    now: float,
    offered: Offers | None = None,
) -> PromptView:
    offered = offered or offers(board, record, due.rule, prompt.units)
    profile, rule = board.profile_of(record), due.rule
    subject = subject_of(board, record, prompt, due, now, offered)
    asked = walk(rule, prompt.steps, dict(subject.answers))
    steps = {key: _step_view(key, rule.steps[key], subject) for key in asked}
    left = remaining(rule, record, prompt)
    emergency = rule.urgency == "emergency"
    remarks = [
        fill(due.reason, subject),
        *offered[1],
        f"{counted(prompt.missed, 'mark')} missed." if prompt.missed else "",
        "NO COMMAND: ask the senior unit." if rule.switch and not record.commander else "",
        prompt.held_for,
    ]
    listening = rule.countdown and holds(rule.countdown_when, due.case(board, record))
    routine = URGENCIES.index(rule.urgency) > URGENCIES.index("crew")
    return PromptView(
        *(prompt.id, prompt.kind, prompt.rule, record.id, record.id if record.id > 0 else None),
        title=rule.title,
        text=fill(rule.text, subject).strip(),
        remarks=tuple(filter(None, remarks)),
        source=profile.citation(prompt.rule),
        house=rule.house,
        urgency=rule.urgency,
        units=tuple(prompt.units),
        offer=tuple(subject.offer),
        step_keys=prompt.steps,
        steps=tuple(steps.values()),
        current=steps[left[0]] if left else None,
        due=prompt.due,
        raised=prompt.raised,
        sounded=prompt.sounded,
        sound_again_s=rule.retry or profile.policy.sound_again / (2 if emergency else 1),
        held_until=prompt.held_until,
        countdown_until=prompt.raised + rule.countdown if rule.countdown and listening else None,
        hushed=rule.urgency == "quiet" or (routine and bool(record.emergencies)),
        owner=record.owner,
    )


def timers(record: Record, running: list[Due]) -> list[Timer]:
    """A record's clocks that have yet to fall due. Units due together share a line."""
    raised = {key for prompt in record.prompts.values() for key in prompt.keys}
    together: dict[tuple[str, float], list[Due]] = {}
    for due in running:
        if due.key not in raised and due.rule.listed:
            together.setdefault((due.name if due.rule.group else due.key, due.at), []).append(due)
    return [
        Timer(
            *(record.id, record.id if record.id > 0 else None, due.name, due.rule.kind or due.name),
            title=due.moment.detail if due.moment.delay_s else due.rule.title,
            units=tuple(d.unit for d in group if d.unit),
            due=due.at,
            house=due.rule.house,
        )
        for group in together.values()
        for due in group[:1]
    ]
