"""The call form. Only the type and the location are needed, and a draft is never thrown away."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from console.errors import Refused
from console.language.command import Command
from console.language.completion import Completion
from console.language.parser import parse, verb_of
from screens.session.dialogs import Dialog
from screens.session.enter_key import Hint

if TYPE_CHECKING:
    from screens.session.session import Session

FIELDS = {
    "type": "Type",
    "location": "Location",
    "apt": "Apartment",
    "caller": "Caller",
    "phone": "Callback",
    "note": "Comment",
    "box": "Box",
}
_KEYS = tuple(FIELDS)
_ASKED_LAST = _KEYS.index("note")  # the box is found from the location, unless it is given


@dataclass(slots=True)
class Draft:
    begun: float
    values: dict[str, str] = field(default_factory=dict)
    place: int = 0

    @property
    def summary(self) -> str:
        return " ".join(filter(None, (self.values.get(key, "").strip() for key in _KEYS)))


class CallForm(Dialog):
    def __init__(self, position: "Session", draft: Draft) -> None:
        super().__init__(position)
        self.draft = draft
        self._show_field()

    @property
    def field(self) -> str:
        return _KEYS[self.draft.place]

    def keep(self) -> None:
        self.draft.values[self.field] = self.editor.text

    def _show_field(self) -> None:
        self.label = FIELDS[self.field]
        self.editor.set(self.draft.values.get(self.field, ""))

    def _go(self, place: int) -> None:
        self.keep()
        self.draft.place = place % len(_KEYS)
        self._show_field()

    def holds_command(self) -> bool:
        # Words that a caller might say, such as "unsafe stairs", stay in their field.
        verb = verb_of(self.editor.text)
        needs_unit = verb is not None and verb.usage.startswith("UNIT")
        return (needs_unit or self.editor.text.strip() == "mayday") and super().holds_command()

    def _completion(self, text: str) -> Completion:
        desk = self.position.desk
        if self.field == "type":
            return Completion(0, desk.complete(f"new {text}").choices if " " not in text else ())
        if self.field == "location" and text.strip():
            return Completion(0, tuple(desk.center.places.complete(text)))
        return Completion(0)

    def move(self, key: str) -> None:
        text = self.editor.text
        if key == "tab" and (self.editor.cycle or not text.endswith(" ")):
            choices = [choice.casefold() for choice in self._completion(text).choices]
            settled = not self.editor.cycle and (len(choices) == 1 or text.casefold() in choices)
            if settled and text.casefold() not in choices:
                self.editor.complete(self._completion)
            elif not settled and self.editor.complete(self._completion):
                return  # there are several choices, and the next Tab takes the next
        self._go(self.draft.place + (-1 if key in ("up", "shift+tab") else 1))

    def hint(self) -> Hint:
        last = self.draft.place >= _ASKED_LAST
        text = "Enter the call" if last else "Next field"
        return Hint("Enter", text, "", self._completion(self.editor.text))

    def enter(self) -> None:
        if self.draft.place >= _ASKED_LAST:
            self.send()
        else:
            self._go(self.draft.place + 1)

    def send(self) -> None:
        self.keep()
        position, desk = self.position, self.position.desk
        values = {key: self.draft.values.get(key, "").strip() for key in _KEYS}
        kind, location = values.pop("type"), values.pop("location")
        try:
            if not kind or not location:
                raise Refused("A call needs its type and its location.")
            code = parse(f"type {kind}", desk.lexicon, desk.now(), plain=True).word
        except Refused as refusal:
            self._go(1 if kind and not location else 0)
            position.say(str(refusal).partition(" Usage:")[0], ok=False)
            return
        options = {key: value for key, value in values.items() if value}
        line = " ".join(["new", code, location, *(f"{k}={v}" for k, v in options.items())])
        received = round(min(self.draft.begun, desk.now()), 3)
        command = Command(
            "new", line, word=code, text=location, options=options, at=received, anyway=True
        )
        if position.report(desk.perform(command, position.actor)):
            position.call_drafts = [d for d in position.call_drafts if d is not self.draft]
            position.dialog = None
