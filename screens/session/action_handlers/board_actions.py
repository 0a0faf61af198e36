"""The actions that move about the board and its panes."""

from dataclasses import dataclass

from console.errors import Refused
from console.model.facts import Fact
from console.model.roster import TypeFlag
from console.model.statuses import IncidentStatus
from screens.session.board_view import BoardView
from screens.session.feedback import Feedback
from screens.session.gateway import DeskGateway
from screens.session.line_router import ActionHandler
from screens.session.overlays import Overlays
from screens.session.pane_focus import PaneFocus
from screens.session.selection import Selection
from screens.session.settings import Preferences

_MOST_DIGITS = 9


@dataclass(frozen=True, kw_only=True)
class BoardActions:
    """Selecting, reading, pre-alerting and scrolling."""

    gateway: DeskGateway
    board: BoardView
    selection: Selection
    overlays: Overlays
    focus: PaneFocus
    feedback: Feedback
    preferences: Preferences

    def handlers(self) -> dict[str, ActionHandler]:
        """Return this group's handlers, by the name of the action."""
        return {
            "prealert": self._prealert,
            "read": self._read,
            "above": lambda _: self._step(-1),
            "below": lambda _: self._step(1),
            "select": self._select,
            "focus": self._focus,
            "scrollup": lambda _: self._scroll(-1),
            "scrolldown": lambda _: self._scroll(1),
        }

    def _prealert(self, _: str) -> None:
        waiting = [
            record.id
            for record in self.board.incidents
            if record.status == IncidentStatus.PENDING
            and TypeFlag.PRE_ALERT in record.kind.flags
            and not record.holds(Fact.PRE_ALERT)
        ]
        sight = self.gateway.sight
        prompted = sight.to_answer.incident if sight.to_answer and sight.was_painted else None
        in_view = [number for number in waiting if number in (sight.selected, prompted)]
        if not waiting or len(in_view) > 1:
            self.gateway.submit("prealert")  # the desk decides, or asks, as for the typed word
        else:
            self.gateway.submit(f"prealert #{(in_view or waiting)[0]}")

    def _read(self, _: str) -> None:
        unread = self.board.unread
        commented = [record for record in self.board.incidents if record.id in unread.comments]
        record = next(iter(unread.calls + commented), None)
        if record is None:
            self.feedback.say("Nothing is unread.")
            return
        comments = " / ".join(note.text for note in unread.comments.get(record.id, ()))
        ending = f": {comments}" if comments else "."
        self.selection.select(record)
        self.board.mark_read(record, comments=True)
        self.feedback.say(f"{record.label} {record.kind.name}, {record.location}{ending}")

    def _step(self, direction: int) -> None:
        if self.overlays.page_is_on_top:
            self.focus.scroll_page(screenfuls=direction)
        else:
            self.focus.release()  # or the selected row could be scrolled out of sight
            self.selection.step(direction)

    def _focus(self, name: str) -> None:
        self.focus.choose(name)
        if self.focus.pane is None:
            self.feedback.say("No pane is chosen.")
            return
        key_for = self.preferences.settings.key_for
        self.feedback.say(
            f"{key_for('scrollup')} and {key_for('scrolldown')} scroll the {self.focus.pane} pane. "
            f"{key_for('back')} lets it go."
        )

    def _scroll(self, direction: int) -> None:
        if self.overlays.page:
            self.focus.scroll_page(screenfuls=direction)
        else:
            self.focus.scroll_pane(direction)

    def _select(self, words: str) -> None:
        number = words.removeprefix("#")
        if not (number.isascii() and number.isdecimal() and len(number) <= _MOST_DIGITS):
            raise Refused("Name the incident: select #12.")
        record = self.board.desk.record(int(number))
        if record is None:
            raise Refused(f"There is no incident #{number}.")
        self.selection.select(record)
        self.feedback.say(f"{record.label} is selected: {record.kind.name}, {record.location}.")
