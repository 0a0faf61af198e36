"""What each column of the source might mean, going by its heading and its values."""

import re
from collections.abc import Iterator, Sequence

from console.center.column_contents import call_signs, street_addresses
from console.replay.column_content import ColumnContent
from console.replay.headings import (
    RESPONDER_MEANINGS,
    ColumnMeaning,
    hinted_meanings,
    is_duration,
    is_numbering,
    text_meanings,
    time_meanings,
)
from console.replay.source_table import SourceTable
from console.sheets.column_choice import (
    NOT_NAMED,
    PART_OF_HEADING,
    ColumnClaim,
    ContentTest,
    Fit,
    mostly,
)

Claim = ColumnClaim[ColumnMeaning]

_EMPTY_COLUMN_PENALTY = 10  # added to its rank, so that it yields to a like column with values
_NO_DATE_PENALTY = 0.1
_CODE_OR_KIND_OF_RUN = re.compile(r"\d+[a-z]?\d*|(?:911|emergency) response\b.*", re.IGNORECASE)


def descriptions(values: Sequence[str]) -> Fit:
    """The rules go by the words of a type, so `111` yields to `Building fire`."""
    return Fit.DOUBTFUL if mostly(values, _CODE_OR_KIND_OF_RUN.fullmatch) else Fit.NEUTRAL


_CONTENT_TESTS: dict[ColumnMeaning, ContentTest] = {
    ColumnMeaning.UNIT: call_signs,
    ColumnMeaning.TYPE: descriptions,
    ColumnMeaning.LOCATION: street_addresses,
}


def column_claims(table: SourceTable, contents: list[ColumnContent]) -> list[Claim]:
    """Return every meaning that suits both a column's heading and its values."""
    claims: list[Claim] = []
    for column, content in enumerate(contents):
        if content is ColumnContent.TEXT:
            claims += _text_claims(table, column)
            continue
        ranks = _other_ranks(table.headings[column], content)
        claims += [ColumnClaim(column, meaning, rank) for meaning, rank in ranks.items()]
    if any(claim.is_named and claim.meaning in RESPONDER_MEANINGS for claim in claims):
        # A zone such as B12 looks like a call sign too, so looks alone do not displace a station.
        claims = [claim for claim in claims if not _is_unnamed_unit(claim)]
    return [claim for claim in claims if claim.is_possible]


def _is_unnamed_unit(claim: Claim) -> bool:
    return claim.meaning is ColumnMeaning.UNIT and claim.rank >= NOT_NAMED


def _text_claims(table: SourceTable, column: int) -> Iterator[Claim]:
    heading = table.headings[column]
    values = table.sample(column)
    ranks = dict.fromkeys(_CONTENT_TESTS, NOT_NAMED)
    ranks |= dict.fromkeys(hinted_meanings(heading), PART_OF_HEADING)
    ranks |= text_meanings(heading)
    for meaning, rank in ranks.items():
        content_test = _CONTENT_TESTS.get(meaning)
        fit = content_test(values) if content_test else Fit.NEUTRAL
        if meaning is ColumnMeaning.UNIT and rank == PART_OF_HEADING and fit is not Fit.SUPPORTS:
            continue  # such as `Unit Count`
        yield ColumnClaim(column, meaning, rank, fit)


def _other_ranks(heading: str, content: ColumnContent) -> dict[ColumnMeaning, float]:
    if content.has_times:
        penalty = _NO_DATE_PENALTY if content is ColumnContent.TIME_OF_DAY else 0
        return {meaning: rank + penalty for meaning, rank in time_meanings(heading).items()}
    if content is ColumnContent.DECIMAL:
        rank = text_meanings(heading).get(ColumnMeaning.INCIDENT)
        return {} if rank is None else {ColumnMeaning.INCIDENT: rank}
    if content is ColumnContent.EMPTY and not is_duration(heading):
        ranks = text_meanings(heading)
        if not ranks and not is_numbering(heading):
            ranks = time_meanings(heading)
        return {meaning: rank + _EMPTY_COLUMN_PENALTY for meaning, rank in ranks.items()}
    return {}
