"""What each live console runs if its center has a transmitter: a watchdog, and perhaps that."""

import asyncio
import logging
from collections.abc import Callable
from contextlib import suppress
from math import inf
from typing import TYPE_CHECKING

from console.commands import CommandContext
from console.desk.desk import Desk
from console.desk.log_writer import Decision
from console.errors import FileProblems
from console.model.actor import Actor
from console.model.transmissions import TransmissionStage
from console.service.audio.owed import OwedBroadcast, owed_broadcasts
from console.service.audio.player_messages import PlayerSetup
from console.service.audio.player_process import PlayerProcess
from console.service.audio.settings import NULL_DEVICE, AudioSettings, read_audio_settings
from console.service.audio.transmitter import QueuedPlayer, Transmitter
from console.service.audio.watchdog import Watchdog

if TYPE_CHECKING:
    from apscheduler.schedulers.asyncio import AsyncIOScheduler

LOOK_EVERY_S = 0.1  # for what has ended or lapsed. A new entry is looked at without waiting.
JUDGE_EVERY_S = 0.5  # while anything is queued

log = logging.getLogger("toneout")


class AudioService:
    """Sees that each broadcast is either played or handed to the dispatcher."""

    def __init__(
        self,
        desk: Desk,
        position: str,
        make_player: Callable[[PlayerSetup], QueuedPlayer] = PlayerProcess,
    ) -> None:
        """A mistake in `[audio]` raises nothing: every broadcast is then handed over."""
        self._desk = desk
        self._position = position
        self._mistake = ""
        try:
            settings = read_audio_settings(desk.center)
        except FileProblems as error:
            settings = AudioSettings()
            self._mistake = error.problems[0]
        self._is_null_device = settings.transmitter == NULL_DEVICE
        self._transmitter: Transmitter | None = None
        if settings.plays_at(position):
            player = make_player(settings.transmitter_setup(desk.center.folder))
            self._transmitter = Transmitter(desk, position, player)
        self._watchdog = Watchdog(
            desk=desk,
            position=position,
            transmitter_position=settings.position,
            has_transmitter=self._transmitter is not None,
            first_seq=desk.writer.replica.stored_seq,
        )
        self._fault = ""
        self._seen_revision: int | None = None
        self._judged_at = -inf
        self._queue: list[OwedBroadcast] = []
        self._task: asyncio.Task[None] | None = None
        self._has_new_entries = asyncio.Event()

    def start(self, scheduler: "AsyncIOScheduler") -> None:
        """Begin to watch the queue, more often than a scheduler's job could cheaply."""
        self._desk.writer.on_new_entries = self._has_new_entries.set
        self._task = asyncio.create_task(self._keep_looking())

    async def stop(self) -> None:
        """Unkey, and hand over whatever was on the air or waiting for this transmitter."""
        if self._task:
            self._task.cancel()
        transmitter = self._transmitter
        if transmitter is None:
            return
        if transmitter.on_air and transmitter.on_air.report.done():
            self._log(transmitter.log_outcome)
        await asyncio.to_thread(transmitter.player.close)
        if owed_broadcasts(self._desk.board, self._desk.now()):
            self._log(self._hand_over_all)

    def banners(self) -> list[str]:
        """Return what is wrong with the transmitter, before a call finds it out."""
        troubles = [self._mistake, self._fault]
        lines = []
        if self._transmitter:
            player = self._transmitter.player
            if player.standing:
                troubles.append(player.standing.failure)
                lines.append(player.standing.warning and f"VOICE: {player.standing.warning}")
        if self._is_null_device:
            troubles.append("It is the null device, which nobody hears.")
        warnings = [f"NO TRANSMITTER: tone out by hand. {cause}" for cause in troubles if cause]
        return warnings + [line for line in lines if line]

    def look(self) -> None:
        """Log what has ended, give up what has lapsed, and start what is next."""
        desk = self._desk
        transmitter = self._transmitter
        if transmitter:
            transmitter.player.keep_running()
            self._finish(transmitter)
        is_time_to_judge = self._queue and abs(desk.now() - self._judged_at) >= JUDGE_EVERY_S
        if desk.revision == self._seen_revision and not is_time_to_judge:
            return
        self._seen_revision = desk.revision
        self._judged_at = desk.now()
        self._queue = owed_broadcasts(desk.board, desk.now())
        if transmitter:
            transmitter.follow(self._queue)
        if self._lapses(self._queue):
            self._log(self._hand_over_lapses)
        elif transmitter and self._queue and not (transmitter.on_air or self._queue[0].start):
            transmitter.start_next()

    async def _keep_looking(self) -> None:
        while True:
            self._has_new_entries.clear()
            try:
                self.look()
            except Exception as error:
                if not self._fault:
                    log.exception("A fault in the transmitter's queue")
                self._fault = f"The program had a fault ({type(error).__name__})."
            await asyncio.sleep(0)  # the look may have made entries, and keys must have their turn
            with suppress(TimeoutError):
                async with asyncio.timeout(LOOK_EVERY_S):
                    await self._has_new_entries.wait()

    def _finish(self, transmitter: Transmitter) -> None:
        has_ended = transmitter.on_air and transmitter.on_air.report.done()
        if has_ended and self._log(transmitter.log_outcome):
            transmitter.on_air = None
            self._seen_revision = None

    def _lapses(self, queue: list[OwedBroadcast]) -> list[tuple[OwedBroadcast, str]]:
        if self._mistake:
            return [(owed, self._mistake) for owed in queue]
        on_air = self._transmitter.on_air if self._transmitter else None
        return self._watchdog.lapses(queue, on_air.owed.key if on_air else None)

    def _hand_over_lapses(self, context: CommandContext) -> None:
        for owed, cause in self._lapses(owed_broadcasts(context.board, context.now)):
            is_moot = owed.order.units and not owed.start and not owed.silent_units
            owed.log(
                context, TransmissionStage.DROPPED if is_moot else TransmissionStage.FAILED, cause
            )

    def _hand_over_all(self, context: CommandContext) -> None:
        for owed in owed_broadcasts(context.board, context.now):
            cause = f"The transmitter, at {self._position}, was closed or given new settings."
            owed.log(context, TransmissionStage.FAILED, cause)

    def _log(self, decision: Decision) -> bool:
        """Store a decision. In an outage a console holds it, behind the command it is about."""
        desk = self._desk
        if not desk.store_fault and desk.act("transmitter", decision).ok:
            return True
        if not (desk.store_fault and desk.writer.holds_work):
            return False
        return desk.writer.commit("transmitter", Actor.at(self._position), decision).ok
