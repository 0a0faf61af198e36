"""Finding the open prompt that a command means."""

from dataclasses import dataclass

from console.commands.context import CommandContext
from console.errors import Refused
from console.language.command import Command
from console.model.record import Prompt, Record
from console.procedures.board import Board
from console.procedures.clocks import Due, dues
from console.procedures.profile import Rule

_MOST_PROMPTS_LISTED = 5


@dataclass(frozen=True, slots=True)
class OpenPrompt:
    """A prompt, with the record that it is on."""

    record: Record
    prompt: Prompt

    @property
    def units(self) -> list[str]:
        """The units that it asks about. If it names none, those are all the record's units."""
        return self.prompt.units or list(self.record.units)

    def rule(self, board: Board) -> Rule:
        """Return the rule that raised it."""
        return board.profile_of(self.record).rules[self.prompt.rule]

    def due(self, board: Board) -> Due | None:
        """Return the clock that it stands for, or None if that clock no longer runs."""
        running, _ = dues(board, self.record)
        for due in running:
            if due.key in self.prompt.keys:
                return due
        return None


def prompt_with_id(context: CommandContext, prompt_id: float | None) -> OpenPrompt:
    """Return the open prompt with this ID, or refuse."""
    for opened in _oldest_first(context):
        if opened.prompt.id == prompt_id:
            return opened
    raise Refused("That prompt is no longer open: it was answered, or is no longer due.")


def prompts_meant(context: CommandContext, command: Command) -> list[OpenPrompt]:
    """Return the prompt of the command's kind, incident and unit, or refuse if that is unclear.

    There are several only when their rules ask them as a group.
    """
    all_open = _oldest_first(context)
    fitting = [opened for opened in all_open if _fits(opened, command)]
    if not fitting:
        raise Refused(f"No such {command.word} prompt is open. Open now: {_listed(all_open)}.")
    incidents = {opened.record.id for opened in fitting if opened.record.is_incident}
    if len(incidents) > 1:
        raise Refused(f"Several are open. Name the incident: {fitting[0].record.label}, for one.")
    if all(opened.rule(context.board).group for opened in fitting):
        return fitting
    questions = {(opened.prompt.kind, *opened.prompt.units) for opened in fitting}
    if len(questions) > 1:
        raise Refused("Several are open. Name the kind and the unit.")
    return fitting[:1]


def _oldest_first(context: CommandContext) -> list[OpenPrompt]:
    all_open = [
        OpenPrompt(record, prompt)
        for record in context.board.state.records.values()
        for prompt in record.prompts.values()
    ]
    return sorted(all_open, key=lambda opened: opened.prompt.id)


def _fits(opened: OpenPrompt, command: Command) -> bool:
    return (
        command.word in ("", opened.prompt.kind)
        and command.incident in (None, opened.record.id)
        and set(command.units) <= set(opened.units)
    )


def _listed(prompts: list[OpenPrompt]) -> str:
    shown = prompts[:_MOST_PROMPTS_LISTED]
    return ", ".join(f"{opened.prompt.kind} {opened.record.label}" for opened in shown) or "none"
