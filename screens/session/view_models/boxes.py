"""The view models of what floats over the board. Each builder returns None while it is closed."""

from dataclasses import dataclass

from console.desk.desk import Desk
from console.pages.page import Page
from console.procedures.prompts import PromptView
from console.text import counted
from screens.session.board_view import BoardView
from screens.session.call_draft import FIELD_LABELS
from screens.session.call_form import CallForm
from screens.session.dialogs import Palette, PaletteEntry, QuitQuestion, SignIn
from screens.session.feedback import BELLS_EXPLAINED
from screens.session.overlays import Dialog, OpenPage
from screens.session.prompt_queue import PromptQueue, Question
from screens.session.settings import ScreenSettings


@dataclass(frozen=True, slots=True, kw_only=True)
class PromptModel:
    """The prompt that is open as a modal."""

    prompt: PromptView
    question: Question | None
    incident_label: str  # empty for a prompt about the desk itself
    location: str
    others: int
    keys: ScreenSettings


@dataclass(frozen=True, slots=True)
class PageModel:
    """The open page, which nobody changes once it is open."""

    page: Page
    serial: int
    keys: ScreenSettings


@dataclass(frozen=True, slots=True)
class FormField:
    """One row of the call form."""

    label: str
    value: str
    remark: str  # what the value was understood as, or that it is needed


@dataclass(frozen=True, slots=True, kw_only=True)
class FormModel:
    """The call form."""

    fields: tuple[FormField, ...]
    place: int
    hazards: tuple[str, ...]
    received: str
    keys: ScreenSettings


@dataclass(frozen=True, slots=True)
class PaletteModel:
    """What the palette has found, and which of them is chosen."""

    matches: tuple[PaletteEntry, ...]
    place: int
    keys: ScreenSettings


@dataclass(frozen=True, slots=True, kw_only=True)
class QuestionModel:
    """A dialog that asks one thing."""

    title: str
    question: str
    explanation: str
    way_out: str  # what Escape does
    keys: ScreenSettings


def prompt_model(queue: PromptQueue, board: BoardView, keys: ScreenSettings) -> PromptModel | None:
    """Return the modal for the prompt that is shown."""
    prompt = queue.shown
    if prompt is None:
        return None
    record = board.desk.state.records.get(prompt.record)
    incident = record if record and record.is_incident else None
    return PromptModel(
        prompt=prompt,
        question=queue.question,
        incident_label=incident.label if incident else "",
        location=incident.location if incident else "",
        others=len(board.prompts) - 1,
        keys=keys,
    )


def page_model(opened: OpenPage | None, keys: ScreenSettings) -> PageModel | None:
    """Return the open page."""
    return PageModel(opened.page, opened.serial, keys) if opened else None


def form_model(dialog: Dialog | None, desk: Desk, keys: ScreenSettings) -> FormModel | None:
    """Return the call form, with what the desk makes of its type and location."""
    if not isinstance(dialog, CallForm):
        return None
    draft = dialog.draft
    remarks = {name: "needed" for name in ("type", "location") if not draft.value(name)}
    if kind := desk.board.roster.types.get(draft.value("type").upper()):
        remarks["type"] = kind.name
    location = draft.value("location")
    is_located = location and dialog.field != "location"
    place = desk.center.places.locate(location) if is_located else None
    if place:
        remarks["box"] = place.box
        remarks["location"] = "" if place.address == location else place.address
    fields = [
        FormField(label, draft.values.get(name, ""), remarks.get(name, ""))
        for name, label in FIELD_LABELS.items()
    ]
    return FormModel(
        fields=tuple(fields),
        place=draft.place,
        hazards=tuple(place.hazards) if place else (),
        received=desk.board.clock(draft.begun),
        keys=keys,
    )


def palette_model(dialog: Dialog | None, keys: ScreenSettings) -> PaletteModel | None:
    """Return the palette."""
    if not isinstance(dialog, Palette):
        return None
    return PaletteModel(tuple(dialog.matches), dialog.place, keys)


def question_model(
    dialog: Dialog | None, board: BoardView, keys: ScreenSettings, *, position: str, is_live: bool
) -> QuestionModel | None:
    """Return the dialog for signing in, for the bell test, or for quitting."""
    if isinstance(dialog, QuitQuestion):
        return QuestionModel(
            title="Quit",
            question="Leave the console? Type y, then Enter.",
            explanation=_what_quitting_leaves(board) if is_live else "Nothing here is live.",
            way_out="stay",
            keys=keys,
        )
    if not isinstance(dialog, SignIn):
        return None
    if dialog.is_testing_bell:
        return QuestionModel(
            title="Bell test",
            question="Did you hear the bells? Type y or n, then Enter.",
            explanation=BELLS_EXPLAINED,
            way_out="skip",
            keys=keys,
        )
    return QuestionModel(
        title=f"Sign in at {position}",
        question="Type your initials, then Enter.",
        explanation="They go into the log beside all that you enter. The board is already live.",
        way_out="later",
        keys=keys,
    )


def _what_quitting_leaves(board: BoardView) -> str:
    calls = counted(len(board.incidents), "call")
    prompts = counted(len(board.prompts), "prompt")
    return (
        f"{calls} open and {prompts} due. Everything is stored, "
        "but no timer can sound at this position while its console is closed."
    )
