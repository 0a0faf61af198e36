"""Which steps a prompt asks, and what counts as an answer."""

from collections.abc import Mapping

from console.errors import Refused
from console.model.record import Prompt, Record
from console.procedures.conditions import holds
from console.procedures.evaluator import Case
from console.procedures.profile import Rule, Step
from console.procedures.profile_enums import AnswerKind
from console.procedures.radio_english import (
    ACKNOWLEDGEMENTS,
    AFFIRMATIVES,
    NEGATIVES,
    NO_ANSWER_CHOICE,
    as_label,
    as_spoken,
    choice_replied,
    in_short,
    is_reply,
)
from console.text import NUMBER_WORDS

# Answers as they are stored.
SKIPPED = ""
DONE = "done"
YES = "yes"
NO = "no"

MOST_DIGITS = 9  # in an answer that is a number
_TYPED_FOR_SKIP = ("", "skip")
_TYPED_FOR_FIRST = ("y", "yes")
_TYPED_FOR_NO_ANSWER = ("n", "no")
_HALF_A_NO = "not"


def steps_for(name: str, rule: Rule, case: Case, missed: int = 0) -> tuple[str, ...]:
    """Return the steps of a rule's next checklist, and of any missed since, each once."""
    next_round = case.record.rounds.get(name, 0) + 1
    return tuple(
        key
        for key, step in rule.steps.items()
        if step.enabled
        and not step.follows
        and (step.round is None or next_round <= step.round <= next_round + missed)
        and holds(step.when, case)
        and not holds(step.moot_when, case)
    )


def without_moot_steps(rule: Rule, prompt: Prompt, case: Case) -> tuple[str, ...]:
    """Return an open prompt's steps, less those that events have answered. One always stays."""
    answers = answers_so_far(case.record, prompt)
    moot = [key for key, step in rule.steps.items() if holds(step.moot_when, case)]
    kept = tuple(key for key in prompt.steps if key in answers or key not in moot)
    return kept if any(key not in answers for key in kept) else prompt.steps


def answers_so_far(record: Record, prompt: Prompt) -> dict[str, str]:
    """Return the answers that an open prompt has had, by step."""
    first_occurrence = next(iter(prompt.keys))
    return record.step_answers.get(first_occurrence, {})


def walk(rule: Rule, steps: tuple[str, ...], answers: Mapping[str, str]) -> list[str]:
    """Return the steps in the order asked, with the follow-ups that the answers call for."""
    order = []
    for key in steps:
        if key not in rule.steps:  # a desk record follows the rules as they change
            continue
        order.append(key)
        if key in answers:
            order += walk(rule, _follow_ups(rule, key, answers[key]), answers)
    return order


def _follow_ups(rule: Rule, parent: str, answer: str) -> tuple[str, ...]:
    given = f"{parent}={answer}"
    return tuple(key for key, step in rule.steps.items() if step.enabled and step.follows == given)


def remaining(rule: Rule, record: Record, prompt: Prompt) -> list[str]:
    """Return the steps still to ask. A prompt that only its conditions can end keeps its last."""
    answers = answers_so_far(record, prompt)
    order = walk(rule, prompt.steps, answers)
    chosen = (rule.steps[key].options.get(answers.get(key, SKIPPED)) for key in order)
    is_finished = any(option.finish for option in chosen if option)
    unanswered = [key for key in order if key not in answers]
    if unanswered and not is_finished:
        return unanswered
    if rule.sticky:
        main_steps = [key for key in order if key in prompt.steps]
        return main_steps[-1:]
    return []


def choices(step: Step) -> list[str]:
    """Return the answers that a step allows, or none if its answer is typed freely."""
    if step.takes == AnswerKind.DONE:
        return [DONE]
    if step.takes == AnswerKind.YES_NO:
        return [YES, NO]
    if step.takes == AnswerKind.CHOICE:
        return list(step.options)
    return []


def understand(key: str, step: Step, typed: str, labels: Mapping[str, str] | None = None) -> str:
    """Return a typed answer as it is stored. Raises `Refused` if it does not answer the step.

    `labels` has each choice's label as it is shown, with its fields filled in.
    """
    word = typed.strip().casefold()
    if word in _TYPED_FOR_SKIP:
        return SKIPPED
    if step.takes == AnswerKind.NUMBER:
        if word in NUMBER_WORDS:
            return str(NUMBER_WORDS.index(word) + 1)
        if not (word.isascii() and word.isdecimal() and len(word) <= MOST_DIGITS):
            raise Refused(f"'{typed}' is not a number, which {key} needs. Type skip if unknown.")
        return str(int(word))
    options = choices(step)
    if not options:
        return _free_answer(key, step, typed.strip())
    chosen = _choice_named(step, word, labels or {})
    if chosen is None:
        chosen = _choice_implied(step, word)
    if chosen is None:
        raise Refused(f"'{typed}' does not answer {key}. Type {_as_shown(step, labels or {})}.")
    return chosen


def _as_shown(step: Step, labels: Mapping[str, str]) -> str:
    """Return the answers that a step allows, as the screen offers them."""
    if step.takes == AnswerKind.DONE:
        return "y when it is done"
    if step.takes == AnswerKind.YES_NO:
        return "y or n"
    shown = [labels.get(value) or option.label or value for value, option in step.options.items()]
    return ", ".join(f"{number} ({label})" for number, label in enumerate(shown, 1))


def _free_answer(key: str, step: Step, text: str) -> str:
    words = in_short(text)
    if words in NEGATIVES:
        return NO
    if words in AFFIRMATIVES:
        return YES
    if step.takes == AnswerKind.CONTACTS and is_reply(words):
        raise Refused(f"'{text}' is nobody to phone. Name who is wanted, or type no.")
    if words in ACKNOWLEDGEMENTS:
        raise Refused(f"'{text}' does not answer {key}. Type what was said, or skip.")
    return text


def _choice_named(step: Step, word: str, labels: Mapping[str, str]) -> str | None:
    """Return the choice that has this number, this name or this label."""
    options = choices(step)
    for number, option in enumerate(options, 1):
        if word == str(number):
            return option
    words = as_spoken(word)
    for option in options:
        if words == as_spoken(option):
            return option
    written = {value: option.label for value, option in step.options.items()}
    for option, label in [*labels.items(), *written.items()]:
        if label and as_label(word) == as_label(label):
            return option
    return None


def _choice_implied(step: Step, word: str) -> str | None:
    """Return the choice that these words begin, or that they mean."""
    if is_reply(word):
        return _choice_for_reply(step, in_short(word))
    options = choices(step)
    begun = [option for option in options if option.startswith(word)]
    if len(begun) == 1 and word != _HALF_A_NO:
        return begun[0]
    return choice_replied(word, options)


def _choice_for_reply(step: Step, reply: str) -> str | None:
    """Return the choice that a yes, a no or a "copy" stands for, and never one that it only begins.

    If none plainly does, `y` is the first choice, where that is the default or does nothing.
    """
    options = choices(step)
    if step.takes == AnswerKind.DONE and reply in NEGATIVES:
        return SKIPPED
    if meant := choice_replied(reply, options):
        return meant
    if reply in _TYPED_FOR_NO_ANSWER and NO_ANSWER_CHOICE in options:
        return NO_ANSWER_CHOICE
    first = options[0]
    if reply not in _TYPED_FOR_FIRST or first == NO_ANSWER_CHOICE:
        return None
    does_nothing = not step.run and not step.options[first].run
    return first if first == step.default or does_nothing else None
