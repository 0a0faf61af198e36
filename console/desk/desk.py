"""The one way in: parse, authorize, decide against the current state, store, and then report."""

from collections.abc import Callable
from math import inf
from typing import TYPE_CHECKING

from console.center import Center
from console.commands import HANDLERS, CommandContext
from console.commands.authorization import authorize
from console.commands.deciding import decide
from console.commands.target import Focus
from console.desk.center_clock import CenterClock
from console.desk.center_keeper import CenterKeeper
from console.desk.clock_keeper import ClockKeeper
from console.desk.log_writer import MILLISECONDS, Clock, Decision, LogWriter
from console.desk.result import Result
from console.desk.schedule import PromptChange
from console.desk.travel_keeper import TravelKeeper
from console.errors import Refused, StoreError
from console.language.command import Command
from console.language.completion import Completion, complete
from console.language.lexicon import Lexicon
from console.language.parser import parse
from console.language.verbs import VERBS
from console.log.store import Store
from console.model.actor import THE_DESK, Actor
from console.model.record import Record
from console.model.state import State
from console.pages.lookup import only_reads, page_for
from console.procedures.board import Board
from console.procedures.prompts import PromptView, Timer
from console.text import clean

if TYPE_CHECKING:
    from console.travel.navigator import Navigator

CommandReader = Callable[[float], Command]  # given the time, returns the command or refuses it
Guard = Callable[[], None]  # raises `Refused` if the latest state no longer allows a command


class Desk:
    """The engine as one position sees it. Keys, modals, scripts and simulations all act here.

    Every command comes with the `Actor` who gives it. `selected` and `prompt` say what was on
    screen, for a line that names no call. With `ask_first`, a drastic line is not carried out: its
    result `needs_confirmation`, and it is confirmed by submitting it again without. A `guard` is
    called under the store's lock, just before the command is decided.

    A desk is not thread-safe: a `Runner` gives it a thread of its own.
    """

    def __init__(
        self,
        center: Center,
        store: Store,
        clock: Clock,
        *,
        read_only: bool = False,
        make_writer: Callable[..., LogWriter] = LogWriter,
    ) -> None:
        """A console's `make_writer` gives one that holds commands while the store is lost."""
        self.store = store
        self.writer = make_writer(center, store, clock, read_only=read_only)
        self.keeper = CenterKeeper(self.writer)
        self.travel = TravelKeeper(self.writer)
        self._clock_keeper = (
            ClockKeeper(self.writer, clock) if isinstance(clock, CenterClock) else None
        )
        if self._clock_keeper:
            self.writer.check_clock = self._clock_keeper.check
            self.writer.ask_the_time = self._clock_keeper.ask_the_time

    # Looking

    @property
    def center(self) -> Center:
        """The roster, places and procedures in force."""
        return self.writer.center

    @property
    def clock(self) -> Clock:
        """The source of the desk's time."""
        return self.writer.clock

    @property
    def state(self) -> State:
        """The live records and standing facts."""
        return self.writer.replica.state

    @property
    def board(self) -> Board:
        """The live state, seen together with the roster and the procedures."""
        return self.writer.board

    @property
    def lexicon(self) -> Lexicon:
        """The names that this center's commands can use."""
        return self.writer.lexicon

    @property
    def navigator(self) -> "Navigator | None":
        """Where the units are and how far by road, if the center has a map."""
        return self.travel.navigator

    @property
    def revision(self) -> int:
        """A number that goes up whenever the board may look different."""
        return self.writer.revision

    @property
    def read_only(self) -> bool:
        """Whether this desk only follows the store, and never writes to it."""
        return self.writer.read_only

    @property
    def store_fault(self) -> str:
        """Why the store cannot be reached. It is empty while it can."""
        return self.writer.store_fault

    @property
    def held_count(self) -> int:
        """How many commands have been accepted here, and are not yet stored."""
        return self.writer.held_count

    def now(self) -> float:
        """Return the desk's time, in seconds since 1970."""
        return self.writer.now()

    def prompts(self) -> list[PromptView]:
        """Return the open prompts, most urgent first."""
        return self.writer.schedule.views(self.now())

    def prompts_of(self, record_id: int) -> list[PromptView]:
        """Return one record's open prompts, worded for this moment."""
        return self.writer.schedule.views_of(record_id, self.now())

    def timers(self) -> list[Timer]:
        """Return the clocks that have yet to fall due, soonest first."""
        return self.writer.schedule.timers()

    def timer_faults(self) -> list[str]:
        """Return a warning for each record whose clocks or prompts cannot be worked out."""
        return self.writer.schedule.warnings()

    def clock_warning(self) -> str:
        """Return a warning if the clock is behind the log, or else nothing."""
        return self._clock_keeper.warning() if self._clock_keeper else ""

    def next_deadline(self) -> float | None:
        """Return when `tick` next has something to raise, if anything is timed."""
        wake = self.writer.schedule.next_wake()
        return None if wake == inf else wake

    def record(self, number: int) -> Record | None:
        """Return any incident, from the board or from history."""
        return self.writer.replica.record(number) if number else None

    def complete(self, line: str) -> Completion:
        """Return what could come next on a half-typed line."""
        return complete(line, self.lexicon, self.center.places.complete)

    def preview(
        self,
        line: str,
        actor: Actor,
        *,
        selected: int | None = None,
        prompt: int | None = None,
        ask_first: bool = False,
    ) -> Result:
        """Return what a line would do, and change nothing."""

        def try_line(context: CommandContext) -> None:
            command = parse(line, self.lexicon, context.now)
            if command.verb in HANDLERS:
                self._decide(context, command, Focus(selected, prompt), ask_first=ask_first)
            else:
                context.verb = command.verb
                context.say(f"{VERBS[command.verb].help}.")

        self.travel.note_preview()
        return self.writer.try_out(line, actor, try_line)

    def rehearsal(self) -> "Desk":
        """Return a copy of this desk, in memory, on which anything can be tried."""
        return Desk(self.center, self.writer.replica.copy_in_memory(), self.clock)

    # Acting

    def tick(self) -> list[PromptChange]:
        """Take in other positions' work, and raise whatever has fallen due."""
        changes = self.writer.tick()
        self.travel.tick()
        return changes

    def submit(
        self,
        line: str,
        actor: Actor,
        *,
        selected: int | None = None,
        prompt: int | None = None,
        begun: float | None = None,
        ask_first: bool = False,
        guard: Guard | None = None,
    ) -> Result:
        """Carry out a typed line. `begun` is its first keystroke: a call is received then."""

        def read(now: float) -> Command:
            command = parse(line, self.lexicon, now)
            if command.verb == "new" and command.at is None and begun is not None:
                command.at = min(now, round(begun, MILLISECONDS))
                command.anyway = True
            return command

        return self._carry_out(
            clean(line), read, actor, Focus(selected, prompt), ask_first=ask_first, guard=guard
        )

    def perform(
        self,
        command: Command,
        actor: Actor,
        *,
        selected: int | None = None,
        guard: Guard | None = None,
    ) -> Result:
        """Carry out a command that needs no parsing."""
        return self._carry_out(
            command.line or command.verb, lambda _: command, actor, Focus(selected), guard=guard
        )

    def answer(self, prompt: int, step: str, text: str, actor: Actor) -> Result:
        """Answer one step of an open prompt. With no step, acknowledge a prompt that has none."""
        return self.perform(step_command(prompt, step, text), actor)

    def act(self, description: str, decision: Decision) -> Result:
        """Store entries that no person typed, such as a page's delivery. They cannot be undone."""
        return self.writer.commit(description, THE_DESK, decision)

    def _carry_out(
        self,
        line: str,
        read: CommandReader,
        actor: Actor,
        focus: Focus,
        *,
        ask_first: bool = False,
        guard: Guard | None = None,
    ) -> Result:
        if only_reads(line):
            earlier = self.tick()
            result = self._look_up(line, read, actor, focus.selected)
            result.earlier = earlier
            return result

        def read_and_decide(context: CommandContext) -> None:
            if guard:
                guard()
            self._decide(context, read(context.now), focus, ask_first=ask_first)

        if not ask_first:  # a console's line goes by the order that is on its screen
            self.travel.before_command()
        result = self.writer.commit(line, actor, read_and_decide)
        self.travel.after_command()
        return result

    def _look_up(
        self, line: str, read: CommandReader, actor: Actor, selected: int | None
    ) -> Result:
        now = self.now()
        try:
            command = read(now)
            authorize(actor, command, self.board)
            if command.verb == "wait":
                return Result(command.line, ok=True, message="Time passes.", at=now, verb="wait")
            page = page_for(self, command, selected)
        except (Refused, StoreError) as error:
            return Result.refusal(line, error, now)
        return Result(
            command.line, ok=True, message=page.title, at=now, verb=command.verb, page=page
        )

    def _decide(
        self, context: CommandContext, command: Command, focus: Focus, *, ask_first: bool
    ) -> None:
        context.selected = focus.selected
        context.prompt = focus.prompt
        context.asks_first = ask_first
        context.unbelieved_time = self._clock_keeper.unbelieved_time if self._clock_keeper else None
        decide(context, command)


def step_command(prompt: int, step: str, text: str) -> Command:
    """Return the command that answers one step of a prompt, with the text exactly as given."""
    command = Command("step", f"step {prompt}", number=prompt)
    if step:
        command.options[step] = clean(text).strip()
        command.line += f" {step}={command.options[step]}"
    return command
