"""The transaction behind every change: catch up, raise what is due, decide, and commit."""

import logging
from collections.abc import Callable
from functools import partial
from math import inf

from console.center import Center
from console.commands import CommandContext
from console.desk.result import Result
from console.desk.schedule import PromptChange, Schedule
from console.desk.store_probe import StoreProbe
from console.desk.uncertain_commits import UncertainCommits
from console.errors import Refused, StoreError
from console.language.lexicon import Lexicon
from console.log.replica import Replica, Savepoint
from console.log.store import Store
from console.model.actor import THE_DESK, Actor
from console.model.facts import Fact
from console.model.record import Record
from console.model.state import State
from console.procedures.board import Board
from console.procedures.clocks import dues

Clock = Callable[[], float]
Decision = Callable[[CommandContext], None]

KEEP_CLOSED_S = 3600  # how long a closed record stays in the live state
SWEEP_EVERY_S = 300
BACKLOG_S = 3600  # timers that are later than this are raised a slice at a time
WAKES_PER_SLICE = 200  # so that no commit keeps the lock, or outlasts the server's patience
MILLISECONDS = 3  # decimal places in a stored time

log = logging.getLogger("toneout")
log.addHandler(logging.NullHandler())  # the program says where its log goes, if anywhere


class LogWriter:
    """Keeps one position's state in step with the store and the clock, and stores its decisions.

    While the store is lost it keeps the clocks running, and refuses every command.
    It knows nothing of typed lines. It is not thread-safe: call it from one thread at a time.
    """

    wants_advice = True  # false if nobody reads its echoes

    def __init__(self, center: Center, store: Store, clock: Clock, *, read_only: bool) -> None:
        self.store = store
        self.clock = clock
        self.read_only = read_only  # it follows the store, and raises prompts in memory alone
        self.store_fault = ""  # why the store cannot be reached; empty while it can
        self.revision = 0  # goes up whenever the board may look different
        self.check_clock: Callable[[], None] = lambda: None  # runs before the time is acted on
        self.ask_the_time: Callable[[], None] = lambda: None  # runs as the store returns
        self.follow_center: Callable[[], None] = lambda: None  # runs after each catching up
        self.on_new_entries: Callable[[], None] = lambda: None  # may run under the store's lock
        self.note_restore: Decision = lambda context: None  # enters one, if the store has had one
        self.new_prompt_ids: dict[int, int] = {}  # of the prompts that were last raised in memory
        self.probe = StoreProbe(self._check_store)
        self.replica = Replica(store)
        self._ahead_of_store: Savepoint | None = None  # before the prompts raised in memory
        self._uncertain_commits = UncertainCommits()
        self._swept_at = -inf
        self._read_the_log(self.replica, center)
        self.reconfigure(center)

    def _read_the_log(self, replica: Replica, center: Center) -> None:
        """Read all that follows the snapshot, letting old records go so that memory stays small."""
        board = Board(replica.state, center.roster, center.profile, center.zone)
        while entries := replica.catch_up():
            long_before = entries[-1].entered - SWEEP_EVERY_S
            _forget_old(replica.state, long_before, partial(_has_a_clock, board))

    def reconfigure(self, center: Center) -> None:
        """Work with a changed roster or changed procedures. Open incidents keep their rules."""
        self.center = center
        self.board = Board(self.replica.state, center.roster, center.profile, center.zone)
        self.lexicon = Lexicon(self.board)
        self.schedule = Schedule(self.board)
        self.revision += 1

    def now(self) -> float:
        """Return the time, as precisely as the log keeps it."""
        return round(self.clock(), MILLISECONDS)

    def context(self, now: float, line: str = "", actor: Actor = THE_DESK) -> CommandContext:
        """Return a fresh context in which to decide one command."""
        return CommandContext(
            replica=self.replica,
            board=self.board,
            center=self.center,
            lexicon=self.lexicon,
            now=now,
            at=now,
            actor=actor,
            line=line,
            wants_advice=self.wants_advice,
        )

    # Held work, of which only a `HoldingWriter` has any

    @property
    def holds_work(self) -> bool:
        """Whether commands are accepted while the store is lost."""
        return False

    @property
    def held_count(self) -> int:
        """How many commands have been accepted and are not yet stored."""
        return 0

    @property
    def is_held_safely(self) -> bool:
        """Whether every held command would outlive the console."""
        return True

    def take_news(self) -> list[Result]:
        """Return, once, what there is to say about held work that has been stored."""
        return []

    def warnings(self) -> list[str]:
        """Return the lasting warnings about held work."""
        return []

    # Following the store and the clock

    def tick(self) -> list[PromptChange]:
        """Take in other positions' work, and raise whatever has fallen due."""
        self.check_clock()
        if self.store_fault:
            return self._tick_without_store()
        now = self.now()
        try:
            if self.store.changed():
                self._catch_up()
        except StoreError as error:
            return self.lose_store(error)
        if not self.read_only and self.schedule.next_wake() <= now:
            return self.commit("", THE_DESK, None).earlier
        if not self._ahead_of_store:
            self._sweep(now)
        return self._advance_in_memory(now)

    def _tick_without_store(self) -> list[PromptChange]:
        """Leave the board in memory alone until the store has shown that it works again."""
        try:
            if self.probe.has_passed(self.now()):
                return self._return_to_store()
        except StoreError as error:
            self._note_fault(error)
        return self._advance_in_memory(self.now())

    def follow_store(self) -> None:
        """Take in other positions' work, if there is any. It costs almost nothing otherwise."""
        try:
            if not self.store_fault and self.store.changed():
                self._catch_up()
        except StoreError as error:
            self.lose_store(error)

    # Deciding

    def try_out(self, line: str, actor: Actor, decide: Decision) -> Result:
        """Return what a decision would come to, by making it and then taking it back."""
        context = self.context(self.now(), line, actor)
        point = self.replica.savepoint()
        try:
            decide(context)
            return Result.of(context, [])
        except (Refused, StoreError) as error:
            return Result.refusal(line, error, context.now)
        finally:
            self.take_back(point)

    def commit(
        self,
        line: str,
        actor: Actor,
        decide: Decision | None,
        *,
        raise_due: bool = True,
        may_hold: bool = True,
    ) -> Result:
        """Under the store's lock: catch up, raise what is due, decide, and commit it all.

        A refusal or a failure of the store is a result, and leaves the state as it was. A
        writer that `holds_work` holds a person's command instead, unless `may_hold` forbids it.
        """
        self.check_clock()
        if self.read_only:
            return Result(line, ok=False, message="This display is read-only.", at=self.now())
        token = self._uncertain_commits.token_for(line, self.now())
        token = token or self._uncertain_commits.new_token()
        try:
            if self.store_fault:  # a commit with nothing in it would prove nothing
                self.store.prove_writable()
            result = self._transact(line, actor, decide, token=token, raise_due=raise_due)
        except StoreError as error:
            if actor != THE_DESK:
                self._uncertain_commits.note_failure(line, token, self.now())
            return self._not_stored(line, self.lose_store(error))
        self._regain_store()
        self._uncertain_commits.note_success(line)
        return result

    def _transact(
        self, line: str, actor: Actor, decide: Decision | None, *, token: str, raise_due: bool
    ) -> Result:
        """Do the work of `commit`, and raise `StoreError` if the store fails."""
        backlog = self._store_backlog() if raise_due else []
        point = None
        try:
            with self.store.writing():
                self._catch_up()
                point = self.replica.savepoint()
                context = self.context(self.now(), line, actor)
                earlier = self._advance_and_sweep(context.now) if raise_due else []
                if decide is None or token in self.replica.tokens:
                    message = "That had been stored after all."
                    result = Result(line, ok=True, message=message, at=context.now)
                else:
                    context.token = token
                    result = self._attempt(context, decide)
                self.replica.write()
        except BaseException:
            if point:
                self.take_back(point)
            raise
        if self.replica.unsaved:
            self.revision += 1
            self.on_new_entries()
        self.replica.written()
        result.earlier = backlog + earlier
        return result

    def _store_backlog(self) -> list[PromptChange]:
        """Raise what fell due long ago, with a commit for each slice of it."""
        changes: list[PromptChange] = []

        def raise_a_slice(context: CommandContext) -> None:
            changes.extend(self.advance(context.now, most_wakes=WAKES_PER_SLICE))

        while self.schedule.next_wake() < self.now() - BACKLOG_S:
            self._transact("", THE_DESK, raise_a_slice, token="", raise_due=False)
        return changes

    def _not_stored(self, line: str, earlier: list[PromptChange]) -> Result:
        message = f"NOT STORED: {self.store_fault}"
        return Result(line, ok=False, message=message, at=self.now(), earlier=earlier)

    def _attempt(self, context: CommandContext, decide: Decision) -> Result:
        point = self.replica.savepoint()
        try:
            decide(context)
            if context.batch:
                self.settle(context)
        except Refused as refusal:
            self.take_back(point)
            return Result.refusal(context.line, refusal, context.now)
        return Result.of(context, self.schedule.take_changes())

    def settle(self, context: CommandContext) -> None:
        """Close, raise and update whatever follows from the entries that a command has made."""
        self.schedule.settle(context, list(context.touched))
        self._start_routine(context.now)

    def _start_routine(self, now: float) -> None:
        """Open the one desk record from which a profile's daily rules run, if it has any."""
        if Fact.ROUTINE not in self.board.profile.by_anchor:
            return
        records = self.replica.state.records.values()
        if any(record.closed is None and record.holds(Fact.ROUTINE) for record in records):
            return
        context = self.context(now)
        context.mark(context.desk_record("Daily routine"), Fact.ROUTINE)
        self.schedule.settle(context, list(context.touched))

    def take_back(self, point: Savepoint) -> None:
        """Drop the entries made since a savepoint, with all that they did to the clocks."""
        self.schedule.take_changes()
        if touched := self.replica.take_back(point):
            self.board.refresh_fleet()
            self.schedule.review(touched)

    # Raising what is due

    def advance(self, now: float, *, most_wakes: float = inf) -> list[PromptChange]:
        """Raise what is due, in order, each at its own due time."""
        wakes = 0
        self.schedule.horizon = now
        try:
            while wakes < most_wakes and (due := self.schedule.next_wake()) <= now:
                if not self._ahead_of_store:
                    self._sweep(due)  # as a position that was awake at that time would have
                self.schedule.settle(self.context(due), self.schedule.waking(due))
                wakes += 1
        finally:
            self.schedule.horizon = -inf
        return self.schedule.take_changes()

    def _advance_and_sweep(self, now: float) -> list[PromptChange]:
        changes = self.advance(now)
        self._sweep(now)
        return changes

    def _advance_in_memory(self, now: float) -> list[PromptChange]:
        """Keep the clocks running without the store. It is done again when the store is back."""
        if self.schedule.next_wake() > now:
            return []
        self._go_ahead_of_store()
        self.revision += 1
        return self.advance(now)

    def _go_ahead_of_store(self) -> None:
        if self._ahead_of_store is None:
            self._ahead_of_store = self.replica.savepoint()

    # The store

    def lose_store(self, error: StoreError) -> list[PromptChange]:
        """Note that a call to the store has failed. The desk is not live until a write succeeds."""
        self._note_fault(error)
        return self._advance_in_memory(self.now())

    def _note_fault(self, error: StoreError) -> None:
        if self.store_fault != str(error):
            log.error("The store failed: %s", error)
            self.revision += 1
        self.store_fault = str(error)
        self.probe.note_failure(self.now())

    def _check_store(self) -> None:
        if self.read_only:
            self.store.changed()
        else:
            self.store.prove_writable()

    def _return_to_store(self) -> list[PromptChange]:
        try:
            self.store.changed()  # connects, before anything in memory is given up
        except StoreError as error:
            return self.lose_store(error)
        self._set_the_clock()
        try:
            changes = self._rejoin()
        except StoreError as error:
            self.probe.slow_down()
            return self.lose_store(error)
        self._regain_store()
        return changes

    def _set_the_clock(self) -> None:
        self.ask_the_time()

    def _rejoin(self) -> list[PromptChange]:
        """Bring the board up to date with the store, and store what has fallen due."""
        if self.read_only:
            self._catch_up()
            return self._advance_in_memory(self.now())
        return self._transact("", THE_DESK, None, token="", raise_due=True).earlier

    def _regain_store(self) -> None:
        if self.store_fault:
            self.store_fault = ""
            self.probe.reset()
            self.revision += 1

    def _catch_up(self) -> None:
        """Read what other positions have stored, first dropping what was raised in memory."""
        if self._ahead_of_store:
            self.take_back(self._ahead_of_store)
            self._ahead_of_store = None
            self.revision += 1
        state = self.replica.state
        seq_before = state.seq
        changed: set[int] = set()
        try:
            while entries := self.replica.catch_up():
                changed.update(entry.record for entry in entries)
        except StoreError:
            changed = set(state.records)
            raise
        finally:
            if state.seq != seq_before:
                self.board.refresh_fleet()
                self.schedule.review(changed)
                self.revision += 1
                self.on_new_entries()
        self.follow_center()

    # Letting old records go

    def _sweep(self, now: float) -> None:
        """Forget old records on a fixed grid of times, so that all positions forget the same."""
        grid_time = now - now % SWEEP_EVERY_S
        if grid_time != self._swept_at:
            self._swept_at = grid_time
            _forget_old(self.replica.state, grid_time, self.schedule.may_ring)


def _forget_old(state: State, now: float, may_ring: Callable[[Record], bool]) -> None:
    """Drop from memory the records that are long closed and wait for nothing."""
    kept_since = now - KEEP_CLOSED_S
    for record in list(state.records.values()):
        if record.closed is None or record.entries[-1].entered >= kept_since:
            continue
        if not (record.prompts or record.has_open_tasks or may_ring(record)):
            state.forget(record.id)


def _has_a_clock(board: Board, record: Record) -> bool:
    """Return whether the record still has a timer that can fall due."""
    try:
        return any(dues(board, record))
    except Exception:
        return True  # it is kept, so that the schedule can report the fault
