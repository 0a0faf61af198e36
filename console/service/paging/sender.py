"""Sends the pages that are owed: each by one position, with retries, and never failing silently."""

from math import inf
from typing import TYPE_CHECKING

from console.center import Center
from console.commands import CommandContext
from console.desk.desk import Desk
from console.errors import FileProblems
from console.model.facts import Fact
from console.model.marks import PageProgressed
from console.model.statuses import UnitStatus
from console.service.links import LinkTasks
from console.service.paging.channel import DeliveryError, TextPage
from console.service.paging.channel_calls import ChannelFault, check_channel, deliver_through
from console.service.paging.messages import compose_page
from console.service.paging.outbox import OwedPage, owed_pages
from console.service.paging.settings import paging_problem, read_paging_settings

if TYPE_CHECKING:
    from apscheduler.schedulers.asyncio import AsyncIOScheduler

LOOK_EVERY_S = 0.5
FIRST_RETRY_S = 2  # and then twice as long each time
CLAIM_GRACE_S = 5  # past the time-out, the position that claimed a page is taken to be gone
STALE_AFTER_MINUTES = 5
STALE_AFTER_S = STALE_AFTER_MINUTES * 60
STOP_GRACE_S = 2
# How long a channel may take to accept its address.
CHECK_WAIT_S = 10.0
LAUNCH_WAIT_S = 0.5  # the desk then opens without the answer

_AT_ONCE = -inf
_NEVER = inf


class PagingLink:
    """Claims each owed page in the log, has the channel deliver it, and logs how that went.

    Here a page is identified by the seq of the entry that ordered it.
    """

    def __init__(self, desk: Desk, position: str) -> None:
        self.settings = read_paging_settings(desk.center)
        self.tasks = LinkTasks()
        self._desk = desk
        self._position = position
        self._sending: set[int] = set()  # from the claim until the outcome is stored
        self._unstored_outcomes: dict[int, DeliveryError | None] = {}  # None is a delivery
        self._seen_revision: int | None = None  # of the desk, at the last look at the outbox
        self._next_due = _NEVER
        self._last_failure: DeliveryError | None = None
        # A wrong address turns paging off. A faulty channel stays on, so that each page prompts.
        failure = check_channel(self.settings.channel, self.settings.destination, LAUNCH_WAIT_S)
        if failure is not None and not isinstance(failure, ChannelFault):
            raise FileProblems([paging_problem(self.settings.channel, str(failure))])

    @classmethod
    def check(cls, center: Center) -> None:
        """Raise `FileProblems` if the table is wrong, or if its channel cannot be made."""
        settings = read_paging_settings(center)
        failure = check_channel(settings.channel, settings.destination, CHECK_WAIT_S)
        if failure is not None:
            raise FileProblems([paging_problem(settings.channel, str(failure))])

    def start(self, scheduler: "AsyncIOScheduler") -> None:
        """Begin to watch the outbox, unless this desk may not write and so cannot claim."""
        if not self._desk.read_only:
            scheduler.add_job(self.run_due, "interval", seconds=LOOK_EVERY_S)

    async def stop(self) -> None:
        """Give the pages under way a moment to finish, since one that is cut off is sent again."""
        await self.tasks.wait(STOP_GRACE_S)
        await self.tasks.cancel()

    def banners(self) -> list[str]:
        """Return why this position's latest try failed, if it did."""
        if self._last_failure is None:
            return []
        return [f"TEXT PAGING: the last try failed: {self._last_failure}"]

    async def run_due(self) -> None:
        """Claim and start the pages that are due, and return without waiting for them."""
        desk = self._desk
        if desk.store_fault:  # without the store, no claim can be trusted
            return
        self._store_outcomes()
        if desk.revision == self._seen_revision and desk.now() < self._next_due:
            return
        self._seen_revision = desk.revision
        due_times = [self._due_at(owed) for owed in owed_pages(desk.state)]
        self._next_due = min(due_times, default=_NEVER)
        if self._next_due <= desk.now():
            self._claim_and_send()

    def _due_at(self, owed: OwedPage) -> float:
        """Return when this position next has something to do about a page."""
        if owed.order.seq in self._sending:
            return _NEVER
        if owed.under_way:
            return owed.tries[-1].at + self.settings.destination.timeout_s + CLAIM_GRACE_S
        if owed.setbacks:
            wait_s = FIRST_RETRY_S * 2.0 ** (len(owed.tries) - 1)
            return owed.setbacks[-1].at + wait_s
        if _is_still_wanted(owed, self._desk.now()):
            return _AT_ONCE
        return _NEVER

    def _claim_and_send(self) -> None:
        claimed: dict[int, TextPage] = {}

        def claim(context: CommandContext) -> None:
            claimed.update(self._claim_due_pages(context))

        if not self._desk.act("text pages", claim).ok:
            return
        for order_seq, page in claimed.items():
            self._sending.add(order_seq)
            self.tasks.spawn(self._send(order_seq, page))

    def _claim_due_pages(self, context: CommandContext) -> dict[int, TextPage]:
        """Claim or give up each page that is due, and return those that were claimed.

        This is decided under the write lock, so that two positions never take the same page.
        """
        state = context.board.state
        due = [owed for owed in owed_pages(state) if self._due_at(owed) <= context.now]
        claimed = {}
        for owed in due:
            if not owed.units:
                _log_progress(context, owed, Fact.PAGE_ABANDONED, "(its units have left the call)")
            elif _is_stale(owed, context.now):
                _give_up(context, owed, f"it is over {STALE_AFTER_MINUTES} minutes old")
            elif self._is_out_of_tries(owed):
                _give_up(context, owed, "the position that was sending it stopped")
            else:
                units = " ".join(owed.units)
                try_number = len(owed.tries) + 1
                remark = f"to {units}, try {try_number}, from {self._position}"
                _log_progress(context, owed, Fact.PAGE_SENDING, remark)
                claimed[owed.order.seq] = compose_page(self._desk, owed)
        return claimed

    async def _send(self, order_seq: int, page: TextPage) -> None:
        failure: DeliveryError | None = DeliveryError("it was cut off while being sent")
        try:
            failure = await deliver_through(self.settings.channel, self.settings.destination, page)
        finally:
            self._unstored_outcomes[order_seq] = failure
            self._last_failure = failure
            self._store_outcomes()

    def _store_outcomes(self) -> None:
        """Log how the finished tries went. While the store is away, they are kept for later."""
        if not self._unstored_outcomes:
            return
        if self._desk.act("text pages sent", self._log_outcomes).ok:
            self._sending.difference_update(self._unstored_outcomes)
            self._unstored_outcomes = {}
            self._seen_revision = None

    def _log_outcomes(self, context: CommandContext) -> None:
        outcomes = self._unstored_outcomes
        tried = [owed for owed in owed_pages(context.board.state) if owed.order.seq in outcomes]
        for owed in tried:
            failure = outcomes[owed.order.seq]
            if failure is None:
                _log_delivery(context, owed)
            elif failure.lasting or self._is_out_of_tries(owed):
                _give_up(context, owed, str(failure))
            else:
                _log_progress(context, owed, Fact.PAGE_WILL_RETRY, f"({failure})")

    def _is_out_of_tries(self, owed: OwedPage) -> bool:
        return len(owed.tries) >= self.settings.tries


def _is_stale(owed: OwedPage, now: float) -> bool:
    return now - owed.order.at > STALE_AFTER_S


def _is_still_wanted(owed: OwedPage, now: float) -> bool:
    """Return whether an untried page matters. A stale one does only if a unit has not answered."""
    if not _is_stale(owed, now):
        return bool(owed.units)
    return any(owed.record.units[unit].status == UnitStatus.DISPATCHED for unit in owed.units)


def _log_progress(context: CommandContext, owed: OwedPage, fact: Fact, remark: str) -> None:
    context.emit(owed.record, PageProgressed.of(fact, owed.order.seq, remark))


def _log_delivery(context: CommandContext, owed: OwedPage) -> None:
    """Log a delivery, in the words of the try that made it."""
    delivery = PageProgressed(Fact.PAGE_DELIVERED, owed.tries[-1].detail, order=owed.order.seq)
    context.emit(owed.record, delivery)


def _give_up(context: CommandContext, owed: OwedPage, cause: str) -> None:
    """End a page, and mark the failure that prompts the dispatcher."""
    units = " ".join(owed.order.units)
    _log_progress(context, owed, Fact.PAGE_ABANDONED, f"to {units}")
    context.mark(owed.record, Fact.PAGE_FAILED, cause)
