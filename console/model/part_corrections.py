"""A correction that gives only an apartment, a floor or the like, and keeps the address."""

import re
from dataclasses import replace

from console.errors import Refused
from console.model.address import Address, BuildingPart
from console.model.address_parser import parse_address

_ANY_HOUSE = "1 Any Street"  # a part is only read as one beside an address


def only_parts_in(typed: str) -> tuple[BuildingPart, ...]:
    """Return the parts of a building that these words name, if they name nothing else."""
    address = parse_address(f"{_ANY_HOUSE} {typed}")
    return address.building_parts if _site(address) == _site(parse_address(_ANY_HOUSE)) else ()


def with_parts(location: str, parts: tuple[BuildingPart, ...]) -> str:
    """Return a location with these parts in place of any of their kinds, or raise `Refused`."""
    address = parse_address(location)
    corrected = location
    for part in parts:
        if old := address.part(part.kind):
            corrected = re.sub(rf"\b{re.escape(old.text)}\b", part.text, corrected, flags=re.I)
        else:
            street, comma, town = corrected.partition(",")
            corrected = f"{street} {part.text}{comma}{town}"
    result = parse_address(corrected)
    if _site(result) != _site(address) or any(result.part(each.kind) != each for each in parts):
        raise Refused(f"Type the whole address with it. The call is at {location}.")
    return corrected


def _site(address: Address) -> Address:
    return replace(address, building_parts=(), without_remark="")
