"""Plays the queue at the one position that has the transmitter, and logs how each part went.

A broadcast is claimed in the store before any sound is made, so nothing is played twice. It is
logged as played only when the device has taken its last sample.
"""

import logging
import time
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Protocol

from console.commands import HANDLERS, CommandContext
from console.desk.desk import Desk, step_command
from console.model.transmissions import TransmissionStage
from console.procedures.checklists import DONE, answers_so_far
from console.service.audio.composing import Composer, Composition
from console.service.audio.owed import OwedBroadcast, owed_broadcasts, prompt_raised_for
from console.service.audio.player_messages import PlayerReport, PlayerSetup
from console.service.audio.programme import Programme, longest_seconds
from console.service.audio.settings import NULL_DEVICE
from console.text import spoken_list

ENDS_WITHIN_S = 10  # of its reckoned end; after that the other positions give it up

log = logging.getLogger("toneout")


class QueuedPlayer(Protocol):
    """What the transmitter needs of a `PlayerProcess`."""

    setup: PlayerSetup
    standing: PlayerReport | None

    def keep_running(self) -> None:
        """Get ready, unless it is."""

    def play(self, programme: Programme) -> Future[PlayerReport]:
        """Begin to play."""

    def stop(self) -> None:
        """Stop playing. The report follows."""

    def close(self) -> None:
        """Stop, and let the device go."""


@dataclass(slots=True)
class OnAir:
    """A broadcast that this position has claimed, until its outcome is logged."""

    owed: OwedBroadcast
    composition: Composition
    report: Future[PlayerReport]
    is_stopping: bool = False
    gives_way_to: str = ""  # the title of what cut in


class Transmitter:
    """The steps of playing. The service calls them, on the runner's thread."""

    def __init__(self, desk: Desk, position: str, player: QueuedPlayer) -> None:
        self.player = player
        self.on_air: OnAir | None = None
        self._desk = desk
        self._position = position

    def start_next(self) -> None:
        """Claim the head of the queue, and play it once the claim is stored."""
        claimed: list[tuple[OwedBroadcast, Composition]] = []

        def claim(context: CommandContext) -> None:
            queue = owed_broadcasts(context.board, context.now)
            if queue and not queue[0].start and (composition := self._claim(context, queue[0])):
                claimed.append((queue[0], composition))

        if self._desk.act("transmitter", claim).ok and claimed:
            owed, composition = claimed[0]
            self.on_air = OnAir(owed, composition, self.player.play(composition.programme))

    def follow(self, queue: list[OwedBroadcast]) -> None:
        """Stop what is playing if it has been undone or stopped, or if something cuts in."""
        on_air = self.on_air
        if on_air is None or on_air.is_stopping:
            return
        is_wanted = any(owed.key == on_air.owed.key for owed in queue)
        graver = [owed for owed in queue if owed.broadcast.cuts_in > on_air.owed.broadcast.cuts_in]
        if is_wanted and graver:
            on_air.gives_way_to = graver[0].broadcast.title
        if on_air.gives_way_to or not is_wanted:
            on_air.is_stopping = True
            self.player.stop()

    def log_outcome(self, context: CommandContext) -> None:
        """Enter how the broadcast went. Call it once its report has come."""
        assert self.on_air
        on_air = self.on_air
        failure = on_air.report.result().failure
        queue = owed_broadcasts(context.board, context.now)
        owed = next((owed for owed in queue if owed.key == on_air.owed.key), None)
        if owed is None:
            self._log_unwanted(context, on_air.owed, failure)
        elif failure and on_air.gives_way_to:
            remark = f"It gave way to {on_air.gives_way_to}, and is to start again."
            owed.log(context, TransmissionStage.INTERRUPTED, remark)
        elif failure:
            owed.log(context, TransmissionStage.FAILED, failure)
        else:
            self._log_played(context, owed, on_air)

    def _claim(self, context: CommandContext, owed: OwedBroadcast) -> Composition | None:
        """Log the broadcast as started and return it, or else log why it is not to be played."""
        if owed.order.units and not owed.units:
            owed.log(context, TransmissionStage.DROPPED, "Its units have left the call.")
            return None
        setup = self.player.setup
        try:
            composition = Composer(context.board, context.center, setup.voice, owed).compose()
        except Exception as error:  # it must not hold up the queue
            log.exception("A broadcast could not be composed")
            cause = f"The program had a fault ({type(error).__name__})."
            owed.log(context, TransmissionStage.FAILED, cause)
            return None
        if not composition.programme:
            if composition.unpaged:
                owed.log(context, TransmissionStage.FAILED, _lacks_tones(composition))
            else:
                owed.log(context, TransmissionStage.DROPPED, "There is no tone to play.")
            return None
        length_s = min(setup.lead_in_s + longest_seconds(composition.programme), setup.time_limit_s)
        owed.log(
            context,
            TransmissionStage.STARTED,
            f"from {self._position}",
            transmitter=self._position,
            within_s=round(length_s + ENDS_WITHIN_S, 1),
        )
        return composition

    def _log_played(self, context: CommandContext, owed: OwedBroadcast, on_air: OnAir) -> None:
        composition = on_air.composition
        report = on_air.report.result()
        sounded_s = report.first_sound_at - time.time() if report.first_sound_at else 0
        contents = "; ".join(composition.contents)
        if self.player.setup.device == NULL_DEVICE:
            contents += " (on the null device, so nobody heard it)"
        owed.log(
            context,
            TransmissionStage.PLAYED,
            contents,
            sounded_s=round(sounded_s, 3),
            waited_s=round(report.waited_s, 3),
        )
        if composition.unpaged:
            owed.log(context, TransmissionStage.FAILED, _lacks_tones(composition))
        for step in composition.steps_done:
            _answer(context, owed, step)

    @staticmethod
    def _log_unwanted(context: CommandContext, owed: OwedBroadcast, failure: str) -> None:
        """Say how much of an undone broadcast went out. One that was stopped is logged already."""
        record = context.record(owed.record.id)
        orders = (entry for entry in record.entries if entry.seq == owed.order.seq)
        if any(order.batch in record.undone for order in orders):
            heard = "Some of it may have been heard" if failure else "All of it had been played"
            owed.log(context, TransmissionStage.DROPPED, f"It was undone. {heard}.")


def _lacks_tones(composition: Composition) -> str:
    unpaged = spoken_list(dict.fromkeys(composition.unpaged))
    return f"The tones table has no good row for {unpaged}."


def _answer(context: CommandContext, owed: OwedBroadcast, step: str) -> None:
    """Answer a step that the transmitter has done, unless the dispatcher has got there first."""
    rule_name, _, step_name = step.partition(".")
    raised = prompt_raised_for(owed.record, rule_name, owed.order)
    prompt = owed.record.prompts.get(raised.seq) if raised else None
    if prompt and step_name not in answers_so_far(owed.record, prompt):
        command = step_command(prompt.id, step_name, DONE)
        HANDLERS[command.verb](context, command)
