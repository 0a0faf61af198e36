"""The period report's tables by service, municipality, station, unit and company."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from typing import TypeVar

from console.log.record_tables import IncidentRow, ResponseRow, TableRows
from console.model.roster import Service
from console.model.statuses import ClearOutcome
from console.pages.page import Page
from console.reports.measures import TimedRows, ninetieth_text
from console.reports.printout import share_text
from console.reports.sections import Chart

_Row = TypeVar("_Row")

_UNKNOWN = "Not known"
_SERVICE_NAMES: dict[str, str] = {
    Service.FIRE: "Fire",
    Service.EMS: "EMS",
    Service.POLICE: "Police",
}
_CALL_TIME_COLUMNS = ("Call processing", "First arrival", "Total response")
_SORTED_NUMBER_DIGITS = 9
_SECONDS_AN_HOUR = 3600
_MOST_COMPANIES_LISTED = 20  # with more, those that always responded are only counted


class Breakdowns:
    """Adds to a page the tables that split a period's calls and responses into groups."""

    def __init__(self, page: Page, rows: TableRows, timed: TimedRows, before: TableRows) -> None:
        """`before` has the rows of the period before, which may be none."""
        self._page = page
        self._rows = rows
        self._timed = timed
        self._before = before

    def add_calls_by_group(self) -> None:
        """Add the calls by service, by municipality, and by the station that is first due."""
        self._add_calls("service", lambda call: _SERVICE_NAMES.get(call.service, call.service))
        self._add_calls("municipality", lambda call: call.municipality or _if_aid(call))
        self._add_calls("first-due station", lambda call: call.first_due or _if_aid(call))

    def add_responses_by_group(self) -> None:
        """Add the responses by the unit's station, and by unit."""
        self._add_responses("station", lambda response: response.station)
        self._add_responses("unit", lambda response: response.unit)

    def add_failures(self) -> None:
        """Add how often each company's units were sent and did not go, the worst first."""
        by_company = _grouped(self._rows.responses, lambda response: response.company)
        if not by_company:
            return
        counts = [
            (name, len(sent), sum(each.overdue for each in sent), _failed_count(sent))
            for name, sent in by_company.items()
        ]
        counts.sort(key=lambda count: (-count[3], -count[2]))
        columns = ("Company", "Sent", "Overdue", "Failed", "Share failed")
        chart = Chart("Failures to respond by company", columns)
        for name, sent, overdue, failed in counts:
            if overdue or failed or len(counts) <= _MOST_COMPANIES_LISTED:
                figures = (f"{sent:,}", f"{overdue:,}", f"{failed:,}", share_text(failed, sent))
                chart.add_bar((name, *figures), failed)
        if not chart.rows:
            self._page.add(chart.heading, [("No unit was overdue, and none failed to respond.",)])
            return
        self._page.sections.append(chart)
        note = (
            "A unit is overdue if it had not responded by the time that another was to be sent. "
            "It failed if it was replaced, at that time or sooner."
        )
        if unlisted := len(counts) - len(chart.rows):
            note += f" Companies with neither: {unlisted}."
        self._page.add_paragraph(note)

    def _add_calls(self, grouping: str, group_of: Callable[[IncidentRow], str]) -> None:
        groups = _grouped(self._rows.incidents, group_of)
        if list(groups) == [_UNKNOWN]:
            return
        counts_before = Counter(group_of(call) or _UNKNOWN for call in self._before.incidents)
        rows: list[tuple[str, ...]] = []
        for name, calls in groups.items():
            timed = [self._timed.calls[each.incident] for each in calls if self._is_timed(each)]
            cells = (
                name,
                f"{len(calls):,}",
                *([f"{counts_before[name]:,}"] if counts_before else []),
                ninetieth_text(call.processing_s for call in timed),
                ninetieth_text(call.first_arrival_s for call in timed),
                ninetieth_text(call.total_response_s for call in timed),
            )
            rows.append(cells)
        count_columns = ("Calls", "Calls before") if counts_before else ("Calls",)
        columns = (grouping.capitalize(), *count_columns, *_CALL_TIME_COLUMNS)
        self._page.add(f"Calls by {grouping}, with 90th percentiles", rows, *columns)

    def _is_timed(self, call: IncidentRow) -> bool:
        return call.incident in self._timed.calls

    def _add_responses(self, grouping: str, group_of: Callable[[ResponseRow], str]) -> None:
        groups = _grouped(self._rows.responses, group_of)
        if list(groups) == [_UNKNOWN]:
            return
        timed_groups = _grouped(self._timed.responses, group_of)
        firsts = {(call.incident, call.first_unit, call.arrived) for call in self._rows.incidents}
        rows: list[tuple[str, ...]] = []
        for name, sent in groups.items():
            timed = timed_groups.get(name, [])
            first_in = sum((each.incident, each.unit, each.on_scene) in firsts for each in sent)
            busy_s = sum(
                max(each.available - each.dispatched, 0) for each in sent if each.available
            )
            cells = (
                name,
                f"{len(sent):,}",
                f"{first_in:,}",
                ninetieth_text(response.turnout_s for response in timed),
                ninetieth_text(response.travel_s for response in timed),
                f"{busy_s / _SECONDS_AN_HOUR:,.1f}",
            )
            rows.append(cells)
        columns = ("Responses", "First to arrive", "Turnout", "Travel", "Hours on calls")
        heading = f"Responses by {grouping}, with 90th percentiles"
        self._page.add(heading, rows, grouping.capitalize(), *columns)


def _if_aid(call: IncidentRow) -> str:
    return "Aid given" if call.aid_for else ""


def _failed_count(responses: list[ResponseRow]) -> int:
    return sum(response.outcome == ClearOutcome.FAILED for response in responses)


def _grouped(rows: Iterable[_Row], group_of: Callable[[_Row], str]) -> dict[str, list[_Row]]:
    """Return rows by their group's name, in order of name, with the unknown last."""
    groups: dict[str, list[_Row]] = defaultdict(list)
    for row in rows:
        groups[group_of(row) or _UNKNOWN].append(row)
    names = sorted(groups, key=lambda name: (name == _UNKNOWN, _with_numbers_padded(name)))
    return {name: groups[name] for name in names}


def _with_numbers_padded(name: str) -> str:
    """Return a key by which company 9 sorts before company 10."""
    return re.sub(r"\d+", lambda number: number.group().zfill(_SORTED_NUMBER_DIGITS), name)
