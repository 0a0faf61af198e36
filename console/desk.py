"""The one write path: parse, decide against the current state, store, and only then report."""

import logging
import secrets
from collections.abc import Callable
from dataclasses import replace
from math import inf

from console.center import Center
from console.commands import HANDLERS, Turn
from console.commands.cautions import flag_cautions
from console.errors import Refused, StoreError
from console.language.command import Command
from console.language.completion import Completion, complete
from console.language.lexicon import Lexicon
from console.language.parser import parse
from console.language.verbs import VERBS
from console.ledger import Ledger, Savepoint
from console.log import Store
from console.model import events as ev
from console.model.record import Record
from console.model.state import State
from console.pages.lookup import only_reads, show
from console.procedures.board import Board
from console.procedures.prompts import PromptView, Timer
from console.result import Result
from console.schedule import Notice, Schedule
from console.text import clean

Clock = Callable[[], float]
KEEP_CLOSED_S = 3600
SWEEP_EVERY_S = 300
RETRY_STORE_S = 2
log = logging.getLogger("toneout")


class Desk:
    """One position's view of the board. Not thread-safe: call it from one thread."""

    def __init__(
        self,
        center: Center,
        store: Store,
        clock: Clock,
        *,
        operator: str = "",
        position: str = "desk",
        read_only: bool = False,
    ) -> None:
        self.store, self.clock, self.read_only = store, clock, read_only
        self.operator, self.position = clean(operator).upper(), clean(position) or "desk"
        self.store_fault = ""  # why the store cannot be reached; empty while it can
        self.revision = 0  # goes up whenever the board may look different
        self.ledger = Ledger(store)
        self._ahead: Savepoint | None = None  # prompts raised in memory, without the store
        self._unsure = ("", "")  # the line and token of a commit whose outcome is unknown
        self._swept = self._failed_at = -inf
        while entries := self.ledger.catch_up():
            self._forget_old(entries[-1].entered, busy=_may_ring)
        self.reconfigure(center)

    def reconfigure(self, center: Center) -> None:
        """Work with a changed roster or changed procedures. Open incidents keep their rules."""
        self.center = center
        self.board = Board(self.state, center.roster, center.profile, center.zone)
        self.lexicon, self.schedule = Lexicon(self.board), Schedule(self.board)
        self.revision += 1

    # Looking

    @property
    def state(self) -> State:
        return self.ledger.state

    def now(self) -> float:
        return round(self.clock(), 3)

    def prompts(self) -> list[PromptView]:
        return self.schedule.views(self.now())

    def timers(self) -> list[Timer]:
        return self.schedule.timers()

    def next_deadline(self) -> float | None:
        wake = self.schedule.next_wake()
        return None if wake == inf else wake

    def record(self, number: int) -> Record | None:
        """Any incident, from the board or from history."""
        return self.ledger.record(number) if number else None

    def complete(self, line: str) -> Completion:
        return complete(line, self.lexicon, self.center.places.complete)

    def preview(self, line: str, selected: int | None = None) -> Result:
        """What a line would do, found by deciding it and taking it back."""
        turn, point = self._turn(self.now(), line, selected), self.ledger.savepoint()
        try:
            command = parse(line, self.lexicon, turn.now)
            if command.verb not in HANDLERS:
                return Result(line, True, f"{VERBS[command.verb].help}.", turn.now, command.verb)
            self._decide(turn, command)
            return _done(turn, command.verb)
        except (Refused, StoreError) as error:
            return Result(line, False, str(error), turn.now, fix=getattr(error, "fix", ""))
        finally:
            self._take_back(point)

    def rehearsal(self) -> "Desk":
        """A copy of this desk, in memory, on which anything can be tried."""
        return Desk(self.center, self.ledger.copy_in_memory(), self.clock)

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

    def act(self, line: str, decide: Callable[[Turn], None]) -> Result:
        """Store entries that no person typed, such as a page's delivery. They cannot be undone."""

        def as_the_desk(turn: Turn) -> Result:
            turn.operator = turn.position = ""
            decide(turn)
            return _done(turn, "")

        return self._write(line, as_the_desk)

    def tick(self) -> list[Notice]:
        """Take in other positions' work, and raise whatever has fallen due."""
        now = self.now()
        if self.store_fault and abs(now - self._failed_at) < RETRY_STORE_S:
            return self._advance_in_memory(now)
        try:
            if self.store_fault or self.store.changed():
                self._catch_up()
            if self.read_only:
                self.store_fault = ""
                return self._advance_in_memory(now)
        except StoreError as error:
            return self._lose_store(error)
        if self.store_fault or self.schedule.next_wake() <= now:
            return self._write("", None).earlier
        self._sweep(now)
        return []

    def clock_stepped(self, by_s: float) -> None:
        """The machine's clock has jumped. Move every running clock with it, once for all."""

        def shift(turn: Turn) -> Result:
            for record in list(self.state.records.values()):
                steps = (e for e in record.entries if isinstance(e.event, ev.ClockStepped))
                shifted = any(abs(step.entered - turn.now) < 10 for step in steps)
                if record.id in self.schedule.running and not shifted:
                    turn.emit(record, ev.ClockStepped(round(by_s, 3)))
            return _done(turn, "")

        self._write("the clock was changed", shift, advance=False)

    def _carry_out(
        self, line: str, read: Callable[[float], Command], selected: int | None
    ) -> Result:
        if only_reads(line):
            earlier, now = self.tick(), self.now()
            try:
                return replace(show(self, read(now), selected), earlier=earlier)
            except (Refused, StoreError) as error:
                return Result(
                    line, False, str(error), now, fix=getattr(error, "fix", ""), earlier=earlier
                )

        def decide(turn: Turn) -> Result:
            turn.selected, command = selected, read(turn.now)
            self._decide(turn, command)
            return _done(turn, command.verb)

        result = self._write(line, decide)
        if (
            result.ok
            and result.verb == "signin"
            and (found := self.state.latest(ev.SignedIn, self.position))
        ):
            self.operator = found[0].operator
        return result

    def _decide(self, turn: Turn, command: Command) -> None:
        if command.at is not None:
            turn.at = command.at
            late = turn.now - command.at > self.board.profile.policy.late_entry_limit
            if late and not command.anyway and command.verb not in ("mayday", "button"):
                raise Refused(
                    f"That is {self.board.local(command.at):%A at %H:%M}, long ago. "
                    "A time cannot be in the future. Add `anyway` if it is right.",
                    f"{command.line} anyway",
                )
        HANDLERS[command.verb](turn, command)
        if self.board.profile.cautions:
            flag_cautions(turn, command)

    def _turn(self, now: float, line: str = "", selected: int | None = None) -> Turn:
        who = (self.operator, self.position) if line else ("", "")
        return Turn(
            self.ledger,
            self.board,
            self.center,
            self.lexicon,
            now,
            now,
            *who,
            line,
            selected=selected,
        )

    def _write(
        self, line: str, decide: Callable[[Turn], Result] | None, advance: bool = True
    ) -> Result:
        if self.read_only:
            return Result(line, False, "This display is read-only.", self.now())
        point, token = None, self._unsure[1] if line == self._unsure[0] else ""
        result = Result(line, True, "", self.now())
        try:
            with self.store.writing():
                self._catch_up()
                point, now = self.ledger.savepoint(), self.now()
                earlier = self._advance(now) if advance else []
                if token and token in self.ledger.tokens:
                    result.message = "That had been stored after all. It is not entered twice."
                elif decide:
                    token = secrets.token_hex(8)
                    result = self._attempt(replace(self._turn(now, line), token=token), decide)
                self.ledger.write()
        except BaseException as error:
            if point:
                self._take_back(point)
            if not isinstance(error, StoreError):
                raise
            self._unsure = (line, token) if decide and token else self._unsure
            message = f"NOT STORED: {error}"
            return Result(line, False, message, self.now(), earlier=self._lose_store(error))
        self.revision += bool(self.ledger.unsaved or self.store_fault)
        self.ledger.written()
        self.store_fault, result.earlier = "", earlier
        self._unsure = ("", "") if decide else self._unsure
        self._sweep(now)
        return result

    def _attempt(self, turn: Turn, decide: Callable[[Turn], Result]) -> Result:
        point = self.ledger.savepoint()
        try:
            result = decide(turn)
            if turn.batch:
                self.schedule.settle(turn, list(turn.touched))
                self._start_routine(turn.now)
        except Refused as refusal:
            self._take_back(point)
            return Result(turn.line, False, str(refusal), turn.now, fix=refusal.fix)
        result.message, result.notices = " ".join(turn.said), self._drain()
        return result

    def _start_routine(self, now: float) -> None:
        """Daily rules run from one standing desk record."""
        if "routine" in self.board.profile.by_anchor and not any(
            r.holds("routine") and r.closed is None for r in self.state.records.values()
        ):
            turn = self._turn(now)
            turn.mark(turn.desk_record("Daily routine"), "routine")
            self.schedule.settle(turn, list(turn.touched))

    def _advance(self, now: float) -> list[Notice]:
        """Raise what is due, in order, each at its own due time."""
        while (at := self.schedule.next_wake()) <= now:
            self.schedule.settle(self._turn(at), self.schedule.waking(at))
        return self._drain()

    def _advance_in_memory(self, now: float) -> list[Notice]:
        """Keep the clocks running without the store. It is done again when the store is back."""
        if self.schedule.next_wake() > now:
            return []
        self._ahead = self._ahead or self.ledger.savepoint()
        self.revision += 1
        return self._advance(now)

    def _lose_store(self, error: StoreError) -> list[Notice]:
        if self.store_fault != str(error):
            log.error("The store failed: %s", error)
            self.revision += 1
        self.store_fault, self._failed_at = str(error), self.now()
        return self._advance_in_memory(self._failed_at)

    def _drain(self) -> list[Notice]:
        notices, self.schedule.notices = self.schedule.notices, []
        return notices

    def _take_back(self, point: Savepoint) -> None:
        self.schedule.notices.clear()
        if touched := self.ledger.take_back(point):
            self.board.refresh_fleet()
            self.schedule.review(touched)

    def _catch_up(self) -> None:
        if self._ahead:
            self._take_back(self._ahead)
            self._ahead = None
            self.revision += 1
        before, changed = self.state.seq, set()
        try:
            while entries := self.ledger.catch_up():
                changed |= {entry.record for entry in entries}
        except StoreError:
            changed = set(self.state.records)
            raise
        finally:
            if self.state.seq != before:
                self.board.refresh_fleet()
                self.schedule.review(changed)
                self.revision += 1

    def _sweep(self, now: float) -> None:
        if abs(now - self._swept) >= SWEEP_EVERY_S:
            self._swept = now
            self._forget_old(now, busy=lambda record: record.id in self.schedule.running)

    def _forget_old(self, now: float, busy: Callable[[Record], bool]) -> None:
        """Live state holds only what is open. The rest stays in the store."""
        for record in list(self.state.records.values()):
            quiet = record.closed is not None and record.entries[-1].entered < now - KEEP_CLOSED_S
            waiting = record.prompts or any(task.open for task in record.tasks.values())
            if quiet and not waiting and not busy(record):
                self.state.forget(record.id)


def _may_ring(record: Record) -> bool:
    """Without the schedule to ask: could a closed record still have a timer running?"""
    return "reminder" in record.moments


def _done(turn: Turn, verb: str) -> Result:
    return Result(
        *(turn.line, True, " ".join(turn.said), turn.now, verb, turn.focus),
        suggestion=turn.suggestion,
        script=turn.script,
    )
