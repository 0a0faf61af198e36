"""The page that shows what a call would get, without entering it."""

from console.commands.calls import locate
from console.language.command import Command
from console.language.parser import parse
from console.model.actor import THE_DESK
from console.model.record import Record
from console.pages.page import Page, Rows
from console.pages.sources import PageSource, PageWriter, RehearsalDesk, RehearsedResult

_FIRST_ALARM = "1"


def what_if(desk: PageSource, command: Command) -> Page:
    """Play the call on a copy of the desk that lives in memory, and return what came of it."""
    trial = desk.rehearsal()
    place, _ = locate(desk.center, command.text, command.options.get("box", ""))
    _take_out_of_service(trial, command.options.get("out", ""))
    options = {"box": place.box} if place.box else {}
    new_call = Command("new", word=command.word, text=command.text, options=options)
    number = trial.perform(new_call, THE_DESK).incident
    results = [trial.submit("disp", THE_DESK, selected=number)]
    alarm = command.options.get("alarm", _FIRST_ALARM)
    if alarm != _FIRST_ALARM:
        results.append(trial.submit(f"alarm {alarm}", THE_DESK, selected=number))
    record = trial.board.state.records[number or 0]
    box = place.box or "unknown"
    page = Page(f"What if: {record.kind.name} at {place.address}, box {box}")
    _add_dispatch(page, record, results)
    _add_clocks(page, record, trial)
    return page


def _take_out_of_service(trial: RehearsalDesk, typed_units: str) -> None:
    if not typed_units:
        return
    # Any command that takes a list of units would do, to have the parser read them.
    units = parse(f"avail {typed_units}", trial.lexicon, trial.now(), plain=True).units
    for unit in units:
        trial.submit(f"oos {unit}", THE_DESK)


def _add_dispatch(page: Page, record: Record, results: list[RehearsedResult]) -> None:
    sent: Rows = [(each.unit.id, each.unit.name, each.reason) for each in record.assignments]
    page.add("Would be sent", sent, "Unit", "Name", "Why")
    page.add("The desk would say", [(result.message,) for result in results])
    page.add("To read aloud", [(result.read_aloud,) for result in results if result.read_aloud])


def _add_clocks(page: Page, record: Record, trial: RehearsalDesk) -> None:
    prompts: Rows = [
        (prompt.title, " > ".join(prompt.step_keys))
        for prompt in trial.prompts()
        if prompt.record == record.id
    ]
    page.add("Prompts at once", prompts)
    timers: Rows = [
        (trial.board.clock(timer.due), timer.title, " ".join(timer.units))
        for timer in trial.timers()
        if timer.record == record.id
    ]
    page.add("Timers", timers)


PAGES: dict[str, PageWriter] = {"whatif": what_if}
