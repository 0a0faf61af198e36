"""What a store keeps beside its log: the center's versions, its last restore, and its backups."""

import json
from collections.abc import Mapping
from hashlib import sha256
from typing import NamedTuple

# The contents of a center's files, without secrets, by their paths within its folder.
CenterFiles = Mapping[str, bytes]


class CenterVersion(NamedTuple):
    """One version of a center's files that was put in force. The latest is in force now."""

    number: int  # counts from 1
    seq: int  # of the entry that put it in force
    digest: str  # of its files
    name: str  # the center's
    at: float
    operator: str
    position: str
    source: str  # the machine and the folder that its files came from


class Restoration(NamedTuple):
    """That a log was restored from a backup, and where its numbering goes on."""

    mark: str  # tells this restore from every other
    at: float
    next_incident: int  # the lowest short number that may be given
    next_by_year: dict[str, int]  # likewise, the count in a permanent number


class BackupReport(NamedTuple):
    """How one machine's daily backups to one place are going."""

    machine: str
    setting: str  # the key of `[backup]` that names the place
    tried: float
    made: float  # when its newest backup there was made; 0 if it has made none
    failure: str  # why the last try failed; empty if it did not


def content_digest(content: bytes) -> str:
    """Return the SHA-256 by which a file's content is stored. It is part of the stored format."""
    return sha256(content).hexdigest()


def files_digest(files: CenterFiles) -> str:
    """Return the SHA-256 of the files' names and contents. It is part of the stored format."""
    listing = sorted((name, content_digest(content)) for name, content in files.items())
    return content_digest(json.dumps(listing).encode())
