"""The hash chain. These bytes are part of the stored format, and never change."""

import struct
from hashlib import sha256
from typing import NamedTuple

from console.log.store import Row

_HASH_BYTES = 32
# Four whole numbers, two times, and the lengths of eight texts.
_pack_numbers = struct.Struct(">4q2d8I").pack


class ChainHead(NamedTuple):
    """An entry's number and hash, which together vouch for the whole log up to there."""

    seq: int
    hash: bytes

    def __str__(self) -> str:
        return f"{self.seq}:{self.hash.hex()}"


EMPTY_HEAD = ChainHead(0, bytes(_HASH_BYTES))  # of a log with no entries


def chain_hash(previous_hash: bytes, row: Row) -> bytes:
    """Return the SHA-256 of the previous hash, the row's numbers, its texts' lengths, its texts.

    Lengths are counted in characters.
    """
    texts = (
        row.unit,
        row.type,
        row.operator,
        row.position,
        row.data,
        row.words,
        row.command,
        row.token,
    )
    numbers = _pack_numbers(
        row.seq,
        row.batch,
        row.record,
        row.version,
        row.at + 0.0,  # adding 0.0 turns -0.0 into the 0.0 that SQLite gives back
        row.entered + 0.0,
        *map(len, texts),
    )
    return sha256(previous_hash + numbers + "".join(texts).encode()).digest()


def snapshot_seal(entry_hash: bytes, data: str) -> bytes:
    """Return the hash that shows that a snapshot is whole, and was taken of this very log."""
    return sha256(entry_hash + data.encode()).digest()
