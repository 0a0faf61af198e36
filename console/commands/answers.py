"""Answering prompts, a step at a time or all at once, and snoozing them."""

from console.commands.checklist_steps import hold_prompt, take_step
from console.commands.context import CommandContext, handles
from console.commands.open_prompts import OpenPrompt, prompt_with_id, prompts_meant
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.record import Record
from console.procedures.checklists import answers_so_far, remaining
from console.procedures.clocks import Due
from console.procedures.profile import Rule
from console.procedures.profile_enums import Urgency
from console.text import did_you_mean

_NEVER_SNOOZED = (Urgency.EMERGENCY, Urgency.DANGER)
_MOST_ID_DIGITS = 12


@handles("answer")
def answer_whole_prompt(context: CommandContext, command: Command) -> None:
    """Answer every step of a prompt. A step that is not given takes its default, or is skipped."""
    for opened in prompts_meant(context, command):
        _answer(context, opened, command.options, whole=True)


@handles("step")
def answer_steps(context: CommandContext, command: Command) -> None:
    """Answer only the steps given, and refuse one that is answered, unless it says `anyway`."""
    opened = prompt_with_id(context, command.number)
    steps_left = remaining(opened.rule(context.board), opened.record, opened.prompt)
    answered = answers_so_far(opened.record, opened.prompt)
    for key in command.options:
        if key in answered and key not in steps_left and not command.anyway:
            raise Refused(f"{key} has been answered already.")
    _answer(context, opened, command.options, whole=False)


def answer_open_step(context: CommandContext, record: Record, key: str, answer: str) -> None:
    """Answer one step, in whichever of a record's prompts is still to ask it."""
    for prompt in list(record.prompts.values()):
        opened = OpenPrompt(record, prompt)
        if key in remaining(opened.rule(context.board), record, prompt):
            _answer(context, opened, {key: answer}, whole=False)


def _answer(
    context: CommandContext, opened: OpenPrompt, typed: dict[str, str], *, whole: bool
) -> None:
    due = opened.due(context.board)
    if due is None:
        return  # an earlier answer in this same command has settled it
    rule = due.rule
    given = _with_implied_answers(opened, rule, typed)
    if opened.record.is_incident:
        context.say(f"{rule.title}, {opened.record.label}.")
    else:
        context.say(f"{rule.title}.")

    asked: set[str] = set()
    while (key := _next_step(opened, rule, given, asked, whole=whole)) is not None:
        asked.add(key)
        text = given.get(key, rule.steps[key].default)
        if key in given or text or not rule.sticky:
            take_step(context, opened, due, key, text)

    if not rule.sticky and not remaining(rule, opened.record, opened.prompt):
        _finish(context, opened, due)
    elif whole and not any(key in given or rule.steps[key].default for key in asked):
        wanted = ", ".join(sorted(asked))
        context.say(f"It stays open until it has an outcome: {wanted}=...")


def _with_implied_answers(opened: OpenPrompt, rule: Rule, typed: dict[str, str]) -> dict[str, str]:
    """Return the typed answers, and for each follow-up among them the answer that leads to it."""
    given = dict(typed)
    for key in typed:
        if key not in rule.steps:
            raise Refused(f"{rule.title} has no step '{key}'.{did_you_mean(key, rule.steps)}")
        parent, _, leading_answer = rule.steps[key].follows.partition("=")
        if parent and answers_so_far(opened.record, opened.prompt).get(parent) != leading_answer:
            given.setdefault(parent, leading_answer)
    return given


def _next_step(
    opened: OpenPrompt, rule: Rule, given: dict[str, str], asked: set[str], *, whole: bool
) -> str | None:
    """Return the next step to take. One from a later round can be answered early, and goes last."""
    for key in remaining(rule, opened.record, opened.prompt):
        if key not in asked and (whole or key in given):
            return key
    for key in rule.steps:
        if key not in asked and key in given:
            return key
    return None


def _finish(context: CommandContext, opened: OpenPrompt, due: Due) -> None:
    prompt = opened.prompt
    answered = ev.PromptAnswered(
        prompt=prompt.id,
        rule=due.name,
        keys=tuple(prompt.keys),
        rounds=prompt.missed + 1,
        through_s=prompt.marked - context.now,
    )
    context.emit(opened.record, answered)
    context.say("Answered.")


@handles("snooze")
def snooze(context: CommandContext, command: Command) -> None:
    """Silence a prompt for the profile's snooze time, unless someone is in danger."""
    typed_id = command.options.get("id", "")
    if typed_id.isdecimal():
        chosen = [prompt_with_id(context, int(typed_id[:_MOST_ID_DIGITS]))]
    else:
        chosen = prompts_meant(context, command)
    for opened in chosen:
        rule = opened.rule(context.board)
        if rule.urgency in _NEVER_SNOOZED:
            raise Refused(f"{rule.title} cannot be snoozed.")
        context.say(f"{rule.title} is snoozed.")
        policy = context.board.profile_of(opened.record).policy
        hold_prompt(context, opened, policy.snooze, "Snoozed.")
