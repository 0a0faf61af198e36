"""Which prompts are this position's to hear, and when the bell rings."""

from collections.abc import Collection, Sequence
from typing import Literal

from console.desk.desk import Desk
from console.procedures.prompts import PromptView

Sound = Literal["emergency", "timer", "call"]
IGNORED_AFTER_S = 60


class Attention:
    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self._rung: dict[tuple[int, str, tuple[str, ...]], float] = {}
        self._last_incident = desk.state.last_incident

    def calls_here(self, prompt: PromptView, alive: Collection[str]) -> bool:
        """Should it open and sound at this position? Every position lists it all the same."""
        now = self.desk.now()
        if prompt.hushed or (prompt.held_until is not None and prompt.held_until > now):
            return False
        ours = prompt.owner == self.desk.position or prompt.owner not in alive
        ignored = now - prompt.sounded >= IGNORED_AFTER_S
        return ours or ignored or prompt.urgency in ("emergency", "danger")

    def sound(self, prompts: Sequence[PromptView], alive: Collection[str]) -> Sound | None:
        """The bell that is due now, if any. Call it at least once a second."""
        now, rung, due = self.desk.now(), {}, []
        for prompt in prompts:
            if not self.calls_here(prompt, alive):
                continue
            # Not the ID, which changes if the prompt was first raised without the store.
            key = prompt.record, prompt.rule, (*prompt.units, str(prompt.raised))
            last = self._rung.get(key)
            if last is None or prompt.sounded > last or abs(now - last) >= prompt.sound_again_s:
                last = max(now, prompt.sounded)
                due.append(prompt.urgency)
            rung[key] = last
        self._rung = rung
        new_call = self._new_call()
        if "emergency" in due or "danger" in due:
            return "emergency"
        return "timer" if due else "call" if new_call else None

    def _new_call(self) -> bool:
        """Has a call come in that this position did not enter?"""
        state, first = self.desk.state, self._last_incident + 1
        self._last_incident = state.last_incident
        records = (state.records.get(number) for number in range(first, state.last_incident + 1))
        return any(r and r.entries[0].position != self.desk.position for r in records)
