"""What the log keeps about text pages, besides the facts in `console.model.marks`."""

from dataclasses import dataclass
from enum import StrEnum


class TextPageKind(StrEnum):
    """Why a page is sent. Later versions may add kinds, and `TextPage.text` suits them all."""

    DISPATCH = "dispatch"
    SECOND_PAGE = "second-page"
    UPDATE = "update"  # the call has changed since these units were paged
    CANCELLATION = "cancellation"
    MESSAGE = "message"  # from a checklist, the storm list or the unattended desk
    TEST = "test"


@dataclass(frozen=True, slots=True)
class Briefing:
    """What a page said about its call. A crew is paged again when that is no longer true."""

    location: str
    incident_type: str  # the type's code
    priority: int
    warnings: tuple[str, ...] = ()  # as paged, such as `ALARM 2`
