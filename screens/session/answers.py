"""Telling an answer to a prompt from a command, and saying what the answer means."""

from console.desk.desk import Desk
from console.errors import Refused
from console.language.parser import parse, verb_of
from console.procedures.checklists import understand
from console.procedures.prompts import PromptView

AS_ANSWER = "="  # starts an answer that would otherwise be taken for a command
_ACKNOWLEDGEMENTS = ("1", "y", "yes", "ok", "done")
_WAYS_TO_ANSWER = {
    "done": "y when it is done",
    "yes-no": "y or n",
    "contacts": "numbers or names, or n",
    "number": "a number, or skip",
}


def understood_verb(desk: Desk, line: str) -> str:
    """Return the verb of a line that is a whole command or radio message, or else nothing."""
    try:
        return parse(line, desk.lexicon, desk.now()).verb
    except Refused:
        return ""


def is_command(desk: Desk, prompt: PromptView, line: str) -> bool:
    """Return whether a line typed under a prompt is a command, and so cannot be its answer."""
    if line.startswith(AS_ANSWER):
        return False
    verb = understood_verb(desk, line)
    step = prompt.current
    options = [value for value, _ in step.options] if step else ["done"]
    if line.casefold() in options or (line.casefold() == "ok" and options == ["done"]):
        return verb not in ("", "wait")  # `ok` or `replace` alone can only be the option
    return bool(verb or verb_of(line))


def answer_in(line: str) -> str:
    """Return a line's answer, without the sign that marks it as one."""
    return line.removeprefix(AS_ANSWER).strip()


def meaning(desk: Desk, prompt: PromptView, text: str) -> str:
    """Return an answer in the step's own words. Raises `Refused` if it is not one."""
    step = prompt.current
    if step is None:
        if text.casefold() not in _ACKNOWLEDGEMENTS:
            raise Refused(f"'{text[:40]}' is not a command. Type y to acknowledge the prompt.")
        return "Seen"
    if not text:
        raise Refused("Type the answer after the = sign.")
    rule = desk.board.profile_of(desk.state.records[prompt.record]).rules[prompt.rule]
    value = understand(step.key, rule.steps[step.key], text)
    if step.takes == "contacts":
        names = {str(number): contact.name for number, contact in enumerate(step.contacts, 1)}
        value = ", ".join(names.get(word, word) for word in value.replace(",", " ").split())
    return dict(step.options).get(value, value) or "Skip this step"


def how_to_answer(prompt: PromptView) -> str:
    """Return what to type at the prompt's step, in words that follow "Type"."""
    step = prompt.current
    if step is None:
        return _WAYS_TO_ANSWER["done"]
    if step.takes == "choice":
        return f"1 to {len(step.options)}"
    return _WAYS_TO_ANSWER.get(step.takes, "the answer, or skip")
