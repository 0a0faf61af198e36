"""The board as one position sees it, worked out once for each change and not for each frame."""

from console.desk.desk import Desk
from console.errors import StoreError
from console.model.record import Note, Record
from console.pages.incident_pages import earlier_calls
from console.pages.narrate import LogLine, log_lines
from console.procedures.board import UnitState
from console.procedures.prompts import PromptView, Timer, view
from console.procedures.recommend import Recommendation, recommend

_GROUPS = {"pending": 0, "active": 1, "stacked": 2, "handed-off": 3}
HOLD_ORDER_S = 3


class BoardView:
    def __init__(self, desk: Desk, position: str) -> None:
        self.position = position
        self.desk = desk
        self.incidents: list[Record] = []
        self.units: dict[str, UnitState] = {}
        self.prompts: list[PromptView] = []
        self.timers: list[Timer] = []
        self.unread: dict[int, list[Note]] = {}
        self.new_calls: list[Record] = []  # entered elsewhere, and not yet looked at here
        self.read_through = desk.state.seq  # all before this is read, and so is `read`
        self.read: set[int] = set()
        self._seen: tuple[int, bool, bool] | None = None
        self._hides_prompts = False
        self._held_until = float("-inf")
        self._views: dict[int, tuple[object, list[PromptView]]] = {}
        self._logs: dict[int, list[LogLine]] = {}
        self._recommended: dict[int, Recommendation] = {}
        self._earlier: dict[tuple[int, str], list[Record]] = {}

    def refresh(self, hides_prompts: bool) -> bool:
        """True if anything may have changed."""
        desk = self.desk
        held = 0 < self._held_until - desk.now() <= HOLD_ORDER_S
        seen = desk.revision, hides_prompts, held
        if seen == self._seen:
            return False
        self._seen, self._hides_prompts = seen, hides_prompts
        places = {record.id: place for place, record in enumerate(self.incidents)} if held else {}
        self.incidents = sorted(
            desk.state.open_incidents(),
            key=lambda record: (places.get(record.id, len(places)), _GROUPS[record.status]),
        )
        self.units = {unit: desk.board.status_of(unit) for unit in desk.board.fleet.units}
        self.prompts = [] if hides_prompts else self._open_prompts()
        self.timers = [] if hides_prompts else desk.timers()
        self._logs, self._recommended = {}, {}
        self._find_unread()
        return True

    def hold_order(self) -> None:
        """Rows keep their places while the operator is moving among them."""
        self._held_until = self.desk.now() + HOLD_ORDER_S

    def _open_prompts(self) -> list[PromptView]:
        # Wording a prompt costs a recommendation, so only those of changed records are redone.
        known, self._views = self._views, {}
        for record in self.desk.state.records.values():
            if record.prompts:
                stamp = (
                    len(record.entries),
                    record.entries[-1].entered,
                    self.desk.center.profile.digest,
                )
                found = known.get(record.id)
                fresh = found if found and found[0] == stamp else (stamp, self.worded(record.id))
                self._views[record.id] = fresh
        return sorted(
            (v for _, views in self._views.values() for v in views), key=lambda v: v.order
        )

    def worded(self, record_id: int, only: int | None = None) -> list[PromptView]:
        """A record's prompts with the offers and the elapsed times of this moment."""
        desk, record = self.desk, self.desk.state.records[record_id]
        running = desk.writer.schedule.running.get(record_id, ())
        return [
            view(desk.board, record, prompt, due, desk.now())
            for prompt in record.prompts.values()
            if only in (None, prompt.id)
            and (due := next((d for d in running if d.key in prompt.keys), None))
        ]

    def _is_news(self, seq: int, position: str) -> bool:
        ours = position in ("", self.position) or self.desk.read_only
        return seq > self.read_through and not ours and seq not in self.read

    def _find_unread(self) -> None:
        self.unread = {
            record.id: notes
            for record in self.incidents
            if (
                notes := [
                    n
                    for n in record.notes
                    if self._is_news(n.seq, n.position) and not (n.struck or n.routine)
                ]
            )
        }
        self.new_calls = [
            record
            for record in self.incidents
            if self._is_news(record.entries[0].seq, record.entries[0].position)
            and record.status == "pending"
        ]
        if not self.unread and not self.new_calls and not self.desk.store_fault:
            self.read_through, self.read = self.desk.state.seq, set()

    def mark_read(self, record: Record, comments: bool) -> None:
        self.read |= {record.entries[0].seq, *(note.seq for note in record.notes if comments)}
        self._find_unread()

    def log(self, record: Record) -> list[LogLine]:
        if record.id not in self._logs:
            self._logs[record.id] = [
                line
                for line in log_lines(record)
                if not (self._hides_prompts and line.entry.event.type.startswith("prompt-"))
            ]
        return self._logs[record.id]

    def recommended(self, record: Record) -> Recommendation:
        if record.id not in self._recommended:
            self._recommended[record.id] = recommend(self.desk.board, record)
        return self._recommended[record.id]

    def earlier(self, record: Record) -> list[Record]:
        key = record.id, record.location
        if key not in self._earlier and not self.desk.store_fault:
            try:
                found = [r for r in earlier_calls(self.desk, record) if r.id < record.id]
            except StoreError:
                return []  # the desk's next tick reports the fault
            self._earlier = dict([*self._earlier.items()][-50:]) | {key: found}
        return self._earlier.get(key, [])
