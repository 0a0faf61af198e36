"""The trainer's own screens: the live view of an exercise, and the review of a saved run."""

from pathlib import Path

from textual import events
from textual.app import ComposeResult

from console.errors import ToneoutError
from console.exercise.review.review_page import review_page
from console.exercise.review.review_session import ReviewSession
from console.exercise.trainer_mailbox import TrainerMailbox
from console.pages.page import Page
from console.text import clean
from screens.session.editor import Editor, History
from screens.session.feedback import Echo
from screens.session.pane_focus import ScrollRequest
from screens.session.view_models.bars import DirectorModel, FooterKey, FooterModel
from screens.session.view_models.entry import EchoModel, InputModel
from screens.widgets.bars import DirectorBar, FooterBar
from screens.widgets.entry_lines import EchoBar, InputLine
from screens.widgets.lines import Line
from screens.widgets.page_box import page_lines
from screens.widgets.pane import Pane
from screens.widgets.theming import ThemedApp, ThemedScreen, theme_for_terminal

LOOK_EVERY_S = 0.2
CONTROL_KEYS = {"f9": "pause", "f10": "speed", "f11": "jump", "f12": "inject"}
FOOTER_KEYS = (
    FooterKey("F9", "Pause"),
    FooterKey("F10", "Speed"),
    FooterKey("F11", "Jump"),
    FooterKey("F12", "Next inject"),
)
PAGE_KEYS = (FooterKey("PgUp/PgDn", "Scroll"), FooterKey("Ctrl+Q", "Leave", is_preferred=True))
HINT = "Type inject hold, inject skip, inject slow, inject radio TEXT, aside TEXT, rewind"
REVIEW_HINT = "Type right 12 WHY, comment 12 TEXT, rate radio 5, sign NAME"
STOPPED = "The exercise is not running. This picks it up again when it is resumed."
_NO_CLOCK = 0.0  # nothing here ticks: the exercise writes its times into the page


class TrainerViewPane(Pane[Page]):
    """The page about a run."""

    MODEL = Page
    LABEL = "The run"
    NAME = "run"

    def all_lines(self, model: Page, width: int) -> list[Line]:
        """Return the whole page."""
        return page_lines(model, width)


class TrainerScreen(ThemedScreen, inherit_bindings=False):
    """The page, between a title and the trainer's own input line."""

    def __init__(self) -> None:
        super().__init__()
        self.title_bar = DirectorBar()
        self.view_pane = TrainerViewPane()
        self.echo_bar = EchoBar()
        self.input_line = InputLine()
        self.footer_bar = FooterBar()

    def compose(self) -> ComposeResult:
        """Yield the widgets, from the top down."""
        yield from (self.title_bar, self.view_pane, self.echo_bar, self.input_line, self.footer_bar)


class PageAndLineApp(ThemedApp, inherit_bindings=False):
    """A page that scrolls, above a line for commands. A subclass gives them their meaning."""

    TITLE = "Toneout trainer"
    HINT = ""
    KEYS: tuple[FooterKey, ...] = PAGE_KEYS

    def __init__(self) -> None:
        super().__init__(theme_for_terminal())
        self._editor = Editor()
        self._history = History()
        self._echo = Echo()
        self._is_on_screen = False

    def current_page(self) -> Page:
        """Return the page to show."""
        raise NotImplementedError

    def carry_out(self, line: str) -> None:
        """Carry out a line, or raise `ToneoutError`."""
        raise NotImplementedError

    def line_for_key(self, key: str) -> str:
        """Return the line that a key stands for, or nothing."""
        return ""

    def get_default_screen(self) -> TrainerScreen:
        """Return the one screen."""
        self._trainer_screen = TrainerScreen()
        return self._trainer_screen

    def on_ready(self) -> None:
        """Show the page, now that the widgets are on the screen."""
        self._is_on_screen = True
        self._trainer_screen.footer_bar.show(FooterModel(self.KEYS, mayday_key=""), _NO_CLOCK)
        self._trainer_screen.view_pane.set_focused(is_focused=True)
        self.paint()

    async def on_event(self, event: events.Event) -> None:
        """Take keys here, before any widget, so that their order is kept."""
        if isinstance(event, events.Paste):
            self._editor.insert(clean(event.text))
        elif isinstance(event, events.Key):
            self._press(event)
        else:
            await super().on_event(event)
            return
        self.paint()

    def paint(self) -> None:
        """Show the page, the last answer and the line being typed."""
        if not self._is_on_screen:
            return
        page = self.current_page()
        screen = self._trainer_screen
        typed = InputModel(
            text=self._editor.text, cursor=self._editor.cursor, placeholder=self.HINT
        )
        screen.title_bar.show(DirectorModel(page.title), _NO_CLOCK)
        screen.view_pane.show(page, _NO_CLOCK)
        screen.echo_bar.show(EchoModel(self._echo), _NO_CLOCK)
        screen.input_line.show(typed, _NO_CLOCK)

    def _press(self, event: events.Key) -> None:
        key = event.key
        if key in ("ctrl+q", "ctrl+c"):
            self.exit()
        elif line := self.line_for_key(key):
            self._send(line)
        elif key == "enter":
            self._enter(self._editor.text.strip())
        elif key in ("up", "down"):
            self._history.step(self._editor, 1 if key == "up" else -1)
        elif key in ("pageup", "pagedown"):
            request = ScrollRequest(TrainerViewPane.NAME, screenfuls=-1 if key == "pageup" else 1)
            self._trainer_screen.view_pane.scroll_by(request)
        elif not self._editor.edit(key) and event.is_printable and event.character:
            self._editor.insert(event.character)

    def _enter(self, line: str) -> None:
        if line.casefold() == "quit":
            self.exit()
        elif line and self._send(line):
            self._history.add(line)
            self._editor.set("")

    def _send(self, line: str) -> bool:
        """Carry out a line, and return whether it was taken."""
        try:
            self.carry_out(line)
        except (ToneoutError, OSError) as error:
            self._echo = Echo(message=str(error), ok=False)
            return False
        return True


class TrainerApp(PageAndLineApp, inherit_bindings=False):
    """Follows and steers an exercise that is running in another terminal."""

    HINT = HINT
    KEYS = (*FOOTER_KEYS, *PAGE_KEYS)

    def __init__(self, mailbox: TrainerMailbox) -> None:
        super().__init__()
        self._mailbox = mailbox
        self._unanswered: list[Path] = []

    def on_mount(self) -> None:
        """Start following the exercise."""
        self.set_interval(LOOK_EVERY_S, self.paint)

    def current_page(self) -> Page:
        """Read the exercise's answers, and return its page."""
        for order in list(self._unanswered):
            if answer := self._mailbox.answer_to(order):
                self._echo = Echo(message=answer.message, ok=answer.ok)
                self._unanswered.remove(order)
        page = self._mailbox.view()
        if page is None:
            page = Page("EXERCISE: trainer's view")
            page.add_paragraph(STOPPED)
        return page

    def carry_out(self, line: str) -> None:
        """Send the exercise a control."""
        self._unanswered.append(self._mailbox.send(line))

    def line_for_key(self, key: str) -> str:
        """Return the control of a function key."""
        return CONTROL_KEYS.get(key, "")


class ReviewApp(PageAndLineApp, inherit_bindings=False):
    """Takes the trainer's rulings, ratings and signature for a saved run."""

    HINT = REVIEW_HINT

    def __init__(self, session: ReviewSession) -> None:
        super().__init__()
        self._session = session
        self._page = review_page(session.run)

    def current_page(self) -> Page:
        """Return the run as it has been ruled on so far."""
        return self._page

    def carry_out(self, line: str) -> None:
        """Carry out a line of the review, which saves it."""
        self._echo = Echo(message=self._session.command(line), ok=True)
        self._page = review_page(self._session.run)
