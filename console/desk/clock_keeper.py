"""Keeps a desk's clock true to its source, without moving a time that was stored rightly."""

import logging
from contextlib import suppress

from console.commands.context import CommandContext
from console.desk.center_clock import STEP_S, CenterClock
from console.desk.log_writer import MILLISECONDS, LogWriter
from console.errors import StoreError
from console.model import events as ev
from console.model.actor import THE_DESK
from console.model.events import Entry
from console.model.record import Record
from console.model.state import STANDING
from console.procedures.phrases import minutes_and_seconds

SAME_STEP_S = 30  # positions that report one jump of the clock do so within this time

log = logging.getLogger("toneout")


class ClockKeeper:
    """Looks at the clock's source before the desk acts on the time.

    - A source that is behind the log is not believed. The desk runs on from the log's last entry,
      with a warning, until the source is corrected or a dispatcher accepts it.
    - A source that jumps is taken to have been corrected. What was stored under its old reading,
      while this desk was open, moves with it, so that intervals stay true. Nothing older moves.
    - Where a jump forward could be the machine waking, it is time that passed.
    """

    def __init__(self, writer: LogWriter, clock: CenterClock) -> None:
        self._writer = writer
        self._clock = clock
        self._is_behind_log = False
        self._is_checking = False
        self._known_latest = (0, 0.0)  # the seq of the log's last entry, and when it was entered
        self._was_guessing = False
        self._inherited_seq = writer.replica.stored_seq  # all up to here was timed by others
        self._inherited_time = self._latest_entry_time()
        self.check()

    @property
    def unbelieved_time(self) -> float | None:
        """The source's time, while it is behind the log and a dispatcher could accept it."""
        can_be_accepted = self._is_behind_log and not self._writer.store_fault
        return self._clock.source() if can_be_accepted else None

    def warning(self) -> str:
        """Return the line to keep on screen while the source is behind the log, or nothing."""
        if not self._is_behind_log:
            return ""
        behind = minutes_and_seconds(self._clock() - self._clock.source())
        return (
            f"CLOCK: {self._clock.source.name} is {behind} behind the log, whose time is used. "
            "Correct it, or type `clock accept` if it is right."
        )

    def check(self) -> None:
        """Bring the clock into line with its source, or with the log."""
        if self._is_checking:  # storing a jump acts on the time too
            return
        self._is_checking = True
        try:
            self._check()
        finally:
            self._is_checking = False

    def ask_the_time(self) -> None:
        """Give up a guessed time for the source's own. That corrects nothing that is stored."""
        source = self._clock.source
        if source.is_a_guess:
            source.refresh(at_once=True)
            self._clock.set_to(source())
            self._was_guessing = True

    def _check(self) -> None:
        clock = self._clock
        if not self._writer.store_fault:
            self.ask_the_time()
            clock.source.refresh()
            if self._was_guessing:
                self._was_guessing = False
                self._inherit_the_log()
        jump_s = clock.source() - clock()
        may_have_slept = jump_s > 0 and not clock.counts_sleep
        if self._writer.store_fault and not may_have_slept:  # a jump waits until it can be stored
            clock.set_to(max(clock(), self._latest_entry_time()))
            return
        if abs(jump_s) >= STEP_S and not self._is_behind_log:
            self._writer.follow_store()  # another position may have allowed for it already
            self._allow_for_jump(jump_s)
        latest_before = self._known_latest[1]
        latest = self._latest_entry_time()
        source = clock.source()
        was_behind = self._is_behind_log
        log_was_set_back = latest <= latest_before - STEP_S
        # Once behind, the source has to catch up with the time that has passed since, too.
        least_time = max(latest, clock()) if was_behind and not log_was_set_back else latest
        self._is_behind_log = source <= least_time - STEP_S
        if self._is_behind_log:
            clock.set_to(max(clock(), latest))
        else:
            clock.set_to(max(source, latest))
        if was_behind and not self._is_behind_log:
            self._inherit_the_log()

    def _inherit_the_log(self) -> None:
        """What is stored so far was timed by the log, and no later jump is a correction of it."""
        self._inherited_seq = self._writer.replica.stored_seq
        self._inherited_time = self._latest_entry_time()

    def _allow_for_jump(self, by_s: float) -> None:
        clock = self._clock
        is_time_that_passed = by_s > 0 and not clock.counts_sleep
        is_behind_older_entries = clock.source() <= self._inherited_time - STEP_S
        if is_time_that_passed or is_behind_older_entries:
            return
        log.warning("The clock was changed by %+.0f s", by_s)
        clock.set_to(clock.source())
        store_clock_step(self._writer, by_s, after_seq=self._inherited_seq)

    def _latest_entry_time(self) -> float:
        replica = self._writer.replica
        seq = replica.state.seq
        if seq != self._known_latest[0] and not replica.unsaved:
            self._known_latest = (seq, _time_of_last_entry(self._writer))
        return self._known_latest[1]


def _time_of_last_entry(writer: LogWriter) -> float:
    replica = writer.replica
    state = replica.state
    if replica.last_stored and replica.last_stored.seq == state.seq:
        return replica.last_stored.entered
    last_entries = [record.entries[-1] for record in state.records.values()]
    remembered = [*last_entries, *state.standing_entries()[-1:]]
    newest = max(remembered, key=lambda entry: entry.seq, default=None)
    if newest and newest.seq == state.seq:
        return newest.entered
    if not writer.store_fault:  # an undo, say, leaves nothing in the state
        with suppress(StoreError):
            for row in replica.store.read(state.seq - 1):
                return row.entered
    return newest.entered if newest else 0.0


def store_clock_step(writer: LogWriter, by_s: float, *, after_seq: int = 0) -> None:
    """Move the open records' entries that follow `after_seq`, by as much as the clock has jumped.

    It is done once, however many positions see the jump.
    """
    step_s = round(by_s, MILLISECONDS)

    def move_records(context: CommandContext) -> None:
        for record in list(context.board.state.records.values()):
            # An open record with no clock running may yet start one from an earlier moment.
            if record.closed is None or record.id in writer.schedule.running:
                _move(context, record, step_s, after_seq)
        if _time_of_last_entry(writer) >= context.now + STEP_S:
            context.emit(STANDING, ev.ClockStepped(step_s))  # or the clock would be behind the log

    writer.commit("the clock was changed", THE_DESK, move_records, raise_due=False)


def _move(context: CommandContext, record: Record, by_s: float, after_seq: int) -> None:
    if same_step := _same_step(record, by_s, context.now):
        # Only a position that had not yet seen the jump can have written the old time since.
        later = [entry for entry in record.entries if entry.seq > same_step.seq]
        if any(entry.entered >= context.now + STEP_S for entry in later):
            context.emit(record, ev.ClockStepped(by_s, after_seq=same_step.seq))
        return
    is_all_under_old_time = record.entries[0].seq > after_seq
    # Moving only a part forward could carry an answer past a mark that nobody has been asked.
    is_partly_in_future = by_s < 0 and record.entries[-1].seq > after_seq
    steps = [entry.event for entry in record.entries if isinstance(entry.event, ev.ClockStepped)]
    is_set_right_again = bool(steps) and abs(steps[-1].by_s + by_s) < STEP_S
    if is_all_under_old_time or is_partly_in_future or is_set_right_again:
        context.emit(record, ev.ClockStepped(by_s, after_seq=after_seq))


def _same_step(record: Record, by_s: float, now: float) -> Entry | None:
    """Return the entry in which another position has moved the record for this same jump."""
    for entry in reversed(record.entries):
        if isinstance(entry.event, ev.ClockStepped):
            is_recent = abs(entry.entered - now) < SAME_STEP_S
            is_as_far = abs(entry.event.by_s - by_s) < STEP_S
            return entry if is_recent and is_as_far else None
    return None
