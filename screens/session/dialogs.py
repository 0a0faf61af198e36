"""Small dialogs that borrow the input line. Each has its own text, so the main line is kept."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from console.desk.alerting import Sound
from console.language.verbs import VERBS
from screens.session.actions import ACTIONS, key_name
from screens.session.editor import Editor
from screens.session.enter_key import Hint, understood

if TYPE_CHECKING:
    from screens.session.session import Session


class Dialog:
    label = ""  # before the cursor

    def __init__(self, position: "Session") -> None:
        self.position, self.editor = position, Editor()

    def holds_command(self) -> bool:
        """Radio traffic does not wait for a dialog: a unit's status is taken inside any."""
        line = self.editor.text.strip()
        verb = VERBS.get(understood(self.position.desk, line))
        return verb is not None and verb.group in ("Status", "Safety")

    def hint(self) -> Hint:
        raise NotImplementedError

    def enter(self) -> None:
        raise NotImplementedError

    def move(self, key: str) -> None:
        """Up, Down, Tab or Shift+Tab."""


class SignIn(Dialog):
    """Initials, and then a test of the bell, which a terminal may have muted."""

    label = "Initials"

    def __init__(self, position: "Session") -> None:
        super().__init__(position)
        self.testing_bell = False

    def hint(self) -> Hint:
        if self.testing_bell:
            return Hint("", "Type y if you heard it, n if not, or r to ring again. Then Enter.")
        return Hint("", "Type your initials, then Enter.")

    def enter(self) -> None:
        position, text = self.position, self.editor.text.strip().casefold()
        if not self.testing_bell:
            if text and position.report(position.desk.submit(f"signin {text}", position.actor)):
                self.testing_bell, self.label = True, "Heard it?"
                self.editor.set("")
                position.ring(Sound.CALL, Sound.TIMER, Sound.EMERGENCY)
        elif text in ("y", "yes", "n", "no"):
            position.bell_is_silent, position.dialog = text[0] == "n", None
        elif text:
            self.editor.set("")
            position.ring(Sound.CALL, Sound.TIMER, Sound.EMERGENCY)


class Quit(Dialog):
    label = "Quit?"

    def hint(self) -> Hint:
        return Hint("", "Type y and Enter to quit. Anything else stays.")

    def enter(self) -> None:
        if text := self.editor.text.strip().casefold():
            self.position.finished, self.position.dialog = text in ("y", "yes"), None


@dataclass(frozen=True, slots=True)
class Choice:
    command: str
    help: str
    key: str
    choose: Callable[[str], object]


class Palette(Dialog):
    label = "Find"

    def __init__(self, position: "Session") -> None:
        super().__init__(position)
        keys = {name: key_name(key) for key, name in position.settings.actions.items()}
        run, begin = position.run, position.begin_line
        self._all = [
            *(
                Choice(c.command, c.help, key_name(c.key), run if c.key else begin)
                for c in position.controls
            ),
            *(
                # Nothing that is logged happens on a search's first hit.
                Choice(
                    f"{a.name} {a.usage}".strip(),
                    a.help,
                    keys.get(a.name, ""),
                    begin if a.bare or a.name == "select" else run,
                )
                for a in ACTIONS.values()
                if a.name != "palette"
            ),
            *(Choice(v.synopsis, v.help, "", begin) for v in VERBS.values()),
        ]
        self._place = "", 0

    def holds_command(self) -> bool:
        return " " in self.editor.text.strip() and super().holds_command()

    @property
    def choices(self) -> list[Choice]:
        words = self.editor.text.casefold().split()
        found = [
            c for c in self._all if all(w in f"{c.command} {c.help}".casefold() for w in words)
        ]
        return sorted(found, key=lambda c: not c.command.startswith("".join(words[:1])))

    @property
    def place(self) -> int:
        return self._place[1] if self._place[0] == self.editor.text else 0

    def move(self, key: str) -> None:
        step = -1 if key in ("up", "shift+tab") else 1
        self._place = self.editor.text, (self.place + step) % max(1, len(self.choices))

    def hint(self) -> Hint:
        return Hint("", "Type any word. Up and Down choose, and Enter takes the choice.")

    def enter(self) -> None:
        if choices := self.choices:
            self.position.dialog, choice = None, choices[self.place]
            choice.choose(choice.command.split()[0])
