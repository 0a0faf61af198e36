"""Moves a story's calls onto a center's own streets."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random

from console.center import Center
from console.exercise.address_book import AddressBook, HouseAddress
from console.exercise.cast import FIELD
from console.exercise.recast.script import Script, replacer
from console.geo.places import Stretch
from console.model.street import parse_street

_WORDS_BEFORE_ADDRESS = {"new": 2, "addr": 1}


@dataclass(frozen=True, slots=True)
class _StoryAddress:
    """An address of the story, with its box and its call there."""

    address: HouseAddress
    box: str
    call: str


def move_calls(script: Script, home: Center, center: Center) -> None:
    """Give each address that the center does not know one that it does.

    Calls on one street stay on one street, and calls in one box in one box, as far as they can.
    """
    dice = Random(script.heading.value_of("title"))
    book = AddressBook(center.places, dice)
    used = list(_addresses_in(script, home))
    if not book.stretches or all(book.knows(each.address) for each in used):
        return
    stretches = list(book.stretches)
    dice.shuffle(stretches)
    moved: dict[HouseAddress, HouseAddress] = {}
    box_for: dict[str, str] = {}
    for street in dict.fromkeys(each.address.street for each in used):
        on_street = [each for each in used if each.address.street == street]
        home_box = on_street[0].box
        ranked = _best_first(stretches, on_street, moved, box_for.get(home_box), box_for)
        for stretch in ranked:
            if placed := _place_on(stretch, on_street, book, set(moved.values())):
                moved |= placed
                box_for.setdefault(home_box, stretch.box)
                break
    _rewrite(script, used, moved)


def _addresses_in(script: Script, home: Center) -> Iterator[_StoryAddress]:
    for block, line in script.lines():
        if line.verb not in _WORDS_BEFORE_ADDRESS:
            continue
        words = FIELD.sub("", line.value).split()[_WORDS_BEFORE_ADDRESS[line.verb] :]
        first_option = next((at for at, word in enumerate(words) if "=" in word), len(words))
        place = home.places.locate(" ".join(words[:first_option]))
        parts = place.parsed
        if parts.house and parts.street:
            address = HouseAddress(parts.house.number, parts.street.text)
            yield _StoryAddress(address, place.box, block.call)


def _best_first(
    stretches: list[Stretch],
    on_street: Sequence[_StoryAddress],
    moved: dict[HouseAddress, HouseAddress],
    box: str | None,
    box_for: dict[str, str],
) -> list[Stretch]:
    streets_taken = {address.street for address in moved.values()}

    def drawbacks(stretch: Stretch) -> tuple[bool, bool, bool]:
        is_wrong_box = stretch.box != box if box else stretch.box in box_for.values()
        keeps_numbers = all(stretch.has_number(each.address.number) for each in on_street)
        return stretch.street in streets_taken, is_wrong_box, not keeps_numbers

    return sorted(stretches, key=drawbacks)


def _place_on(
    stretch: Stretch,
    on_street: Sequence[_StoryAddress],
    book: AddressBook,
    taken: set[HouseAddress],
) -> dict[HouseAddress, HouseAddress]:
    """Return a house on a stretch for each address, or nothing if it has too few."""
    placed: dict[HouseAddress, HouseAddress] = {}
    for old in dict.fromkeys(each.address for each in on_street):
        in_use = taken | set(placed.values())
        same_number = HouseAddress(old.number, stretch.street)
        is_free = same_number not in in_use and book.knows(same_number)
        new = same_number if is_free else book.draw(stretch, in_use)
        if new is None:
            return {}
        placed[old] = new
    return placed


def _rewrite(
    script: Script, used: Sequence[_StoryAddress], moved: dict[HouseAddress, HouseAddress]
) -> None:
    """Replace each address as it is said: whole, without its street's type, or in part."""
    phrases = {}
    for old, new in moved.items():
        old_name = parse_street(old.street).name
        new_name = parse_street(new.street).name
        phrases[old.text] = new.text
        phrases[old.text.lower()] = new.text
        phrases[f"{old.number} {old_name}"] = new.text
        phrases[old.street] = new.street
        phrases[old_name] = new_name
    for block in (script.heading, *script.injects):
        of_its_call = [each.address for each in used if each.call and each.call == block.call]
        numbers = {str(old.number): str(moved[old].number) for old in of_its_call if old in moved}
        is_correction = any(line.verb == "addr" for line in block.lines)
        block.reword(replacer(phrases | numbers if is_correction else phrases, any_case=False))
