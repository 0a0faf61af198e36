"""Telling an answer to a prompt from a command, and saying what the answer means."""

from console.desk.desk import Desk
from console.errors import Refused
from console.language.command import Command
from console.language.outcomes import outcome_in
from console.language.parser import parse
from console.language.suggestions import mistyped_unit
from console.language.verbs import verb_of
from console.language.words import after_words, first_word
from console.procedures.checklists import DONE, understand
from console.procedures.profile_enums import AnswerKind, Urgency
from console.procedures.prompts import PromptView, StepView
from console.procedures.radio_english import (
    ACKNOWLEDGEMENTS,
    AFFIRMATIVES,
    ALL_RIGHT,
    NEGATIVES,
    as_label,
    in_short,
    is_reply,
)
from screens.session.emergency_form import has_form
from screens.session.other_traffic import (
    CLOSES_THE_CALL,
    ENDS_THE_EMERGENCY,
    is_other_traffic,
    verbs_run_by,
)

AS_ANSWER = "="  # starts an answer that would otherwise be taken for a command
_SEEN = {"1", DONE} | AFFIRMATIVES | ACKNOWLEDGEMENTS | ALL_RIGHT
_WAYS_TO_ANSWER = {
    AnswerKind.DONE: "y when it is done",
    AnswerKind.YES_NO: "y or n",
    AnswerKind.CONTACTS: "numbers or names, or n",
    AnswerKind.NUMBER: "a number, or skip",
}
# Commands that free words can look like: `Mark Smith`, `send RIT`, `working on the roof`.
_EVERYDAY_VERBS = frozenset(
    {"send", "mark", "find", "sector", "working", "cover", "page", "patch", "caller", "wait"}
)
# First words that start a sentence as often as they start a command.
_EVERYDAY_WORDS = frozenset(
    {"a", "d", "f", "h", "o", "r", "t", "w", "st", "move", "close", "staged", "release"}
    | {"replace", "swap", "take", "board", "alarm", "mode", "tried", "reached", "step"}
    | {"type", "history", "notice", "activity"}
)


def understood_verb(desk: Desk, line: str) -> str:
    """Return the verb of a line that is a whole command or radio message, or else nothing."""
    try:
        return parse(line, desk.lexicon, desk.now()).verb
    except Refused:
        return ""


def takes_free_words(prompt: PromptView) -> bool:
    """Return whether any words at all could answer the prompt as it stands."""
    step = prompt.current
    return has_form(prompt) or (step is not None and step.takes == AnswerKind.TEXT)


def is_command(desk: Desk, prompt: PromptView, line: str) -> bool:
    """Return whether a line typed under a prompt is a command, and so cannot be its answer."""
    if line.startswith(AS_ANSWER) or is_reply(line) or _is_label(prompt, line):
        return False
    if is_other_traffic(desk, prompt, line):
        return True
    try:
        command = parse(line, desk.lexicon, desk.now())
    except Refused as refusal:
        return _is_failed_command(desk, prompt, line, refusal)
    if not takes_free_words(prompt):
        return command.verb != "wait"
    if command.verb == "note" and command.by_radio:
        return False
    return prompt.urgency != Urgency.EMERGENCY or not _could_be_free_words(command)


def _is_label(prompt: PromptView, line: str) -> bool:
    """Return whether a line is exactly one of the choices on screen."""
    words = as_label(line)
    steps = [step for step in prompt.steps if step is prompt.current or has_form(prompt)]
    choices = [choice for step in steps for choice in step.options]
    return any(words in (as_label(value), as_label(label)) for value, label in choices)


def _is_failed_command(desk: Desk, prompt: PromptView, line: str, refusal: Refused) -> bool:
    """Return whether a line that is no whole command was still meant as one."""
    verb = verb_of(line)
    if not takes_free_words(prompt):
        return verb is not None
    if verb is None:
        has_unknown_unit = refusal.fix and mistyped_unit(line, desk.lexicon) and after_words(line)
        return first_word(refusal.fix) == "new" or bool(has_unknown_unit)
    if verb.name in _EVERYDAY_VERBS or first_word(line) in _EVERYDAY_WORDS:
        rest = after_words(line)
        return rest.startswith("#") or bool(mistyped_unit(rest, desk.lexicon))
    return True


def _could_be_free_words(command: Command) -> bool:
    names_something = command.units or command.speakers or command.incident is not None
    is_everyday = command.verb in _EVERYDAY_VERBS or first_word(command.line) == "address"
    return is_everyday and not names_something


def answer_in(line: str) -> str:
    """Return a line's answer, without the sign that marks it as one."""
    return line.removeprefix(AS_ANSWER).strip()


def meaning(desk: Desk, prompt: PromptView, step: StepView | None, text: str) -> str:
    """Return an answer in the step's own words. Raises `Refused` if it is not one."""
    if step is None:
        if in_short(text) not in _SEEN:
            raise Refused(f"'{text[:40]}' is not a command. Type y to acknowledge the prompt.")
        return "Seen"
    if not text:
        raise Refused("Type the answer after the = sign.")
    rule = desk.board.profile_of(desk.state.records[prompt.record]).rules[prompt.rule]
    _check_ending(verbs_run_by(desk, prompt, step), text)
    labels = dict(step.options)
    value = understand(step.key, rule.steps[step.key], text, labels)
    if step.takes == AnswerKind.CONTACTS:
        names = {str(number): contact.name for number, contact in enumerate(step.contacts, 1)}
        value = ", ".join(names.get(word, word) for word in value.replace(",", " ").split())
    return labels.get(value, value) or "Skip this step"


def _check_ending(verbs: set[str], text: str) -> None:
    """Refuse words that would end a call or an emergency without saying how it ended."""
    ends_something = bool(verbs & {CLOSES_THE_CALL, ENDS_THE_EMERGENCY})
    if ends_something and is_reply(text) and in_short(text) not in NEGATIVES:  # a no ends nothing
        raise Refused(f"'{text}' does not say how it ended. Type what happened.")
    if ENDS_THE_EMERGENCY in verbs:
        outcome_in(text)


def how_to_answer(step: StepView | None) -> str:
    """Return what to type at a step, in words that follow "Type"."""
    if step is None:
        return _WAYS_TO_ANSWER[AnswerKind.DONE]
    if step.takes == AnswerKind.CHOICE:
        return f"1 to {len(step.options)}"
    return _WAYS_TO_ANSWER.get(step.takes, "the answer, or skip")
