"""What each call asks of the free units, and who goes first among calls of one priority."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from math import inf

from console.model.facts import Fact
from console.model.priority import URGENT_PRIORITY
from console.model.record import Need, Record
from console.model.statuses import IncidentStatus
from console.procedures.board import Board
from console.procedures.conditions import holds
from console.procedures.evaluator import Case
from console.procedures.responses import ease_of_filling, types_to_send
from console.text import squeeze

_DISPOSITION_PROMPT = "disposition"  # its units were cleared, so it is not waiting for any


class Lack(IntEnum):
    """How badly a call lacks a unit, from the worst."""

    OWN_SERVICE = 0  # a medical call with no EMS unit, or a fire call with no fire unit
    OTHER_SERVICE = 1
    FURTHER_UNIT = 2  # it has a unit of that service already


@dataclass(slots=True)
class Claim:
    """One unit that a call is owed, or is about to ask for."""

    unit_type: str
    need: Need | None = None


class Claimant:
    """A call, with the claims that have not yet been met."""

    def __init__(self, board: Board, record: Record, also_wanted: Sequence[str] = ()) -> None:
        self.record = record
        self._board = board
        self.claims = [Claim(need.unit_type, need) for need in record.needs]
        self.claims += map(Claim, [*_first_dispatch(board, record), *also_wanted])
        self.claims.sort(key=self._hardest_first)
        silent = {need.in_place_of for need in record.needs}
        self._services: set[str] = {
            each.unit.service for unit, each in record.units.items() if unit not in silent
        }

    @property
    def turn(self) -> tuple[float, float, int]:
        """A key that sorts urgent calls by age, and lesser ones by how long they have been owed."""
        record = self.record
        owed_since = min((need.since for need in record.needs), default=inf)
        since = record.waiting_since if record.priority <= URGENT_PRIORITY else owed_since
        return since, record.waiting_since, record.id

    def lack(self, claim: Claim) -> Lack:
        """Return how badly the call lacks this unit, counting those that it has been promised."""
        service = self._service_of(claim)
        if service in self._services:
            return Lack.FURTHER_UNIT
        return Lack.OWN_SERVICE if service == self.record.kind.service else Lack.OTHER_SERVICE

    def meet(self, claim: Claim) -> None:
        """Note that a unit has been found for a claim."""
        self.claims.remove(claim)
        self._services.add(self._service_of(claim))

    def _service_of(self, claim: Claim) -> str:
        units = self._board.fleet.by_type.get(squeeze(claim.unit_type))
        return units[0].service if units else ""

    def _hardest_first(self, claim: Claim) -> tuple[bool, int]:
        is_queued = bool(claim.need and claim.need.queued_for)
        return not is_queued, ease_of_filling(self._board, claim.unit_type)


def _first_dispatch(board: Board, record: Record) -> list[str]:
    """Return the types that a call would be sent, if nobody has yet tried to dispatch it."""
    if record.status != IncidentStatus.PENDING or record.needs or record.holds(Fact.PHONE_OUT):
        return []
    if any(prompt.kind == _DISPOSITION_PROMPT for prompt in record.prompts.values()):
        return []
    if holds(board.profile_of(record).policy.no_apparatus_when, Case(board, record)):
        return []
    return types_to_send(board, record)
