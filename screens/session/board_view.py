"""The board as one position sees it, worked out once for each change."""

from math import inf

from console.desk.desk import Desk
from console.desk.director import Director
from console.errors import StoreError
from console.model.facts import Fact
from console.model.record import Record
from console.model.statuses import NORMAL_MODE
from console.pages.incident_pages import earlier_calls
from console.procedures.board import UnitState
from console.procedures.prompts import PromptView, Timer
from console.procedures.triage import TriageGroup, triage_group, worst_first
from screens.session.record_cache import RecordCache
from screens.session.unread import Unread

HOLD_ORDER_S = 3
BROWSING_LASTS_S = 60  # after that, a forgotten queue shows only its worst calls again
MOST_REMEMBERED_ADDRESSES = 50


class BoardView:
    """The open incidents in their order on screen, the units, the prompts and the timers."""

    def __init__(self, desk: Desk, position: str, director: Director | None) -> None:
        self.version = 0  # goes up whenever anything here may have changed
        self.units: dict[str, UnitState] = {}
        self.prompts: list[PromptView] = []
        self.timers: list[Timer] = []
        self.shows_queue = False  # the incident list has the whole screen
        self._position = position
        self._director = director
        # Wording a prompt costs a recommendation, so only those of changed records are redone.
        self._prompt_cache = RecordCache(lambda desk, record: desk.prompts_of(record.id))
        self.start_on(desk)

    def start_on(self, desk: Desk) -> None:
        """Show this desk, and forget all about any other."""
        self.desk = desk
        self.worst_first: list[Record] = []
        self.incidents: list[Record] = []  # the same, unless their order is being held
        self.unread = Unread(desk, self._position)
        self._refreshed_for: object = None
        self._stepped_at = -inf
        self._stepped_to: tuple[int, TriageGroup] | None = None
        self._earlier_calls: dict[tuple[int, str], list[Record]] = {}
        self.refresh()

    @property
    def hides_prompts(self) -> bool:
        """Whether a trainee is being tested, and so sees no prompt or timer."""
        return self._director is not None and self._director.hides_prompts

    @property
    def mode_label(self) -> str:
        """The overload mode, which stays up until the prompt about its end is answered."""
        state = self.desk.state
        modes = self.desk.board.profile.modes
        if state.mode != NORMAL_MODE:
            return modes[state.mode].label if state.mode in modes else state.mode.upper()
        for record in state.records.values():
            if record.prompts and record.holds(Fact.MODE_LIFTED):
                return f"{record.title} LIFTED"
        return ""

    def refresh(self) -> bool:
        """Catch up with the desk. Returns whether anything may have changed."""
        desk = self.desk
        since_step_s = desk.now() - self._stepped_at
        holds_order = 0 <= since_step_s < HOLD_ORDER_S
        if not 0 <= since_step_s < BROWSING_LASTS_S:
            self._stepped_to = None
        inputs = (desk.revision, self.hides_prompts, holds_order, self._stepped_to)
        if inputs == self._refreshed_for:
            return False
        self._refreshed_for = inputs
        self.version += 1
        self.prompts = [] if self.hides_prompts else self._open_prompts()
        self.timers = [] if self.hides_prompts else desk.timers()
        self.worst_first = worst_first(desk.board)
        self.incidents = self._in_held_order() if holds_order else self.worst_first
        self.units = {unit: desk.board.status_of(unit) for unit in desk.board.fleet.units}
        self.unread.review(self.worst_first)
        return True

    def hold_order(self) -> None:
        """Keep the rows in their places for a moment, while the operator moves among them."""
        self._stepped_at = self.desk.now()

    def browse_to(self, record: Record) -> None:
        """Note that the operator has gone up or down the list to this call."""
        self._stepped_to = (record.id, triage_group(record))

    def is_browsing(self, selected: int | None) -> bool:
        """Return whether the operator has just gone to this call, and it has not moved since."""
        record = self.desk.state.records.get(selected or 0)
        return record is not None and self._stepped_to == (record.id, triage_group(record))

    def show_queue(self, *, is_shown: bool) -> None:
        """Give the incident list the whole screen, from its top, or bring the other panes back."""
        self.shows_queue = is_shown
        self._stepped_to = None
        self.version += 1

    def mark_read(self, record: Record, *, comments: bool) -> None:
        """Note that the call has been looked at, and with `comments`, all that was said on it."""
        self.unread.mark_read(record, comments=comments)
        self.unread.review(self.worst_first)
        self.version += 1

    def restore_read(self, through: int, since: set[int]) -> None:
        """Take up what an earlier run of this console had read."""
        self.unread.read_through = min(through, self.desk.state.seq)
        self.unread.read_since = since
        self.unread.review(self.worst_first)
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

    def _in_held_order(self) -> list[Record]:
        places = {record.id: place for place, record in enumerate(self.incidents)}
        return sorted(self.worst_first, key=lambda record: places.get(record.id, len(places)))

    def _open_prompts(self) -> list[PromptView]:
        prompted = [record for record in self.desk.state.records.values() if record.prompts]
        by_record = self._prompt_cache.values_for(self.desk, prompted)
        found = [prompt for prompts in by_record for prompt in prompts]
        return sorted(found, key=lambda prompt: prompt.order)
