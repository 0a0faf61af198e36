"""The call form, the palette, sign-in and the question before quitting."""

from console.text import counted
from screens.draw.boxes import dialog
from screens.draw.lines import Line, column, fit, spread, tint, wrap
from screens.session.dialogs import Dialog, Palette, SignIn
from screens.session.form import FIELDS, CallForm
from screens.session.session import Session
from screens.views.modal import key_hints


def _form(position: Session, form: CallForm, width: int, height: int) -> list[Line]:
    key, values, desk = position.settings.key_for, form.draft.values, position.desk
    kind = desk.board.roster.types.get(values.get("type", "").strip().upper())
    typed = values.get("location", "").strip()
    place = desk.center.places.locate(typed) if typed and form.field != "location" else None
    found = {"type": kind.name if kind else "", "box": place.box if place else ""}
    found["location"] = place.address if place and place.address != typed else ""
    lines: list[Line] = []
    for name, label in FIELDS.items():
        value, here = values.get(name, ""), name == form.field
        aside = found.get(name) or ("needed" if name in ("type", "location") and not value else "")
        line = [
            ("▶ " if here else "  ", "accent"),
            column(label, 11, "faint"),
            (value, "bright strong"),
        ]
        line.append((f"{'  ' * bool(value)}{aside}", "faint"))
        lines.append(tint(fit(line, width - 4), "chosen") if here else line)
    if place and place.hazards:
        lines.append([("  HAZARD     " + "; ".join(place.hazards), "bad strong")])
    if len(lines) + 4 <= height:
        lines = [[], *lines, []]
    first = max(0, form.draft.place + 3 - height)
    keys = key_hints(
        (key("accept"), "enter the call"),
        ("↑↓", "move"),
        (key("form"), "other draft"),
        (key("back"), "keep for later"),
    )
    note = [(f"received {desk.board.clock(form.draft.begun)}", "")]
    return dialog([("New call", "")], note, lines[first:][: height - 2], keys, width, "accent")


def _palette(position: Session, palette: Palette, width: int, height: int) -> list[Line]:
    choices, rows = palette.choices, max(1, min(height - 2, 14))
    first = max(0, palette.place - rows + 1)
    lines: list[Line] = []
    for n, choice in enumerate(choices[first : first + rows], first):
        name = column(choice.command, min(32, width // 3), "bright")
        line = spread([name, (f" {choice.help}", "")], [(f" {choice.key}", "key")], width - 4)
        lines.append(tint(line, "chosen") if n == palette.place else line)
    lines = lines or [[("Nothing has those words. Try fewer.", "faint")]]
    keys = key_hints(
        ("↑↓", "choose"), ("Enter", "take"), (position.settings.key_for("back"), "close")
    )
    lines += [[]] * (rows - len(lines))
    return dialog(
        [("Find an action or a command", "")],
        [(f"{len(choices)} found", "")],
        lines,
        keys,
        width,
        "accent",
    )


def _words(position: Session, shown: Dialog) -> tuple[str, list[str], str]:
    if isinstance(shown, SignIn) and shown.testing_bell:
        bells = "One bell is a new call, two are a timer, and a run of six is an emergency."
        return "Bell test", ["Did you hear the bells? Type y or n, then Enter.", bells], "skip"
    if isinstance(shown, SignIn):
        why = "They go into the log beside all that you enter. The board is already live."
        return (
            f"Sign in at {position.actor.position}",
            ["Type your initials, then Enter.", why],
            "later",
        )
    calls, due = len(position.sight.incidents), len(position.sight.prompts)
    live = (
        f"{counted(calls, 'call')} open and {counted(due, 'prompt')} due. Everything is stored, "
        "but no timer can sound at this position while its console is closed."
    )
    why = "Nothing here is live." if position.director else live
    return "Quit", ["Leave the console? Type y, then Enter.", why], "stay"


def dialog_box(position: Session, shown: Dialog, width: int, height: int) -> list[Line]:
    if isinstance(shown, CallForm):
        return _form(position, shown, width, height)
    if isinstance(shown, Palette):
        return _palette(position, shown, width, height)
    title, (question, why), escape = _words(position, shown)
    lines = [[], [(question, "bright strong")], *wrap([(why, "")], width - 4), []]
    keys = key_hints((position.settings.key_for("back"), escape))
    return dialog([(title, "")], [], lines[: height - 2], keys, width, "accent")
