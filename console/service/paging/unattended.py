"""Pages the supervisor when an urgent prompt has no console to sound at, under `serve`."""

from collections.abc import Callable
from math import inf
from typing import TYPE_CHECKING

from console.center.pagers import HolderKind, PagerHolder
from console.commands import CommandContext
from console.desk.alerting import LOUD
from console.desk.desk import Desk
from console.errors import StoreError
from console.log.access import Account
from console.model.marks import TextOrdered
from console.model.text_pages import TextPageKind
from console.procedures.profile_enums import Urgency
from console.procedures.prompts import PromptView
from console.service.heartbeat import is_dispatcher_signed_in, seconds_unattended

if TYPE_CHECKING:
    from apscheduler.schedulers.asyncio import AsyncIOScheduler

SUPERVISOR = PagerHolder(HolderKind.CONTACT, "supervisor")
LEAST_URGENT = Urgency.REPLACEMENT  # a unit that has not responded
LOOK_EVERY_S = 1
RESTART_GRACE_S = 20  # a console that is only being restarted causes no page, short of an emergency
BETWEEN_PAGES_S = 60  # likewise
REMIND_EVERY_S = 10 * 60
MOST_PROMPTS_NAMED = 5

_PromptIdentity = tuple[int, str, tuple[str, ...]]  # its record, its rule and its units


class UnattendedWatch:
    """Orders the pages. The paging link sends them, as it does any other."""

    def __init__(self, desk: Desk, read_accounts: Callable[[], list[Account]]) -> None:
        self._desk = desk
        self._read_accounts = read_accounts
        self._told_of: set[_PromptIdentity] = set()
        self._paged_at = -inf

    def start(self, scheduler: "AsyncIOScheduler") -> None:
        """Begin to watch the prompts."""
        scheduler.add_job(self.run_due, "interval", seconds=LOOK_EVERY_S)

    async def stop(self) -> None:
        """Do nothing, since nothing is ever under way here."""

    def banners(self) -> list[str]:
        """Return a warning if there is nobody to page."""
        if self._has_address:
            return []
        return [
            "NOBODY IS PAGED when a prompt has no console to sound at. "
            "Give `supervisor` a row in pagers.csv."
        ]

    async def run_due(self) -> None:
        """Order a page if urgent prompts are unheard, and the supervisor has yet to be told."""
        desk = self._desk
        if desk.store_fault or not self._has_address:
            return
        now = desk.now()
        urgent = [prompt for prompt in desk.prompts() if _is_urgent(prompt, now)]
        self._told_of &= set(map(_identity, urgent))
        if not urgent:
            return
        try:
            accounts = self._read_accounts()
            unattended_s = seconds_unattended(desk, accounts)
            has_been_answered = unattended_s is None and is_dispatcher_signed_in(desk, accounts)
        except StoreError as error:
            desk.writer.lose_store(error)
            return
        if has_been_answered:  # so it is news if that dispatcher leaves
            self._told_of.clear()
        elif unattended_s is not None and self._is_page_due(urgent, unattended_s):
            self._order_page(urgent)

    @property
    def _has_address(self) -> bool:
        return any(pager.holder == SUPERVISOR for pager in self._desk.center.pagers)

    def _is_page_due(self, urgent: list[PromptView], unattended_s: float) -> bool:
        untold = [prompt for prompt in urgent if _identity(prompt) not in self._told_of]
        if any(prompt.urgency in LOUD for prompt in untold):
            return True
        wait_s = BETWEEN_PAGES_S if untold else REMIND_EVERY_S
        return unattended_s >= RESTART_GRACE_S and abs(self._desk.now() - self._paged_at) >= wait_s

    def _order_page(self, urgent: list[PromptView]) -> None:
        """One page stands for them all, and is logged on the record of the worst that is news."""
        news_first = sorted(urgent, key=lambda prompt: _identity(prompt) in self._told_of)
        worst = news_first[0]
        sentences = [self._describe(prompt) for prompt in news_first[:MOST_PROMPTS_NAMED]]
        if len(urgent) > MOST_PROMPTS_NAMED:
            sentences.append(f"And {len(urgent) - MOST_PROMPTS_NAMED} more")
        order = TextOrdered.saying(
            TextPageKind.MESSAGE,
            title="NO CONSOLE IS OPEN",
            text=". ".join([*sentences, "Open a console now"]),
            holders=[SUPERVISOR.key],
        )

        def log_order(context: CommandContext) -> None:
            context.emit(context.record(worst.record), order)

        if self._desk.act("page the supervisor", log_order).ok:
            self._told_of = set(map(_identity, urgent))
            self._paged_at = self._desk.now()

    def _describe(self, prompt: PromptView) -> str:
        """The prompt's own text is left out, since it may quote a caller or a comment."""
        record = self._desk.state.records[prompt.record]
        parts = [prompt.title, *map(self._desk.board.name_of, prompt.units)]
        if record.is_incident:
            parts.append(f"{record.label} {record.kind.name} at {record.location}")
        return ", ".join(parts)


def _is_urgent(prompt: PromptView, now: float) -> bool:
    is_held = prompt.held_until is not None and prompt.held_until > now
    return not (is_held or prompt.hushed or LEAST_URGENT.outranks(prompt.urgency))


def _identity(prompt: PromptView) -> _PromptIdentity:
    return prompt.record, prompt.rule, prompt.units
