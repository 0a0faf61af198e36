"""Sends the pages that are owed: each by one position, with retries, and never failing silently."""

from math import inf
from typing import TYPE_CHECKING

from console.center import Center
from console.commands import CommandContext
from console.desk.desk import Desk
from console.errors import FileProblems
from console.model.marks import TextOrdered
from console.model.record import Record
from console.model.statuses import UnitStatus
from console.service.http_client import warm_up
from console.service.links import LinkTasks
from console.service.paging import page_log
from console.service.paging.banners import PagingBanners
from console.service.paging.channel import DeliveryError, TextPage
from console.service.paging.channel_calls import ChannelFault, check_channel, deliver_through
from console.service.paging.checks import paging_problems
from console.service.paging.follow_ups import follow_ups
from console.service.paging.messages import ABOUT_THE_CALL, compose_page
from console.service.paging.move_ups import is_about_cover, move_up_orders
from console.service.paging.outbox import OwedPage, PageKey, kept_after_merges, owed_pages
from console.service.paging.routes import TABLE_ROUTE, PagingRoute
from console.service.paging.settings import paging_problem, read_paging_settings
from console.service.paging.step_pages import step_pages

if TYPE_CHECKING:
    from apscheduler.schedulers.asyncio import AsyncIOScheduler

LOOK_EVERY_S = 0.5
FIRST_RETRY_S = 2  # and then twice as long each time
CLAIM_GRACE_S = 5  # past the time-out, the position that claimed a page is taken to be gone
STALE_AFTER_MINUTES = 5
STALE_AFTER_S = STALE_AFTER_MINUTES * 60
LEFT_TO_OTHERS_S = 3  # so that a position which has every secret can claim the page first
STOP_GRACE_S = 2
LAUNCH_WAIT_S = 0.5  # for a channel to accept its address; the desk then opens without the answer

_AT_ONCE = -inf
_NEVER = inf


class PagingLink:
    """Claims each owed page in the log, has its channel deliver it, and logs how that went."""

    def __init__(self, desk: Desk, position: str) -> None:
        self.settings = read_paging_settings(desk.center)
        self.tasks = LinkTasks()
        self._desk = desk
        self._position = position
        self._banners = PagingBanners(desk, self.settings.routes.values())
        self._sending: set[PageKey] = set()  # from the claim until the outcome is stored
        self._unstored_outcomes: dict[PageKey, DeliveryError | None] = {}  # None is a delivery
        self._seen_revision: int | None = None  # of the desk, at the last look at the outbox
        self._next_due = _NEVER
        self._idle_records: dict[int, int] = {}  # those that owe nothing, with their last seq
        if not desk.center.pagers:
            _refuse_wrong_address(self.settings.routes[TABLE_ROUTE])

    @classmethod
    def check(cls, center: Center) -> None:
        """Raise `FileProblems` if a table is wrong, or if a channel cannot be made."""
        if problems := paging_problems(center):
            raise FileProblems(problems)

    def start(self, scheduler: "AsyncIOScheduler") -> None:
        """Begin to watch the outbox, unless this desk may not write and so cannot claim."""
        if not self._desk.read_only:
            scheduler.add_job(self.run_due, "interval", seconds=LOOK_EVERY_S)
            self.tasks.spawn(warm_up())

    async def stop(self) -> None:
        """Give the pages under way a moment to finish, since one that is cut off is sent again."""
        await self.tasks.wait(STOP_GRACE_S)
        await self.tasks.cancel()

    def banners(self) -> list[str]:
        """Return which addresses are failing, and which messages have just gone."""
        return self._banners.lines()

    async def run_due(self) -> None:
        """Claim and start the pages that are due, and return without waiting for them."""
        desk = self._desk
        if desk.store_fault:  # without the store, no claim can be trusted
            return
        self._store_outcomes()
        if desk.revision == self._seen_revision and desk.now() < self._next_due:
            return
        self._seen_revision = desk.revision
        self._next_due = self._look_at_outbox()
        if self._next_due <= desk.now():
            self._claim_and_send()

    def _look_at_outbox(self) -> float:
        """Return when there is next something to do, and note the records that owe nothing."""
        records = self._changed_records()
        owed = self._owed_on(records)
        new_orders = self._new_orders(records, owed, self._desk.now())
        due_times = [(page.record.id, self._due_at(page)) for page in owed]
        due_times += [(record.id, _AT_ONCE) for record, _ in new_orders]
        busy = {record_id for record_id, _ in due_times}
        state = self._desk.state
        self._idle_records = {
            record.id: record.entries[-1].seq
            for record in state.records.values()
            if kept_after_merges(state, record).id not in busy
        }
        if self._move_ups(owed, self._desk.now()):
            return _AT_ONCE
        return min((due for _, due in due_times), default=_NEVER)

    def _changed_records(self) -> list[Record]:
        return [
            record
            for record in self._desk.state.records.values()
            if self._idle_records.get(record.id) != record.entries[-1].seq
        ]

    def _owed_on(self, records: list[Record]) -> list[OwedPage]:
        board = self._desk.board
        routes = self.settings.routes
        return [owed for record in records for owed in owed_pages(board, record, routes)]

    def _new_orders(
        self, records: list[Record], owed: list[OwedPage], now: float
    ) -> list[tuple[Record, TextOrdered]]:
        """Return the pages that nobody types: those of checklists, and news of a call."""
        board = self._desk.board
        routes = self.settings.routes
        busy_routes: dict[int, set[str]] = {}
        for page in owed:
            if page.kind in ABOUT_THE_CALL and (page.tries or _is_still_wanted(page, now)):
                busy_routes.setdefault(page.record.id, set()).add(page.route_key)
        orders = []
        for record in records:
            news = follow_ups(board, record, routes, busy_routes.get(record.id, ()), now)
            orders += [(record, order) for order in news]
            orders += [(record, order) for order in step_pages(board, record, routes, now)]
        return orders

    def _move_ups(self, owed: list[OwedPage], now: float) -> list[TextOrdered]:
        busy_units = [
            unit
            for page in owed
            if is_about_cover(page.text_order) and (page.tries or _is_still_wanted(page, now))
            for unit in page.ordered_units
        ]
        routes = self.settings.routes
        return list(move_up_orders(self._desk.board, routes, busy_units, since=now - STALE_AFTER_S))

    def _due_at(self, owed: OwedPage) -> float:
        """Return when this position next has something to do about a page."""
        due = self._usual_due_at(owed)
        if owed.lacks_secret_here:
            return max(due, owed.order.at) + LEFT_TO_OTHERS_S
        return due

    def _usual_due_at(self, owed: OwedPage) -> float:
        if owed.key in self._sending:
            return _NEVER
        if owed.under_way:
            timeout_s = owed.route.destination.timeout_s if owed.route else 0
            return owed.tries[-1].at + timeout_s + CLAIM_GRACE_S
        if owed.setbacks and owed.is_moot:  # its cancellation is waiting behind it
            return _AT_ONCE
        if owed.setbacks:
            wait_s = FIRST_RETRY_S * 2.0 ** (len(owed.tries) - 1)
            return owed.setbacks[-1].at + wait_s
        if _is_still_wanted(owed, self._desk.now()):
            return _AT_ONCE
        return _NEVER

    def _claim_and_send(self) -> None:
        claimed: list[tuple[OwedPage, PagingRoute, TextPage]] = []

        def claim(context: CommandContext) -> None:
            """This is decided under the write lock, so two positions never take the same page."""
            claimed.clear()
            records = self._changed_records()
            already_owed = self._owed_on(records)
            for record, order in self._new_orders(records, already_owed, context.now):
                context.emit(record, order)
            for order in self._move_ups(already_owed, context.now):
                context.emit(context.desk_record(order.text), order)
            for owed in self._owed_on(self._changed_records()):
                if self._due_at(owed) <= context.now and (route := self._claim(context, owed)):
                    claimed.append((owed, route, compose_page(self._desk, owed)))

        if not self._desk.act("text pages", claim).ok:
            return
        for owed, route, page in claimed:
            self._sending.add(owed.key)
            self.tasks.spawn(self._send(owed, route, page))

    def _claim(self, context: CommandContext, owed: OwedPage) -> PagingRoute | None:
        """Claim a page and return where it goes, or else give it up."""
        if owed.is_moot:
            page_log.log_moot(context, owed)
        elif owed.route is None:
            page_log.log_failure(context, owed, "its address has been removed")
        elif owed.route.missing_secret:
            page_log.log_failure(context, owed, f"{self._position} lacks its secret")
        elif _is_stale(owed, context.now):
            page_log.log_failure(context, owed, f"it is over {STALE_AFTER_MINUTES} minutes old")
        elif self._is_out_of_tries(owed):
            page_log.log_failure(context, owed, "the position that was sending it stopped")
        else:
            page_log.log_claim(context, owed, self._position)
            return owed.route
        return None

    async def _send(self, owed: OwedPage, route: PagingRoute, page: TextPage) -> None:
        failure: DeliveryError | None = DeliveryError("it was cut off while being sent")
        try:
            failure = await deliver_through(route.channel, route.destination, page)
        finally:
            self._unstored_outcomes[owed.key] = failure
            self._banners.note_try(owed, route, failure)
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
        for owed in self._owed_on(self._changed_records()):
            if owed.key not in outcomes:
                continue
            failure = outcomes[owed.key]
            if failure is None:
                page_log.log_delivery(context, owed)
            elif owed.is_moot:
                page_log.log_moot(context, owed)
            elif failure.lasting or self._is_out_of_tries(owed):
                page_log.log_failure(context, owed, str(failure))
            else:
                page_log.log_setback(context, owed, str(failure))

    def _is_out_of_tries(self, owed: OwedPage) -> bool:
        return len(owed.tries) >= self.settings.tries


def _refuse_wrong_address(only_route: PagingRoute) -> None:
    """A wrong address turns paging off. A faulty channel stays on, so that each page prompts."""
    failure = check_channel(only_route.channel, only_route.destination, LAUNCH_WAIT_S)
    if failure is not None and not isinstance(failure, ChannelFault):
        raise FileProblems([paging_problem(only_route.channel, str(failure))])


def _is_stale(owed: OwedPage, now: float) -> bool:
    return now - owed.order.at > STALE_AFTER_S


def _is_still_wanted(owed: OwedPage, now: float) -> bool:
    """Return whether an untried page matters. A stale dispatch does if a unit has not answered."""
    if owed.is_moot:
        return False
    if owed.text_order or not _is_stale(owed, now):
        return True
    return any(owed.record.units[unit].status == UnitStatus.DISPATCHED for unit in owed.units)
