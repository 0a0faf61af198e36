"""Which column of the source holds what, told from the headings and the values under them."""

import json
from dataclasses import dataclass, field
from itertools import pairwise

from console.errors import FileProblems
from console.replay.cell_times import DateOrder
from console.replay.column_claims import Claim, column_claims, descriptions
from console.replay.column_content import ColumnContent, column_content
from console.replay.headings import (
    MEANINGS,
    RESPONDER_MEANINGS,
    TIME_MEANINGS,
    ColumnMeaning,
    names_a_length_from_dispatch,
    names_a_time_not_played,
    time_meanings,
)
from console.replay.map_file import MapFile
from console.replay.source_table import SourceTable
from console.replay.time_lags import holds_lengths, usual_lag_s
from console.sheets.column_choice import Fit, choose_columns
from console.text import did_you_mean, spoken_list, squeeze

_LENGTH_PENALTY = 5
_TIMES_UP_TO_DISPATCH = (ColumnMeaning.RECEIVED, ColumnMeaning.DISPATCHED)
_MEANINGS_THAT_CHANGE_NO_FIGURE = (ColumnMeaning.HOSPITAL, ColumnMeaning.DISPOSITION)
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
    ColumnMeaning.RESPONDING: "there is no turnout or travel",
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
    lengths: list[ColumnMeaning] = field(default_factory=list)  # so long after the dispatch
    doubts: list[str] = field(default_factory=list)

    @property
    def heading_by_meaning(self) -> dict[ColumnMeaning, str]:
        """The heading of each column that is used."""
        used = [meaning for meaning in MEANINGS if meaning in self.columns]
        return {meaning: self.headings[self.columns[meaning]] for meaning in used}

    @property
    def ignored(self) -> list[str]:
        """The heading of each column that is not used."""
        used = {*self.columns.values(), *self.date_columns.values()}
        return [name for column, name in enumerate(self.headings) if name and column not in used]

    def uses(self, column: int) -> bool:
        """Return whether the column has been given a meaning."""
        return column in self.columns.values()

    def as_toml(self) -> list[str]:
        """Return the lines of a map file that says the same."""
        lines = []
        if self.date_order:
            lines.append(f'dates = "{self.date_order}"')
        if self.lengths:
            lines.append(f"lengths = {json.dumps(self.lengths)}")
        lines.append("[columns]")
        for meaning, heading in self.heading_by_meaning.items():
            quoted_heading = json.dumps(heading, ensure_ascii=False)
            lines.append(f"{meaning} = {quoted_heading}")
        return lines


def choose_mapping(table: SourceTable, map_file: MapFile) -> ColumnMapping:
    """Return how to read the source. Raises `FileProblems` if a needed column cannot be told."""
    return _ColumnChooser(table, map_file).choose()


class _ColumnChooser:
    """Fills in a mapping: from the map file, by heading and values, and by the times' order."""

    def __init__(self, table: SourceTable, map_file: MapFile) -> None:
        self._table = table
        self._map_file = map_file
        self._headings = table.headings
        self._contents = [column_content(table, column) for column in range(len(table.headings))]
        self._mapping = ColumnMapping(table.headings, doubts=list(table.doubts))
        self._length_columns: set[int] = set()

    def choose(self) -> ColumnMapping:
        """Return the finished mapping, with its doubts."""
        self._take_from_map_file()
        self._tell_by_heading_and_values()
        self._tell_by_order()
        self._note_lengths()
        self._pair_dates_with_times()
        self._require_essentials()
        for meaning, effect in _EFFECT_OF_LACKING.items():
            if meaning not in self._mapping.columns:
                self._mapping.doubts.append(f"No column is {meaning}, so {effect}.")
        self._mention_missing_unit()
        self._mention_wordless_types()
        self._mapping.date_order = self._map_file.date_order
        return self._mapping

    def _mention_missing_unit(self) -> None:
        headings = self._mapping.heading_by_meaning
        responder = next(meaning for meaning in RESPONDER_MEANINGS if meaning in headings)
        if responder is not ColumnMeaning.UNIT and ColumnMeaning.UNIT not in self._map_file.columns:
            doubt = f"No column is unit, so each '{headings[responder]}' plays as one."
            self._mapping.doubts.append(doubt)

    def _mention_wordless_types(self) -> None:
        column = self._mapping.columns.get(ColumnMeaning.TYPE)
        if column is None or self._map_file.types:
            return
        if descriptions(self._table.sample(column)) is Fit.DOUBTFUL:
            self._mapping.doubts.append(
                f"'{self._headings[column]}' does not say in words what each call is, so rules "
                "for such calls as a structure fire may not apply. Give [types] their flags."
            )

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

    def _tell_by_heading_and_values(self) -> None:
        mapping = self._mapping
        claims = column_claims(self._table, self._contents)
        open_claims = [claim for claim in claims if claim.meaning not in self._map_file.columns]
        self._length_columns = self._find_lengths(open_claims)
        open_claims = self._allowing_for_lengths(open_claims)
        choice = choose_columns(open_claims, taken=mapping.columns.values())
        for meaning, winner in choice.winners.items():
            mapping.columns[meaning] = winner.column
            if not winner.is_named:
                heading = self._headings[winner.column]
                mapping.doubts.append(f"'{heading}' is read as {meaning}, going by what it holds.")
        for rival in choice.rivals:
            winner = choice.winners[rival.meaning]
            if self._is_plausible(rival, beside=winner):
                first = self._headings[winner.column]
                second = self._headings[rival.column]
                mapping.doubts.append(f"'{first}' and '{second}' could both be {rival.meaning}.")

    def _is_plausible(self, rival: Claim, *, beside: Claim) -> bool:
        """Return whether a column that lost a meaning deserves a mention."""
        if self._contents[rival.column] is ColumnContent.EMPTY:
            return False
        if rival.meaning in _MEANINGS_THAT_CHANGE_NO_FIGURE:
            return False
        return rival.rank < beside.rank + 1 or (rival.fit is Fit.SUPPORTS and not beside.is_named)

    def _find_lengths(self, claims: list[Claim]) -> set[int]:
        """Return the columns that hold a length of time, such as 00:18:00, in place of a time."""
        dispatched = self._mapping.columns.get(ColumnMeaning.DISPATCHED)
        if likeliest := choose_columns(claims).winners.get(ColumnMeaning.DISPATCHED):
            dispatched = likeliest.column
        if dispatched is None:
            return set()
        return {
            column
            for column, content in enumerate(self._contents)
            if content is ColumnContent.TIME_OF_DAY
            and holds_lengths(self._table, dispatched, column)
        }

    def _allowing_for_lengths(self, claims: list[Claim]) -> list[Claim]:
        """A length stands for a time only if it runs from the dispatch, and no column gives it."""
        kept = []
        for claim in claims:
            if claim.column not in self._length_columns:
                kept.append(claim)
            elif names_a_length_from_dispatch(self._headings[claim.column], claim.meaning):
                kept.append(claim._replace(rank=claim.rank + _LENGTH_PENALTY))
        return kept

    def _note_lengths(self) -> None:
        mapping = self._mapping
        if self._map_file.lengths is not None:
            mapping.lengths = [ColumnMeaning(meaning) for meaning in self._map_file.lengths]
            return
        for meaning, column in mapping.columns.items():
            if column in self._length_columns and meaning not in _TIMES_UP_TO_DISPATCH:
                mapping.lengths.append(meaning)
                heading = self._headings[column]
                mapping.doubts.append(f"'{heading}' is read as a length of time from the dispatch.")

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
            and not names_a_time_not_played(heading)
            and column not in self._length_columns
        ]

    def _in_order_of_time(self, columns: list[int], reference: int) -> list[int]:
        lags = []
        for column in columns:
            lag_s = usual_lag_s(self._table, reference, column)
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
