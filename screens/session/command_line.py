"""The main input line, which serves both commands and answers."""

from screens.session.editor import Editor, History
from screens.session.feedback import Feedback
from screens.session.lost_call import LostCall
from screens.session.sight import Sight


class CommandLine:
    """The text being typed, when it was begun, and the lines that came before it."""

    def __init__(self, feedback: Feedback) -> None:
        self.editor = Editor()
        self.history = History()
        self.begun = 0.0  # the time of its first keystroke
        self.sight: Sight | None = None  # what was on screen then, if it was begun by typing
        self.set_aside: list[str] = []  # refused lines that the operator typed on past
        self.lost_call: LostCall | None = None  # the latest of those that was a new call
        self._feedback = feedback

    @property
    def text(self) -> str:
        """All that is on the line."""
        return self.editor.text

    @property
    def is_just_refused(self) -> bool:
        """Whether the line holds exactly the text that was last refused."""
        return bool(self.text) and self.text == self._feedback.echo.refused

    def begin_with(self, word: str, at: float) -> None:
        """Start a line for the operator to finish. What was there goes into the history."""
        self.history.add(self.text.strip())
        self.editor.set(f"{word} ")
        self.begun = at
        self.sight = None
        self._feedback.forget_refusal()

    def put_refusal_aside(self) -> None:
        """Take the refused text off the start of the line, and keep it in sight as not entered."""
        echo = self._feedback.refusal
        if echo.refused and self.text.startswith(echo.refused):
            self.set_aside.append(f"{echo.refused} ({echo.message})")
            self.editor.set(self.text.removeprefix(echo.refused))
            self._feedback.note_refused("")
