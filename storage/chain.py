"""The hash chain. These bytes are part of the stored format, and never change."""

import struct
from hashlib import sha256
from typing import NamedTuple

from console.log.store import Row

_NUMBERS_AND_LENGTHS = struct.Struct(">4q2d8I").pack


class Link(NamedTuple):
    """An entry's number and hash, which together vouch for the whole log up to there."""

    seq: int
    hash: bytes

    def __str__(self) -> str:
        return f"{self.seq}:{self.hash.hex()}"


START = Link(0, bytes(32))


def chain_hash(previous: bytes, row: Row) -> bytes:
    """SHA-256 of the previous hash, the numbers, the texts' lengths in characters, the texts."""
    seq, batch, record, unit, kind, version, at, entered, *rest = row
    texts: list[str] = [unit, kind, *rest]
    # Adding 0.0 turns -0.0 into the 0.0 that SQLite gives back.
    numbers = _NUMBERS_AND_LENGTHS(
        seq, batch, record, version, at + 0.0, entered + 0.0, *map(len, texts)
    )
    return sha256(previous + numbers + "".join(texts).encode()).digest()


def seal(entry_hash: bytes, data: str) -> bytes:
    """What shows that a snapshot is whole, and was taken of this very log."""
    return sha256(entry_hash + data.encode()).digest()
