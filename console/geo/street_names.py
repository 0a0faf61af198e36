"""An address without the part of the building, for callers that hold only its text."""

from console.model.address_parser import parse_address


def without_apartment(text: str) -> tuple[str, str]:
    """Return the address, and the part of the building as it is shown: `Apt 4B`, `Rear`."""
    address = parse_address(text)
    if not address.building_parts:
        return text, ""
    return address.site, " ".join(part.text for part in address.building_parts)
