"""Sends the pages that are owed: each by one position, with retries, and never failing silently."""

import os
from math import inf
from typing import TYPE_CHECKING, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from console.commands import CommandContext
from console.desk.desk import Desk
from console.desk.json_lines import Json
from console.service.http_client import LinkError, Web, WebAddress
from console.service.paging import messages
from console.service.paging.outbox import (
    ABANDONED,
    DELIVERED,
    FAILED,
    RETRYING,
    SENDING,
    Owed,
    owed_pages,
)

if TYPE_CHECKING:
    from apscheduler.schedulers.asyncio import AsyncIOScheduler

LOOK_EVERY_S = 0.5
FIRST_RETRY_S = 2  # and then twice as long each time
CLAIM_GRACE_S = 5  # past the time-out, the position that claimed a page is taken to be gone
STALE_AFTER_S = 300
STOP_GRACE_S = 2


class Settings(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    webhook: WebAddress = Field("", repr=False)
    ntfy: WebAddress = Field("", repr=False)
    token: str = Field("", repr=False)
    token_env: str = ""  # the name of an environment variable that holds the token
    timeout_s: float = Field(5, gt=0, le=60)
    tries: int = Field(4, ge=1, le=7)

    @property
    def secret(self) -> str:
        return (os.environ.get(self.token_env, "") if self.token_env else self.token).strip()

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if bool(self.webhook) == bool(self.ntfy):
            raise ValueError("give either webhook or ntfy, with its whole address")
        if self.token_env and not self.secret:
            raise ValueError("the environment variable that token_env names is not set")
        if not (self.secret.isascii() and self.secret.isprintable()):
            raise ValueError("the token holds a character that cannot be sent. Copy it again")
        return self


class Link:
    def __init__(self, desk: Desk, settings: Settings, position: str) -> None:
        self.position = position
        self.desk, self.settings, self.web = desk, settings, Web(settings.timeout_s)
        self._sending: set[str] = set()  # by label, until the outcome is stored
        self._outcomes: dict[str, LinkError | None] = {}  # not yet stored
        self._revision, self._next_look = -1, inf
        self._fault = ""

    def start(self, scheduler: "AsyncIOScheduler") -> None:
        if not self.desk.read_only:
            scheduler.add_job(self.pump, "interval", seconds=LOOK_EVERY_S)

    async def stop(self) -> None:
        await self.web.idle(STOP_GRACE_S)  # a page cut off now would be sent twice
        await self.web.close()

    def banners(self) -> list[str]:
        return [f"TEXT PAGING: the last try failed: {self._fault}"] if self._fault else []

    async def pump(self) -> None:
        """Claim and start the pages that are due. Returns at once."""
        desk = self.desk
        if desk.store_fault:  # without the store, no claim can be trusted
            return
        self._store_outcomes()
        if desk.revision == self._revision and desk.now() < self._next_look:
            return
        self._revision = desk.revision
        self._next_look = min(map(self._due, owed_pages(desk.state)), default=inf)
        if self._next_look <= desk.now():
            claimed: dict[str, Json] = {}
            if desk.act("text pages", lambda context: self._claim(context, claimed)).ok:
                for label, message in claimed.items():
                    self._sending.add(label)
                    self.web.spawn(self._send(label, message))

    def _due(self, page: Owed) -> float:
        """When a page next needs something done."""
        if page.label in self._sending:
            return inf
        if page.under_way:
            return page.tries[-1].at + self.settings.timeout_s + CLAIM_GRACE_S
        if page.setbacks:
            return page.setbacks[-1].at + FIRST_RETRY_S * 2.0 ** (len(page.tries) - 1)
        stale = self.desk.now() - page.mark.at > STALE_AFTER_S
        waiting = [
            u for u in page.units if not stale or page.record.units[u].status == "dispatched"
        ]
        return -inf if waiting else inf

    def _claim(self, context: CommandContext, claimed: dict[str, Json]) -> None:
        """Decided under the write lock, so that two positions never take the same page."""
        for page in [p for p in owed_pages(context.board.state) if self._due(p) <= context.now]:
            if not page.units:
                context.mark(page.record, ABANDONED, f"{page.label} (its units have left the call)")
            elif context.now - page.mark.at > STALE_AFTER_S:
                _fail(context, page, f"it is over {STALE_AFTER_S // 60} minutes old")
            elif len(page.tries) >= self.settings.tries:
                _fail(context, page, "the position that was sending it stopped")
            else:
                units, attempt = " ".join(page.units), len(page.tries) + 1
                detail = f"{page.label} to {units}, try {attempt}, from {self.position}"
                context.mark(page.record, SENDING, detail)
                claimed[page.label] = messages.page_json(self.desk, page)

    async def _send(self, label: str, message: Json) -> None:
        settings = self.settings
        shape = messages.for_ntfy if settings.ntfy else messages.for_webhook
        url, body = shape(settings.ntfy or settings.webhook, message)
        headers = {"Idempotency-Key": message["id"]}
        headers |= {"Authorization": f"Bearer {settings.secret}"} if settings.secret else {}
        outcome: LinkError | None = LinkError("it was cut off while being sent")
        try:
            messages.refuse_web_page(await self.web.request("POST", url, headers=headers, **body))
            outcome = None
        except LinkError as error:
            outcome = error
        finally:
            self._outcomes[label], self._fault = outcome, str(outcome or "")
            self._store_outcomes()

    def _store_outcomes(self) -> None:
        if self._outcomes and self.desk.act("text pages sent", self._note_outcomes).ok:
            self._sending -= self._outcomes.keys()
            self._outcomes, self._revision = {}, -1

    def _note_outcomes(self, context: CommandContext) -> None:
        for page in [p for p in owed_pages(context.board.state) if p.label in self._outcomes]:
            error = self._outcomes[page.label]
            if error is None:
                context.mark(page.record, DELIVERED, page.tries[-1].detail)
            elif error.lasting or len(page.tries) >= self.settings.tries:
                _fail(context, page, str(error))
            else:
                context.mark(page.record, RETRYING, f"{page.label} ({error})")


def _fail(context: CommandContext, page: Owed, cause: str) -> None:
    context.mark(page.record, ABANDONED, f"{page.label} to {page.mark.detail}")
    context.mark(page.record, FAILED, cause)
