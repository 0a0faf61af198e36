"""Tables of the calls that took longer than a target."""

from collections import defaultdict
from collections.abc import Iterable

from console.log.record_tables import ResponseRow
from console.model.roster import Service
from console.model.statuses import ClearOutcome
from console.pages.page import Page
from console.reports.archive import Archive
from console.reports.measures import Measure, Reading, Stage, seconds_text
from console.reports.printout import duration_text

_BRIEF_IN_A_LINE = 5


def add_longest_misses(page: Page, archive: Archive, measure: Measure, most: int) -> None:
    """Add a measure's longest misses, with their areas and no addresses."""
    misses = measure.misses
    listed = misses[:most]
    heading = _heading(measure, misses)
    if len(listed) < len(misses):
        heading += f", with the longest {len(listed)}"
    rows = [_cells(archive, miss, _area(miss)) for miss in listed]
    _add_table(page, heading, rows)


def add_every_miss(
    page: Page,
    archive: Archive,
    measures: list[Measure],
    responses: Iterable[ResponseRow],
    most_in_full: int | None = None,
) -> None:
    """Add all the misses of each measure, with their locations and what may explain them.

    After the longest `most_in_full` of a measure, the rest are in brief, several to a line.
    """
    by_call: dict[int, list[ResponseRow]] = defaultdict(list)
    for response in responses:
        by_call[response.incident].append(response)
    for measure in measures:
        misses = measure.misses
        rows = []
        for miss in misses[:most_in_full]:
            cells = _cells(archive, miss, {"Location": miss.call.location})
            remarks = _remarks(measure, miss, by_call[miss.call.incident])
            rows.append(cells | {"Remarks": "; ".join(remarks)})
        _add_table(page, _heading(measure, misses), rows)
        _add_in_brief(page, measure, misses[len(rows) :])


def _add_in_brief(page: Page, measure: Measure, misses: list[Reading]) -> None:
    if not misses:
        return
    texts = [f"{miss.call.number}  {seconds_text(miss.seconds)}  {miss.unit}" for miss in misses]
    starts = range(0, len(texts), _BRIEF_IN_A_LINE)
    lines = [tuple(texts[start : start + _BRIEF_IN_A_LINE]) for start in starts]
    column = "Call, time and unit" if any(miss.unit for miss in misses) else "Call and time"
    heading = f"{measure.name}: the other {len(misses):,}, longest first and reading across"
    page.add(heading, lines, *[column] * len(lines[0]))


def _heading(measure: Measure, misses: list[Reading]) -> str:
    count = f"{len(misses):,} of {len(measure.readings):,}"
    return f"{measure.name} over {duration_text(measure.target_s)}: {count}"


def _area(miss: Reading) -> dict[str, str]:
    call = miss.call
    return {"Area": call.municipality or (f"Box {call.box}" if call.box else "")}


def _cells(archive: Archive, miss: Reading, place: dict[str, str]) -> dict[str, str]:
    return {
        "Call": miss.call.number,
        "Received": f"{archive.local(miss.call.received):%a %m-%d %H:%M}",
        "Type": miss.call.type_name,
        **place,
        "Unit": miss.unit,
        "Took": seconds_text(miss.seconds),
    }


def _remarks(measure: Measure, miss: Reading, responses: list[ResponseRow]) -> list[str]:
    call = miss.call
    remarks = []
    if measure.stage is Stage.PROCESSING and call.dispatched_by:
        remarks = [f"sent by {call.dispatched_by}"]
    elif measure.stage is Stage.TRAVEL:
        failures = [each for each in responses if each.outcome == ClearOutcome.FAILED]
        remarks = [f"{each.unit} failed to respond" for each in failures]
        remarks += _from_afar(miss, responses)
    return [*remarks, "aid given"] if call.aid_for else remarks


def _from_afar(miss: Reading, responses: list[ResponseRow]) -> list[str]:
    """Return a remark if a fire unit came from a station that was not first due."""
    first_due = miss.call.first_due
    own = next((each for each in responses if each.unit == miss.unit), None)
    if own is None or own.unit_service != Service.FIRE or not (first_due and own.station):
        return []
    return [] if own.station == first_due else [f"from station {own.station}, not {first_due}"]


def _add_table(page: Page, heading: str, rows: list[dict[str, str]]) -> None:
    """Add rows of cells by column, without a column that is empty throughout."""
    if not rows:
        return
    columns = [column for column in rows[0] if any(row[column] for row in rows)]
    page.add(heading, [tuple(row[column] for column in columns) for row in rows], *columns)
