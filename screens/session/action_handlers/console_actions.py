"""The actions that concern the console itself: its pages, its look, its bell and its files."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

from console.desk.director import Director
from console.errors import FileProblems, Refused, StoreError
from console.model.statuses import UnitStatus
from console.pages.page import Page
from console.procedures.board import Board, UnitState
from console.service.reloading import Reloader
from console.text import clean, counted, did_you_mean
from screens.private_file import open_private
from screens.session.action_handlers.report_actions import ReportActions
from screens.session.board_view import BoardView
from screens.session.feedback import BELLS_EXPLAINED, EVERY_BELL, Feedback
from screens.session.gateway import DeskGateway
from screens.session.help import help_page
from screens.session.line_router import ActionHandler
from screens.session.overlays import Overlays
from screens.session.settings import Preferences, check_sections
from screens.themes import THEMES


@dataclass(frozen=True, kw_only=True)
class ConsoleActions:
    """Help, the unit list, printing, the theme, the bell test and reloading."""

    gateway: DeskGateway
    board: BoardView
    overlays: Overlays
    feedback: Feedback
    preferences: Preferences
    reloader: Reloader
    director: Director | None
    reports: ReportActions

    def handlers(self) -> dict[str, ActionHandler]:
        """Return this group's handlers, by the name of the action."""
        return {
            "help": self._help,
            "units": self._list_units,
            "print": self._print,
            "theme": self._change_theme,
            "bell": self._test_bell,
            "reload": self._reload,
        }

    def _help(self, words: str) -> None:
        roster = self.board.desk.center.roster
        facts = self.board.desk.board.profile.facts
        page = help_page(self.preferences.settings, roster, self.gateway.controls, facts, words)
        self.overlays.close_dialog()
        self.overlays.open_page(page)

    def _list_units(self, _: str) -> None:
        board = self.board.desk.board
        rows = [_unit_row(board, unit, state) for unit, state in self.board.units.items()]
        page = Page("Every unit")
        page.add("", rows, "Unit", "Name", "Station", "Status", "Call", "Since", "Detail")
        self.overlays.open_page(page)

    def _print(self, words: str) -> None:
        desk = self.board.desk
        opened = self.overlays.page
        page = opened.page if opened else desk.submit("board", self.gateway.actor).page
        if page is None:
            raise Refused("Open a page first, such as `board` or `handover`.")
        ending = ".pdf" if self.reports.is_report(page) else ".txt"
        name = words or f"toneout-{desk.board.local(desk.now()):%Y%m%d-%H%M%S}{ending}"
        lines = [clean(line) for line in page.as_text().split("\n")]
        if self.director:
            lines.insert(0, self.director.banner)
        try:
            path = Path(name).expanduser().absolute()
            if path.suffix.lower() == ".pdf":
                self.reports.save_pdf(page, path)
                return
            with open_private(path, "x") as file:
                file.write("\n".join(lines) + "\n")
        except (OSError, RuntimeError) as error:
            cause = getattr(error, "strerror", None) or error
            raise Refused(f"Cannot write {name}: {cause}. Name another: print FILE") from None
        self.feedback.say(f"Saved for printing: {path}")

    def _change_theme(self, words: str) -> None:
        following = THEMES[(THEMES.index(self.preferences.theme) + 1) % len(THEMES)]
        name = words.casefold() or following
        if name not in THEMES:
            raise Refused(f"'{name[:40]}' is not a theme.{did_you_mean(name, THEMES)}")
        self.preferences.theme = name
        self.feedback.say(
            f'The theme is {name}. To keep it, put theme = "{name}" under [screen] in center.toml.'
        )

    def _test_bell(self, _: str) -> None:
        self.feedback.ring(*EVERY_BELL)
        self.feedback.bell_is_silent = False
        self.feedback.say(BELLS_EXPLAINED)

    def _reload(self, words: str) -> None:
        asked = words.casefold().split()
        if asked in (["apply"], ["apply", "anyway"]) and self.reloader.staged:
            message = self.reloader.apply(self.gateway.actor, anyway="anyway" in asked)
            self.overlays.close_page()
            self.feedback.say(message)
            return
        once_read = "The center's files have been read. `reload` shows what has changed."
        if self.reloader.read_ahead(partial(self.reports.start_and_tell, once_read)):
            self.feedback.say("Reading the large streets table. The desk works as usual meanwhile.")
            return
        try:
            changes = self.reloader.stage(check_sections)
        except StoreError as error:
            raise Refused(str(error)) from None
        except FileProblems as error:
            page = Page("The center's files have problems")
            page.add("", [(problem,) for problem in error.problems])
            self.overlays.open_page(page)
            self.feedback.say("Nothing has changed. Mend the files, and type `reload` again.")
            return
        self._show_changes(changes)

    def _show_changes(self, changes: list[str]) -> None:
        staged = self.reloader.staged
        if staged is None:
            self.feedback.say("The files have not changed.")
            return
        page = Page("Changes in the center's files")
        page.add("", [(change,) for change in changes])
        moved = self.reloader.calls_that_move()
        page.add("Open calls that would be placed differently", [tuple(call) for call in moved])
        page.add("Warnings", [(warning,) for warning in staged.center.warnings])
        self.overlays.open_page(page)
        message = f"{counted(len(changes), 'change')}, not yet in force."
        if staged.is_stale:
            cure = "`toneout center write` brings them up to date."
            self.feedback.say(f"{message} These files are a stale copy. {cure}")
        else:
            self.feedback.say(message, offer="reload apply")


def _unit_row(board: Board, unit: str, state: UnitState) -> tuple[str, ...]:
    return (
        unit,
        board.name_of(unit),
        board.fleet.units[unit].station,
        state.status,
        f"#{state.incident}" if state.incident else "",
        board.clock(state.since) if state.since else "",
        f"crew is on {state.detail}" if state.status == UnitStatus.NO_CREW else state.detail,
    )
