"""Counts a period's calls, times, failures to respond and prompts, one incident at a time."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date

from console.model.record import Record
from console.model.statuses import ClearOutcome
from console.reports.archive import Archive
from console.reports.intervals import Intervals
from console.reports.prompt_outcomes import PromptHistory, PromptOutcome, prompt_histories

_REPLACEMENT_PROMPT_KIND = "replace"  # asks for another unit in place of one that is silent


@dataclass(slots=True)
class CompanyTally:
    """How often one company's units were sent, and how often they did not go."""

    sent: int = 0
    overdue: int = 0  # silent until their replacement was due
    failed: int = 0  # replaced


@dataclass(slots=True)
class PromptTally:
    """What became of the prompts that share a title."""

    outcomes: Counter[PromptOutcome] = field(default_factory=Counter)
    marks_missed: int = 0


class PeriodTally:
    """The running totals of a period report. A prompt that is still open is judged at `now`."""

    def __init__(self, archive: Archive, *, prompt_limit_s: float, now: float) -> None:
        self._archive = archive
        self._prompt_limit_s = prompt_limit_s
        self._now = now
        self.days: set[date] = set()  # those on which a call was received
        self.calls_by_type: Counter[str] = Counter()
        self.calls_by_hour: Counter[int] = Counter()
        self.intervals = Intervals()
        self.companies: dict[str, CompanyTally] = defaultdict(CompanyTally)
        self.prompts: dict[str, PromptTally] = defaultdict(PromptTally)  # by title

    def add(self, record: Record) -> None:
        """Count one more incident."""
        received = self._archive.local(record.received)
        self.days.add(received.date())
        self.calls_by_type[record.kind.name] += 1
        self.calls_by_hour[received.hour] += 1
        self.intervals.add(record)
        prompts = prompt_histories(record)
        self._add_prompts(prompts)
        self._add_responses(record, prompts)

    def _add_prompts(self, prompts: list[PromptHistory]) -> None:
        for prompt in prompts:
            tally = self.prompts[prompt.raised.title]
            tally.outcomes[prompt.outcome(self._prompt_limit_s, self._now)] += 1
            tally.marks_missed += prompt.marks_missed

    def _add_responses(self, record: Record, prompts: list[PromptHistory]) -> None:
        overdue_units: set[str] = set()
        for prompt in prompts:
            if prompt.raised.kind == _REPLACEMENT_PROMPT_KIND:
                overdue_units.update(prompt.raised.keys.values())
        for assignment in record.assignments:
            company = self.companies[assignment.unit.company]
            company.sent += 1
            if assignment.unit.id in overdue_units:
                company.overdue += 1
                overdue_units.remove(assignment.unit.id)  # once, even if it was sent again
            if assignment.outcome == ClearOutcome.FAILED:
                company.failed += 1
