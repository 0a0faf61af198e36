"""The actions that move about the board and its panes."""

from dataclasses import dataclass

from console.errors import Refused
from console.language.provisional_labels import with_numbers
from console.model.facts import Fact
from console.model.provisional import as_printed
from console.model.roster import TypeFlag
from console.model.statuses import IncidentStatus
from console.procedures.desk_messages import line_to_mark_read
from console.procedures.triage import TriageGroup, is_waiting, triage_group
from screens.session.alerts import AlertSource
from screens.session.board_view import BoardView
from screens.session.feedback import Feedback
from screens.session.gateway import DeskGateway
from screens.session.line_router import ActionHandler
from screens.session.map_keys import zoom_map
from screens.session.overlays import Overlays
from screens.session.pane_focus import PaneFocus
from screens.session.selection import Selection
from screens.session.settings import Preferences
from screens.session.view_models.alert_bar import alerts_page

_MOST_DIGITS = 9


@dataclass(frozen=True, kw_only=True)
class BoardActions:
    """Selecting, reading, pre-alerting and scrolling."""

    gateway: DeskGateway
    board: BoardView
    alerts: AlertSource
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
            "worst": self._select_worst,
            "queue": self._toggle_queue,
            "alerts": self._list_alerts,
            "focus": self._focus,
            "scrollup": lambda _: self._scroll(-1),
            "scrolldown": lambda _: self._scroll(1),
        }

    def _prealert(self, _: str) -> None:
        waiting = [
            record.id
            for record in self.board.worst_first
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
        """Go to whatever unread thing comes first on the alert bar."""
        unread = self.board.unread
        alert = next((each for each in self.alerts.worst_first() if each.action == "read"), None)
        if alert is None:
            self.feedback.say("Nothing is unread.")
            return
        if alert.incident is None:
            self.gateway.submit(line_to_mark_read(unread.messages[:1]))
            return
        record = self.board.desk.state.records[alert.incident]
        comments = " / ".join(note.text for note in unread.comments.get(record.id, ()))
        ending = f": {comments}" if comments else "."
        self.selection.select(record)
        self.board.mark_read(record, comments=True)
        self.feedback.say(f"{record.label} {record.kind.name}, {record.location}{ending}")

    def _step(self, direction: int) -> None:
        if zoom_map(self.overlays, -direction):
            return
        if self.overlays.page_is_on_top:
            self.focus.scroll_page(screenfuls=direction)
        else:
            self.focus.release()  # or the selected row could be scrolled out of sight
            self.selection.step(direction)
            if record := self.selection.record:
                self.board.browse_to(record)

    def _select_worst(self, _: str) -> None:
        if not self.board.worst_first:
            raise Refused("No call is open.")
        self.focus.release()
        calls = self.board.worst_first
        owed = [record for record in calls if triage_group(record) <= TriageGroup.OWED]
        self._select((owed or calls)[0].label)

    def _toggle_queue(self, _: str) -> None:
        is_shown = not self.board.shows_queue or self.overlays.page is not None
        self.overlays.close_page()
        self.focus.release()
        self.board.show_queue(is_shown=is_shown)
        if not is_shown:
            self.feedback.say("The queue is closed.")
            return
        key_for = self.preferences.settings.key_for
        self.feedback.say(
            f"{key_for('above')} and {key_for('below')} select a call, and {key_for('worst')} "
            f"the worst. {key_for('back')} closes the queue."
        )

    def _list_alerts(self, _: str) -> None:
        alerts = self.alerts.worst_first(in_full=True)
        self.overlays.open_page(alerts_page(alerts, self.board.desk, self.preferences.settings))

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
        if zoom_map(self.overlays, -direction):
            return
        if self.overlays.page:
            self.focus.scroll_page(screenfuls=direction)
        else:
            self.focus.scroll_pane(direction)

    def _select(self, words: str) -> None:
        number = with_numbers(words, self.board.desk.state).removeprefix("#")
        if not (number.isascii() and number.isdecimal() and len(number) <= _MOST_DIGITS):
            raise Refused("Name the incident: select #12.")
        record = self.board.desk.record(int(number))
        if record is None:
            raise Refused(f"There is no incident #{as_printed(int(number))}.")
        self.selection.select(record)
        if is_waiting(record):
            self.gateway.queue.make_way_for_new_call(self.board.prompts, record.id)
        self.feedback.say(f"{record.label} is selected: {record.kind.name}, {record.location}.")
