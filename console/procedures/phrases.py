"""How a length of time and a contact are written, in prompts and on pages alike."""

from console.model.roster import Contact

_FLOAT_ERROR_S = 0.001  # a difference of two stored times can fall short by this much


def whole_seconds(seconds: float) -> int:
    """Return a length of time without its fraction."""
    return int(seconds + _FLOAT_ERROR_S)


def minutes_and_seconds(seconds: float) -> str:
    """Return a length of time as `8:05`, without any sign."""
    minutes, rest = divmod(whole_seconds(abs(seconds)), 60)
    return f"{minutes}:{rest:02}"


def with_number(contact: Contact) -> str:
    """Return a contact's name and phone number, or say that it has none."""
    phone = contact.phone or "(no number on file)"
    return f"{contact.name} {phone}"
