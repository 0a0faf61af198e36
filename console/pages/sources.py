"""What pages read. The desk stands above the pages, and fits these protocols."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Protocol

from console.center import Center
from console.language.command import Command
from console.language.lexicon import Lexicon
from console.log.store import Store
from console.model.actor import Actor
from console.model.record import Record
from console.pages.page import Page
from console.procedures.board import Board
from console.procedures.prompts import PromptView, Timer

if TYPE_CHECKING:
    from console.travel.navigator import Navigator


class PageSource(Protocol):
    """A desk, as far as it can be looked at."""

    @property
    def center(self) -> Center:
        """The roster, places and procedures in force."""

    @property
    def board(self) -> Board:
        """The live state, seen together with the roster and the procedures."""

    @property
    def lexicon(self) -> Lexicon:
        """The names that this center's commands can use."""

    @property
    def store(self) -> Store:
        """The log, for searches of past calls."""

    @property
    def navigator(self) -> "Navigator | None":
        """Where the units are and how far by road, if the center has a map."""

    def now(self) -> float:
        """Return the desk's time, in seconds since 1970."""

    def record(self, number: int) -> Record | None:
        """Return any incident, from the board or from history."""

    def prompts(self) -> list[PromptView]:
        """Return the open prompts, most urgent first."""

    def timers(self) -> list[Timer]:
        """Return the clocks that have yet to fall due, soonest first."""

    def rehearsal(self) -> "RehearsalDesk":
        """Return a copy of the desk, in memory, on which anything can be tried."""


class RehearsedResult(Protocol):
    """What a command came to in a rehearsal."""

    @property
    def message(self) -> str:
        """What the desk said."""

    @property
    def read_aloud(self) -> str:
        """The words for the dispatcher to say, if any."""

    @property
    def incident(self) -> int | None:
        """The incident that the command was about."""


class RehearsalDesk(PageSource, Protocol):
    """A copy of a desk, which takes commands and stores nothing."""

    def submit(self, line: str, actor: Actor, *, selected: int | None = None) -> RehearsedResult:
        """Carry out a typed line."""

    def perform(self, command: Command, actor: Actor) -> RehearsedResult:
        """Carry out a command that needs no parsing."""


PageWriter = Callable[[PageSource, Command], Page]
