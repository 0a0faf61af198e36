"""One of a center's files, parted from its secrets."""

from dataclasses import dataclass, field

from console.center.secret_marks import Secrets


@dataclass(frozen=True, slots=True)
class PackedFile:
    """A file as it may be stored, and what was taken out of it."""

    name: str  # its path within the center's folder
    content: bytes
    marked: list[str] = field(default_factory=list)  # the names of the secrets that belong in it
    secrets: Secrets = field(default_factory=dict, repr=False)  # those of them that the file had
