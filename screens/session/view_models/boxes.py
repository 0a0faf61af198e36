"""The view models of what floats over the board. Each builder returns None while it is closed."""

from dataclasses import dataclass

from console.desk.desk import Desk
from console.model.provisional import NOT_YET_STORED
from console.pages.map_page import MapPage
from console.pages.page import Page
from console.procedures.premises_cautions import hazards_at
from console.procedures.prompts import PromptView, StepView
from console.text import counted
from screens.session.board_view import BoardView
from screens.session.call_draft import FIELD_LABELS
from screens.session.call_form import CallForm
from screens.session.dialogs import Palette, PaletteEntry, QuitQuestion, SignIn
from screens.session.emergency_form import EmergencyForm, has_form, likeliest_first, units_at_scene
from screens.session.feedback import BELLS_EXPLAINED
from screens.session.overlays import Dialog, OpenPage
from screens.session.password_dialog import PasswordDialog, PasswordPurpose
from screens.session.prompt_queue import PromptQueue
from screens.session.settings import ScreenSettings
from screens.session.sight import Question


@dataclass(frozen=True, slots=True, kw_only=True)
class ListedPrompt:
    """One row of a list of prompts that are all of one kind."""

    id: int
    call: str  # by number, type and address
    units: tuple[str, ...]
    due: float


@dataclass(frozen=True, slots=True)
class SceneChoice:
    """An incident that a Mayday from an unknown caller could be on."""

    number: int
    description: str
    units: tuple[str, ...]  # those at the scene, or all of them if none has arrived


@dataclass(frozen=True, slots=True, kw_only=True)
class EmergencyFormModel:
    """Every step of a Mayday's checklist at once."""

    duties: tuple[StepView, ...]  # things to say
    fields: tuple[StepView, ...]  # in the order of LUNAR
    endings: tuple[StepView, ...]
    unit: str  # the name of the unit in trouble, if it is known
    scenes: tuple[SceneChoice, ...]
    cursor: str  # a step's key; empty while another position works it


@dataclass(frozen=True, slots=True, kw_only=True)
class PromptModel:
    """The prompt that is open as a modal."""

    prompt: PromptView
    question: Question | None
    incident_label: str  # empty for a prompt about the desk itself
    location: str
    others: int  # open prompts that the modal does not show
    listed: tuple[ListedPrompt, ...]  # empty unless there are several of its kind
    form: EmergencyFormModel | None
    is_watched: bool
    worked_by: str  # who works a watched emergency; empty if nobody does
    why_not_taken: str  # what is said in place of the key that takes it, where that is refused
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


def prompt_model(
    queue: PromptQueue,
    board: BoardView,
    keys: ScreenSettings,
    selected: int | None,
    why_not_taken: str = "",
) -> PromptModel | None:
    """Return the modal for the prompt that is shown."""
    prompt = queue.shown
    if prompt is None:
        return None
    record = board.desk.state.records.get(prompt.record)
    incident = record if record and record.is_incident else None
    question = queue.question
    is_watched = question is not None and question.is_watched
    listed = queue.listed
    rows = [_listed_prompt(board.desk, each) for each in listed]
    return PromptModel(
        prompt=prompt,
        question=question,
        incident_label=incident.label if incident else "",
        location=incident.location if incident else "",
        others=len(board.prompts) - len(listed),
        listed=tuple(rows) if len(rows) > 1 else (),
        form=_emergency_form(
            board.desk, prompt, queue.chosen_field, selected, is_watched=is_watched
        ),
        is_watched=is_watched,
        worked_by=queue.worked_by(prompt) if is_watched else "",
        why_not_taken=why_not_taken,
        keys=keys,
    )


def _listed_prompt(desk: Desk, prompt: PromptView) -> ListedPrompt:
    record = desk.state.records.get(prompt.record)
    call = prompt.text
    if record and record.is_incident:
        call = f"{record.label} {record.kind.code} {record.location}"
    return ListedPrompt(id=prompt.id, call=call, units=prompt.units, due=prompt.due)


def _emergency_form(
    desk: Desk, prompt: PromptView, chosen: str, selected: int | None, *, is_watched: bool
) -> EmergencyFormModel | None:
    if not has_form(prompt):
        return None
    form = EmergencyForm(desk, prompt, chosen)
    scenes = [
        SceneChoice(
            number=record.id,
            description=f"{record.kind.code} {record.location}",
            units=units_at_scene(record) or tuple(record.units),
        )
        for record in likeliest_first(form.scenes, selected)
    ]
    return EmergencyFormModel(
        duties=tuple(form.duties),
        fields=tuple(form.fields),
        endings=tuple(form.endings),
        unit=desk.board.name_of(form.unit),
        scenes=tuple(scenes),
        cursor="" if is_watched else form.cursor.key,
    )


def page_model(opened: OpenPage | None, keys: ScreenSettings) -> PageModel | None:
    """Return the open page, unless it is a map, which has a model of its own."""
    if opened is None or isinstance(opened.page, MapPage):
        return None
    return PageModel(opened.page, opened.serial, keys)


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
        hazards=hazards_at(desk.state, place, desk.now()) if place else (),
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
    if isinstance(dialog, PasswordDialog):
        return _password_question(dialog, keys, position)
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


def _password_question(
    dialog: PasswordDialog, keys: ScreenSettings, position: str
) -> QuestionModel:
    is_approval = dialog.purpose is PasswordPurpose.APPROVE
    whose = "A supervisor's" if is_approval else "Your"
    wanted = f"{dialog.initials}'s password" if dialog.initials else f"{whose} initials"
    if is_approval:
        title = "A supervisor must approve"
        explanation = f"`{dialog.subject}` is then entered, under the supervisor's initials."
    elif dialog.purpose is PasswordPurpose.RELIEVE:
        title = f"Sign in at {position}"
        explanation = "Nothing changes until the password is right."
    else:
        title = f"Locked: sign in at {position}"
        explanation = f"The board is live. {keys.key_for('mayday')} raises a Mayday without this."
    return QuestionModel(
        title=title,
        question=f"{wanted}, then Enter.",
        explanation=explanation,
        way_out="someone else" if dialog.purpose is PasswordPurpose.UNLOCK else "cancel",
        keys=keys,
    )


def _what_quitting_leaves(board: BoardView) -> str:
    records = board.desk.state.records.values()
    labels = [record.label for record in records if record.emergencies]
    emergencies = f"AN EMERGENCY IS OPEN: {', '.join(labels)}. " if labels else ""
    return emergencies + _work_left_open(board)


def _work_left_open(board: BoardView) -> str:
    calls = counted(len(board.incidents), "call")
    prompts = counted(len(board.prompts), "prompt")
    if held := board.desk.held_count:
        commands = "1 command is" if held == 1 else f"{held} commands are"
        if not board.desk.writer.is_held_safely:
            return f"{commands} {NOT_YET_STORED}. An emergency is on no disk, and would be LOST."
        return (
            f"{commands} {NOT_YET_STORED}. This workstation keeps what is held, but nobody else "
            f"will see it until a console runs here again. {calls} open and {prompts} due."
        )
    return (
        f"{calls} open and {prompts} due. Everything is stored, "
        "but no timer can sound at this position while its console is closed."
    )
