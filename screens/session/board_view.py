"""The board as one position sees it, worked out once for each change."""

from math import inf

from console.desk.desk import Desk
from console.desk.director import Director
from console.errors import StoreError
from console.model.record import Record
from console.model.statuses import IncidentStatus
from console.pages.incident_pages import earlier_calls
from console.procedures.board import UnitState
from console.procedures.prompts import PromptView, Timer
from screens.session.record_cache import RecordCache
from screens.session.unread import Unread

HOLD_ORDER_S = 3
MOST_REMEMBERED_ADDRESSES = 50
_STATUS_ORDER = (
    IncidentStatus.PENDING,
    IncidentStatus.ACTIVE,
    IncidentStatus.STACKED,
    IncidentStatus.HANDED_OFF,
)


class BoardView:
    """The open incidents in their order on screen, the units, the prompts and the timers."""

    def __init__(self, desk: Desk, position: str, director: Director | None) -> None:
        self.version = 0  # goes up whenever anything here may have changed
        self.units: dict[str, UnitState] = {}
        self.prompts: list[PromptView] = []
        self.timers: list[Timer] = []
        self._position = position
        self._director = director
        # Wording a prompt costs a recommendation, so only those of changed records are redone.
        self._prompt_cache = RecordCache(lambda desk, record: desk.prompts_of(record.id))
        self.start_on(desk)

    def start_on(self, desk: Desk) -> None:
        """Show this desk, and forget all about any other."""
        self.desk = desk
        self.incidents: list[Record] = []
        self.unread = Unread(desk, self._position)
        self._refreshed_for: object = None
        self._order_held_until = -inf
        self._earlier_calls: dict[tuple[int, str], list[Record]] = {}
        self.refresh()

    @property
    def hides_prompts(self) -> bool:
        """Whether a trainee is being tested, and so sees no prompt or timer."""
        return self._director is not None and self._director.hides_prompts

    def refresh(self) -> bool:
        """Catch up with the desk. Returns whether anything may have changed."""
        desk = self.desk
        holds_order = 0 < self._order_held_until - desk.now() <= HOLD_ORDER_S
        inputs = (desk.revision, self.hides_prompts, holds_order)
        if inputs == self._refreshed_for:
            return False
        self._refreshed_for = inputs
        self.version += 1
        self.prompts = [] if self.hides_prompts else self._open_prompts()
        self.timers = [] if self.hides_prompts else desk.timers()
        self.incidents = self._ordered_incidents(holds_order=holds_order)
        self.units = {unit: desk.board.status_of(unit) for unit in desk.board.fleet.units}
        self.unread.review(self.incidents)
        return True

    def hold_order(self) -> None:
        """Keep the rows in their places for a moment, while the operator moves among them."""
        self._order_held_until = self.desk.now() + HOLD_ORDER_S

    def mark_read(self, record: Record, *, comments: bool) -> None:
        """Note that the call has been looked at, and with `comments`, all that was said on it."""
        self.unread.mark_read(record, comments=comments)
        self.unread.review(self.incidents)
        self.version += 1

    def restore_read(self, through: int, since: set[int]) -> None:
        """Take up what an earlier run of this console had read."""
        self.unread.read_through = min(through, self.desk.state.seq)
        self.unread.read_since = since
        self.unread.review(self.incidents)
        self.version += 1

    def earlier_calls(self, record: Record) -> list[Record]:
        """Return the calls that came before this one at its address. The store is asked once."""
        key = (record.id, record.location)
        if key not in self._earlier_calls and not self.desk.store_fault:
            try:
                found = earlier_calls(self.desk, record)
            except StoreError:
                return []  # the desk's next tick reports the fault
            if len(self._earlier_calls) > MOST_REMEMBERED_ADDRESSES:
                self._earlier_calls.clear()
            self._earlier_calls[key] = [other for other in found if other.id < record.id]
        return self._earlier_calls.get(key, [])

    def _ordered_incidents(self, *, holds_order: bool) -> list[Record]:
        held = self.incidents if holds_order else []
        places = {record.id: place for place, record in enumerate(held)}

        def order(record: Record) -> tuple[int, int]:
            return places.get(record.id, len(places)), _STATUS_ORDER.index(record.status)

        return sorted(self.desk.state.open_incidents(), key=order)

    def _open_prompts(self) -> list[PromptView]:
        prompted = [record for record in self.desk.state.records.values() if record.prompts]
        by_record = self._prompt_cache.values_for(self.desk, prompted)
        found = [prompt for prompts in by_record for prompt in prompts]
        return sorted(found, key=lambda prompt: prompt.order)
