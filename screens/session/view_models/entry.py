"""The view models of the three lines where the operator works: echo, input and hint."""

from dataclasses import dataclass

from screens.session.actions import key_name
from screens.session.editor import Editor
from screens.session.feedback import Echo
from screens.session.hint import Hint, HintTone
from screens.session.overlays import Dialog
from screens.session.password_dialog import PasswordDialog
from screens.session.settings import ScreenSettings

HIDDEN_LETTER = "•"


@dataclass(frozen=True, slots=True)
class EchoModel:
    """The last result, and the keys that take up its offer or answer its question."""

    echo: Echo
    accept_key: str = ""
    go_ahead_key: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class InputModel:
    """The text being typed."""

    text: str
    cursor: int
    label: str = ""
    names_call: bool = False  # the label is the call that the line is for, and not a dialog's
    placeholder: str = ""
    cut_text: str = ""
    waiting: tuple[str, ...] = ()  # lines that have had their Enter, and have no result yet
    hides_text: bool = False  # a password is being typed, and `text` only shows its length
    asks_initials: bool = False  # a password comes after the next Enter


@dataclass(frozen=True, slots=True, kw_only=True)
class HintModel:
    """What Enter would do, and the choices that Tab has."""

    lead: str
    text: str
    tone: HintTone
    choices: tuple[str, ...]
    chosen: int | None  # the one that Tab has put on the line


def echo_model(echo: Echo, keys: ScreenSettings) -> EchoModel:
    """Return the echo."""
    return EchoModel(echo, keys.key_for("accept"), key_name(keys.go_ahead_key))


def input_model(
    editor: Editor, dialog: Dialog | None, *, call: str, is_prompting: bool
) -> InputModel:
    """Return the input line, labelled with the dialog's field or the call that it is for."""
    if isinstance(dialog, PasswordDialog):
        return InputModel(
            text=HIDDEN_LETTER * len(editor.text) if dialog.hides_text else editor.text,
            cursor=editor.cursor,
            label=dialog.label,
            hides_text=dialog.hides_text,
            asks_initials=not dialog.hides_text,
        )
    is_asking = dialog is not None or is_prompting
    return InputModel(
        text=editor.text,
        cursor=editor.cursor,
        label=dialog.label if dialog else call or "No call is selected",
        names_call=dialog is None,
        placeholder="" if is_asking else "Type a command, or what the radio said",
        cut_text=editor.cut_text,
    )


def hint_model(hint: Hint, editor: Editor) -> HintModel:
    """Return the hint. A lone choice that is already typed in full is left out."""
    found, chosen = editor.cycle or (hint.completion, None)
    choices = found.choices
    typed = editor.text[found.start :].casefold()
    if chosen is None and [choice.casefold() for choice in choices] == [typed]:
        choices = ()
    return HintModel(lead=hint.lead, text=hint.text, tone=hint.tone, choices=choices, chosen=chosen)
