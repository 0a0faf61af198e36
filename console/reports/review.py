"""The quality review of one dispatcher, with a sample of their calls on a form to sign."""

from bisect import bisect_left, bisect_right
from collections import Counter
from hashlib import sha256
from operator import attrgetter
from typing import NamedTuple

from console.errors import Refused
from console.log.record_tables import CorrectionRow, IncidentRow, PromptRow, SignIn, TableRows
from console.pages.page import Page
from console.reports.archive import Archive, ReportPeriod
from console.reports.measures import Measure, Reading, TimedRows
from console.reports.misses import add_longest_misses
from console.reports.period_report import add_prompt_counts, period_words, times_chart
from console.reports.printout import duration_text, share_text
from console.reports.prompt_outcomes import PromptOutcome, outcome_of, waited_s, was_replayed
from console.reports.sections import BLANK, TICK_BOX, KeyFigures, NewSheet
from console.reports.targets import Targets
from console.text import clean, counted

_MOST_LISTED = 25
_QUESTIONS = (
    "The location was confirmed, and entered correctly",
    "The type and priority fit what was reported",
    "The right units were sent, without delay",
    "Hazards and updates were passed to the crews",
    "Prompts were answered, and the record is complete",
)
_DEFINITIONS = (
    "Call processing is counted for whoever sent the first unit.",
    "A prompt is counted for whoever was at the position that had the call when it fell due. "
    "It is missed if nobody attended to it, and it waited longer than the limit.",
    "A correction is counted for whoever typed it. Many are good work, and no mistake.",
)


class Sampling(NamedTuple):
    """How a review's calls are drawn. The same seed always draws the same calls."""

    size: int = 5
    seed: int = 1

    def draw(self, calls: list[IncidentRow]) -> list[IncidentRow]:
        """Return the sample, in order of number."""
        ranked = sorted(calls, key=self._lot)
        return sorted(ranked[: self.size], key=lambda call: call.incident)

    def _lot(self, call: IncidentRow) -> bytes:
        return sha256(f"{self.seed} {call.number}".encode()).digest()


class PeriodReviews:
    """Reads a period once, and writes the review of any dispatcher who worked in it."""

    def __init__(
        self, archive: Archive, period: ReportPeriod, targets: Targets, now: float
    ) -> None:
        self._archive = archive
        self._targets = targets
        self._now = now
        self._rows = archive.rows(period)
        self._period_words = period_words(archive, period, self._rows)
        self._calls = {call.incident: call for call in self._rows.incidents}
        start, _ = archive.bounds(period)
        self._shares = self._share_out(archive.sign_ins_since(start))

    @property
    def operators(self) -> list[str]:
        """The initials, in capitals, of all who worked on the period's calls."""
        return sorted(filter(None, self._shares))

    def page(self, operator: str, sampling: Sampling) -> Page:
        """Return one dispatcher's review. Raises `Refused` if they had no part in the period."""
        operator = clean(operator).strip().upper()
        if operator not in self.operators:
            others = f" Those who did: {', '.join(self.operators)}." if self.operators else ""
            raise Refused(f"'{operator}' worked on no call in this period.{others}")
        own = self._shares[operator]
        page = Page(f"Review of {operator}{self._period_words}")
        page.sections.append(self._key_figures(operator, own))
        self._add_processing(page, operator)
        add_prompt_counts(page, own.prompts, self._targets, self._now)
        self._add_slow_prompts(page, own.prompts)
        self._add_corrections(page, own.corrections)
        page.add("How this is counted", [(sentence,) for sentence in _DEFINITIONS])
        self._add_sample(page, own, sampling)
        _add_signatures(page, operator)
        return page

    def _share_out(self, sign_ins: list[SignIn]) -> dict[str, TableRows]:
        """Return each operator's calls, prompts and corrections."""
        shares: dict[str, TableRows] = {}

        def share_of(operator: str) -> TableRows:
            return shares.setdefault(operator.upper(), TableRows())

        for call in self._rows.incidents:
            for operator in {call.taken_by.upper(), call.dispatched_by.upper()}:
                share_of(operator).incidents.append(call)
        for prompt in self._rows.prompts:
            share_of(self._owed_by(prompt, sign_ins)).prompts.append(prompt)
        by_command = {correction.batch: correction for correction in self._rows.corrections}
        for correction in by_command.values():
            share_of(correction.operator).corrections.append(correction)
        return shares

    def _owed_by(self, prompt: PromptRow, sign_ins: list[SignIn]) -> str:
        """Return who was at a prompt's position. A relief takes over the calls that are open."""
        since = bisect_left(sign_ins, self._calls[prompt.incident].received, key=attrgetter("at"))
        until = bisect_right(sign_ins, prompt.due, key=attrgetter("at"))
        reliefs = [each for each in sign_ins[since:until] if each.position == prompt.position]
        return reliefs[-1].operator if reliefs and not was_replayed(prompt) else prompt.operator

    def _is_slow(self, prompt: PromptRow) -> bool:
        return outcome_of(prompt, self._targets.prompt_s, self._now) != PromptOutcome.ON_TIME

    def _key_figures(self, operator: str, own: TableRows) -> KeyFigures:
        taken = sum(call.taken_by.upper() == operator for call in own.incidents)
        sent = sum(call.dispatched_by.upper() == operator for call in own.incidents)
        figures = KeyFigures()
        figures.rows = [
            ("Calls taken", f"{taken:,}", f"of the center's {len(self._calls):,}"),
            ("Calls dispatched", f"{sent:,}", ""),
            ("Prompts on time", self._on_time(own), f"whole center {self._on_time(self._rows)}"),
            ("Corrections", f"{len(own.corrections):,}", ""),
        ]
        return figures

    def _on_time(self, rows: TableRows) -> str:
        asked = [prompt for prompt in rows.prompts if not was_replayed(prompt)]
        on_time = sum(not self._is_slow(prompt) for prompt in asked)
        return share_text(on_time, len(asked)) or "none due"

    def _add_processing(self, page: Page, operator: str) -> None:
        timed = TimedRows(self._rows, self._targets).calls.values()
        everyone = [
            Reading(call.processing_s, call) for call in timed if call.processing_s is not None
        ]
        theirs = [each for each in everyone if each.call.dispatched_by.upper() == operator]
        target_s = self._targets.processing_s
        measures = [
            Measure(operator, theirs, target_s),
            Measure("Whole center", everyone, target_s),
        ]
        chart = times_chart("Call processing", measures)
        chart.columns = ("Dispatcher", *chart.columns[1:])
        page.sections.append(chart)
        add_longest_misses(
            page, self._archive, Measure("Calls", theirs, target_s), most=_MOST_LISTED
        )

    def _add_slow_prompts(self, page: Page, prompts: list[PromptRow]) -> None:
        slow = sorted(filter(self._is_slow, prompts), key=lambda each: -waited_s(each, self._now))
        rows: list[tuple[str, ...]] = []
        for prompt in slow[:_MOST_LISTED]:
            cells = (
                self._calls[prompt.incident].number,
                self._day_and_time(prompt.due),
                f"{prompt.title} {prompt.units}".strip(),
                duration_text(waited_s(prompt, self._now)),
                _fate(prompt),
            )
            rows.append(cells)
        heading = f"Late or missed prompts: {len(slow):,}"
        if len(rows) < len(slow):
            heading += f", with the longest {len(rows)}"
        page.add(heading, rows, "Call", "Due", "Prompt", "Waited", "Result")

    def _add_corrections(self, page: Page, corrections: list[CorrectionRow]) -> None:
        rows: list[tuple[str, ...]] = []
        for kind, count in Counter(each.kind for each in corrections).most_common():
            numbers = list(dict.fromkeys(each.number for each in corrections if each.kind == kind))
            listed = ", ".join(numbers[:_MOST_LISTED])
            if len(numbers) > _MOST_LISTED:
                listed += f" and {len(numbers) - _MOST_LISTED:,} more"
            rows.append((kind.capitalize(), f"{count:,}", listed))
        page.add("Corrections", rows, "Kind", "Count", "Calls")

    def _add_sample(self, page: Page, own: TableRows, sampling: Sampling) -> None:
        sample = sampling.draw(own.incidents)
        if not sample:
            return
        drawn = (
            f"{len(sample)} of {counted(len(own.incidents), 'call')}, drawn by lot with seed "
            f"{sampling.seed}. Read each call's incident report, and listen to its recording."
        )
        page.sections.append(NewSheet("Sample of calls", rows=[(drawn,)]))
        for call in sample:
            heading = f"{call.number}: {call.type_name}, {call.location}"
            page.add(heading, [(self._summary(call, own),)])
            answers: list[tuple[str, ...]] = [
                (question, TICK_BOX, TICK_BOX, TICK_BOX, "") for question in _QUESTIONS
            ]
            page.add("", answers, "Check", "Yes", "No", "N/A", "Remarks")

    def _summary(self, call: IncidentRow, own: TableRows) -> str:
        prompts = [each for each in own.prompts if each.incident == call.incident]
        corrections = [each for each in own.corrections if each.incident == call.incident]
        sentences = [
            f"Received {self._day_and_time(call.received)}",
            f"Call processing {duration_text(call.processing_s) or 'not measured'}",
            f"{counted(sum(map(self._is_slow, prompts)), 'prompt')} late or missed",
            counted(len(corrections), "correction"),
        ]
        return ". ".join(sentences) + "."

    def _day_and_time(self, at: float) -> str:
        return f"{self._archive.local(at):%a %m-%d %H:%M}"


def _fate(prompt: PromptRow) -> str:
    if prompt.attended:
        return f"late, by {prompt.attended_by}" if prompt.attended_by else "late"
    return "missed" if prompt.ended else "missed, still open"


def _add_signatures(page: Page, operator: str) -> None:
    lines = ("Strengths", "To work on", "Dispatcher's comments")
    page.add("Findings and signatures", [(name, BLANK) for name in lines])
    signers = ("Reviewer", f"Dispatcher {operator}")
    page.add("", [(signer, BLANK, "Date", BLANK) for signer in signers])
