"""What a trainer adds to a run: rulings, ratings, an improvement plan and a signature.

These are stored in saved runs, so a field or a value, once released, never changes.
"""

from dataclasses import dataclass, field
from enum import StrEnum

from console.errors import Refused

USUAL_PASS_MARK = 80
FULL_MARKS = 100


class RulingKind(StrEnum):
    """What the trainer makes of an item. Each value is also the word that is typed."""

    RIGHT = "right"  # it earns all of its points
    HALF = "half"
    WRONG = "wrong"  # it earns none
    WAIVE = "waive"  # it does not count
    COMMENT = "comment"  # the program's mark stands


@dataclass(slots=True)
class Ruling:
    """The trainer's word on one item."""

    item: str  # its key, which outlasts a change in the items' numbers
    kind: RulingKind
    comment: str = ""


@dataclass(slots=True)
class Rating:
    """One category of a daily observation report."""

    position: str  # of the trainee who is rated
    category: str
    value: int | None  # from 1 to 7, or none if it was not observed
    comment: str = ""


@dataclass(slots=True)
class ImprovementAction:
    """One line of an improvement plan."""

    objective: str  # empty if it serves none in particular
    action: str
    owner: str = ""
    due: str = ""  # a date, as 2026-07-01


@dataclass(slots=True)
class WithdrawnSignature:
    """A signature that was taken back so that the run could be amended."""

    name: str
    signed_at: str
    reason: str


@dataclass(slots=True)
class TrainerReview:
    """All of the trainer's judgement but the signature."""

    rulings: list[Ruling] = field(default_factory=list)
    ratings: list[Rating] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    plan: list[ImprovementAction] = field(default_factory=list)
    withdrawn: list[WithdrawnSignature] = field(default_factory=list)


@dataclass(slots=True)
class Signature:
    """A trainer's name on a run, with what shows whether the run has changed since."""

    name: str
    signed_at: str  # the real date and time
    key_id: str  # names the signing account's key, without giving it away
    seal: str = ""  # a digest of the rest of the file, which reports print
    proof: str = ""  # the seal, signed with that key


class SignatureState(StrEnum):
    """What checking a run's signature found."""

    UNSIGNED = "unsigned"
    VERIFIED = "verified"  # unchanged, by the proof of the account that signed it
    SEAL_MATCHES = "seal matches"  # signed on another account, so only the seal can be checked
    CHANGED = "changed"


def read_pass_mark(text: str) -> int:
    """Return the score in `85` or `85%`, or refuse the text."""
    digits = text.strip().removesuffix("%")
    if digits not in map(str, range(1, FULL_MARKS + 1)):
        raise Refused("A pass mark is a whole number from 1 to 100.")
    return int(digits)
