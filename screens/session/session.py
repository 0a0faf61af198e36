"""All that one console remembers, and what follows from each result and each passing moment."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from math import inf

from console.center import Center
from console.desk.alerting import Alerting, Sound
from console.desk.desk import Desk
from console.desk.director import Control, Director
from console.desk.result import Result
from console.errors import ToneoutError
from console.language.command import Command
from console.model.actor import Actor
from console.model.record import Record
from console.pages.page import Page
from screens.draw.lines import Line
from screens.session import action_handlers
from screens.session.actions import typed_action
from screens.session.board_view import BoardView
from screens.session.dialogs import Dialog, SignIn
from screens.session.editor import Editor, History
from screens.session.enter_key import Hint
from screens.session.form import Draft
from screens.session.prompt_queue import LOUD, PromptQueue, Question
from screens.session.settings import read_settings

SCRIPT_STAYS_S = 120
OUTDATE_A_SCRIPT = ("addr", "type", "undo", "cancel")


@dataclass(frozen=True, slots=True)
class Echo:
    """The last result, in words."""

    message: str = ""
    ok: bool = True
    at: float = 0
    offer: str = ""  # a line that one key runs
    refused: str = ""  # the line that was kept for editing


@dataclass(slots=True)
class OpenPage:
    page: Page
    heard_before: int = 0  # what is heard after that is repeated below it
    unasked: bool = False  # a director's brief or debrief, which its next control closes
    top: int = 0
    height: int = 10  # as last drawn
    laid_out: tuple[int, list[Line]] = (0, [])  # its lines at one width


class Session:
    def __init__(
        self, desk: Desk, actor: Actor, director: Director | None = None, sign_in: bool = False
    ) -> None:
        self.director, self.settings = director, read_settings(desk.center)
        self.actor = actor
        self.theme = self.settings.theme
        self.version = 0  # goes up when anything above the input line may look different
        self.line, self.history, self.hint, self.echo = Editor(), History(), Hint(), Echo()
        self.begun = 0.0  # the line's first keystroke
        self.begun_under: Question | None = None  # what was being asked then
        self.dialog: Dialog | None = SignIn(self) if sign_in else None
        self.call_drafts: list[Draft] = []
        self.page: OpenPage | None = None
        self.set_aside: list[str] = []  # refused lines that the operator typed on past
        self.warnings: list[str] = []  # lasting ones, from outside the desk
        self.alive: Collection[str] = {actor.position}
        self.bells: list[Sound] = []  # still to ring
        self.rang: tuple[Sound, float] | None = None
        self.bell_is_silent = self.finished = False
        self.reloaded: Center | None = None  # read from the files, and not yet applied
        self.mayday_pressed = -inf
        self.mayday_unsaved: float | None = None
        self.last_key = ""
        self._take_desk(director.desk if director else desk)

    def _take_desk(self, desk: Desk) -> None:
        self.desk, self.sight = desk, BoardView(desk, self.actor.position)
        self.queue = PromptQueue(Alerting(desk, self.actor.position))
        self.script, self.script_at = "", 0.0
        self.begun_under, self.top_row, self._second = None, 0, -1
        self.sight.refresh(self.hides_prompts)
        self.selected = next((record.id for record in self.sight.incidents), None)
        self._looked_up: Record | None = None
        self.version += 1

    @property
    def controls(self) -> Sequence[Control]:
        return self.director.controls if self.director else ()

    @property
    def hides_prompts(self) -> bool:
        return self.director is not None and self.director.hides_prompts

    @property
    def is_wall(self) -> bool:
        """A replay is read-only too, but its watcher still types."""
        return self.desk.read_only and self.director is None

    @property
    def editor(self) -> Editor:
        return self.dialog.editor if self.dialog else self.line

    @property
    def record(self) -> Record | None:
        """The selected incident."""
        kept = self._looked_up if self._looked_up and self._looked_up.id == self.selected else None
        self._looked_up = self.desk.state.records.get(self.selected or 0, kept)
        return self._looked_up

    def select(self, record: Record) -> None:
        self.selected, self._looked_up = record.id, record
        self.sight.mark_read(record, comments=False)

    # Time

    def pulse(self) -> None:
        """Take in what time and the other positions have brought. Nearly free if there is none."""
        if self.director and (result := self.director.advance()):
            self._show(result)
            if self.page and result.page:
                self.page.unasked = True
        self._follow_director()
        self.desk.tick()
        if self.mayday_unsaved is not None and not self.desk.store_fault:
            at, self.mayday_unsaved = self.mayday_unsaved, None
            self.raise_mayday(at)
        self.settle(time_only=True)

    def _follow_director(self) -> None:
        if self.director and self.director.desk is not self.desk:
            selected = self.selected
            self._take_desk(self.director.desk)
            self.selected = selected if selected in self.desk.state.records else self.selected

    def settle(self, time_only: bool = False) -> None:
        """Open, close and sound the prompts as things now stand."""
        now, queue = self.desk.now(), self.queue
        if not self.sight.refresh(self.hides_prompts) and time_only and int(now) == self._second:
            return
        self._second = int(now)
        self.version += 1
        if self.script and abs(now - self.script_at) > SCRIPT_STAYS_S:
            self.script = ""
        if self.desk.read_only:
            return
        queue.follow(self.sight.prompts, self.alive, free=not self.line.text and not self.dialog)
        if queue.shown:
            [queue.shown] = self.sight.worded(queue.shown.record, queue.shown.id) or [queue.shown]
        if sound := queue.alerting.sound(self.sight.prompts, self.alive):
            self.ring(sound)

    def ring(self, *sounds: Sound) -> None:
        self.bells += sounds
        self.rang = sounds[-1], self.desk.now()

    # Lines and their results

    def run(self, line: str, begun: float | None = None) -> bool:
        """Carry out a line that is not an answer. True if it was accepted."""
        if self.direct(line):
            return self.echo.ok
        if found := typed_action(line):
            return self.act(found[0].name, found[1])
        return self.report(self.desk.submit(line, self.actor, selected=self.selected, begun=begun))

    def direct(self, line: str) -> bool:
        """Offer a line to the director. True if it was one of its controls."""
        result = self.director.command(line) if self.director else None
        if result:
            self._follow_director()
            if result.ok and self.page and self.page.unasked:
                self.close_page()
            self._show(result)
        return result is not None

    def act(self, name: str, words: str = "") -> bool:
        before = self.echo
        try:
            action_handlers.DOERS[name](self, words)
        except ToneoutError as error:
            self.say(str(error), ok=False)
        return self.echo.ok or self.echo is before

    def report(self, result: Result) -> bool:
        """Show the result of the operator's own command or answer."""
        self.actor = result.signed_in or self.actor
        if self.director:
            self.director.observe(result)
        self._show(result)
        self.sight.refresh(self.hides_prompts)
        if result.ok:
            self._follow_operator(result)
        return result.ok

    def _show(self, result: Result) -> None:
        if result.message or not result.page:
            offer = result.suggestion if result.ok else result.fix
            self.echo = Echo(result.message, result.ok, result.at, offer)
        if result.read_aloud or (result.ok and result.verb in OUTDATE_A_SCRIPT):
            self.script, self.script_at = result.read_aloud, result.at
        if result.page:
            self.open_page(result.page)
        self.version += 1

    def _follow_operator(self, result: Result) -> None:
        """A unit's status or an answer leaves the selection alone. Naming an incident moves it."""
        current, record = self.record, self.desk.state.records.get(result.incident or 0)
        record = self.desk.state.records.get(record.merged_into, record) if record else None
        named = result.verb in ("new", "mayday", "merge") or any(
            word == f"#{result.incident}" for word in result.command.split()[1:4]
        )
        if record and (named or current is None or current.closed is not None):
            self.select(record)
        raised = {notice.id for notice in result.changes if notice.prompt}
        loud = [p for p in self.sight.prompts if p.id in raised and p.urgency in LOUD]
        if loud:
            self.close_dialog()
            self.queue.open(loud[0], self.sight.prompts)

    def say(self, message: str, ok: bool = True, offer: str = "") -> None:
        self.echo = Echo(message, ok, self.desk.now(), offer)
        self.version += 1

    def put_refusal_aside(self) -> None:
        """Take the refused text off the start of the line, and keep it in sight as not entered."""
        if (refused := self.echo.refused) and self.line.text.startswith(refused):
            self.set_aside.append(f"{refused} ({self.echo.message})")
            self.line.set(self.line.text.removeprefix(refused))
            self.echo = replace(self.echo, refused="")
            self.version += 1

    def raise_mayday(self, at: float | None = None) -> None:
        """If the store is lost, the Mayday is held, and logged with its true time on its return."""
        result = self.desk.perform(
            Command("mayday", "mayday", at=at), self.actor, selected=self.selected
        )
        if not self.report(result) and self.desk.store_fault:
            self.mayday_unsaved = self.mayday_unsaved or at or result.at
            self.ring(Sound.EMERGENCY)

    def begin_line(self, word: str) -> None:
        """Start a line for the operator to finish. What was there goes into the history."""
        self.history.add(self.line.text.strip())
        self.line.set(f"{word} ")
        self.begun, self.begun_under = self.desk.now(), None

    def open_page(self, page: Page) -> None:
        self.page = OpenPage(page, len(self.director.heard) if self.director else 0)
        self.queue.make_way(self.sight.prompts)

    def close_page(self) -> None:
        self.page = None
        self.queue.page_closed()

    def open_dialog(self, dialog: Dialog) -> None:
        self.close_dialog()
        self.dialog, self.queue.shown = dialog, None

    def close_dialog(self) -> None:
        self.dialog = None
        self.call_drafts = [draft for draft in self.call_drafts if draft.summary]
