"""What is open over the board, other than a prompt: a dialog, and a page."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from console.desk.desk import Desk
from console.desk.director import Director
from console.language.verbs import VERBS
from console.pages.page import Page
from screens.session.answers import understood_verb
from screens.session.board_view import BoardView
from screens.session.call_draft import CallDraft
from screens.session.editor import Editor
from screens.session.hint import Hint
from screens.session.prompt_queue import PromptQueue

_RADIO_TRAFFIC = ("Status", "Safety")  # groups of verbs


class Dialog(ABC):
    """Borrows the input line. It has its own text, so the main line is kept."""

    label = ""  # before the cursor

    def __init__(self) -> None:
        self.editor = Editor()
        self.refused = ""  # radio traffic that was refused, and left in the editor

    def holds_command(self, desk: Desk) -> bool:
        """Return whether its text is radio traffic, which is taken inside any dialog."""
        verb = VERBS.get(understood_verb(desk, self.editor.text.strip()))
        return verb is not None and verb.group in _RADIO_TRAFFIC

    @abstractmethod
    def hint(self) -> Hint:
        """Return what to show under the input line."""

    @abstractmethod
    def enter(self) -> None:
        """Act on Enter."""

    def move(self, key: str) -> None:  # noqa: B027 (most dialogs have nowhere to move)
        """Act on Up, Down, Tab or Shift+Tab."""

    def text_changed(self) -> None:  # noqa: B027 (most dialogs read their text only at Enter)
        """Take note of the editor's text, which may have changed."""


@dataclass(slots=True)
class OpenPage:
    """A page that is on screen."""

    page: Page
    serial: int  # each opening has the next, and starts at the top
    heard_before: int  # what is heard after so many messages is repeated below the page
    unasked: bool = False  # a director's brief or debrief, which its next control closes


class Overlays:
    """Opens and closes the dialog and the page. An open prompt makes way for either."""

    def __init__(self, board: BoardView, queue: PromptQueue, director: Director | None) -> None:
        self.password_dialog: Dialog | None = None  # over any other; only the lock closes it
        self._dialog: Dialog | None = None
        self.page: OpenPage | None = None
        self.call_drafts: list[CallDraft] = []  # the open form's, and those kept for later
        self._board = board
        self._queue = queue
        self._director = director
        self._pages_opened = 0

    @property
    def dialog(self) -> Dialog | None:
        """The dialog that has the input line."""
        return self.password_dialog or self._dialog

    @property
    def page_is_on_top(self) -> bool:
        """Whether a page is open with nothing over it, so that it takes the moving keys."""
        return self.page is not None and self.dialog is None and self._queue.shown is None

    def open_page(self, page: Page) -> None:
        """Show a page in place of any other."""
        self._pages_opened += 1
        heard = len(self._director.heard) if self._director else 0
        self.page = OpenPage(page, self._pages_opened, heard)
        self._queue.make_way_for_page(self._board.prompts)

    def replace_page(self, old: Page, new: Page) -> bool:
        """Show one page in place of another, if that is still open. No prompt makes way for it."""
        if self.page is None or self.page.page is not old:
            return False
        self._pages_opened += 1
        self.page = OpenPage(new, self._pages_opened, self.page.heard_before)
        return True

    def close_page(self) -> None:
        """Close the page, and let back the prompts that made way for it."""
        self.page = None
        self._queue.page_closed()

    def open_dialog(self, dialog: Dialog) -> None:
        """Show a dialog in place of any other, or of a prompt."""
        self.close_dialog()
        self._dialog = dialog
        self._queue.shown = None

    def close_dialog(self) -> None:
        """Close the dialog. A form's draft is kept if anything was typed in it."""
        self._dialog = None
        self.call_drafts = [draft for draft in self.call_drafts if draft.summary]
