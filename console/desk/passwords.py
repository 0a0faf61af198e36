"""Operators' passwords, which are kept only as Argon2 hashes.

argon2 is imported where it is used, so that a center with no accounts never loads it.
"""

import unicodedata
from typing import TYPE_CHECKING

from console.errors import Refused
from console.text import clean

if TYPE_CHECKING:
    from argon2 import PasswordHasher

SHORTEST_PASSWORD = 8
LONGEST_PASSWORD = 200
EMERGENCY_VERBS = ("mayday", "button", "evac")  # typed in place of a password, each is a command

# A check holds up the desk's timers, so it is kept under a tenth of a second.
_MEMORY_KIB = 19 * 1024
_PASSES = 2


def hash_password(password: str) -> str:
    """Return the hash to store for a new password. Raises `Refused` if it will not do."""
    if not SHORTEST_PASSWORD <= len(password) <= LONGEST_PASSWORD:
        raise Refused(f"A password has from {SHORTEST_PASSWORD} to {LONGEST_PASSWORD} characters.")
    if clean(password) != password or password != password.strip():
        raise Refused("A password cannot hold a control character, or start or end with a space.")
    if starts_an_emergency(password):
        raise Refused("A password cannot start with that word: it raises an emergency at a lock.")
    return _hasher().hash(_as_bytes(password))


def starts_an_emergency(text: str) -> bool:
    """Return whether a text's first word is one that even a locked console acts on."""
    return text.casefold().strip().partition(" ")[0] in EMERGENCY_VERBS


def is_right_password(password_hash: str, password: str) -> bool:
    """Return whether a password is the one that a hash was made from."""
    from argon2.exceptions import InvalidHashError, VerificationError

    try:
        return _hasher().verify(password_hash, _as_bytes(password))
    except (VerificationError, InvalidHashError, UnicodeError):
        return False


def _as_bytes(password: str) -> bytes:
    """Keyboards differ in how they send an accented letter."""
    return unicodedata.normalize("NFKC", password).encode(errors="replace")


def _hasher() -> "PasswordHasher":
    from argon2 import PasswordHasher

    return PasswordHasher(time_cost=_PASSES, memory_cost=_MEMORY_KIB, parallelism=1)
