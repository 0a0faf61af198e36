"""Which steps a prompt asks, and what counts as an answer."""

from console.errors import Refused
from console.model.record import Prompt, Record
from console.procedures.conditions import Case, holds
from console.procedures.profile import Rule, Step
from console.text import did_you_mean

SKIPPED = ""
_YES, _NO = ("y", "yes"), ("n", "no", "none")


def steps_for(name: str, rule: Rule, case: Case, missed: int = 0) -> tuple[str, ...]:
    """The steps of the next checklist, and of any missed since, each once."""
    first = case.record.rounds.get(name, 0) + 1
    return tuple(
        key
        for key, step in rule.steps.items()
        if step.enabled
        and not step.follows
        and (step.round is None or first <= step.round <= first + missed)
        and holds(step.when, case)
    )


def answers_so_far(record: Record, prompt: Prompt) -> dict[str, str]:
    return record.step_answers.get(next(iter(prompt.keys)), {})


def walk(rule: Rule, steps: tuple[str, ...], answers: dict[str, str]) -> list[str]:
    """The steps in the order asked, with the follow-ups that the answers call for."""
    order = []
    for key in filter(rule.steps.__contains__, steps):  # a desk record follows changed rules
        order.append(key)
        if key in answers:
            asked = f"{key}={answers[key]}"
            follow = (k for k, step in rule.steps.items() if step.enabled and step.follows == asked)
            order += walk(rule, tuple(follow), answers)
    return order


def remaining(rule: Rule, record: Record, prompt: Prompt) -> list[str]:
    """The steps still to ask. A prompt that only its conditions can end keeps its last step."""
    answers = answers_so_far(record, prompt)
    order = walk(rule, prompt.steps, answers)
    taken = (rule.steps[key].options.get(answers.get(key, "")) for key in order)
    finished = any(option and option.finish for option in taken)
    left = [] if finished else [key for key in order if key not in answers]
    main = [key for key in order if key in prompt.steps]
    return left or (main[-1:] if rule.sticky else [])


def choices(step: Step) -> list[str]:
    fixed = {"done": ["done"], "yes-no": ["yes", "no"], "choice": list(step.options)}
    return fixed.get(step.takes, [])


def understand(key: str, step: Step, typed: str) -> str:
    """The answer as it is stored. Takes a choice's number, its start, or y for the first."""
    word, options = typed.strip().casefold(), choices(step)
    if word in ("", "skip"):
        return SKIPPED
    if step.takes == "number":
        if not (word.isascii() and word.isdecimal() and len(word) < 10):
            raise Refused(f"'{typed}' is not a number, which {key} needs. Type skip if unknown.")
        return str(int(word))
    if not options:
        return "no" if word in _NO else "yes" if word in _YES else typed.strip()
    numbered = {str(place): option for place, option in enumerate(options, 1)}
    if word in options or word in numbered:
        return numbered.get(word, word)
    if word in _YES or (step.takes == "done" and word == "ok"):
        return options[0]
    if word in _NO and step.takes == "done":
        return SKIPPED
    begun = [option for option in options if option.startswith(word)]
    if len(begun) == 1:
        return begun[0]
    raise Refused(f"'{typed}' does not answer {key}.{did_you_mean(word, options)}")
