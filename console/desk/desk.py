"""The one write path: parse, decide against the current state, store, and only then report."""

from collections.abc import Callable
from math import inf

from console.commands import HANDLERS, CommandContext
from console.commands.cautions import flag_cautions
from console.desk.log_writer import LogWriter
from console.desk.result import Result
from console.errors import Refused, StoreError
from console.language.command import Command
from console.language.completion import Completion, complete
from console.language.parser import parse
from console.language.verbs import VERBS
from console.model import events as ev
from console.model.record import Record
from console.pages.lookup import only_reads, show
from console.procedures.prompts import PromptView, Timer
from console.text import clean


class Desk(LogWriter):
    """One position's desk. Keys, modals, scripts, replays and simulated crews all act here."""

    # Looking

    def prompts(self) -> list[PromptView]:
        """The open prompts, most urgent first."""
        return self.schedule.views(self.now())

    def timers(self) -> list[Timer]:
        """The clocks that have yet to fall due, soonest first."""
        return self.schedule.timers()

    def next_deadline(self) -> float | None:
        wake = self.schedule.next_wake()
        return None if wake == inf else wake

    def record(self, number: int) -> Record | None:
        """Any incident, from the board or from history."""
        return self.replica.record(number) if number else None

    def complete(self, line: str) -> Completion:
        return complete(line, self.lexicon, self.center.places.complete)

    def preview(self, line: str, selected: int | None = None) -> Result:
        """What a line would do, found by deciding it and taking it back."""
        context, point = self._context(self.now(), line, typed=True), self.replica.savepoint()
        try:
            command = parse(line, self.lexicon, context.now)
            if command.verb not in HANDLERS:
                return Result(line, True, f"{VERBS[command.verb].help}.", context.now, command.verb)
            self._decide(context, command, selected)
            return Result.of(context, [])
        except (Refused, StoreError) as error:
            return Result.refusal(line, error, context.now)
        finally:
            self._take_back(point)

    def rehearsal(self) -> "Desk":
        """A copy of this desk, in memory, on which anything can be tried."""
        return Desk(self.center, self.replica.copy_in_memory(), self.clock)

    # Acting

    def submit(self, line: str, selected: int | None = None, begun: float | None = None) -> Result:
        """Carry out a typed line. `begun` is its first keystroke: a call is received then."""

        def understood(now: float) -> Command:
            command = parse(line, self.lexicon, now)
            if command.verb == "new" and command.at is None and begun is not None:
                command.at, command.anyway = min(now, round(begun, 3)), True
            return command

        return self._carry_out(clean(line), understood, selected)

    def perform(self, command: Command, selected: int | None = None) -> Result:
        """Carry out a command that needs no parsing."""
        return self._carry_out(command.line or command.verb, lambda _: command, selected)

    def answer(self, prompt: int, step: str, text: str) -> Result:
        """Answer one step of an open prompt. With no step, acknowledge a prompt that has none."""
        options = {step: clean(text).strip()} if step else {}
        line = f"step {prompt} {step}={options[step]}" if step else f"step {prompt}"
        return self.perform(Command("step", line, number=prompt, options=options))

    def _carry_out(
        self, line: str, read: Callable[[float], Command], selected: int | None
    ) -> Result:
        if only_reads(line):
            earlier, now = self.tick(), self.now()
            try:
                result = show(self, read(now), selected)
            except (Refused, StoreError) as error:
                result = Result.refusal(line, error, now)
            result.earlier = earlier
            return result
        result = self._write(
            line, lambda context: self._decide(context, read(context.now), selected)
        )
        if result.verb == "signin" and (found := self.state.latest(ev.SignedIn, self.position)):
            self.operator = found[0].operator
        return result

    def _decide(self, context: CommandContext, command: Command, selected: int | None) -> None:
        context.verb, context.selected = command.verb, selected
        if command.at is not None:
            context.at = command.at
            late = context.now - command.at > self.board.profile.policy.late_entry_limit
            if late and not command.anyway and command.verb not in ("mayday", "button"):
                raise Refused(
                    f"That is {self.board.local(command.at):%A at %H:%M}, long ago. "
                    "A time cannot be in the future. Add `anyway` if it is right.",
                    f"{command.line} anyway",
                )
        HANDLERS[command.verb](context, command)
        if command.via and context.focus:  # otherwise the log's copy of the line is its record
            context.mark(context.record(context.focus), "reported-by", command.via)
        if self.board.profile.cautions:
            flag_cautions(context, command)
