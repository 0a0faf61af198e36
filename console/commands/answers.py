"""Answering prompts, a step at a time or all at once."""

from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.language.lexicon import name_at
from console.model import events as ev
from console.model.record import Prompt, Record
from console.procedures.checklists import SKIPPED, answers_so_far, remaining, understand
from console.procedures.clocks import Due, dues
from console.procedures.profile import Option, Rule, Step
from console.procedures.prompts import step_contacts, subject_of
from console.procedures.wording import fill, minutes_and_seconds
from console.text import did_you_mean


def _due(context: CommandContext, record: Record, prompt: Prompt) -> Due | None:
    return next((due for due in dues(context.board, record)[0] if due.key in prompt.keys), None)


def _open_prompts(context: CommandContext) -> list[tuple[Record, Prompt]]:
    records = context.board.state.records.values()
    return sorted(((r, p) for r in records for p in r.prompts.values()), key=lambda f: f[1].id)


def _rule(context: CommandContext, record: Record, prompt: Prompt) -> Rule:
    return context.board.profile_of(record).rules[prompt.rule]


def _with_id(context: CommandContext, number: float | None) -> tuple[Record, Prompt]:
    for record, prompt in _open_prompts(context):
        if prompt.id == number:
            return record, prompt
    raise Refused("That prompt is no longer open: it was answered, or is no longer due.")


def _meant(context: CommandContext, command: Command) -> list[tuple[Record, Prompt]]:
    found = [
        (record, prompt)
        for record, prompt in _open_prompts(context)
        if command.word in ("", prompt.kind)
        and command.incident in (None, record.id)
        and (set(command.units) <= set(prompt.units or record.units))
    ]
    if not found:
        kinds = ", ".join(f"{p.kind} {r.label}" for r, p in _open_prompts(context)[:5]) or "none"
        raise Refused(f"No such {command.word} prompt is open. Open now: {kinds}.")
    if len({record.id for record, _ in found if record.is_incident}) > 1:
        raise Refused(f"Several are open. Name the incident: {found[0][0].label}, for one.")
    if all(_rule(context, *pair).group for pair in found):
        return found
    if len({(prompt.kind, *prompt.units) for _, prompt in found}) > 1:
        raise Refused("Several are open. Name the kind and the unit.")
    return found[:1]


@handles("answer")
def answer(context: CommandContext, command: Command) -> None:
    for record, prompt in _meant(context, command):
        _answer(context, record, prompt, command.options, whole=True)


@handles("step")
def step(context: CommandContext, command: Command) -> None:
    record, prompt = _with_id(context, command.number)
    left = remaining(_rule(context, record, prompt), record, prompt)
    if done := [
        k for k in command.options if k in answers_so_far(record, prompt) and k not in left
    ]:
        raise Refused(f"{done[0]} has been answered already.")
    _answer(context, record, prompt, command.options, whole=False)


def _answer(
    context: CommandContext, record: Record, prompt: Prompt, typed: dict[str, str], whole: bool
) -> None:
    due = _due(context, record, prompt)
    if due is None:
        return  # an earlier answer in this same command has settled it
    rule, given = due.rule, dict(typed)
    for key in typed:
        if key not in rule.steps:
            raise Refused(f"{rule.title} has no step '{key}'.{did_you_mean(key, rule.steps)}")
        parent, _, needed = rule.steps[key].follows.partition("=")
        if parent and parent not in answers_so_far(record, prompt):
            given.setdefault(parent, needed)
    context.say(f"{rule.title}{f', {record.label}' if record.is_incident else ''}.")
    asked: set[str] = set()
    while True:
        left = [key for key in remaining(rule, record, prompt) if key not in asked]
        # A question from another round can be answered early.
        extra = [key for key in rule.steps if key in given and key not in asked]
        next_key = next((key for key in left + extra if whole or key in given), None)
        if next_key is None:
            break
        asked.add(next_key)
        text = given.get(next_key, rule.steps[next_key].default)
        if next_key in given or text or not rule.sticky:
            _take(context, record, prompt, due, next_key, text)
    if not rule.sticky and not remaining(rule, record, prompt):
        keys, through_s = tuple(prompt.keys), prompt.marked - context.now
        context.emit(
            record, ev.PromptAnswered(prompt.id, due.name, keys, prompt.missed + 1, through_s)
        )
        context.say("Answered.")
    elif whole and not any(key in given or rule.steps[key].default for key in asked):
        context.say(f"It stays open until it has an outcome: {', '.join(sorted(asked))}=...")


def _take(
    context: CommandContext, record: Record, prompt: Prompt, due: Due, key: str, typed: str
) -> None:
    """Record one step's answer, and do what follows from it."""
    asked = due.rule.steps[key]
    value = understand(key, asked, typed)
    values = [value]
    if asked.takes == "contacts" and value not in (SKIPPED, "no"):
        values = _contacts(context, record, asked, value)
        value = ", ".join(context.board.contact(each, record).name for each in values)
    option = asked.options.get(value, Option())
    subject = subject_of(context.board, record, prompt, due, context.now)
    question = fill(asked.ask, subject)
    event = ev.StepAnswered(prompt.id, tuple(prompt.keys), key, question, value, not option.stay)
    context.emit(record, event)
    subject.answers = answers_so_far(record, prompt)
    spoken = len(context.said)
    always = asked.run if value not in (SKIPPED, "no") else ()
    for subject.value in values:
        for template in always + option.run:
            context.run(fill(template, subject), record, due.moment)
    if option.hold:
        _hold(context, record, prompt, option.hold, fill(option.label, subject))
    if len(context.said) == spoken:
        context.say(f"{key.replace('-', ' ').capitalize()}: {value or 'skipped'}.")


def _contacts(context: CommandContext, record: Record, asked: Step, text: str) -> list[str]:
    """Contacts by name or by their numbers in the step's list. Other words name someone new."""
    listed = {str(n): c.key for n, c in enumerate(step_contacts(context.board, record, asked), 1)}
    names = context.lexicon.names("CONTACT") | listed
    found = []
    for part in text.replace(" and ", ",").replace("+", ",").split(","):
        words = part.split()
        while words:
            key, count = name_at(words, names) or ("-".join(words), len(words))
            found.append(asked.contacts[0] if key == "yes" and asked.contacts else key)
            words = words[count:]
    return list(dict.fromkeys(found))


def _hold(
    context: CommandContext, record: Record, prompt: Prompt, for_s: float, reason: str
) -> None:
    context.emit(record, ev.PromptHeld(prompt.id, for_s, reason))
    context.say(f"It sounds again in {minutes_and_seconds(for_s)}.")


def take_no_answer(context: CommandContext, record: Record, unit: str) -> None:
    """`noans` moves a unit's ladder on a rung, or starts the wait before the next attempt."""
    for prompt in list(record.prompts.values()):
        due = _due(context, record, prompt)
        if due is None or not due.rule.retry or unit not in (prompt.units or record.units):
            continue
        left = remaining(due.rule, record, prompt)
        option = due.rule.steps[left[0]].options.get("noans") if left else None
        if option and option.stay and (not option.hold or not context.cause):
            _hold(context, record, prompt, due.rule.retry, "No answer: call again.")
        elif option and not context.cause:
            _take(context, record, prompt, due, left[0], "noans")


@handles("snooze")
def snooze(context: CommandContext, command: Command) -> None:
    number = command.options.get("id", "")
    chosen = (
        [_with_id(context, int(number[:12]))] if number.isdecimal() else _meant(context, command)
    )
    for record, prompt in chosen:
        rule = _rule(context, record, prompt)
        if rule.urgency in ("emergency", "danger"):
            raise Refused(f"{rule.title} cannot be snoozed.")
        context.say(f"{rule.title} is snoozed.")
        _hold(context, record, prompt, context.board.profile_of(record).policy.snooze, "Snoozed.")
