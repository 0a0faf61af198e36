"""The write path of a replay's desk, which has its log to itself and nobody at its keyboard."""

from console.desk.log_writer import Decision, LogWriter
from console.desk.result import Result
from console.model.actor import Actor
from console.replay.unencoded_store import UnencodedStore


class SoleWriter(LogWriter):
    """Raises what is due and decides as every desk does, and so makes the same entries.

    No other position writes and the store cannot fail, so it takes no lock, never catches up and
    saves no snapshot. Nobody reads its echoes, so they leave out advice.
    """

    store: UnencodedStore
    wants_advice = False

    def commit(
        self,
        line: str,
        actor: Actor,
        decide: Decision | None,
        *,
        raise_due: bool = True,
        may_hold: bool = True,
    ) -> Result:
        """Raise what is due, decide, and keep the entries. A refusal leaves the state as it was."""
        now = self.now()
        earlier = self._advance_and_sweep(now) if raise_due else []
        if self.replica.unsaved:
            self._keep_entries()
        if decide is None:
            result = Result(line, ok=True, message="", at=now)
        else:
            result = self._attempt(self.context(now, line, actor), decide)
        self._keep_entries()
        result.earlier = earlier
        return result

    def _keep_entries(self) -> None:
        if entries := self.replica.hand_over():
            self.store.keep(entries)
            self.revision += 1
