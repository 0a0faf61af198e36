"""The one parser of addresses, for what a dispatcher types and for what the log holds.

A location is read as a lead (`apt 4`, `in front of`), a site (`40 birch st`, a corner, a mile
marker or a named place) and a tail (`rear`, `near the church`, a municipality, a remark).
"""

import re
from dataclasses import dataclass, field, replace

from console.model import address_phrases as phrases
from console.model.address import Address, BuildingPart, PartKind
from console.model.address_sites import (
    Cursor,
    KnownNames,
    Site,
    read_site,
    take_cross_streets,
    take_distance,
)
from console.model.distances import DISTANCE_FROM
from console.model.street import full_spelling

NO_NAMES = KnownNames()
_MOST_CLAUSES = 12  # later ones are all remark, so that a long line costs no more than a short one
_MOST_PHRASES_IN_A_ROW = 12
_SEPARATORS = " ,;:-"
_STORED_COORDINATES = re.compile(r"GPS -?\d+\.\d+, -?\d+\.\d+")
_IN = re.compile(r"in\b", re.IGNORECASE)


def parse_address(text: str, names: KnownNames = NO_NAMES) -> Address:
    """Divide a location into its parts. It never fails: words that fit no part are the remark.

    `names` says where the name of a listed street or place ends. Without it, a street ends at
    its type.
    """
    text = " ".join(text.split())
    if _STORED_COORDINATES.fullmatch(text):
        return Address(place_name=text, without_remark=text)
    site = _read_lead_and_site(text, names)
    return _TailReader(site, names).read()


@dataclass(slots=True)
class _Lead:
    """What comes before the site, and the cursor just after it."""

    cursor: Cursor
    relation: str = ""
    parts: list[BuildingPart] = field(default_factory=list)

    def add_to(self, site: Site) -> None:
        if not (self.relation or self.parts):
            return
        site.address = replace(
            site.address,
            relation=self.relation or site.address.relation,
            building_parts=(*self.parts, *site.address.building_parts),
        )


def _read_lead_and_site(text: str, names: KnownNames) -> Site:
    lead = _read_lead(Cursor(text), names)
    site = read_site(lead.cursor, names)
    site = _read_later_site(lead.cursor, site, names) or site
    lead.add_to(site)
    return site


def _read_lead(start: Cursor, names: KnownNames) -> _Lead:
    lead = _Lead(start.copy())
    cursor = lead.cursor
    for _ in range(_MOST_PHRASES_IN_A_ROW):
        cursor.take(phrases.PUNCTUATION)
        if not lead.relation and (distance := cursor.take(DISTANCE_FROM)):
            lead.relation = distance[0].casefold()
            continue
        if cursor.sees(phrases.HOUSE) or cursor.sees(phrases.MILE):
            break
        after = cursor.copy()
        part = _take_part(after)
        relation = None
        if not part and not lead.relation:
            relation = after.take(phrases.LEADING_RELATION)
        if not (part or relation or after.take(phrases.LEADING_FILLER)):
            break
        if not after.rest or _is_start_of_a_name(cursor, after, part, names):
            break
        if part:
            lead.parts.append(part)
        if relation:
            lead.relation = relation[0].casefold()
        cursor.position = after.position
    return lead


def _is_start_of_a_name(
    before: Cursor, after: Cursor, part: BuildingPart | None, names: KnownNames
) -> bool:
    """Return whether the phrase between two cursors starts a name, as in `Front Royal Pike`."""
    phrase = before.text[before.position : after.position].strip()
    for name in (names.place_at(before.rest), names.street_at(before.rest)):
        if name and name.is_exact and len(name.text) >= len(phrase):
            return True
    is_unnumbered = part is not None and part.kind in (PartKind.SECTION, PartKind.APPROACH)
    is_set_apart = after.sees(phrases.HOUSE) or after.sees(phrases.LEADING_FILLER)
    return is_unnumbered and after.has_free_words and not is_set_apart


def _read_later_site(start: Cursor, first: Site, names: KnownNames) -> Site | None:
    """Find the address in `joes diner 40 birch st`. The words before it are the place's name."""
    address = first.address
    is_sure = first.is_listed or first.is_complete
    is_pinned = address.house is not None or bool(address.cross_streets)
    if address.mile is not None or (is_sure and is_pinned):
        return None
    start = start.copy()
    start.take_head("")
    passed = first.cursor.position if is_sure else start.position + 1
    for offset, _ in phrases.word_spans(start.rest, past_punctuation=True):
        opening = _opening(start, offset)
        if opening.position < passed:
            continue
        lead = _read_lead(opening, names)
        if lead.relation and (is_sure or address.house):
            return None  # what follows is a landmark
        passed = lead.cursor.position
        site = _read_site_after_name(opening, lead, first, names)
        if site:
            name = start.text[start.position : opening.position].strip(_SEPARATORS + "(@")
            site.address = _with_name_before(site.address, name)
            lead.add_to(site)
            return site
    return None


def _opening(start: Cursor, offset: int) -> Cursor:
    """Return a cursor at a later word, or at the `#` before it."""
    before = start.text[: start.position + offset]
    return Cursor(start.text, len(before.removesuffix("# ").removesuffix("#")))


def _with_name_before(address: Address, name: str) -> Address:
    """Return the address with the words that came before it, as a name or else as a remark."""
    if address.place_name:
        return replace(address, remark=name)
    return replace(address, place_name=name)


def _read_site_after_name(
    opening: Cursor, lead: _Lead, first: Site, names: KnownNames
) -> Site | None:
    """Read a site further on in the text, if it is a better one than the first."""
    before = opening.text[: opening.position]
    is_first_sure = first.is_listed or first.is_complete
    is_set_apart = lead.cursor.position > opening.position or before.endswith((", ", ": ", " - "))
    if lead.cursor.sees(phrases.HOUSE):
        if not before.endswith((" ", ",", "(")) or phrases.NUMBERED_THING.search(before):
            return None
    elif is_first_sure or first.address.house or not is_set_apart:
        return None
    site = read_site(lead.cursor, names)
    if site.is_listed:
        is_plain = site.is_complete or (site.is_exact and not site.address.runs_on)
    else:
        is_plain = site.is_complete and not is_first_sure
    return site if is_plain else None


def _take_part(cursor: Cursor) -> BuildingPart | None:
    """Take an apartment, a floor, a door or the like."""
    if part := _take_numbered_part(cursor):
        return part
    if approach := cursor.take(phrases.APPROACH):
        return BuildingPart(PartKind.APPROACH, approach[0], approach[0])
    if section := cursor.take(phrases.SECTION):
        return BuildingPart(PartKind.SECTION, section[0].title(), section[0].title())
    if apartment := cursor.take(phrases.BARE_APARTMENT):
        return _labelled(PartKind.APARTMENT, apartment[0])
    return None


def _take_numbered_part(cursor: Cursor) -> BuildingPart | None:
    if floor := cursor.take(phrases.NAMED_FLOOR):
        level = full_spelling(floor["level"]).capitalize()
        number = re.sub(r"(?<=\d)\D+", "", level)
        return BuildingPart(PartKind.FLOOR, number, f"{level} Floor")
    if numbered := cursor.take(phrases.NUMBERED_PART):
        label = numbered["label"] or ""
        kind = phrases.PART_LABELS.get(label.casefold(), PartKind.APARTMENT)
        return _labelled(kind, numbered["value"])
    return None


def _labelled(kind: PartKind, value: str) -> BuildingPart:
    value = value.upper().replace(" ", "")
    return BuildingPart(kind, value, f"{kind} {value}")


class _TailReader:
    """Reads all that follows the site. What is not part of the address is kept as the remark."""

    def __init__(self, site: Site, names: KnownNames) -> None:
        self._site = site
        self._names = names
        self._text = site.cursor.text
        self._remarks: list[tuple[int, int]] = []  # where each starts and ends

    def read(self) -> Address:
        """Return the whole address."""
        site_end = self._site.cursor.position
        if site_end == len(self._text) and not self._site.address.remark:
            return replace(self._site.address, without_remark=self._other_words())
        self._take_phrases(self._site)
        if self._site.cursor.position > site_end:
            self._site.address = replace(self._site.address, runs_on=False)
        for _ in range(_MOST_CLAUSES):
            if not self._take_remark_clause():
                break
            self._take_clause_of_phrases()
        else:
            self._add_remark(self._site.cursor.position, len(self._text))
        remarks = [_trimmed(self._text[start:end]) for start, end in self._remarks]
        remark = ", ".join(filter(None, [self._site.address.remark, *remarks]))
        return replace(self._site.address, remark=remark, without_remark=self._other_words())

    def _take_phrases(self, site: Site) -> None:
        """Take as many apartments, doors, landmarks and the like as come one after another."""
        for _ in range(_MOST_PHRASES_IN_A_ROW):
            trial = site.copy()
            trial.cursor.take(phrases.PUNCTUATION)
            if not self._take_phrase(trial):
                return
            site.cursor = trial.cursor
            site.address = trial.address

    def _take_phrase(self, site: Site) -> bool:
        if take_distance(site, self._names):
            return True
        address = site.address
        if landmark := site.cursor.take(phrases.LANDMARK):
            site.address = replace(address, landmarks=(*address.landmarks, landmark[0].strip()))
            return True
        after_part = site.cursor.copy()
        after_part.take(phrases.BEFORE_A_PART)
        if part := _take_part(after_part):
            site.cursor = after_part
            site.address = replace(address, building_parts=(*address.building_parts, part))
            return True
        is_pinned = address.house is not None or address.mile is not None
        if is_pinned and not address.cross_streets and take_cross_streets(site, self._names):
            return True
        if address.municipality:
            return False
        site.cursor.take(_IN)
        town = self._names.municipality_at(site.cursor.rest)
        if town:
            site.cursor.take_head(town.text)
            site.address = replace(address, municipality=town.text)
        return town is not None

    def _take_remark_clause(self) -> bool:
        """Take the words up to the next punctuation, and return whether there were any."""
        cursor = self._site.cursor
        start = cursor.position
        cursor.take(phrases.PUNCTUATION)
        if cursor.position == len(self._text):
            if self._remarks and self._remarks[-1][1] == start:
                self._add_remark(start, cursor.position)
            return False
        clause_break = phrases.CLAUSE_BREAK.search(self._text, cursor.position)
        end = clause_break.start() if clause_break else len(self._text)
        self._add_remark(start, self._take_closing_part(cursor.position, end))
        cursor.position = end
        return True

    def _take_closing_part(self, start: int, end: int) -> int:
        """Take the `apt 4` of `chest pain apt 4`, and return where the remark before it ends.

        In `caller is in apt 4` it is part of a sentence, and may not be where the call is.
        """
        clause = self._text[start:end]
        remark, *last_words = clause.rsplit(" ", 2)
        while last_words:
            cursor = Cursor(" ".join(last_words))
            part = _take_numbered_part(cursor)
            is_in_sentence = remark.split(" ")[-1].casefold() in {*phrases.LITTLE_WORDS, "at"}
            address = self._site.address
            if part and not cursor.rest and not is_in_sentence and not address.part(part.kind):
                parts = (*address.building_parts, part)
                self._site.address = replace(address, building_parts=parts)
                return start + len(remark)
            remark += " " + last_words.pop(0)
        return end

    def _take_clause_of_phrases(self) -> None:
        """After a remark, take the next clauses only if they hold nothing but set phrases."""
        trial = self._site.copy()
        self._take_phrases(trial)
        if not phrases.word_spans(trial.cursor.rest):
            self._site = trial

    def _add_remark(self, start: int, end: int) -> None:
        if self._remarks and self._remarks[-1][1] == start:
            start, _ = self._remarks.pop()
        self._remarks.append((start, end))

    def _other_words(self) -> str:
        text = self._text
        for start, end in reversed(self._remarks):
            if text.startswith(".", start):  # the period of `St.`
                start += 1
            if text.startswith(")", start):
                start += 1
            text = text[:start] + text[end:]
        if text.count(")") > text.count("("):
            return text.replace(")", "", 1)
        return text


def _trimmed(remark: str) -> str:
    """Return a remark without the punctuation that set it apart from the address."""
    cursor = Cursor(remark)
    cursor.take(phrases.PUNCTUATION)
    remark = remark[cursor.position :].rstrip(_SEPARATORS)
    if remark.count(")") > remark.count("("):
        return remark.replace(")", "", 1)
    return remark
