"""A period's calls, times, failures to respond and prompts, counted one incident at a time."""

import re
from collections import Counter, defaultdict
from datetime import date

from console.model.record import Record
from console.pages.page import Page
from console.reports.archive import Archive, Period
from console.reports.incident_report import span
from console.reports.intervals import Intervals, percentile
from console.reports.printout import Chart
from console.reports.prompt_outcomes import OUTCOMES, prompt_histories
from console.reports.targets import Targets


def period_page(archive: Archive, period: Period, targets: Targets, now: float) -> Page:
    tally = _Tally(archive, targets, now)
    for record in archive.incidents(period):
        tally.add(record)
    first = period.first or min(tally.days, default=None)
    last = period.last or max(tally.days, default=None)
    page = Page(" ".join(["Calls", *[f"from {first}"] * bool(first), *[f"to {last}"] * bool(last)]))
    if tally.types:
        tally.write(page)
    else:
        page.add("", [("No call was received in this period.",)])
    return page


def _share(part: int, whole: int) -> str:
    return f"{part / whole:.1%}" if whole else ""


def _in_natural_order(name: str) -> str:
    return re.sub(r"\d+", lambda number: number[0].zfill(9), name)


class _Tally:
    def __init__(self, archive: Archive, targets: Targets, now: float) -> None:
        self._archive, self._targets, self._now = archive, targets, now
        self.days: set[date] = set()
        self.types: Counter[str] = Counter()
        self._hours: Counter[int] = Counter()
        self._intervals = Intervals()
        self._companies: dict[str, Counter[str]] = defaultdict(Counter)
        self._prompts: dict[str, Counter[str]] = defaultdict(Counter)

    def add(self, record: Record) -> None:
        received = self._archive.local(record.received)
        self.days.add(received.date())
        self.types[record.kind.name] += 1
        self._hours[received.hour] += 1
        self._intervals.add(record)
        silent: set[str] = set()
        for prompt in prompt_histories(record):
            counts = self._prompts[prompt.raised.title]
            counts[prompt.outcome(self._targets.prompt_s, self._now)] += 1
            counts["marks"] += prompt.marks_missed
            if prompt.raised.kind == "replace":
                silent.update(prompt.raised.keys.values())
        for assignment in record.assignments:
            counts = self._companies[assignment.unit.company]
            counts["sent"] += 1
            counts["overdue"] += assignment.unit.id in silent
            counts["failed"] += assignment.outcome == "failed"
            silent.discard(assignment.unit.id)

    def write(self, page: Page) -> None:
        calls, companies = self.types.total(), sum(self._companies.values(), Counter[str]())
        totals = {"Calls": calls, "Unit responses": companies["sent"]}
        page.add("", [(name, f"{count:,}") for name, count in totals.items()])
        page.sections.append(self._times())
        types = self.types.most_common()
        rows: list[tuple[str, ...]] = [(name, f"{n:,}", _share(n, calls)) for name, n in types]
        page.sections.append(
            Chart("Calls by type", ("Type", "Calls", "Share"), rows, [n for _, n in types])
        )
        hours: list[float] = [self._hours[hour] for hour in range(24)]
        rows = [(f"{hour:02}", f"{count:,}") for hour, count in enumerate(hours)]
        page.sections.append(Chart("Calls by hour", ("Hour", "Calls"), rows, hours, upright=True))
        self._failures(page)
        rows = [
            (title, *(f"{n:,}" for n in (sum(counts), *counts, tally["marks"])))
            for title, tally in sorted(self._prompts.items())
            for counts in [[tally[outcome] for outcome in OUTCOMES]]
        ]
        heading = f"Prompts (late is over {span(self._targets.prompt_s)})"
        page.add(heading, rows, "Prompt", "Raised", "On time", "Late", "Missed", "Marks missed")
        page.add("", [("Merged calls and calls entered in error are not counted.",)])

    def _times(self) -> Chart:
        columns = ("Interval", "Count", "Median", "90th", "Target", "Within", "Result")
        chart, found, targets = (
            Chart("Times at the 90th percentile", columns),
            self._intervals,
            self._targets,
        )
        for name, values, target in (
            ("Call processing", found.processing, targets.processing_s),
            ("Turnout", found.turnout, targets.turnout_s),
            ("Travel", found.travel, targets.travel_s),
        ):
            p90, within, result = percentile(values, 90), "", ""
            if target and p90 is not None:
                within = _share(sum(value <= target for value in values), len(values))
                result = "met" if p90 <= target else "MISSED"
            spans = span(percentile(values, 50)), span(p90), span(target) or "not set"
            chart.rows.append((name, f"{len(values):,}", *spans, within, result))
            chart.values.append(p90 or 0)
            chart.targets.append(target)
        return chart

    def _failures(self, page: Page) -> None:
        columns = ("Company", "Sent", "Overdue", "Failed", "Share failed")
        chart = Chart("Failures to respond by company", columns)
        for name, counts in sorted(
            self._companies.items(),
            key=lambda item: (-item[1]["failed"], -item[1]["overdue"], _in_natural_order(item[0])),
        ):
            figures = (f"{counts[what]:,}" for what in ("sent", "overdue", "failed"))
            chart.rows.append((name, *figures, _share(counts["failed"], counts["sent"])))
            chart.values.append(counts["failed"])
        if chart.rows:
            page.sections.append(chart)
            page.add("", [("Overdue: silent until its replacement was due. Failed: replaced.",)])
