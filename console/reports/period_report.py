"""The report of a period: its times against targets, its calls, and who answered them."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import date, timedelta

from console.log.record_tables import PromptRow, TableRows
from console.pages.page import Page
from console.reports.archive import Archive, ReportPeriod
from console.reports.breakdowns import Breakdowns
from console.reports.measures import (
    NEVER,
    TOTAL_RESPONSE,
    USUAL_PERCENT,
    Measure,
    TimedRows,
    seconds_text,
)
from console.reports.misses import add_every_miss, add_longest_misses
from console.reports.printout import duration_text, share_text
from console.reports.prompt_outcomes import PromptOutcome, outcome_of, was_replayed
from console.reports.sections import MISSED, Chart, KeyFigures
from console.reports.targets import Targets

NO_CALLS = "No call was received in this period."

_HOURS_A_DAY = 24
_DAYS_CHARTED = range(7, 32)
_MOST_MISSES_LISTED = 10  # for each target. `misses_page` has them all.
_MEDIAN = 50
_DEFINITIONS = (
    "Call processing runs from a call's receipt, or its scheduled time, to the first dispatch. "
    "Turnout runs from a unit's dispatch until it responds, and travel until it is on scene.",
    "First arrival runs from the first dispatch until the first unit is on scene. "
    "Total response runs from the call's receipt until then.",
    "Times are minutes and seconds. Nine in ten were no longer than the 90th percentile. "
    "Police units are not timed, nor is an interval that lacks one of its two times.",
    "On a call where we gave aid to another center, only call processing and turnout are timed.",
    "Merged calls and calls entered in error are not counted.",
)
_PROMPT_DEFINITIONS = (
    "A prompt is late if someone dealt with it after the limit, and missed if nobody did. "
    "Marks missed are the times that a repeating prompt fell due again while it waited."
)


def period_page(archive: Archive, period: ReportPeriod, targets: Targets, now: float) -> Page:
    """Return the figures of the calls received in a period. An open prompt is judged at `now`."""
    rows = archive.rows(period)
    page = Page(f"Calls{period_words(archive, period, rows)}")
    if not rows.incidents:
        page.add_paragraph(NO_CALLS)
        return page
    timed = TimedRows(rows, targets)
    measures = timed.measures()
    earlier = period.before()
    before = archive.rows(earlier) if earlier else TableRows()
    breakdowns = Breakdowns(page, rows, timed, before)

    page.sections.append(_key_figures(rows, measures))
    if period.last and period.last >= archive.local(now).date():
        page.add_paragraph("This period is not over, so its figures may still change.")
    _add_times(page, measures, targets)
    began = archive.local(archive.store.read(0, 1)[0].at).date()
    if period.first and began > period.first:
        page.add_paragraph(f"The records begin on {began}, so this period is not whole.")
    if earlier:
        _add_comparison(page, earlier, rows, measures, before, targets)
        if before.incidents and earlier.first and began > earlier.first:
            page.add_paragraph(f"The records begin on {began}, so the period before is not whole.")
    _add_call_charts(page, archive, rows)
    breakdowns.add_calls_by_group()
    breakdowns.add_failures()
    add_prompt_counts(page, rows.prompts, targets, now)
    for measure in measures:
        add_longest_misses(page, archive, measure, most=_MOST_MISSES_LISTED)
    breakdowns.add_responses_by_group()
    definitions = list(_DEFINITIONS)
    if not all(map(was_replayed, rows.prompts)):
        definitions.append(_PROMPT_DEFINITIONS)
    page.add("How this is measured", [(sentences,) for sentences in definitions])
    return page


def misses_page(
    archive: Archive, period: ReportPeriod, targets: Targets, most_in_full: int | None = None
) -> Page:
    """Return every call and response of a period that took longer than its target.

    After the longest `most_in_full` of a target, its misses are given by number alone.
    """
    rows = archive.rows(period)
    page = Page(f"Calls over a target{period_words(archive, period, rows)}")
    measures = TimedRows(rows, targets).measures()
    add_every_miss(page, archive, measures, rows.responses, most_in_full)
    if not any(measure.target_s for measure in measures):
        page.add_paragraph("No target is set. Set some under [targets], or give --targets.")
    elif not page.sections:
        page.add_paragraph("No call took longer than a target." if rows.incidents else NO_CALLS)
    return page


def period_words(archive: Archive, period: ReportPeriod, rows: TableRows) -> str:
    """Return ` from DAY to DAY`. An open end is given as the day of the first or the last call."""
    days = [archive.local(call.received).date() for call in rows.incidents]
    words = ""
    if first := period.first or min(days, default=None):
        words += f" from {first}"
    if last := period.last or max(days, default=None):
        words += f" to {last}"
    return words


def add_prompt_counts(
    page: Page, prompts: Iterable[PromptRow], targets: Targets, now: float
) -> None:
    """Add how many prompts of each title were on time, late and missed. A replay's are neither."""
    replayed: Counter[str] = Counter()
    by_title: dict[str, list[PromptRow]] = defaultdict(list)
    for prompt in prompts:
        if was_replayed(prompt):
            replayed[prompt.title] += 1
        else:
            by_title[prompt.title].append(prompt)
    rows: list[tuple[str, ...]] = []
    for title, raised in sorted(by_title.items()):
        outcomes = Counter(outcome_of(prompt, targets.prompt_s, now) for prompt in raised)
        counts = (
            len(raised),
            outcomes[PromptOutcome.ON_TIME],
            outcomes[PromptOutcome.LATE],
            outcomes[PromptOutcome.MISSED],
            sum(prompt.marks_missed for prompt in raised),
        )
        rows.append((title, *(f"{count:,}" for count in counts)))
    heading = f"Prompts (late is over {duration_text(targets.prompt_s)})"
    page.add(heading, rows, "Prompt", "Raised", "On time", "Late", "Missed", "Marks missed")
    if replayed:
        rows = [(title, f"{count:,}") for title, count in sorted(replayed.items())]
        page.add("Prompts that would have been raised", rows, "Prompt", "Times")
        page.add_paragraph(
            "These calls were replayed from an export. Nobody was shown these prompts, "
            "so they say nothing about any dispatcher's work."
        )


def times_chart(heading: str, measures: Iterable[Measure]) -> Chart:
    """Return a chart with a row for each measure, and its bar beside its target."""
    chart = Chart(heading, ("Interval", "Count", "Median", "90th", "Target", "Within", "Result"))
    for measure in measures:
        count = len(measure.readings)
        within = count - len(measure.misses)
        cells = (
            measure.name,
            f"{count:,}",
            seconds_text(measure.at(_MEDIAN)),
            seconds_text(measure.at(USUAL_PERCENT)),
            duration_text(measure.target_s) or "not set",
            share_text(within, count) if measure.target_s else "",
            {True: "met", False: MISSED, None: ""}[measure.is_met],
        )
        chart.add_bar(cells, measure.bar_length, measure.target_s)
    return chart


def _key_figures(rows: TableRows, measures: list[Measure]) -> KeyFigures:
    figures = KeyFigures()
    figures.rows.append(("Calls", f"{len(rows.incidents):,}", ""))
    figures.rows.append(("Unit responses", f"{len(rows.responses):,}", ""))
    [total_response] = [measure for measure in measures if measure.name == TOTAL_RESPONSE]
    if typical := total_response.at(_MEDIAN):
        figures.rows.append(("Typical response", duration_text(typical), "median, call to scene"))
    if verdicts := [measure.is_met for measure in measures if measure.is_met is not None]:
        figures.rows.append(("Targets met", f"{sum(verdicts)} of {len(verdicts)}", ""))
    return figures


def _add_times(page: Page, measures: list[Measure], targets: Targets) -> None:
    page.sections.append(times_chart("Times at the 90th percentile", measures))
    notes = [
        f"{measure.name} is judged at {measure.percent}% of structure fires."
        for measure in measures
        if measure.percent != USUAL_PERCENT
    ]
    if targets.presets:
        notes.append(f"Presets used for the targets: {', '.join(targets.presets)}.")
    if targets.emergencies_only:
        notes.append("Non-emergency calls are counted, but not timed.")
    if notes:
        page.add_paragraph(" ".join(notes))


def _add_comparison(
    page: Page,
    earlier: ReportPeriod,
    rows: TableRows,
    measures: list[Measure],
    before: TableRows,
    targets: Targets,
) -> None:
    if not before.incidents:
        page.add_paragraph(f"The period before, {earlier.first} to {earlier.last}, had no calls.")
        return
    lines = [
        _count_change("Calls received", len(rows.incidents), len(before.incidents)),
        _count_change("Units sent", len(rows.responses), len(before.responses)),
    ]
    measures_before = {each.name: each for each in TimedRows(before, targets).measures()}
    for measure in measures:
        lines.append(_time_change(measure, measures_before.get(measure.name)))
    heading = f"Compared with {earlier.first} to {earlier.last}"
    page.add(heading, lines, "Measure", "This period", "Before", "Change")


def _count_change(name: str, count: int, before: int) -> tuple[str, ...]:
    change = f"{(count - before) / before:+.1%}" if before else ""
    return name, f"{count:,}", f"{before:,}", change


def _time_change(measure: Measure, measure_before: Measure | None) -> tuple[str, ...]:
    seconds = measure.at(USUAL_PERCENT)
    before = measure_before.at(USUAL_PERCENT) if measure_before else None
    change = ""
    if seconds is not None and before is not None and NEVER not in (seconds, before):
        sign = "-" if seconds < before else "+"
        change = sign + duration_text(abs(seconds - before))
    return f"{measure.name}, 90th", seconds_text(seconds), seconds_text(before), change


def _add_call_charts(page: Page, archive: Archive, rows: TableRows) -> None:
    by_type = Chart("Calls by type", ("Type", "Calls", "Share"))
    for name, count in Counter(call.type_name for call in rows.incidents).most_common():
        by_type.add_bar((name, f"{count:,}", share_text(count, len(rows.incidents))), count)
    page.sections.append(by_type)
    received = [archive.local(call.received) for call in rows.incidents]
    hours = Counter(local.hour for local in received)
    by_hour = Chart("Calls by hour", ("Hour", "Calls"), upright=True)
    for hour in range(_HOURS_A_DAY):
        by_hour.add_bar((f"{hour:02}", f"{hours[hour]:,}"), hours[hour])
    page.sections.append(by_hour)
    _add_days_chart(page, Counter(local.date() for local in received))


def _add_days_chart(page: Page, days: Counter[date]) -> None:
    day_count = (max(days) - min(days)).days + 1
    if day_count not in _DAYS_CHARTED:
        return
    chart = Chart("Calls by day of the month", ("Day", "Calls"), upright=True)
    for offset in range(day_count):
        day = min(days) + timedelta(days=offset)
        chart.add_bar((f"{day:%d}", f"{days[day]:,}"), days[day])
    page.sections.append(chart)
