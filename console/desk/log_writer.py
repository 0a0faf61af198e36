"""Keeps one position in step with the store and the clock. `Desk` adds the commands."""

import logging
import secrets
from collections.abc import Callable
from functools import partial
from itertools import count
from math import inf

from console.center import Center
from console.commands import CommandContext
from console.desk.result import Result
from console.desk.schedule import Notice, Schedule
from console.errors import Refused, StoreError
from console.language.lexicon import Lexicon
from console.log.replica import Replica, Savepoint
from console.log.store import Store
from console.model import events as ev
from console.model.record import Record
from console.model.state import State
from console.procedures.board import Board
from console.procedures.clocks import dues
from console.text import clean

Clock = Callable[[], float]
Decision = Callable[[CommandContext], None]
KEEP_CLOSED_S = 3600
SWEEP_EVERY_S = 300
RETRY_STORE_S = 2
RETYPED_WITHIN_S = 600  # the same line, this soon after a failed commit, is a retry
SAME_STEP_S = 10  # positions that report one jump of the clock do so within this time
log = logging.getLogger("toneout")
log.addHandler(logging.NullHandler())  # the program says where its log goes, if anywhere


class LogWriter:
    """Not thread-safe: call it from one thread."""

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
        self.check_clock: Callable[[], None] = lambda: None  # runs before the time is acted on
        self.replica = Replica(store)
        self._ahead: Savepoint | None = None  # prompts raised in memory, without the store
        self._unsure: dict[str, tuple[str, float]] = {}  # lines that may have been committed
        self._session, self._attempts = secrets.token_hex(8), count()
        self._swept = self._failed_at = -inf
        board = Board(self.state, center.roster, center.profile, center.zone)
        while entries := self.replica.catch_up():
            self._forget_old(entries[-1].entered - SWEEP_EVERY_S, partial(_may_ring, board))
        self.reconfigure(center)

    def reconfigure(self, center: Center) -> None:
        """Work with a changed roster or changed procedures. Open incidents keep their rules."""
        self.center = center
        self.board = Board(self.state, center.roster, center.profile, center.zone)
        self.lexicon, self.schedule = Lexicon(self.board), Schedule(self.board)
        self.revision += 1

    @property
    def state(self) -> State:
        return self.replica.state

    def now(self) -> float:
        return round(self.clock(), 3)

    def tick(self) -> list[Notice]:
        """Take in other positions' work, and raise whatever has fallen due."""
        self.check_clock()
        now = self.now()
        if self.store_fault and abs(now - self._failed_at) < RETRY_STORE_S:
            return self._advance_in_memory(now)
        try:
            if self.store_fault or self.store.changed():
                self._catch_up()
        except StoreError as error:
            return self._lose_store(error)
        if self.read_only:
            self.revision += bool(self.store_fault)
            self.store_fault = ""
        elif self.store_fault or self.schedule.next_wake() <= now:
            return self._write("", None).earlier
        if not self._ahead:
            self._sweep(now)
        return self._advance_in_memory(now)

    def act(self, line: str, decide: Decision) -> Result:
        """Store entries that no person typed, such as a page's delivery. They cannot be undone."""
        return self._write(line, decide, typed=False)

    def clock_stepped(self, by_s: float) -> None:
        """The machine's clock has jumped. Move every open record with it, once for all."""

        def shift(context: CommandContext) -> None:
            # An open record with no clock running may yet start one from an earlier moment.
            live = self.state.records.values()
            for record in [r for r in live if r.closed is None or r.id in self.schedule.running]:
                steps = (e for e in record.entries if isinstance(e.event, ev.ClockStepped))
                last = max(steps, key=lambda entry: entry.seq, default=None)
                if last is None or abs(last.entered - context.now) >= SAME_STEP_S:
                    context.emit(record, ev.ClockStepped(round(by_s, 3)))

        self._write("the clock was changed", shift, typed=False, advance=False)

    def _context(self, now: float, line: str = "", typed: bool = False) -> CommandContext:
        who = (self.operator, self.position) if typed else ("", "")
        return CommandContext(
            self.replica, self.board, self.center, self.lexicon, now, now, *who, line
        )

    def _write(
        self, line: str, decide: Decision | None, *, typed: bool = True, advance: bool = True
    ) -> Result:
        """Under the store's lock: catch up, raise what is due, decide, and commit it all."""
        self.check_clock()
        if self.read_only:
            return Result(line, False, "This display is read-only.", self.now())
        token, tried = self._unsure.get(line, ("", -inf))
        point, token = None, token if self.now() - tried < RETYPED_WITHIN_S else ""
        try:
            with self.store.writing():
                self._catch_up()
                point, now = self.replica.savepoint(), self.now()
                earlier = self._advance(now) if advance else []
                if advance:
                    self._sweep(now)
                if decide is None or token in self.replica.tokens:
                    result = Result(line, True, "That had been stored after all.", now)
                else:
                    context = self._context(now, line, typed)
                    context.token = token = f"{self._session}-{next(self._attempts)}"
                    result = self._attempt(context, decide)
                self.replica.write()
        except BaseException as error:
            if point:
                self._take_back(point)
            if not isinstance(error, StoreError):
                raise
            if decide and typed and token:
                self._unsure[line] = token, self.now()
            earlier = self._lose_store(error)
            return Result(line, False, f"NOT STORED: {error}", self.now(), earlier=earlier)
        self.revision += bool(self.replica.unsaved or self.store_fault)
        self.replica.written()
        self.store_fault, result.earlier = "", earlier
        self._unsure.pop(line, None)
        return result

    def _attempt(self, context: CommandContext, decide: Decision) -> Result:
        point = self.replica.savepoint()
        try:
            decide(context)
            if context.batch:
                self.schedule.settle(context, list(context.touched))
                self._start_routine(context.now)
        except Refused as refusal:
            self._take_back(point)
            return Result.refusal(context.line, refusal, context.now)
        return Result.of(context, self.schedule.drain())

    def _start_routine(self, now: float) -> None:
        """Daily rules run from one standing desk record."""
        if "routine" not in self.board.profile.by_anchor:
            return
        if not any(r.holds("routine") and r.closed is None for r in self.state.records.values()):
            context = self._context(now)
            context.mark(context.desk_record("Daily routine"), "routine")
            self.schedule.settle(context, list(context.touched))

    def _advance(self, now: float) -> list[Notice]:
        """Raise what is due, in order, each at its own due time."""
        while (at := self.schedule.next_wake()) <= now:
            self.schedule.settle(self._context(at), self.schedule.waking(at))
        return self.schedule.drain()

    def _advance_in_memory(self, now: float) -> list[Notice]:
        """Keep the clocks running without the store. It is done again when the store is back."""
        if self.schedule.next_wake() > now:
            return []
        self._ahead = self._ahead or self.replica.savepoint()
        self.revision += 1
        return self._advance(now)

    def _lose_store(self, error: StoreError) -> list[Notice]:
        if self.store_fault != str(error):
            log.error("The store failed: %s", error)
            self.revision += 1
        self.store_fault, self._failed_at = str(error), self.now()
        return self._advance_in_memory(self._failed_at)

    def _take_back(self, point: Savepoint) -> None:
        self.schedule.drain()
        if touched := self.replica.take_back(point):
            self.board.refresh_fleet()
            self.schedule.review(touched)

    def _catch_up(self) -> None:
        if self._ahead:
            self._take_back(self._ahead)
            self._ahead = None
            self.revision += 1
        before, changed = self.state.seq, set()
        try:
            while entries := self.replica.catch_up():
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
        """On a fixed grid, so that every position lets go of the same records."""
        if (mark := now - now % SWEEP_EVERY_S) != self._swept:
            self._swept = mark
            self._forget_old(mark, self.schedule.may_ring)

    def _forget_old(self, now: float, busy: Callable[[Record], bool]) -> None:
        """Live state holds only what is open. The rest stays in the store."""
        for record in list(self.state.records.values()):
            if record.closed is not None and record.entries[-1].entered < now - KEEP_CLOSED_S:
                waiting = record.prompts or any(task.open for task in record.tasks.values())
                if not waiting and not busy(record):
                    self.state.forget(record.id)


def _may_ring(board: Board, record: Record) -> bool:
    """As `Schedule.may_ring`, before there is a schedule."""
    try:
        return any(dues(board, record))
    except Exception:
        return True  # kept, for the schedule to report
