"""Tells the address parser where the name of a listed street, place or municipality ends."""

from dataclasses import dataclass

from console.geo.name_index import PlaceIndex, StreetIndex
from console.geo.spoken_highways import spoken_highway, whole_name
from console.geo.towns import Municipalities
from console.model import address_phrases as phrases
from console.model.address_sites import Cursor, FoundName, KnownNames
from console.model.street import HIGHWAY, STREET_TYPES, parse_street, words

_MOST_WORDS_MISSPELLED = 4
_MOST_WORDS_AFTER_A_NUMBER = 2
_FEWEST_WORDS_CUT_SHORT = 2  # one word alone is as likely a town or a street
_BRANCH_TYPES = ("extension", "bypass", "spur")  # Oak Street Extension is not Oak Street


@dataclass(frozen=True)
class CenterNames(KnownNames):
    """A center's names. The longest listed name wins, unless it is the start of an unlisted one.

    A few words could be either the end of a name or the start of a remark. They are read as the
    name only if `is_generous`, so that the gazetteer can compare the two readings.
    """

    streets: StreetIndex
    places: PlaceIndex
    municipalities: Municipalities
    is_generous: bool = False

    def street_at(self, text: str) -> FoundName | None:
        """Return the words at the start of the text that name a listed street, slips and all."""
        head = self._longest_exact_street(text)
        highway = self._highway_at(text, head)
        if len(highway) > len(head):
            return FoundName(highway, is_exact=False)
        complete = phrases.complete_head(text)
        if head and parse_street(head).is_complete:
            return None if phrases.word_after(text, head) in _BRANCH_TYPES else FoundName(head)
        if len(complete) > len(head):  # `oak hill rd` is not Oak Street
            return self._forgiven_street([phrases.with_direction(text, complete)])
        free_heads = _free_heads(text)
        if not head:
            found = self._forgiven_street(free_heads)
            return found and (self._longer_street(found.text, free_heads) or found)
        return self._longer_street(head, free_heads) or FoundName(head)

    def _highway_at(self, text: str, exact_head: str) -> str:
        """Return the words that name a highway, if they are not simply its system and number.

        `county k k` and `county 12 1/2` are whole names even where no road has them.
        """
        highway = spoken_highway(text)
        if highway is None:
            return ""
        is_plain = HIGHWAY.match(text) is not None
        if exact_head and not is_plain and not self.is_generous:
            return ""  # `penn 30 year old` may be on Penn Street
        name = whole_name(highway, text)
        if longer := self._longer_highway(text, name):
            return longer
        if highway.is_spelled_out or name != highway.text:
            return name
        is_letters_alone = name.casefold() == highway.number
        starts_a_street = phrases.word_after(text, name) in STREET_TYPES or (
            is_letters_alone and phrases.complete_head(text)
        )
        if is_plain or starts_a_street or not self.streets.same_highway(name):
            return ""
        return name

    def _longer_highway(self, text: str, name: str) -> str:
        """Return a highway's name with the next words, if together they name another road."""
        heads = [head for head in phrases.heads(phrases.free_head(text)) if len(head) > len(name)]
        for head in reversed(heads[:_MOST_WORDS_AFTER_A_NUMBER]):
            after = Cursor(text, len(head))
            may_start_remark = after.has_free_words or after.rest.startswith("/")
            if (self.is_generous or not may_start_remark) and self.streets.same_highway(head):
                return head
        return ""

    def _longest_exact_street(self, text: str) -> str:
        listed = [head for head in phrases.heads(text) if self.streets.exact(head).names]
        if len(listed) > 1 and not self.is_generous and self._may_end_in_remark(text, listed[-1]):
            listed.pop()
        return listed[-1] if listed else ""

    def _may_end_in_remark(self, text: str, head: str) -> bool:
        """Return whether a name's last word may start a remark, as in `route 12 a man is down`."""
        if head.casefold().endswith(" a"):
            return Cursor(text, len(head)).has_free_words
        return self._may_end_in_with(text, head)

    def _may_end_in_with(self, text: str, head: str) -> bool:
        """Return whether a name's last word is the `w` of `w chest pain` or `w/ chest pain`."""
        if not head.casefold().endswith(" w"):
            return False
        after = Cursor(text, len(head))
        if after.rest.startswith("/"):
            return not self._longest_exact_street(after.rest.lstrip("/ "))
        streets = self.streets.exact(head).names
        is_listed_so = all(parse_street(street).direction_after for street in streets)
        return after.has_free_words and not is_listed_so

    def _forgiven_street(self, heads: list[str]) -> FoundName | None:
        for head in heads:
            if self.streets.find(head).names:
                return FoundName(head, is_exact=False)
        return None

    def _longer_street(self, head: str, free_heads: list[str]) -> FoundName | None:
        """Return more words than a bare name, if they are its mistyped type or another street."""
        streets = set(self.streets.find(head).names)
        for longer in free_heads:
            if len(longer) <= len(head):
                continue
            if self.streets.with_mistyped_type(longer):
                return FoundName(longer, is_exact=False)
            if self.is_generous and set(self.streets.find(longer).names) - streets:
                return FoundName(longer, is_exact=False)
        return None

    def highway_numbered(self, number: str) -> str:
        """Return the name of the one listed highway that has this number, or nothing."""
        highways = self.streets.highways_numbered(number)
        return highways[0] if len(highways) == 1 else ""

    def place_at(self, text: str) -> FoundName | None:
        """Return the words at the start of the text that name listed premises, slips and all."""
        found = self._longest_place(text)
        if found and phrases.word_after(text, found.text) in STREET_TYPES:
            return None  # `mall rd` is a street
        return found

    def _longest_place(self, text: str) -> FoundName | None:
        for _, end in reversed(phrases.word_spans(text, past_punctuation=True)):
            head = text[:end]
            if self.places.exact(head).names and words(head)[-1] != "the":
                return FoundName(_with_closing_bracket(text, head))
        free = self._without_municipality(phrases.free_head(text))
        if self.places.find(free).names:
            return FoundName(free, is_exact=False)
        for head in _free_heads(text):
            if self.places.misspelled(head).names:
                return FoundName(head, is_exact=False)
        return self._place_cut_short(text)

    def _place_cut_short(self, text: str) -> FoundName | None:
        """Return the `stonefield elementary` of `stonefield elementary nurses office`."""
        if phrases.complete_head(text) or phrases.HOUSE.match(text):
            return None
        for head in reversed(_free_heads(text)):
            name_words = [word for word in words(head) if word not in phrases.LITTLE_WORDS]
            if len(name_words) < _FEWEST_WORDS_CUT_SHORT or self.streets.exact(head).names:
                return None
            if words(head) not in self.municipalities and self.places.find(head).names:
                return FoundName(head, is_exact=False)
        return None

    def _without_municipality(self, text: str) -> str:
        """Return `general hospital` for `general hospital in millbrook`."""
        for head in phrases.heads(text):
            after = words(text[len(head) :])
            if after in self.municipalities:
                return head
            if after[:1] == ("in",) and after[1:] in self.municipalities:
                return head
        return text

    def municipality_at(self, text: str) -> FoundName | None:
        """Return a municipality's name, unless it only starts that of a street or of premises."""
        for head in reversed(phrases.heads(text)):
            may_be_cut_short = not Cursor(text, len(head)).has_free_words  # not `birch tree down`
            if not self.municipalities.named(head, may_be_cut_short=may_be_cut_short):
                continue
            place = self.place_at(text)
            if place and place.is_exact and len(place.text) > len(head):
                return None
            return None if phrases.word_after(text, head) in STREET_TYPES else FoundName(head)
        return None


def _free_heads(text: str) -> list[str]:
    """Return the heads that a misspelled name could be, from the shortest to the longest."""
    free = phrases.free_head(text)
    return phrases.heads(free)[:_MOST_WORDS_MISSPELLED]


def _with_closing_bracket(text: str, head: str) -> str:
    if "(" in head and text.startswith(")", len(head)):
        return head + ")"
    return head
