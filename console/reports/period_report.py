"""The report of a period: its calls, times against targets, failures to respond and prompts."""

import re

from console.pages.page import Page
from console.reports.archive import Archive, ReportPeriod
from console.reports.intervals import Intervals, percentile
from console.reports.period_tally import PeriodTally
from console.reports.printout import Chart, duration_text
from console.reports.prompt_outcomes import PromptOutcome
from console.reports.targets import Targets

_HOURS_A_DAY = 24
_SORTED_NUMBER_DIGITS = 9


def period_page(archive: Archive, period: ReportPeriod, targets: Targets, now: float) -> Page:
    """Return the figures of the calls received in a period."""
    tally = PeriodTally(archive, prompt_limit_s=targets.prompt_s, now=now)
    for record in archive.incidents(period):
        tally.add(record)
    page = Page(_title(period, tally))
    if not tally.calls_by_type:
        page.add("", [("No call was received in this period.",)])
        return page
    calls = tally.calls_by_type.total()
    responses = sum(company.sent for company in tally.companies.values())
    page.add("", [("Calls", f"{calls:,}"), ("Unit responses", f"{responses:,}")])
    page.sections.append(_times_chart(tally.intervals, targets))
    page.sections.append(_types_chart(tally))
    page.sections.append(_hours_chart(tally))
    if tally.companies:
        page.sections.append(_failures_chart(tally))
        page.add("", [("Overdue: silent until its replacement was due. Failed: replaced.",)])
    _add_prompts(page, tally, targets)
    page.add("", [("Merged calls and calls entered in error are not counted.",)])
    return page


def _title(period: ReportPeriod, tally: PeriodTally) -> str:
    """An open end of the period is given as the day of the first or the last call."""
    title = "Calls"
    if first := period.first or min(tally.days, default=None):
        title += f" from {first}"
    if last := period.last or max(tally.days, default=None):
        title += f" to {last}"
    return title


def _times_chart(intervals: Intervals, targets: Targets) -> Chart:
    columns = ("Interval", "Count", "Median", "90th", "Target", "Within", "Result")
    chart = Chart("Times at the 90th percentile", columns)
    _add_interval(chart, "Call processing", intervals.processing, targets.processing_s)
    _add_interval(chart, "Turnout", intervals.turnout, targets.turnout_s)
    _add_interval(chart, "Travel", intervals.travel, targets.travel_s)
    return chart


def _add_interval(chart: Chart, name: str, seconds: list[int], target_s: int | None) -> None:
    p90 = percentile(seconds, 90)
    share_within = ""
    result = ""
    if target_s and p90 is not None:
        within = [value for value in seconds if value <= target_s]
        share_within = _share(len(within), len(seconds))
        result = "met" if p90 <= target_s else "MISSED"
    cells = (
        name,
        f"{len(seconds):,}",
        duration_text(percentile(seconds, 50)),
        duration_text(p90),
        duration_text(target_s) or "not set",
        share_within,
        result,
    )
    chart.add_bar(cells, p90 or 0, target_s)


def _types_chart(tally: PeriodTally) -> Chart:
    chart = Chart("Calls by type", ("Type", "Calls", "Share"))
    calls = tally.calls_by_type.total()
    for name, count in tally.calls_by_type.most_common():
        chart.add_bar((name, f"{count:,}", _share(count, calls)), count)
    return chart


def _hours_chart(tally: PeriodTally) -> Chart:
    chart = Chart("Calls by hour", ("Hour", "Calls"), upright=True)
    for hour in range(_HOURS_A_DAY):
        count = tally.calls_by_hour[hour]
        chart.add_bar((f"{hour:02}", f"{count:,}"), count)
    return chart


def _failures_chart(tally: PeriodTally) -> Chart:
    def worst_first(name: str) -> tuple[int, int, str]:
        company = tally.companies[name]
        return -company.failed, -company.overdue, _with_numbers_padded(name)

    columns = ("Company", "Sent", "Overdue", "Failed", "Share failed")
    chart = Chart("Failures to respond by company", columns)
    for name in sorted(tally.companies, key=worst_first):
        company = tally.companies[name]
        cells = (
            name,
            f"{company.sent:,}",
            f"{company.overdue:,}",
            f"{company.failed:,}",
            _share(company.failed, company.sent),
        )
        chart.add_bar(cells, company.failed)
    return chart


def _add_prompts(page: Page, tally: PeriodTally, targets: Targets) -> None:
    rows: list[tuple[str, ...]] = []
    for title in sorted(tally.prompts):
        prompts = tally.prompts[title]
        cells = (
            title,
            f"{prompts.outcomes.total():,}",
            f"{prompts.outcomes[PromptOutcome.ON_TIME]:,}",
            f"{prompts.outcomes[PromptOutcome.LATE]:,}",
            f"{prompts.outcomes[PromptOutcome.MISSED]:,}",
            f"{prompts.marks_missed:,}",
        )
        rows.append(cells)
    heading = f"Prompts (late is over {duration_text(targets.prompt_s)})"
    page.add(heading, rows, "Prompt", "Raised", "On time", "Late", "Missed", "Marks missed")


def _share(part: int, whole: int) -> str:
    return f"{part / whole:.1%}" if whole else ""


def _with_numbers_padded(name: str) -> str:
    """Return a key by which company 9 sorts before company 10."""
    return re.sub(r"\d+", lambda number: number.group().zfill(_SORTED_NUMBER_DIGITS), name)
