"""What Enter does with a line: one decision, for the hint and for the key itself."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from console.desk.desk import Desk
from console.errors import Refused
from console.language.completion import Completion
from console.language.parser import parse, verb_of
from console.procedures.checklists import understand
from console.procedures.prompts import PromptView
from screens.session.actions import ACTIONS, typed_action

if TYPE_CHECKING:
    from screens.session.session import Session

AS_ANSWER = "="  # starts an answer that would otherwise be taken for a command
SHORTEST_NEW_COMMAND = 4
Intent = Literal["nothing", "action", "command", "answer", "too-early"]


@dataclass(slots=True)
class Hint:
    """The line under the input."""

    lead: str = ""
    text: str = ""
    tone: str = "faint"
    completion: Completion = field(default_factory=lambda: Completion(0))


def understood(desk: Desk, line: str) -> str:
    """The verb of a line that is a whole command or radio message, or else nothing."""
    try:
        return parse(line, desk.lexicon, desk.now()).verb
    except Refused:
        return ""


def intent_of(position: "Session", line: str) -> Intent:
    if not line:
        return "nothing"
    if typed_action(line):
        return "action"
    prompt = position.queue.shown
    if prompt is None or _is_command(position.desk, prompt, line):
        return "command"
    return "answer" if position.begun_under == position.queue.question else "too-early"


def _is_command(desk: Desk, prompt: PromptView, line: str) -> bool:
    if line.startswith(AS_ANSWER):
        return False
    verb, step = understood(desk, line), prompt.current
    options = [value for value, _ in step.options] if step else ["done"]
    if line.casefold() in options or (line.casefold() == "ok" and options == ["done"]):
        return verb not in ("", "wait")  # `ok` or `replace` alone can only be the option
    return bool(verb or verb_of(line))


def typed_past_refusal(position: "Session") -> str:
    """A whole command that follows a refused line, by someone who never looked up.

    Never an answer or a short word, which may as well be the end of the refused line.
    """
    desk, refused, line = position.desk, position.echo.refused, position.line.text
    rest = line.removeprefix(refused)
    if rest == line or len(rest) < SHORTEST_NEW_COMMAND or rest[0] == " " or not verb_of(rest):
        return ""
    whole, alone = (
        desk.preview(text, position.actor, selected=position.selected).ok for text in (line, rest)
    )
    return rest if alone and not whole else ""


def answer_in(line: str) -> str:
    return line.removeprefix(AS_ANSWER).strip()


def meaning(desk: Desk, prompt: PromptView, text: str) -> str:
    """An answer in the step's own words. Raises `Refused` if it is not one."""
    step = prompt.current
    if step is None:
        if text.casefold() not in ("1", "y", "yes", "ok", "done"):
            raise Refused(f"'{text[:40]}' is not a command. Type y to acknowledge the prompt.")
        return "Seen"
    if not text:
        raise Refused("Type the answer after the = sign.")
    rule = desk.board.profile_of(desk.state.records[prompt.record]).rules[prompt.rule]
    value = understand(step.key, rule.steps[step.key], text)
    if step.takes == "contacts":
        names = {str(number): contact.name for number, contact in enumerate(step.contacts, 1)}
        value = ", ".join(names.get(w, w) for w in value.replace(",", " ").split())
    return dict(step.options).get(value, value) or "Skip this step"


def how_to_answer(prompt: PromptView) -> str:
    step = prompt.current
    if step is None or step.takes == "done":
        return "y when it is done"
    if step.takes == "yes-no":
        return "y or n"
    if step.takes == "choice":
        return f"1 to {len(step.options)}"
    ways = {"contacts": "numbers or names, or n", "number": "a number, or skip"}
    return ways.get(step.takes, "the answer, or skip")


def complete(position: "Session", line: str) -> Completion:
    found = position.desk.complete(line)
    if not line or " " in line:
        return found
    words = [*ACTIONS, *(control.command.split()[0] for control in position.controls)]
    ours = [word for word in words if word.startswith(line.casefold())]
    return Completion(0, tuple(dict.fromkeys([*found.choices, *ours])))


def hint_for(position: "Session") -> Hint:
    line, prompt, desk = position.line.text.strip(), position.queue.shown, position.desk
    word = line.partition(" ")[0].casefold()
    if control := next((c for c in position.controls if c.command.split()[0] == word), None):
        return Hint("Enter", control.help, "")
    if rest := typed_past_refusal(position):
        return Hint("Enter", f"{rest} (the refused line is set aside)", "good")
    intent = intent_of(position, line)
    if intent == "nothing":
        if prompt:
            return Hint("", f"Type {how_to_answer(prompt)}, then Enter. Commands still work.")
        return Hint()
    if intent == "too-early":
        return Hint("Not an answer", "The line was begun before this question appeared.", "warn")
    if intent == "answer" and prompt:
        try:
            return Hint("Enter answers", meaning(desk, prompt, answer_in(line)), "good")
        except Refused:
            text, tone = f"Type {how_to_answer(prompt)}, or a command.", "faint"
            return Hint("Not an answer", text, tone, complete(position, position.line.text))
    found = complete(position, position.line.text)
    lead = "Enter runs a command" if prompt else "Enter"
    if action := typed_action(line):
        return Hint(lead, action[0].help, "")
    result = desk.preview(line, position.actor, selected=position.selected)
    if result.ok:
        return Hint(lead, result.message, "good", found)
    if prompt and prompt.current and prompt.current.takes in ("text", "contacts"):
        return Hint(
            "A command", f"To answer with these words, start with {AS_ANSWER}", "warn", found
        )
    verb = verb_of(line)
    unfinished = found.choices or (verb and found.hint and position.line.text.endswith(" "))
    text = (f"{verb.synopsis}: {verb.help}" if verb else "") if unfinished else result.message
    return Hint("A command" if prompt else "", text, "faint" if unfinished else "warn", found)
