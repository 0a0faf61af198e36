"""The desk of an exercise, and the people who work at it."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace

from console.center import Center
from console.desk.desk import Desk, Guard
from console.desk.result import Result
from console.errors import Refused
from console.exercise.clock import ExerciseClock
from console.exercise.moves import ExerciseMove, ExerciseMoveKind
from console.exercise.seats import Seat, SeatRole, is_trainee_position
from console.language.command import Command
from console.log.store import Store
from console.model.actor import Actor, Role
from console.model.events import Entry
from console.pages.lookup import only_reads

PARTNER = Actor(operator="D2", position="desk 2")  # the simulated second position


def trainee_actor(name: str) -> Actor:
    """Return the actor for a trainee who works alone."""
    return Seat(SeatRole.SOLO, name).actor


def is_by_trainee(entry: Entry) -> bool:
    """Return whether an entry came from a trainee, and not the partner, a crew or the desk."""
    return is_trainee_position(entry.position)


class ExerciseDesk(Desk):
    """An ordinary desk that reports each of the trainee's commands, and labels every page."""

    def __init__(
        self,
        center: Center,
        store: Store,
        clock: ExerciseClock,
        *,
        trainee: Actor,
        on_move: Callable[[ExerciseMove], None],
    ) -> None:
        # Without its settings the center has no pager or feed that anything could reach.
        cut_off = replace(center, settings={}, pagers=(), folder=None)
        super().__init__(cut_off, store, lambda: clock.now)
        self.trainee = trainee
        self.is_closed = False  # the debrief has been shown, so nothing more may be entered
        self._on_move = on_move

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
        """Carry out a typed line, and report it as a move if it is the trainee's."""
        if refusal := self._refusal_by(guard, line):
            return refusal
        result = super().submit(
            line, actor, selected=selected, prompt=prompt, begun=begun, ask_first=ask_first
        )
        if result.needs_confirmation:
            return result  # it becomes a move when it is confirmed
        move = ExerciseMove(
            at=self.now(),
            kind=ExerciseMoveKind.TYPED,
            text=line,
            selected=selected,
            prompt=prompt,
            begun=begun,
        )
        self._after_command(move, actor, result)
        return result

    def perform(
        self,
        command: Command,
        actor: Actor,
        *,
        selected: int | None = None,
        guard: Guard | None = None,
    ) -> Result:
        """Carry out a ready-made command, and report it as a move if it is the trainee's."""
        if refusal := self._refusal_by(guard, command.line):
            return refusal
        move = ExerciseMove(
            at=self.now(),
            kind=ExerciseMoveKind.TYPED,
            text=command.line,
            selected=selected,
            command=copy(command),  # as given, since a handler may change it
        )
        result = super().perform(command, actor, selected=selected)
        self._after_command(move, actor, result)
        return result

    def note_crew_command(self, command: Command, actor: Actor) -> None:
        """Report as a move a command that the crew page has stored."""
        kind = ExerciseMoveKind.CREW
        self._on_move(ExerciseMove(self.now(), kind, command.line, command=command, actor=actor))

    def _refusal_by(self, guard: Guard | None, line: str) -> Result | None:
        """Return a closed desk's refusal, or a guard's. It is no move, and is not played again."""
        try:
            if self.is_closed and not only_reads(line):
                raise Refused("The exercise is over, so nothing more can be entered.")
            if guard:
                guard()
        except Refused as refusal:
            return Result.refusal(line, refusal, self.now())
        return None

    def _after_command(self, move: ExerciseMove, actor: Actor, result: Result) -> None:
        if result.page:
            result.page.title = f"EXERCISE: {result.page.title}"
            return
        if actor.position == SeatRole.SOLO:
            self.trainee = result.signed_in or actor
        elif actor.role is Role.CREW:
            move.kind = ExerciseMoveKind.CREW
            move.actor = actor
        elif is_trainee_position(actor.position):
            move.actor = actor
        else:
            return
        if not result.ok:
            move.refusal = result.message
        self._on_move(move)
