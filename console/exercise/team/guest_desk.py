"""A guest's desk: it looks things up in its own copy of the log, and the host does the rest."""

from collections.abc import Callable
from dataclasses import replace

from console.center import Center
from console.desk.desk import Desk, Guard
from console.desk.log_writer import Clock, Decision
from console.desk.result import Result
from console.desk.schedule import PromptChange
from console.exercise.moves import ExerciseMove, ExerciseMoveKind
from console.language.command import Command
from console.log.memory_store import MemoryStore
from console.model.actor import Actor
from console.pages.lookup import only_reads

# Given a move, whether to ask first about a drastic line, and a guard, returns the host's result.
MoveSender = Callable[[ExerciseMove, bool, Guard | None], Result]


class GuestDesk(Desk):
    """It never writes to its store, which holds only the rows that the host has sent."""

    def __init__(self, center: Center, store: MemoryStore, clock: Clock, send: MoveSender) -> None:
        super().__init__(replace(center, settings={}, folder=None), store, clock)
        self._send = send

    def tick(self) -> list[PromptChange]:
        """Take in the rows that have come. Only the host raises what falls due."""
        self.writer.follow_store()
        return []

    def submit(
        self,
        line: str,
        actor: Actor,
        *,
        selected: int | None = None,
        prompt: int | None = None,
        begun: float | None = None,
        ask_first: bool = False,
        guard: Guard | None = None,
    ) -> Result:
        """Answer a line that only looks, and have the host carry out any other."""
        if only_reads(line):
            result = super().submit(line, actor, selected=selected)
            if result.page:
                result.page.title = f"EXERCISE: {result.page.title}"
            return result
        kind = ExerciseMoveKind.TYPED
        move = ExerciseMove(self.now(), kind, line, selected, begun, prompt=prompt, actor=actor)
        return self._send(move, ask_first, guard)

    def perform(
        self,
        command: Command,
        actor: Actor,
        *,
        selected: int | None = None,
        guard: Guard | None = None,
    ) -> Result:
        """Have the host carry out a ready-made command."""
        kind = ExerciseMoveKind.TYPED
        move = ExerciseMove(self.now(), kind, command.line, selected, command=command, actor=actor)
        return self._send(move, False, guard)

    def act(self, description: str, decision: Decision) -> Result:
        """Refuse, since a decision cannot be sent."""
        return Result(description, ok=False, message="Only the host can do that.", at=self.now())
