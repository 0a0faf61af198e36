"""What a position shows about the pages that it sends."""

from collections.abc import Iterable, Sized
from typing import NamedTuple

from console.center.secret_marks import describe_missing_secret
from console.desk.desk import Desk
from console.service.paging.channel import DeliveryError
from console.service.paging.messages import ABOUT_THE_CALL
from console.service.paging.outbox import OwedPage
from console.service.paging.page_log import recipients_of
from console.service.paging.routes import PagingRoute

FAILURE_SHOWN_S = 15 * 60
DELIVERY_SHOWN_S = 20
_SENT_TO = "Text page sent to "
_BETWEEN_DELIVERIES = "; "


class _Remark(NamedTuple):
    words: str
    until: float


class PagingBanners:
    """Remembers how the latest try at each address went."""

    def __init__(self, desk: Desk, routes: Iterable[PagingRoute]) -> None:
        self._desk = desk
        self._lacking_secrets = [route for route in routes if route.missing_secret]
        self._failures: dict[str, _Remark] = {}  # by route
        self._deliveries: dict[str, _Remark] = {}

    def note_try(self, owed: OwedPage, route: PagingRoute, failure: DeliveryError | None) -> None:
        """Note an outcome. Only a message or a test says that it went: a call's pages are many."""
        now = self._desk.now()
        self._failures.pop(route.key, None)
        if failure is not None:
            self._failures[route.key] = _Remark(f"{route.label}: {failure}", now + FAILURE_SHOWN_S)
        elif owed.kind not in ABOUT_THE_CALL:
            who = recipients_of(self._desk.board, owed)
            self._deliveries[route.key] = _Remark(who, now + DELIVERY_SHOWN_S)

    def lines(self) -> list[str]:
        """Return at most one line each about failures, deliveries and missing secrets."""
        lines = []
        if self._desk.store_fault:
            lines.append("NO TEXT PAGE GOES OUT until the database is back. Use radio or phone.")
        elif failures := self._current(self._failures):
            lines.append(f"TEXT PAGING: the last try failed: {failures[-1]}{_and_more(failures)}")
        if deliveries := self._current(self._deliveries):
            lines.append(f"{_SENT_TO}{_BETWEEN_DELIVERIES.join(dict.fromkeys(deliveries))}.")
        if lacking := self._lacking_secrets:
            which = f"{lacking[0].label}{_and_more(lacking)}"
            cause = describe_missing_secret(lacking[0].missing_secret)
            lines.append(f"TEXT PAGING: {which} is left to other positions. {cause}")
        return lines

    def _current(self, remarks: dict[str, _Remark]) -> list[str]:
        return [remark.words for remark in remarks.values() if remark.until > self._desk.now()]


def with_deliveries_apart(banners: Iterable[str]) -> list[str]:
    """Return banners with a line for each delivery, so that a journal tells of each only once."""
    lines = []
    for banner in banners:
        if banner.startswith(_SENT_TO):
            recipients = banner.removeprefix(_SENT_TO).removesuffix(".")
            lines += [f"{_SENT_TO}{who}." for who in recipients.split(_BETWEEN_DELIVERIES)]
        else:
            lines.append(banner)
    return lines


def _and_more(items: Sized) -> str:
    return f" (and {len(items) - 1} more)" if len(items) > 1 else ""
