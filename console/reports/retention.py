"""Takes callers' details and comments out of old calls: `[retention]` in center.toml."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import takewhile
from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field, field_validator

from console.errors import Refused
from console.log.codec import to_entry, to_row
from console.log.removal import (
    DAY_S,
    FEWEST_DAYS,
    REMOVAL_RULES,
    Removal,
    RemovalLog,
    may_be_rewritten_as,
)
from console.log.store import Row
from console.model.record import Record
from console.model.state import STANDING
from console.reports.archive import Archive
from console.reports.detail_removal import with_details_removed
from console.reports.standing_removal import TYPES_WITH_WORDS, in_force_since, without_words

MOST_DAYS = 36_500
# Details that are overdue by more than this point to a new setting, or to a wrong clock.
MOST_DAYS_OVERDUE_UNASKED = 30
_ENTRIES_A_STEP = 150  # some ten calls, so that the write lock is held only briefly
_PERMANENT_NUMBER = re.compile(r"\d{4}-\d{6,9}", re.ASCII)


class RetentionSettings(BaseModel):
    """The `[retention]` table of center.toml. With no `days`, nothing is ever removed."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    days: Annotated[int, Field(ge=FEWEST_DAYS, le=MOST_DAYS, strict=True)] | None = None
    keep: tuple[str, ...] = ()  # the permanent numbers of calls that are to stay whole

    @field_validator("keep")
    @classmethod
    def _check_numbers(cls, numbers: tuple[str, ...]) -> tuple[str, ...]:
        if not all(map(_PERMANENT_NUMBER.fullmatch, numbers)):
            raise ValueError('give each call\'s whole permanent number, such as "2026-000012"')
        return numbers


class NeedsGoAhead(Refused):
    """Retention would remove so much at once that a person must ask for it."""


@dataclass(slots=True)
class RemovalStep:
    """What is to be removed in one stretch of the log."""

    through: int  # the stretch's last entry
    deferred: set[int]  # the records so far that are kept, or were entered in the future
    waiting: set[int]  # the seqs of the standing facts so far whose words are not yet due
    rows: dict[int, Row] = field(default_factory=dict)  # as they are to be, by seq
    records: list[Record] = field(default_factory=list)  # as they are


class Retention:
    """Finds the closed records that have had no entry for the center's number of days."""

    def __init__(
        self, archive: Archive, log: RemovalLog, settings: RetentionSettings, now: float
    ) -> None:
        assert settings.days is not None
        self._archive = archive
        self._log = log
        self._days = settings.days
        self._kept_numbers = frozenset(settings.keep)
        self._now = now
        self.cutoff = now - settings.days * DAY_S

    def due(self) -> Iterator[RemovalStep]:
        """Yield what there is to remove, a stretch of the log at a time. It changes nothing."""
        last = self._log.last_removal()
        if last and last.rules < REMOVAL_RULES:
            last = None
        through = last.through if last else 0
        waiting = set(last.waiting if last else ())
        standing = [row for seq in sorted(waiting) for row in self._archive.store.read(seq - 1, 1)]
        deferred: set[int] = set()
        candidates = set(last.deferred if last else ())
        while True:
            rows = self._old_entries_after(through)
            through = rows[-1].seq if rows else through
            candidates.update(row.record for row in rows if row.record != STANDING)
            step = RemovalStep(through, deferred, waiting)
            for number in sorted(candidates):
                self._consider(self._archive.record(number), step)
            standing += [row for row in rows if row.record == STANDING]
            for row in standing:
                if row.type in TYPES_WITH_WORDS:
                    self._consider_standing(row, step)
            yield step
            if len(rows) < _ENTRIES_A_STEP:
                return
            candidates = set()
            standing = []

    def apply(self, *, asked_for: bool) -> Iterator[RemovalStep]:
        """Remove what is due, and yield each step once it is stored.

        Unless a person has asked, it raises `NeedsGoAhead` rather than remove a long backlog.
        It ends early if another program is at the same work, or a record is reopened meanwhile.
        """
        follows = self._log.last_removal()
        waited = set(follows.waiting if follows else ())
        for step in self.due():
            if step.rows:
                if not asked_for:
                    self._refuse_a_backlog(step, waited)
                removal = Removal(
                    rows=list(step.rows.values()),
                    last_entries={each.id: each.entries[-1].seq for each in step.records},
                    days=self._days,
                    through=step.through,
                    deferred=tuple(sorted(step.deferred)),
                    waiting=tuple(sorted(step.waiting)),
                    follows=follows,
                )
                if not self._log.remove(removal, self._now):
                    return
                follows = self._log.last_removal()
            yield step

    def _old_entries_after(self, seq: int) -> list[Row]:
        """Return the next entries, up to the first recent one. One dated ahead stops nothing."""
        rows = self._archive.store.read(seq, _ENTRIES_A_STEP)
        return list(takewhile(lambda row: not self.cutoff <= row.entered <= self._now, rows))

    def _consider(self, record: Record, step: RemovalStep) -> None:
        step.deferred.discard(record.id)
        if record.closed is None or record.entries[-1].seq > step.through:
            return  # a later entry will bring it up again
        if self._is_kept(record) or _last_entered(record) >= self.cutoff:
            step.deferred.add(record.id)
            return
        rows = self._rewritten_rows(record)
        if rows:
            step.records.append(record)
        for row in rows:
            # A command's first entry may be this record's to rewrite, and another's to blank.
            if row.record == record.id or row.seq not in step.rows:
                step.rows[row.seq] = row

    def _consider_standing(self, row: Row, step: RemovalStep) -> None:
        """An entry that belongs to no call is due by its own age, or by when it last held."""
        [first] = self._archive.store.read(row.batch - 1, 1)
        is_with_kept_call = first.record != STANDING and self._is_kept_number(first.record)
        if row.entered >= self.cutoff or is_with_kept_call:
            step.waiting.add(row.seq)
            return
        is_in_force = row.seq in self._in_force
        if is_in_force:
            step.waiting.add(row.seq)
        else:
            step.waiting.discard(row.seq)
        entry = to_entry(row)
        rewritten = without_words(entry, is_in_force=is_in_force)
        if rewritten == entry:
            return
        step.rows[row.seq] = to_row(rewritten)
        first = step.rows.get(first.seq, first)
        if without_the_line := self._without_typed_line(first):
            step.rows[first.seq] = without_the_line

    @cached_property
    def _in_force(self) -> set[int]:
        return in_force_since(self._archive.store, self.cutoff)

    def _is_kept_number(self, number: int) -> bool:
        return bool(self._kept_numbers) and self._is_kept(self._archive.record(number))

    def _is_kept(self, record: Record) -> bool:
        """A duplicate is kept along with the call that it was merged into."""
        if record.number in self._kept_numbers:
            return True
        has_a_sequel = bool(self._kept_numbers and record.merged_into)
        return (
            has_a_sequel and self._archive.record(record.merged_into).number in self._kept_numbers
        )

    def _rewritten_rows(self, record: Record) -> list[Row]:
        """Return the rows that change. A typed line is stored on its command's first entry."""
        entries = with_details_removed(self._archive, record)
        changed = [new for old, new in zip(record.entries, entries, strict=True) if new != old]
        rows = [to_row(entry) for entry in changed]
        own_entries = {entry.seq for entry in record.entries}
        for batch in {entry.batch for entry in changed} - own_entries:
            [first] = self._archive.store.read(batch - 1, 1)
            if without_the_line := self._without_typed_line(first):
                rows.append(without_the_line)
        return rows

    def _without_typed_line(self, first: Row) -> Row | None:
        """Return a command's first entry without its line, if it has one that may go now."""
        rewritten = first._replace(command="")
        return rewritten if first.command and may_be_rewritten_as(rewritten, self._now) else None

    def _refuse_a_backlog(self, step: RemovalStep, waited: Collection[int]) -> None:
        """A standing fact that has `waited` was in force until lately, however old it is."""
        standing = [row for row in step.rows.values() if row.record == STANDING]
        written = [row.entered for row in standing if row.seq not in waited]
        oldest = min(map(_last_entered, step.records), default=min(written, default=self._now))
        if oldest < self.cutoff - MOST_DAYS_OVERDUE_UNASKED * DAY_S:
            raise NeedsGoAhead("Run `toneout retention`: much is overdue.")


def _last_entered(record: Record) -> float:
    return max(entry.entered for entry in record.entries)
