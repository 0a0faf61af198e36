"""The small dialogs: signing in, the question before quitting, and the palette."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from console.desk.desk import Desk
from console.desk.director import Control
from console.language.verbs import VERBS
from screens.session.actions import ACTIONS, key_name
from screens.session.answers import understood_verb
from screens.session.feedback import EVERY_BELL, Feedback
from screens.session.gateway import DeskGateway
from screens.session.hint import Hint
from screens.session.overlays import Dialog, Overlays
from screens.session.settings import ScreenSettings

_YES = ("y", "yes")
_NO = ("n", "no")
_AGAIN = ("r", "ring")


class SignIn(Dialog):
    """Asks for initials, and then tests the bell, which a terminal may have muted."""

    label = "Initials"

    def __init__(self, gateway: DeskGateway, overlays: Overlays, feedback: Feedback) -> None:
        super().__init__()
        self.is_testing_bell = False
        self._gateway = gateway
        self._overlays = overlays
        self._feedback = feedback

    def holds_command(self, desk: Desk) -> bool:
        """Once someone is signed in, no command waits for the bell test."""
        text = self.editor.text.strip()
        if self.is_testing_bell and text.casefold() not in _YES + _NO + _AGAIN:
            return bool(understood_verb(desk, text))
        return super().holds_command(desk)

    def hint(self) -> Hint:
        """Return how to answer the question that is being asked."""
        if self.is_testing_bell:
            return Hint("", "Type y if you heard it, n if not, or r to ring again. Then Enter.")
        return Hint("", "Type your initials, then Enter.")

    def enter(self) -> None:
        """Sign in, or take the word on whether the bell was heard."""
        text = self.editor.text.strip().casefold()
        if not text:
            return
        if self.is_testing_bell and text in _YES + _NO:
            self._feedback.bell_is_silent = text in _NO
            self._overlays.close_dialog()
        elif self.is_testing_bell:
            if text not in _AGAIN:
                self._feedback.say("That was not entered. Answer y or n first.", ok=False)
            self.test_bell()
        elif self._gateway.submit(f"signin {text.removeprefix('signin ')}"):
            self.test_bell()

    def test_bell(self) -> None:
        """Ring the bells, and ask whether they were heard."""
        self.is_testing_bell = True
        self.label = "Heard it?"
        self.editor.set("")
        self._feedback.ring(*EVERY_BELL)


class QuitQuestion(Dialog):
    """Asks before the console closes."""

    label = "Quit?"

    def __init__(self, overlays: Overlays, leave: Callable[[], None]) -> None:
        super().__init__()
        self._overlays = overlays
        self._leave = leave

    def hint(self) -> Hint:
        """Return how to leave, and how to stay."""
        return Hint("", "Type y and Enter to quit. Anything else stays.")

    def enter(self) -> None:
        """Leave on a yes, and stay on any other word. A bare Enter does nothing."""
        text = self.editor.text.strip().casefold()
        if text:
            self._overlays.close_dialog()
        if text in _YES:
            self._leave()


@dataclass(frozen=True, slots=True)
class PaletteEntry:
    """An action, a control or a command that the palette can find."""

    synopsis: str
    help: str
    key: str
    runs_at_once: bool  # otherwise its first word is put on the line, for the operator to finish

    @property
    def word(self) -> str:
        """The word that starts it."""
        return self.synopsis.split()[0]


def palette_entries(settings: ScreenSettings, controls: Sequence[Control]) -> list[PaletteEntry]:
    """Return all that the palette can find. Nothing that is logged runs on a search's first hit."""
    entries = [
        PaletteEntry(control.command, control.help, key_name(control.key), bool(control.key))
        for control in controls
    ]
    for action in ACTIONS.values():
        if action.name != "palette":
            at_once = not action.bare and action.name != "select"
            key = settings.bound_key(action.name)
            entries.append(PaletteEntry(action.synopsis, action.help, key, at_once))
    for verb in VERBS.values():
        entries.append(PaletteEntry(verb.synopsis, verb.help, "", runs_at_once=False))
    return entries


class Palette(Dialog):
    """Finds any action or command by a few of its words."""

    label = "Find"

    def __init__(
        self, entries: Sequence[PaletteEntry], take: Callable[[PaletteEntry], None]
    ) -> None:
        super().__init__()
        self._entries = entries
        self._take = take
        self._place = 0
        self._place_is_for = ""  # a change of text goes back to the first match

    @property
    def matches(self) -> list[PaletteEntry]:
        """The entries that have every word typed, led by those that start with the first."""
        words = self.editor.text.casefold().split()
        first_word = words[0] if words else ""
        found = [
            entry
            for entry in self._entries
            if all(word in f"{entry.synopsis} {entry.help}".casefold() for word in words)
        ]
        return sorted(found, key=lambda entry: not entry.synopsis.startswith(first_word))

    @property
    def place(self) -> int:
        """Which of the matches Enter would take."""
        return self._place if self._place_is_for == self.editor.text else 0

    def holds_command(self, desk: Desk) -> bool:
        """Return whether its text is radio traffic. One word alone is always a search."""
        return " " in self.editor.text.strip() and super().holds_command(desk)

    def move(self, key: str) -> None:
        """Go to the next match or the one before."""
        step = -1 if key in ("up", "shift+tab") else 1
        self._place = (self.place + step) % max(1, len(self.matches))
        self._place_is_for = self.editor.text

    def hint(self) -> Hint:
        """Return how to search and choose."""
        return Hint("", "Type any word. Up and Down choose, and Enter takes the choice.")

    def enter(self) -> None:
        """Take the chosen match, if there is one."""
        if matches := self.matches:
            self._take(matches[self.place])
