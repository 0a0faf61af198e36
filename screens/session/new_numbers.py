"""Keeps the operator's place when the store returns, and calls and prompts get real numbers."""

from dataclasses import dataclass, replace

from console.model.provisional import is_provisional
from screens.session.board_view import BoardView
from screens.session.command_line import CommandLine
from screens.session.prompt_queue import PromptQueue
from screens.session.selection import Selection
from screens.session.sight import AskedPrompt, Sight


@dataclass(kw_only=True)
class NewNumbers:
    """The selection, the open prompt and a half-typed line go on meaning what they meant."""

    board: BoardView
    selection: Selection
    queue: PromptQueue
    line: CommandLine
    _followed: object = None

    def follow(self) -> None:
        """Take up the new numbers, once for each return. The board must be up to date."""
        new_ids = self.board.desk.writer.new_prompt_ids
        if new_ids is self._followed:
            return
        self._followed = new_ids
        if self.selection.number in self.board.desk.state.became:
            self.selection.restore(self._call(self.selection.number))
        self.queue.renumber(new_ids, self.board.prompts)
        if self.line.sight:
            self.line.sight = self._renumbered(self.line.sight, new_ids)

    def _call(self, number: int | None) -> int | None:
        return self.board.desk.state.became.get(number or 0, number)

    def _renumbered(self, sight: Sight, new_ids: dict[int, int]) -> Sight:
        selected = self._call(sight.selected)
        asked = sight.asked
        if asked is None or not is_provisional(asked.prompt.id):
            return replace(sight, selected=selected)
        for prompt in self.board.prompts:
            if prompt.id == new_ids.get(asked.prompt.id):
                question = replace(asked.question, prompt=prompt.id, record=prompt.record)
                return replace(sight, selected=selected, asked=AskedPrompt(question, prompt))
        # The prompt has gone, so the line must not fall back on another call than the prompt's.
        is_in_doubt = self._call(asked.prompt.incident) not in (None, selected)
        return replace(sight, selected=None if is_in_doubt else selected)
