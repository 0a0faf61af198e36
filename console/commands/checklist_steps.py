"""Recording the answer to one step of a prompt, and doing what follows from it."""

from collections.abc import Mapping

from console.commands.context import CommandContext
from console.commands.open_prompts import OpenPrompt
from console.language.lexicon import name_at
from console.model import events as ev
from console.model.record import Record
from console.procedures.checklists import SKIPPED, answers_so_far, remaining, understand
from console.procedures.clocks import Due
from console.procedures.phrases import minutes_and_seconds
from console.procedures.profile import Option, Step
from console.procedures.profile_enums import AnswerKind
from console.procedures.prompts import step_contacts, subject_of
from console.procedures.wording import fill

_NOT_DONE = (SKIPPED, "no")  # the answers after which a step's own commands do not run
_NO_ANSWER_OPTION = "noans"


def take_step(context: CommandContext, opened: OpenPrompt, due: Due, key: str, typed: str) -> None:
    """Record one step's answer, run the commands that it calls for, and hold the prompt if due."""
    record = opened.record
    prompt = opened.prompt
    step = due.rule.steps[key]
    subject = subject_of(context.board, record, prompt, due, context.now)
    labels = {value: fill(option.label, subject) for value, option in step.options.items()}
    answer = understand(key, step, typed, labels)
    values = [answer]  # the step's commands run once for each
    if step.takes == AnswerKind.CONTACTS and answer not in _NOT_DONE:
        values = _contact_keys(context, record, step, answer)
        answer = ", ".join(context.board.contact(contact, record).name for contact in values)

    option = step.options.get(answer, Option())
    earlier = dict(subject.answers)
    is_asked = key in remaining(due.rule, record, prompt)
    has_answered_follow_ups = any(
        name in earlier and other.follows.startswith(f"{key}=")
        for name, other in due.rule.steps.items()
    )
    answered = ev.StepAnswered(
        prompt=prompt.id,
        keys=tuple(prompt.keys),
        step=key,
        question=fill(step.ask, subject),
        value=answer,
        done=not option.stay,
        amends=key in earlier and not has_answered_follow_ups,
    )
    context.emit(record, answered)
    subject.answers = answers_so_far(record, prompt)

    sentences_before = len(context.said)
    if not is_asked:
        _warn_of_changes(context, earlier, subject.answers)
    templates = option.run if answer in _NOT_DONE else step.run + option.run
    for value in values:
        subject.value = value
        for template in templates:
            context.run(fill(template, subject), record, due.moment, by_answer=True)
    if option.hold:
        hold_prompt(context, opened, option.hold, fill(option.label, subject))
    if len(context.said) == sentences_before:
        context.say_with_detail(_step_name(key), answer or "skipped")


def _warn_of_changes(
    context: CommandContext, before: Mapping[str, str], after: Mapping[str, str]
) -> None:
    """Name each stored answer that is now different or gone. A skipped step had none."""
    for key, old in before.items():
        if old != SKIPPED and after.get(key) != old:
            new = after.get(key) or "unanswered"
            context.warn(f"CHANGED: {_step_name(key)} was {old}, and is now {new}.")


def _step_name(key: str) -> str:
    return key.replace("-", " ").capitalize()


def _contact_keys(context: CommandContext, record: Record, step: Step, text: str) -> list[str]:
    """Read contacts by name or by number in the step's list. Other words name someone new."""
    listed = step_contacts(context.board, record, step)
    by_number = {str(number): contact.key for number, contact in enumerate(listed, 1)}
    names = context.lexicon.names("CONTACT") | by_number
    keys = []
    for part in text.replace(" and ", ",").replace("+", ",").split(","):
        words = part.split()
        while words:
            someone_new = ("-".join(words), len(words))
            key, word_count = name_at(words, names) or someone_new
            if key == "yes" and step.contacts:
                key = step.contacts[0]
            keys.append(key)
            words = words[word_count:]
    return list(dict.fromkeys(keys))


def hold_prompt(context: CommandContext, opened: OpenPrompt, for_s: float, reason: str) -> None:
    """Silence a prompt for a while, and say when it will sound again."""
    context.emit(opened.record, ev.PromptHeld(opened.prompt.id, for_s, reason))
    context.say(f"It sounds again in {minutes_and_seconds(for_s)}.")


def take_no_answer(context: CommandContext, record: Record, unit: str) -> None:
    """Move each prompt that is calling a unit to its next step, or start the wait to try again."""
    for prompt in list(record.prompts.values()):
        opened = OpenPrompt(record, prompt)
        due = opened.due(context.board)
        if due is None or not due.rule.retry or unit not in opened.units:
            continue
        steps_left = remaining(due.rule, record, prompt)
        if not steps_left:
            continue
        option = due.rule.steps[steps_left[0]].options.get(_NO_ANSWER_OPTION)
        if option is None:
            continue
        # When a prompt itself ran `noans`, its step is already taken, and makes its own hold.
        typed_by_hand = context.cause is None
        if option.stay and (typed_by_hand or not option.hold):
            hold_prompt(context, opened, due.rule.retry, "No answer: call again.")
        elif typed_by_hand:
            take_step(context, opened, due, steps_left[0], _NO_ANSWER_OPTION)
