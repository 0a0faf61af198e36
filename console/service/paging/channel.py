"""The public interface of a paging channel. docs/paging-plugins.md has a worked example."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING, Protocol

from console.model.text_pages import TextPageKind as TextPageKind

if TYPE_CHECKING:
    from console.service.paging.mail_server import MailServer


@dataclass(frozen=True, slots=True, kw_only=True)
class TextPage:
    """One message to crews. It goes to private phones, so it has no caller's details or comments.

    A text that is not known is empty.
    """

    id: str  # the same on every try of this page, so that a receiver can drop a repeat
    kind: TextPageKind
    at: datetime  # when the dispatcher ordered it, in the center's time zone
    center: str  # the center's name
    incident: int  # the short number that dispatchers type, or 0 if it is about no call
    number: str  # the incident's full number, with its year
    incident_type: str  # the type's code, such as STRUCT
    location: str
    box: str
    talkgroup: str
    units: tuple[str, ...]  # the IDs of the units that are paged
    title: str  # a few words, for a subject line
    text: str  # the whole page, on one line and ready to read
    place_name: str = ""
    municipality: str = ""
    cross_streets: str = ""
    priority: int | None = None  # 1 is the worst
    coordinates: tuple[float, float] | None = None  # latitude and longitude
    remarks: str = ""  # what `text` says besides these parts: hazards, what has changed, a message


@dataclass(frozen=True, slots=True, kw_only=True)
class PagingDestination:
    """Where a channel is to deliver, as the center has set it up."""

    address: str = field(repr=False)  # in the channel's own form, and perhaps a secret
    token: str = field(repr=False)  # empty if the center gave none
    timeout_s: float  # how long Toneout waits for one delivery
    mail_server: "MailServer | None" = field(default=None, repr=False)  # for `email` alone


class DeliveryError(Exception):
    """A page was not delivered. The cause is shown and stored, so it must hold no secret.

    Write the cause as a clause, such as "the gateway is busy". A failure is passing, and the page
    is tried again, unless it is `lasting`: then the dispatcher is prompted at once.
    """

    def __init__(self, cause: str, *, lasting: bool = False) -> None:
        super().__init__(cause)
        self.lasting = lasting


class PagingChannel(Protocol):
    """One way to deliver pages. An entry point in `toneout.paging_channels` names the class.

    A channel only delivers. Toneout claims each page, times it, retries it and logs it. Each try
    makes a new instance on a thread of its own, so a channel may block, and several may run at
    once. Any error other than `DeliveryError` counts as passing, and only its type is shown.
    """

    def __init__(self, destination: PagingDestination) -> None:
        """Raise `DeliveryError` if the address is wrong. Send nothing: `check` calls this too."""

    def deliver(self, page: TextPage) -> None:
        """Return once the other side has taken the page, or raise `DeliveryError`.

        Give up within the destination's `timeout_s`. A page that arrives later may arrive twice.
        """
