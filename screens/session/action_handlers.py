"""What each action of the table does."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from console.center import differences, load_center
from console.desk.alerting import Sound
from console.errors import FileProblems, Refused
from console.pages.page import Page
from console.text import clean, counted, did_you_mean
from screens.draw.themes import THEMES
from screens.session.dialogs import Palette, Quit, SignIn
from screens.session.drafts import open_private
from screens.session.form import CallForm, Draft
from screens.session.help import help_page
from screens.session.settings import read_settings

if TYPE_CHECKING:
    from screens.session.session import Session

KEY_REPEAT_S = 1.5


def _help(position: "Session", words: str) -> None:
    page = help_page(position.settings, position.desk.center.roster, position.controls, words)
    position.close_dialog()
    position.open_page(page)


def _form(position: "Session", _: str) -> None:
    dialog, drafts = position.dialog, position.call_drafts
    current = dialog.draft if isinstance(dialog, CallForm) else None
    others = [draft for draft in drafts if draft is not current and draft.summary]
    draft = others[0] if others else Draft(position.desk.now())
    position.open_dialog(CallForm(position, draft))
    if not others:
        position.call_drafts.append(draft)


def _prompts(position: "Session", _: str) -> None:
    if not position.sight.prompts:
        position.say("No prompt is open.")
        return
    position.close_dialog()
    position.queue.open_next(position.sight.prompts)


def _accept(position: "Session", _: str) -> None:
    echo, line = position.echo, position.line
    if isinstance(position.dialog, CallForm):
        position.dialog.send()
    elif not echo.offer:
        position.say("Nothing is on offer.")
    else:
        mends = bool(echo.refused) and line.text == echo.refused
        position.history.add(echo.offer)
        accepted = position.run(echo.offer, position.begun if mends else None)
        if mends:
            line.set("" if accepted else echo.offer)
            position.echo = replace(position.echo, refused=line.text)


def _prealert(position: "Session", _: str) -> None:
    waiting = [
        record
        for record in position.sight.incidents
        if record.status == "pending"
        and "pre-alert" in record.kind.flags
        and not record.holds("pre-alert")
    ]
    numbers = [record.id for record in waiting]
    number = position.selected if position.selected in numbers or not numbers else numbers[0]
    position.report(
        position.desk.submit(f"prealert #{number}" if number else "prealert", position.actor)
    )


def _read(position: "Session", _: str) -> None:
    sight = position.sight
    commented = (record for record in sight.incidents if record.id in sight.unread)
    record = next(iter(sight.new_calls), None) or next(commented, None)
    if record is None:
        position.say("Nothing is unread.")
        return
    notes = " / ".join(note.text for note in sight.unread.get(record.id, ()))
    position.select(record)
    sight.mark_read(record, comments=True)
    position.say(
        f"{record.label} {record.kind.name}, {record.location}{f': {notes}' if notes else '.'}"
    )


def _snooze(position: "Session", _: str) -> None:
    prompt = position.queue.shown
    position.report(
        position.desk.submit(f"snooze id={prompt.id}" if prompt else "snooze", position.actor)
    )


def _mayday(position: "Session", _: str) -> None:
    now, before = position.desk.now(), position.mayday_pressed
    key = next(key for key, name in position.settings.actions.items() if name == "mayday")
    position.mayday_pressed = now
    held_down = position.last_key == key and abs(now - before) < KEY_REPEAT_S
    if not held_down:
        if position.line.text == position.echo.refused and not position.desk.store_fault:
            position.put_refusal_aside()  # or it would spoil the first answer
        position.raise_mayday()


def _step(position: "Session", by: int) -> None:
    if position.page and not position.queue.shown and not position.dialog:
        position.page.top += by * max(1, position.page.height - 1)
    elif rows := position.sight.incidents:
        place = next((n + by for n, r in enumerate(rows) if r.id == position.selected), 0)
        position.select(rows[min(max(place, 0), len(rows) - 1)])
        position.sight.hold_order()


def _select(position: "Session", words: str) -> None:
    number = words.removeprefix("#")
    if not (number.isascii() and number.isdecimal() and len(number) < 10):
        raise Refused("Name the incident: select #12.")
    if (record := position.desk.record(int(number))) is None:
        raise Refused(f"There is no incident #{number}.")
    position.select(record)
    position.say(f"{record.label} is selected: {record.kind.name}, {record.location}.")


def _back(position: "Session", _: str) -> None:
    queue = position.queue
    if isinstance(position.dialog, SignIn) and not position.actor.operator:
        position.say("Nobody is signed in. Type `signin` and your initials when you can.", ok=False)
    if position.dialog:
        position.close_dialog()
    elif queue.shown:
        twice = position.settings.actions.get(position.last_key) == "back"
        queue.park(position.sight.prompts if twice else [queue.shown])
    elif position.page:
        position.close_page()
    else:
        position.script, position.set_aside = "", []


def _units(position: "Session", _: str) -> None:
    board, page = position.desk.board, Page("Every unit")
    rows: list[tuple[str, ...]] = [
        (
            *(unit, board.name_of(unit), board.fleet.units[unit].station, state.status),
            f"#{state.incident}" if state.incident else "",
            board.clock(state.since) if state.since else "",
            f"crew is on {state.detail}" if state.status == "no-crew" else state.detail,
        )
        for unit, state in position.sight.units.items()
    ]
    page.add("", rows, "Unit", "Name", "Station", "Status", "Call", "Since", "Detail")
    position.open_page(page)


def _print(position: "Session", words: str) -> None:
    desk = position.desk
    page = position.page.page if position.page else desk.submit("board", position.actor).page
    if page is None:
        raise Refused("Open a page first, such as `board` or `handover`.")
    name = f"toneout-{desk.board.local(desk.now()):%Y%m%d-%H%M%S}.txt"
    text = "\n".join(map(clean, page.as_text().split("\n")))
    banner = f"{position.director.banner}\n" if position.director else ""
    try:
        path = Path(words or name).expanduser().absolute()
        with open_private(path, "x") as file:
            file.write(f"{banner}{text}\n")
    except (OSError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise Refused(f"Cannot write {words or name}: {cause}. Name another: print FILE") from None
    position.say(f"Saved for printing: {path}")


def _theme(position: "Session", words: str) -> None:
    name = words.casefold() or THEMES[(THEMES.index(position.theme) + 1) % len(THEMES)]
    if name not in THEMES:
        raise Refused(f"'{name[:40]}' is not a theme.{did_you_mean(name, THEMES)}")
    position.theme = name
    position.say(
        f'The theme is {name}. To keep it, put theme = "{name}" under [screen] in center.toml.'
    )


def _bell(position: "Session", _: str) -> None:
    position.ring(Sound.CALL, Sound.TIMER, Sound.EMERGENCY)
    position.bell_is_silent = False
    position.say("One bell is a new call, two are a timer, and a run of six is an emergency.")


def _reload(position: "Session", words: str) -> None:
    desk = position.desk
    if desk.center.folder is None or position.director:
        raise Refused("Only a live desk has files to read again.")
    if words.casefold() == "apply" and position.reloaded:
        center, position.reloaded = position.reloaded, None
        position.settings = read_settings(center)
        position.theme = position.settings.theme or position.theme
        desk.reconfigure(center)
        position.close_page()
        position.say("The changes are in force here. Other positions each need `reload`.")
        return
    position.reloaded = None
    try:
        center = load_center(desk.center.folder)
        read_settings(center)
    except FileProblems as error:
        page = Page("The center's files have problems")
        page.add("", [(problem,) for problem in error.problems])
        position.open_page(page)
        position.say("Nothing has changed. Mend the files, and type `reload` again.")
        return
    if changes := differences(desk.center, center):
        page, position.reloaded = Page("Changes in the center's files"), center
        page.add("", [(change,) for change in changes])
        page.add("Warnings", [(warning,) for warning in center.warnings])
        position.open_page(page)
        position.say(f"{counted(len(changes), 'change')}, not yet in force.", offer="reload apply")
    else:
        position.say("The files have not changed.")


DOERS: dict[str, Callable[["Session", str], None]] = {
    "help": _help,
    "form": _form,
    "prompts": _prompts,
    "accept": _accept,
    "prealert": _prealert,
    "read": _read,
    "snooze": _snooze,
    "mayday": _mayday,
    "above": lambda position, _: _step(position, -1),
    "below": lambda position, _: _step(position, 1),
    "select": _select,
    "back": _back,
    "palette": lambda position, _: position.open_dialog(Palette(position)),
    "units": _units,
    "print": _print,
    "theme": _theme,
    "bell": _bell,
    "reload": _reload,
    "quit": lambda position, _: position.open_dialog(Quit(position)),
}
