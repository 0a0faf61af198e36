"""Which steps a prompt asks, and what counts as an answer."""

from collections.abc import Mapping

from console.errors import Refused
from console.model.record import Prompt, Record
from console.procedures.conditions import Case, holds
from console.procedures.profile import Rule, Step
from console.procedures.profile_enums import AnswerKind
from console.text import did_you_mean

# Answers as they are stored.
SKIPPED = ""
DONE = "done"
YES = "yes"
NO = "no"

MOST_DIGITS = 9  # in an answer that is a number
_TYPED_FOR_SKIP = ("", "skip")
_TYPED_FOR_YES = ("y", "yes")
_TYPED_FOR_NO = ("n", "no", "none")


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
    )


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


def understand(key: str, step: Step, typed: str) -> str:
    """Return a typed answer as it is stored. Raises `Refused` if it does not answer the step."""
    word = typed.strip().casefold()
    if word in _TYPED_FOR_SKIP:
        return SKIPPED
    if step.takes == AnswerKind.NUMBER:
        if not (word.isascii() and word.isdecimal() and len(word) <= MOST_DIGITS):
            raise Refused(f"'{typed}' is not a number, which {key} needs. Type skip if unknown.")
        return str(int(word))
    options = choices(step)
    if not options:
        return _free_answer(typed.strip())
    chosen = _choice_meant(step, word)
    if chosen is None:
        raise Refused(f"'{typed}' does not answer {key}.{did_you_mean(word, options)}")
    return chosen


def _free_answer(text: str) -> str:
    if text.casefold() in _TYPED_FOR_NO:
        return NO
    if text.casefold() in _TYPED_FOR_YES:
        return YES
    return text


def _choice_meant(step: Step, word: str) -> str | None:
    """Return the choice that has this number, this name or this start. `y` means the first."""
    options = choices(step)
    by_number = {str(number): option for number, option in enumerate(options, 1)}
    if word in by_number:
        return by_number[word]
    if word in options:
        return word
    is_instruction = step.takes == AnswerKind.DONE
    if word in _TYPED_FOR_YES or (is_instruction and word == "ok"):
        return options[0]
    if is_instruction and word in _TYPED_FOR_NO:
        return SKIPPED
    begun = [option for option in options if option.startswith(word)]
    return begun[0] if len(begun) == 1 else None
