"""Which column of the source holds what, told from the headings and the values under them."""

import json
from dataclasses import dataclass, field
from itertools import islice, pairwise
from statistics import median
from typing import NamedTuple

from console.errors import FileProblems
from console.replay.cell_times import DAY_S, DateOrder, read_cell_time
from console.replay.column_content import ColumnContent, column_content
from console.replay.headings import (
    MEANINGS,
    RESPONDER_MEANINGS,
    TIME_MEANINGS,
    ColumnMeaning,
    is_duration,
    text_meanings,
    time_meanings,
)
from console.replay.map_file import MapFile
from console.replay.source_table import SourceTable, tidy_cell
from console.text import did_you_mean, spoken_list, squeeze

_EMPTY_COLUMN_PENALTY = 10  # added to its rank, so that it yields to any column with values
_ROWS_COMPARED = 300
_MOST_HEADINGS_LISTED = 80
_USUAL_TIMES = (
    ColumnMeaning.RECEIVED,
    ColumnMeaning.DISPATCHED,
    ColumnMeaning.RESPONDING,
    ColumnMeaning.ON_SCENE,
    ColumnMeaning.AVAILABLE,
)
_EFFECT_OF_LACKING = {
    ColumnMeaning.INCIDENT: "each row is a call of its own",
    ColumnMeaning.RESPONDING: (
        "there is no turnout or travel, and a unit is silent until it arrives"
    ),
    ColumnMeaning.ON_SCENE: "nobody arrives",
    ColumnMeaning.TYPE: "every call is a plain emergency",
}


@dataclass
class ColumnMapping:
    """How the source is read. Columns are given by position, from 0."""

    headings: list[str]
    columns: dict[ColumnMeaning, int] = field(default_factory=dict)
    date_columns: dict[ColumnMeaning, int] = field(default_factory=dict)  # a time's own date
    date_order: DateOrder | None = None  # None where the spelling leaves no doubt
    doubts: list[str] = field(default_factory=list)

    @property
    def heading_by_meaning(self) -> dict[ColumnMeaning, str]:
        """The heading of each column that is used."""
        used = [meaning for meaning in MEANINGS if meaning in self.columns]
        return {meaning: self.headings[self.columns[meaning]] for meaning in used}

    def uses(self, column: int) -> bool:
        """Return whether the column has been given a meaning."""
        return column in self.columns.values()

    def as_toml(self) -> list[str]:
        """Return the lines of a map file that says the same."""
        lines = []
        if self.date_order:
            lines.append(f'dates = "{self.date_order}"')
        lines.append("[columns]")
        for meaning, heading in self.heading_by_meaning.items():
            quoted_heading = json.dumps(heading, ensure_ascii=False)
            lines.append(f"{meaning} = {quoted_heading}")
        return lines


class _ColumnClaim(NamedTuple):
    """A meaning that a column may have. Claims sort with the strongest first."""

    rank: int
    lacks_date: bool
    column: int
    meaning: ColumnMeaning


def choose_mapping(table: SourceTable, map_file: MapFile) -> ColumnMapping:
    """Return how to read the source. Raises `FileProblems` if a needed column cannot be told."""
    return _ColumnChooser(table, map_file).choose()


class _ColumnChooser:
    """Fills in a mapping: from the map file, then by heading, then by the order of the times."""

    def __init__(self, table: SourceTable, map_file: MapFile) -> None:
        self._table = table
        self._map_file = map_file
        self._headings = table.headings
        self._contents = [column_content(table, column) for column in range(len(table.headings))]
        self._mapping = ColumnMapping(table.headings)

    def choose(self) -> ColumnMapping:
        """Return the finished mapping, with its doubts."""
        self._take_from_map_file()
        self._tell_by_heading()
        self._tell_by_order()
        self._pair_dates_with_times()
        self._require_essentials()
        for meaning, effect in _EFFECT_OF_LACKING.items():
            if meaning not in self._mapping.columns:
                self._mapping.doubts.append(f"No column is {meaning}, so {effect}.")
        self._mapping.date_order = self._map_file.date_order
        return self._mapping

    def _take_from_map_file(self) -> None:
        squeezed_headings = [squeeze(heading) for heading in self._headings]
        problems = []
        for meaning, heading in self._map_file.columns.items():
            if not heading:
                continue
            if squeeze(heading) in squeezed_headings:
                column = squeezed_headings.index(squeeze(heading))
                self._mapping.columns[ColumnMeaning(meaning)] = column
            else:
                hint = did_you_mean(heading, self._headings)
                problems.append(
                    f"{self._table.file_name} has no column '{heading}', "
                    f"which the map gives for {meaning}.{hint}"
                )
        if problems:
            raise FileProblems(problems)

    def _tell_by_heading(self) -> None:
        mapping = self._mapping
        claims = self._claims()
        for claim in sorted(claims):
            if mapping.uses(claim.column):
                continue
            holder = mapping.columns.setdefault(claim.meaning, claim.column)
            is_tie = holder != claim.column and claim._replace(column=holder) in claims
            if is_tie and claim.meaning in TIME_MEANINGS:
                first = self._headings[holder]
                second = self._headings[claim.column]
                mapping.doubts.append(f"'{first}' and '{second}' could both be {claim.meaning}.")

    def _claims(self) -> list[_ColumnClaim]:
        claims = []
        for column, content in enumerate(self._contents):
            lacks_date = content is ColumnContent.TIME_OF_DAY
            for meaning, rank in _possible_meanings(self._headings[column], content).items():
                if meaning not in self._map_file.columns:
                    claims.append(_ColumnClaim(rank, lacks_date, column, meaning))
        return claims

    def _tell_by_order(self) -> None:
        """Tell times under unknown headings by when they fall, if they fill a gap exactly."""
        mapping = self._mapping
        known = {
            mapping.columns[meaning]: meaning
            for meaning in _USUAL_TIMES
            if meaning in mapping.columns
        }
        unknown = self._untold_time_columns()
        if not unknown or len(known) == len(_USUAL_TIMES):
            return
        in_order = self._in_order_of_time([*known, *unknown], reference=unknown[0])
        # Each anchor is a known column's place in that order, and its place among the usual times.
        anchors = [(-1, -1)]
        for place, column in enumerate(in_order):
            if column in known:
                anchors.append((place, _USUAL_TIMES.index(known[column])))
        anchors.append((len(in_order), len(_USUAL_TIMES)))
        settled = {*self._map_file.columns, *known.values()}
        for (left_place, left_time), (right_place, right_time) in pairwise(anchors):
            columns = in_order[left_place + 1 : right_place]
            between = _USUAL_TIMES[left_time + 1 : right_time]
            self._fill_gap(columns, [meaning for meaning in between if meaning not in settled])
        if left_over := self._untold_time_columns():
            headings = spoken_list(f"'{self._headings[column]}'" for column in left_over)
            mapping.doubts.append(f"The times in {headings} cannot be told.")

    def _untold_time_columns(self) -> list[int]:
        """Return the columns of times that have no meaning yet, and whose headings suggest none."""
        return [
            column
            for column, heading in enumerate(self._headings)
            if self._contents[column].has_times
            and not self._mapping.uses(column)
            and not time_meanings(heading)
        ]

    def _in_order_of_time(self, columns: list[int], reference: int) -> list[int]:
        lags = []
        for column in columns:
            lag_s = _usual_lag_s(self._table, reference, column)
            if lag_s is not None:
                lags.append((lag_s, column))
        return [column for _, column in sorted(lags)]

    def _fill_gap(self, columns: list[int], meanings: list[ColumnMeaning]) -> None:
        if not columns or len(columns) != len(meanings):
            return
        guesses = []
        for meaning, column in zip(meanings, columns, strict=True):
            self._mapping.columns[meaning] = column
            guesses.append(f"'{self._headings[column]}' as {meaning}")
        self._mapping.doubts.append(f"Only the order of the times suggests {spoken_list(guesses)}.")

    def _pair_dates_with_times(self) -> None:
        """A time of day takes its date from a column named like it, or else from the row's."""
        mapping = self._mapping
        dates = [
            column for column, content in enumerate(self._contents) if content is ColumnContent.DATE
        ]
        undated = self._times_that_hold(ColumnContent.TIME_OF_DAY)
        for meaning in undated:
            for column in dates:
                if meaning in time_meanings(self._headings[column]):
                    mapping.date_columns.setdefault(meaning, column)
        if undated and dates and ColumnMeaning.DATE not in self._map_file.columns:
            mapping.columns[ColumnMeaning.DATE] = mapping.date_columns.get(undated[0], dates[0])

    def _times_that_hold(self, content: ColumnContent) -> list[ColumnMeaning]:
        columns = self._mapping.columns
        mapped = [meaning for meaning in TIME_MEANINGS if meaning in columns]
        return [meaning for meaning in mapped if self._contents[columns[meaning]] is content]

    def _require_essentials(self) -> None:
        missing = self._missing_essentials()
        if not missing:
            return
        headings = ", ".join(filter(None, self._headings[:_MOST_HEADINGS_LISTED]))
        problems = [
            f"{self._table.file_name}: cannot tell which column is {spoken_list(missing)}. "
            f"The headings are: {headings}.",
            "Save these lines in a file, fill in the gaps, and name it with --map:",
        ]
        problems += self._mapping.as_toml()
        problems += [f'{meaning} = ""' for meaning in missing]
        raise FileProblems(problems)

    def _missing_essentials(self) -> list[ColumnMeaning]:
        columns = self._mapping.columns
        missing = []
        if ColumnMeaning.DISPATCHED not in columns:
            missing.append(ColumnMeaning.DISPATCHED)
        if not any(meaning in columns for meaning in RESPONDER_MEANINGS):
            missing.append(ColumnMeaning.UNIT)
        dated = ColumnMeaning.DATE in columns or self._times_that_hold(ColumnContent.DATE_AND_TIME)
        if ColumnMeaning.DISPATCHED in columns and not dated:
            missing.append(ColumnMeaning.DATE)
        return missing


def _possible_meanings(heading: str, content: ColumnContent) -> dict[ColumnMeaning, int]:
    """Return the meanings that suit both a column's heading and its values, each with its rank."""
    if content.has_times:
        return time_meanings(heading)
    if content is ColumnContent.TEXT:
        return text_meanings(heading)
    if content is ColumnContent.DECIMAL:
        rank = text_meanings(heading).get(ColumnMeaning.INCIDENT)
        return {} if rank is None else {ColumnMeaning.INCIDENT: rank}
    if content is ColumnContent.EMPTY and not is_duration(heading):
        ranks = text_meanings(heading) or time_meanings(heading)
        return {meaning: rank + _EMPTY_COLUMN_PENALTY for meaning, rank in ranks.items()}
    return {}


def _usual_lag_s(table: SourceTable, reference: int, column: int) -> float | None:
    """Return how long a column's time usually follows the reference's, within half a day."""
    half_day_s = DAY_S / 2
    lags = []
    for cells in islice(table.rows.values(), _ROWS_COMPARED):
        start = _time_of_day(cells, reference)
        end = _time_of_day(cells, column)
        if start is not None and end is not None:
            lags.append((end - start + half_day_s) % DAY_S - half_day_s)
    return median(lags) if lags else None


def _time_of_day(cells: list[str], column: int) -> float | None:
    if column >= len(cells):
        return None
    cell_time = read_cell_time(tidy_cell(cells[column]), bare_numbers=True)
    return cell_time.seconds if cell_time else None
