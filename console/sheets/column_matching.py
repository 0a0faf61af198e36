"""Matches a table's columns to a layout's, and says where another reading is plausible."""

from collections.abc import Iterator

from console.sheets.column_choice import (
    NOT_NAMED,
    OWN_NAME,
    PART_OF_HEADING,
    ColumnChoice,
    ColumnClaim,
    Fit,
    choose_columns,
)
from console.sheets.findings import quoted
from console.sheets.headings import TableLayout, heading_key
from console.sheets.table import SheetRow, SheetTable
from console.text import did_you_mean, nearest, squeeze

_MOST_ROWS_SAMPLED = 200
_CLOSE_HEADING_PERCENT = 80
_AHEAD_OF_ANY_CONTENT = -1000  # the rank of a heading that is the column's own name


def match_columns(layout: TableLayout, header: SheetRow, rows: list[SheetRow]) -> None:
    """Fill in the columns of the header's table. One that cannot be told breaks the table."""
    table = header.table
    if rows:  # a blank template need not have the headings of the file that took its place
        _take_settled_columns(layout, header)
    claims = [claim for claim in _claims(layout, table, rows) if claim.is_possible]
    choice = choose_columns(claims, taken=table.columns.values())
    _share_with_required_columns(layout, table, claims, choice)
    for column, winner in choice.winners.items():
        table.columns[column] = winner.column
        if not winner.is_named and column not in layout.repeating:
            reading = f"is read as the {column} column, going by what it holds."
            header.warn(winner.column, f"{reading}{_how_to_settle(layout, header, winner)}")
        if not winner.is_named and not any(column in group for group in layout.required):
            table.guessed.add(winner.column)
    _take_added_columns(layout, table)
    unused = table.unknown_columns()
    for rival in choice.rivals:
        if rival.column in unused:
            _weigh_rival(layout, header, choice.winners[rival.meaning], rival)
    _check_required_columns(layout, header)
    if not table.broken:
        _warn_of_unread_headings(layout, header)


def _take_settled_columns(layout: TableLayout, header: SheetRow) -> None:
    table = header.table
    written = [squeeze(heading) for heading in table.headings]
    for column, heading in layout.settled.items():
        if not heading:
            continue
        if squeeze(heading) in written:
            table.columns[column] = written.index(squeeze(heading))
            continue
        hint = did_you_mean(heading, filter(None, table.headings))
        fault = f"has no column {quoted(heading)}, which [columns.{layout.name}] names.{hint}"
        table.findings.problem(table.file_name, fault)
        table.broken = True


def _take_added_columns(layout: TableLayout, table: SheetTable) -> None:
    for column, words in layout.added_to_by.items():
        if column in layout.settled:
            continue
        for index, heading in _unknown_headings(table).items():
            if not words.search(heading):
                continue
            table.guessed.add(index)
            if column in table.columns:
                table.repeats.setdefault(column, []).append(index)
            else:
                table.columns[column] = index


def _claims(
    layout: TableLayout, table: SheetTable, rows: list[SheetRow]
) -> Iterator[ColumnClaim[str]]:
    sample = rows[:: len(rows) // _MOST_ROWS_SAMPLED + 1]
    for index, heading in enumerate(table.headings):
        values = [row[index] for row in sample if row[index] and not row.is_lone_cell]
        for column, rank in _ranks(layout, heading).items():
            if column in layout.settled:
                continue
            content_test = layout.contents.get(column)
            fit = content_test(values) if content_test else Fit.NEUTRAL
            if rank == OWN_NAME:
                rank = _AHEAD_OF_ANY_CONTENT
            yield ColumnClaim(index, column, rank, fit)


def _ranks(layout: TableLayout, heading: str) -> dict[str, int]:
    """Return how well a heading names each column that it might stand for."""
    ranks = dict.fromkeys(layout.contents, NOT_NAMED)
    if whole := layout.match(heading):
        ranks[whole.column] = whole.rank
    elif column := layout.match_ending(heading):
        ranks[column] = PART_OF_HEADING
    return ranks


def _share_with_required_columns(
    layout: TableLayout,
    table: SheetTable,
    claims: list[ColumnClaim[str]],
    choice: ColumnChoice[str],
) -> None:
    """A column may serve twice if it must, as names such as `Station 1` also give the station."""
    for group in layout.missing_from({*table.columns, *choice.winners}):
        able = [claim for claim in claims if claim.meaning in group]
        if able:
            best = min(able, key=lambda claim: claim.cost)
            choice.winners[best.meaning] = best


def _weigh_rival(
    layout: TableLayout, header: SheetRow, winner: ColumnClaim[str], rival: ColumnClaim[str]
) -> None:
    """Take a second column of one meaning as more of the first, or else report it."""
    table = header.table
    column = winner.meaning
    chosen = quoted(table.headings[winner.column])
    is_twin = rival.is_named and rival.rank == winner.rank and rival.fit is winner.fit
    if column in layout.repeating:
        table.repeats.setdefault(column, []).append(rival.column)
        table.guessed.add(rival.column)
    elif column == layout.spreading_column:
        return
    elif is_twin and column not in layout.lenient:
        header.problem(
            rival.column, f"means the same as the column {chosen}. Rename or remove one."
        )
        table.broken = True
    elif is_twin or _is_plausible(rival, beside=winner):
        reading = f"is not read, but could be the {column} column in place of {chosen}."
        header.warn(rival.column, f"{reading}{_how_to_settle(layout, header, rival)}")


def _is_plausible(rival: ColumnClaim[str], *, beside: ColumnClaim[str]) -> bool:
    if rival.fit is Fit.SUPPORTS and beside.fit is not Fit.SUPPORTS:
        return True
    if beside.rank == _AHEAD_OF_ANY_CONTENT or rival.fit is Fit.DOUBTFUL:
        return False
    return rival.fit is Fit.SUPPORTS or beside.fit is not Fit.SUPPORTS


def _how_to_settle(layout: TableLayout, header: SheetRow, claim: ColumnClaim[str]) -> str:
    if not layout.can_be_settled or not header[claim.column]:
        return f" Head the right one {claim.meaning}."
    setting = f'{claim.meaning} = "{header[claim.column]}"'
    return f" If that is right, put {setting} under [columns.{layout.name}] in center.toml."


def _unknown_headings(table: SheetTable) -> dict[int, str]:
    indexes = table.unknown_columns()
    return {index: table.headings[index] for index in indexes if table.headings[index]}


def _check_required_columns(layout: TableLayout, header: SheetRow) -> None:
    table = header.table
    for group in layout.missing_from({*table.columns, *filter(layout.settled.get, layout.settled)}):
        cure = "Add it."
        unknown = _unknown_headings(table).values()
        if near := nearest(group[0], unknown, cutoff=_CLOSE_HEADING_PERCENT):
            cure = f"If it is {quoted(near)}, rename that."
        elif unknown and layout.can_be_settled:
            words = layout.suggested_by.get(group[0])
            likely = [heading for heading in unknown if words and words.search(heading)]
            setting = f'{group[0]} = "{likely[0] if likely else "ITS HEADING"}"'
            cure = f"Add it, or put {setting} under [columns.{layout.name}] in center.toml."
        needed = " or ".join(group)
        where = f"{table.file_name}, row {header.number}"
        table.findings.problem(where, f"no column is headed {needed}. {cure}")
        table.broken = True


def _warn_of_unread_headings(layout: TableLayout, header: SheetRow) -> None:
    """Ask about a heading that is nearly a column's name, or that suggests a missing column."""
    found = {*header.table.columns, *layout.settled}
    absent = [column for column in layout.columns if column not in found]
    for index, heading in _unknown_headings(header.table).items():
        is_numbered = any(map(str.isdigit, heading_key(heading)))
        if is_numbered and layout.spreading_column:  # `2nd Alarm` is part of the list
            continue
        if near := nearest(heading_key(heading), absent, cutoff=_CLOSE_HEADING_PERCENT):
            header.warn(index, f"this column is not read. If it means {near}, rename it.")
        elif suggested := _suggested_column(layout, heading, found):
            claim = ColumnClaim(index, suggested, NOT_NAMED)
            reading = f"is not read, but could be the {suggested} column."
            header.warn(index, f"{reading}{_how_to_settle(layout, header, claim)}")


def _suggested_column(layout: TableLayout, heading: str, found: set[str]) -> str | None:
    for column, words in layout.suggested_by.items():
        if column not in found and words.search(heading.replace("_", " ")):
            return column
    return None
