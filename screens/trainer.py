"""The trainer's second terminal: the live view of an exercise, and a line for its controls."""

from pathlib import Path

from textual import events

from console.errors import ToneoutError
from console.exercise.link import Link
from console.pages.page import Page
from console.text import clean
from screens.draw.lines import Line, fit, wrap
from screens.session.editor import Editor, History
from screens.terminal.glass import GlassApp
from screens.views.page import page_lines

LOOK_EVERY_S = 0.2
KEYS = {"f9": "pause", "f10": "speed", "f11": "jump", "f12": "inject"}
FOOTER = " F9 Pause  F10 Speed  F11 Jump  F12 Next inject  PgUp/PgDn Scroll  Ctrl+Q Leave"
HINT = "Type inject button E50-1, inject radio TEXT, aside TEXT, rewind 2:00, debrief"
STOPPED = "The exercise is not running. This picks it up again when it is resumed."


class TrainerApp(GlassApp, inherit_bindings=False):
    TITLE = "Toneout trainer"

    def __init__(self, link: Link) -> None:
        super().__init__()
        self.link = link
        self.line, self.history = Editor(), History()
        self.echo, self.top = (True, HINT), 0
        self._sent: list[Path] = []

    def on_mount(self) -> None:
        self.set_interval(LOOK_EVERY_S, self.paint)

    async def on_event(self, event: events.Event) -> None:
        """Keys are taken here, before any widget, so that their order is kept."""
        if isinstance(event, events.Paste):
            self.line.insert(clean(event.text))
        elif isinstance(event, events.Key):
            self._press(event)
        else:
            await super().on_event(event)
            return
        self.paint()

    def _press(self, event: events.Key) -> None:
        key, typed = event.key, self.line.text.strip()
        if key in ("ctrl+q", "ctrl+c") or (key == "enter" and typed.casefold() == "quit"):
            self.exit()
        elif key in KEYS:
            self._send(KEYS[key])
        elif key == "enter" and typed and self._send(typed):
            self.history.add(typed)
            self.line.set("")
        elif key in ("up", "down"):
            self.history.step(self.line, 1 if key == "up" else -1)
        elif key in ("pageup", "pagedown"):
            self.top += self.size.height // 2 * (1 if key == "pagedown" else -1)
        elif not self.line.edit(key) and event.is_printable and event.character:
            self.line.insert(event.character)

    def _send(self, line: str) -> bool:
        try:
            self._sent.append(self.link.send(line))
        except (ToneoutError, OSError) as error:
            self.echo = False, str(error)
            return False
        return True

    def paint(self) -> None:
        for order in list(self._sent):
            if answer := self.link.answer_to(order):
                self.echo = answer
                self._sent.remove(order)
        self.glass.show(self._rows(*self.size), self.look)
        self.glass.refresh()

    def _rows(self, width: int, height: int) -> list[Line]:
        page = self.link.view()
        if page is None:
            page = Page("EXERCISE: trainer's view")
            page.add("", [(STOPPED,)])
        body, room = page_lines(page, max(20, width - 2)), max(1, height - 5)
        self.top = max(0, min(self.top, len(body) - room))
        below = len(body) - self.top - room
        ok, message = self.echo
        text, cursor = self.line.text, self.line.cursor
        before = text[max(0, cursor - max(1, width - 6)) : cursor]
        shown = body[self.top : self.top + room]
        rows: list[Line] = [
            [(f" {page.title}".ljust(width), "patient-bar")],
            *([(" ", ""), *line] for line in shown),
            *([] for _ in range(room - len(shown))),
            [(f" +{below} more" if below > 0 else "", "faint")],
            *wrap([(f" {'' if ok else 'Refused: '}{message}", "" if ok else "strong")], width)[:1],
            [(f" > {before}", "strong"), (text[cursor : cursor + 1] or " ", "patient-bar")],
            [(FOOTER, "faint")],
        ]
        rows[-2].append((text[cursor + 1 :], "strong"))
        return [fit(row, width) for row in rows]
