"""Which prompts are a position's to hear, and when its bell rings."""

from collections.abc import Collection, Sequence
from enum import StrEnum

from console.desk.desk import Desk
from console.procedures.profile_enums import Urgency
from console.procedures.prompts import PromptView

IGNORED_AFTER_S = 60  # a prompt left this long sounds at every position
LOUD = (Urgency.EMERGENCY, Urgency.DANGER)  # the urgencies that sound at every position at once

# Not the prompt's ID, which changes if the prompt was first raised without the store.
_PromptIdentity = tuple[int, str, tuple[str, ...], float]


class Sound(StrEnum):
    """The bells, which a dispatcher tells apart without looking."""

    EMERGENCY = "emergency"
    TIMER = "timer"
    CALL = "call"
    PRIORITY_CALL = "priority-call"  # a priority 1 call has come in


class Alerting:
    """Decides what one position hears. `alive` names the positions that have a console open."""

    def __init__(self, desk: Desk, position: str) -> None:
        self.desk = desk
        self.position = position
        self._last_rung: dict[_PromptIdentity, float] = {}
        self._last_incident = desk.state.last_incident

    def calls_here(self, prompt: PromptView, alive: Collection[str]) -> bool:
        """Return whether a prompt should open and sound here. Every position lists it anyway."""
        now = self.desk.now()
        is_held = prompt.held_until is not None and prompt.held_until > now
        if prompt.hushed or is_held:
            return False
        is_ours = prompt.owner == self.position or prompt.owner not in alive
        is_ignored = now - prompt.sounded >= IGNORED_AFTER_S
        return is_ours or is_ignored or prompt.urgency in LOUD

    def sound(self, prompts: Sequence[PromptView], alive: Collection[str]) -> Sound | None:
        """Return the bell that is due now, if any. Call it at least once a second."""
        calling = [prompt for prompt in prompts if self.calls_here(prompt, alive)]
        ringing = self._due_to_ring(calling)
        has_new_call = self._has_new_call()
        if any(prompt.urgency in LOUD for prompt in ringing):
            return Sound.EMERGENCY
        if ringing:
            return Sound.TIMER
        return Sound.CALL if has_new_call else None

    def _due_to_ring(self, prompts: list[PromptView]) -> list[PromptView]:
        """Return the prompts that are new, have sounded anew, or have waited long enough."""
        now = self.desk.now()
        previous = self._last_rung
        self._last_rung = {}
        ringing = []
        for prompt in prompts:
            identity = (prompt.record, prompt.rule, prompt.units, prompt.raised)
            rung = previous.get(identity)
            if rung is None or prompt.sounded > rung or abs(now - rung) >= prompt.sound_again_s:
                rung = max(now, prompt.sounded)
                ringing.append(prompt)
            self._last_rung[identity] = rung
        return ringing

    def _has_new_call(self) -> bool:
        """Return whether another position has entered a call since this was last asked."""
        state = self.desk.state
        numbers = range(self._last_incident + 1, state.last_incident + 1)
        self._last_incident = state.last_incident
        records = [state.records[number] for number in numbers if number in state.records]
        return any(record.entries[0].position != self.position for record in records)
