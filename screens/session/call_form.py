"""The call form. Only the type and the location are needed, and a draft is never thrown away."""

from console.desk.desk import Desk
from console.errors import Refused
from console.language.command import Command
from console.language.completion import Completion
from console.language.parser import parse
from console.language.verbs import verb_of
from console.model.roster import Place
from screens.session.buried_emergency import is_plain_mayday
from screens.session.call_draft import FIELD_LABELS, FIELD_NAMES, CallDraft
from screens.session.feedback import Feedback
from screens.session.gateway import DeskGateway
from screens.session.hint import NO_COMPLETION, Hint, HintTone
from screens.session.overlays import Dialog, Overlays

_ASKED_LAST = FIELD_NAMES.index("note")  # the box is found from the location, unless it is given


class CallForm(Dialog):
    """Edits one draft, a field at a time."""

    def __init__(
        self, draft: CallDraft, gateway: DeskGateway, overlays: Overlays, feedback: Feedback
    ) -> None:
        super().__init__()
        self.draft = draft
        self._gateway = gateway
        self._overlays = overlays
        self._feedback = feedback
        self._go_to(draft.place)

    @property
    def field(self) -> str:
        """The name of the field that has the cursor."""
        return FIELD_NAMES[self.draft.place]

    def text_changed(self) -> None:
        """Copy the text into the draft."""
        self.draft.values[self.field] = self.editor.text

    def holds_command(self, desk: Desk) -> bool:
        """Return whether the field holds radio traffic. A caller's "unsafe stairs" is not."""
        verb = verb_of(self.editor.text)
        needs_unit = verb is not None and verb.usage.startswith("UNIT")
        is_mayday = is_plain_mayday(desk, self.editor.text)
        return (needs_unit or is_mayday) and super().holds_command(desk)

    def move(self, key: str) -> None:
        """Go to another field. Tab first completes this one, and stays if there is a choice."""
        if key == "tab" and self._complete_field():
            return
        self.text_changed()
        self._go_to(self.draft.place + (-1 if key in ("up", "shift+tab") else 1))

    def hint(self) -> Hint:
        """Return whether Enter moves on or enters the call, and what Tab could add."""
        text = "Enter the call" if self.draft.place >= _ASKED_LAST else "Next field"
        tone = HintTone.PLAIN
        if self.field == "location" and self.editor.text.strip():
            place = self._gateway.desk.center.places.locate(self.editor.text)
            text = " · ".join([text, *_what_is_known(place)])
            tone = HintTone.WARN if place.warning else tone
        return Hint("Enter", text, tone, self._completion(self.editor.text))

    def enter(self) -> None:
        """Go to the next field, or from the last, enter the call."""
        if self.draft.place >= _ASKED_LAST:
            self.send()
        else:
            self.move("down")

    def send(self) -> None:
        """Enter the call, or else say what it lacks."""
        self.text_changed()
        try:
            command = _new_call(self._gateway.desk, self.draft)
        except Refused as refusal:
            lacks_only_location = self.draft.value("type") and not self.draft.value("location")
            self._go_to(FIELD_NAMES.index("location" if lacks_only_location else "type"))
            self._feedback.say(str(refusal).partition(" Usage:")[0], ok=False)
            return
        if self._gateway.perform(command):
            self._overlays.call_drafts.remove(self.draft)
            self._overlays.close_dialog()

    def _go_to(self, place: int) -> None:
        self.draft.place = place % len(FIELD_NAMES)
        self.label = FIELD_LABELS[self.field]
        self.editor.set(self.draft.values.get(self.field, ""))

    def _completion(self, text: str) -> Completion:
        desk = self._gateway.desk
        if self.field == "type" and " " not in text:
            return Completion(0, desk.complete(f"new {text}").choices)
        if self.field == "location" and text.strip():
            return Completion(0, tuple(desk.center.places.complete(text)))
        return NO_COMPLETION

    def _complete_field(self) -> bool:
        """Complete the text, and return whether the next Tab has another choice to offer."""
        text = self.editor.text
        if self.editor.cycle:
            return self.editor.complete(self._completion)
        choices = [choice.casefold() for choice in self._completion(text).choices]
        if text.endswith(" ") or text.casefold() in choices:
            return False
        return self.editor.complete(self._completion) and len(choices) > 1


def _what_is_known(place: Place) -> list[str]:
    """Return what the desk makes of a location so far, with any doubt first."""
    box = f"box {place.box}" if place.box else ""
    hydrant = f"hydrant {place.hydrants[0]}" if place.hydrants else ""
    facts = [place.warning, box, place.cross_streets, hydrant, place.coordinates, place.found_by]
    return list(filter(None, facts))


def _new_call(desk: Desk, draft: CallDraft) -> Command:
    options = {name: draft.value(name) for name in FIELD_NAMES if draft.value(name)}
    kind = options.pop("type", "")
    location = options.pop("location", "")
    if not kind or not location:
        raise Refused("A call needs its type and its location.")
    code = parse(f"type {kind}", desk.lexicon, desk.now(), plain=True).word
    details = [f"{name}={value}" for name, value in options.items()]
    return Command(
        "new",
        " ".join(["new", code, location, *details]),
        word=code,
        text=location,
        options=options,
        at=round(min(draft.begun, desk.now()), 3),
        anyway=True,
    )
