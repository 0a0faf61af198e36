"""Joins a log with a row for each change of status into a row for each response."""

from collections import Counter
from typing import NamedTuple

from console.replay.column_claims import column_claims
from console.replay.column_content import ColumnContent, column_content
from console.replay.headings import TIME_MEANINGS, ColumnMeaning, time_meanings
from console.replay.source_table import NumberedRow, SourceTable
from console.sheets.column_choice import choose_columns
from console.sheets.findings import quoted
from console.text import counted, spoken_list

_MOST_STATUSES = 40
_MOST_STATUSES_NAMED = 12
_LEAST_SHARE_KNOWN = 0.5


class _LogColumns(NamedTuple):
    incident: int
    unit: int
    status: int
    time: int


class _Response(NamedTuple):
    first_row: NumberedRow
    times: dict[ColumnMeaning, str]


def join_status_log(table: SourceTable) -> SourceTable:
    """Return the table with a row for each response, or the table itself if it is no such log."""
    columns = _find_log_columns(table)
    if columns is None:
        return table
    statuses = Counter(row.text(columns.status) for row in table.rows)
    meanings = {status: meaning for status in statuses if (meaning := _meaning_of(status))}
    times = [meaning for meaning in TIME_MEANINGS if meaning in meanings.values()]
    kept = [column for column in range(len(table.headings)) if column != columns.time]
    responses = _responses(table, columns, meanings)
    if all(len(response.times) == 1 for response in responses):  # it gives only the latest status
        return table
    rows = []
    for first_row, found in responses:
        cells = [found.get(meaning, "") for meaning in times]
        cells += [first_row.text(column) for column in kept]
        rows.append(NumberedRow(first_row.number, cells))
    headings = [*map(str, times), *(table.headings[column] for column in kept)]
    doubts = [*table.doubts, *_explain(table.headings[columns.status], statuses, meanings)]
    return SourceTable(table.file_name, headings, rows, tuple(doubts))


def _find_log_columns(table: SourceTable) -> _LogColumns | None:
    """Such a log has a call, a unit, a status and just one column of times."""
    indexes = range(len(table.headings))
    statuses = [column for column in indexes if _holds_statuses(table.sample(column))]
    if not statuses:
        return None
    contents = [column_content(table, column) for column in indexes]
    times = [column for column in indexes if contents[column].has_times]
    winners = choose_columns(column_claims(table, contents), taken=statuses[:1]).winners
    incident = winners.get(ColumnMeaning.INCIDENT)
    unit = winners.get(ColumnMeaning.UNIT)
    if len(times) != 1 or not incident or not unit:
        return None
    has_date = contents[times[0]] is ColumnContent.DATE_AND_TIME or ColumnContent.DATE in contents
    return _LogColumns(incident.column, unit.column, statuses[0], times[0]) if has_date else None


def _holds_statuses(values: list[str]) -> bool:
    counts = Counter(values)
    if len(counts) > _MOST_STATUSES:
        return False
    meanings = {status: meaning for status in counts if (meaning := _meaning_of(status))}
    known = sum(counts[status] for status in meanings)
    found = set(meanings.values())
    has_a_run = ColumnMeaning.DISPATCHED in found and not found.isdisjoint(
        [ColumnMeaning.RESPONDING, ColumnMeaning.ON_SCENE]
    )
    return has_a_run and known >= _LEAST_SHARE_KNOWN * len(values)


def _meaning_of(status: str) -> ColumnMeaning | None:
    ranks = time_meanings(status)
    return min(ranks, key=ranks.__getitem__, default=None)


def _responses(
    table: SourceTable, columns: _LogColumns, meanings: dict[str, ColumnMeaning]
) -> list[_Response]:
    """A unit that has cleared a call and is sent to it again makes a second response."""
    responses = []
    current: dict[tuple[str, str], _Response] = {}
    for row in table.rows:
        meaning = meanings.get(row.text(columns.status))
        if meaning is None:
            continue
        key = (row.text(columns.incident), row.text(columns.unit))
        response = current.get(key)
        if response is None or _starts_another(response, meaning):
            response = current[key] = _Response(row, {})
            responses.append(response)
        response.times.setdefault(meaning, row.text(columns.time))
    return responses


def _starts_another(response: _Response, meaning: ColumnMeaning) -> bool:
    """A log may run newest first, so a response is whole once it has both of its ends."""
    ends = {ColumnMeaning.DISPATCHED, ColumnMeaning.AVAILABLE}
    first_meaning = next(iter(response.times))
    starts_with = first_meaning if first_meaning in ends else ColumnMeaning.DISPATCHED
    return meaning is starts_with and ends <= response.times.keys()


def _explain(heading: str, statuses: Counter[str], meanings: dict[str, ColumnMeaning]) -> list[str]:
    readings = spoken_list(f"{quoted(status)} as {meaning}" for status, meaning in meanings.items())
    lines = [
        f"The file's {counted(statuses.total(), 'row')} are changes of status, and are joined "
        f"into a row for each response. {quoted(heading)} gives {readings}. "
        "Of a status that a unit repeats, the first row counts."
    ]
    if unknown := [status for status in statuses if status not in meanings]:
        rows = counted(sum(statuses[status] for status in unknown), "row")
        names = ", ".join(map(quoted, unknown[:_MOST_STATUSES_NAMED]))
        lines.append(f"Not used: {rows} with another status, such as {names}.")
    return lines
