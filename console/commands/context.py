"""One command being decided: what it can see, and the entries that it makes."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field

from console.center import Center
from console.commands.authorization import authorize
from console.commands.target import Focus, choose_target
from console.errors import NeedsConfirmation, Refused
from console.language.command import Command
from console.language.lexicon import Lexicon
from console.language.parser import parse
from console.log.replica import Replica
from console.log.store import search_words
from console.model import events as ev
from console.model.actor import THE_DESK, Actor
from console.model.events import Entry, Event
from console.model.record import Moment, Record
from console.procedures.board import Board
from console.procedures.fields.subject import Subject
from console.procedures.wording import fill

Handler = Callable[["CommandContext", Command], None]
HANDLERS: dict[str, Handler] = {}  # by verb

_BARRED_FROM_CHECKLISTS = ("answer", "step", "undo")
_TYPED_TIME_TOLERANCE_S = 1  # a typed time has no fraction of a second
_MILLISECOND_DIGITS = 3


def handles(*verbs: str) -> Callable[[Handler], Handler]:
    """Register the decorated function as the one that decides these verbs."""

    def register(handler: Handler) -> Handler:
        for verb in verbs:
            HANDLERS[verb] = handler
        return handler

    return register


@dataclass(slots=True)
class CommandContext:
    """What a handler reads the board through, and makes its entries and its echo with.

    Entries are folded in as they are made, so each step sees the last. The replica takes them all
    back if the command is refused or cannot be stored.
    """

    replica: Replica
    board: Board
    center: Center
    lexicon: Lexicon
    now: float
    at: float  # when it really happened
    actor: Actor = THE_DESK
    line: str = ""  # as typed
    token: str = ""  # tells a retry of this command from a new one
    verb: str = ""
    selected: int | None = None  # the record meant when none is named
    prompt: int | None = None  # the ID of the prompt that was on screen when the line was begun
    unbelieved_time: float | None = None  # what the clock says, while it is behind the log
    asks_first: bool = False  # a drastic command has yet to be confirmed
    wants_advice: bool = True  # false if nobody reads the echo; it never changes what is entered
    cause: Moment | None = None  # while a prompt's own commands run: what raised the prompt
    batch: int = 0  # the seq of the command's first entry
    touched: dict[int, None] = field(default_factory=dict)  # the records changed, in order
    said: list[str] = field(default_factory=list)  # the sentences of the echo
    warns: bool = False  # the echo has something that the dispatcher must not miss
    doubt: str = ""  # why the location has no box or no point, which a preview shows first
    read_aloud: str = ""  # words for the dispatcher to say
    suggestion: str = ""  # a line that the dispatcher may want next
    focus: int | None = None  # the incident that the command was about

    # Making entries

    def emit(
        self, record: Record | int, event: Event, unit: str = "", at: float | None = None
    ) -> Entry:
        """Add an event to a record, at the command's own time unless `at` gives another."""
        seq = self.board.state.seq + 1
        record_id = record if isinstance(record, int) else record.id
        happened = self.at if at is None else at
        entry = Entry(seq, self.batch or seq, record_id, unit, event, happened, self.now)
        entry.operator = self.actor.operator
        entry.position = self.actor.position
        if not self.batch:
            self.batch = seq
            entry.command = self.line
            entry.token = self.token
        self.replica.add(entry)
        self.touched[record_id] = None
        if record_id > 0 and self.focus is None:
            self.focus = record_id
        return entry

    def mark(
        self, record: Record, name: str, detail: str = "", unit: str = "", *, on: bool = True
    ) -> None:
        """Note a `Fact`, or one of the profile's own facts. `on=False` withdraws it."""
        self.emit(record, ev.Marked(name, detail, on), unit)

    def desk_record(self, title: str) -> Record:
        """Open and return a record for something that is not a call."""
        record_id = -(self.board.state.seq + 1)
        self.emit(record_id, ev.RecordOpened(title))
        return self.board.state.records[record_id]

    def bring_to_the_present(self, record: Record) -> None:
        """Move back a closed record's times, if the clock has since been set back past them.

        Call it before the record opens again, or its prompts would wait for those future times.
        """
        if record.closed is not None and record.latest > self.now:
            step_s = round(self.now - record.latest, _MILLISECOND_DIGITS)
            self.emit(record, ev.ClockStepped(step_s), at=self.now)

    def run(self, line: str, record: Record, cause: Moment, *, by_answer: bool = False) -> None:
        """Carry out one of a prompt's own commands, as part of this one.

        One that is run `by_answer` is the actor's doing, and not merely the desk's.
        """
        outer_selected = self.selected
        outer_prompt = self.prompt
        outer_cause = self.cause
        self.selected = record.id
        self.prompt = None
        self.cause = cause
        try:
            command = parse(line, self.lexicon, self.now, plain=True)
            if command.verb not in HANDLERS or command.verb in _BARRED_FROM_CHECKLISTS:
                raise Refused(f"A checklist cannot run '{command.verb}'.")
            if by_answer:
                authorize(self.actor, command, self.board, by_answer=True)
            HANDLERS[command.verb](self, command)
        finally:
            self.selected = outer_selected
            self.prompt = outer_prompt
            self.cause = outer_cause

    # Wording the echo

    def say(self, sentence: str) -> None:
        """Add a sentence to the echo."""
        self.said.append(sentence)

    def warn(self, sentence: str) -> None:
        """Add a sentence that makes the whole echo a warning, although the command is accepted."""
        self.say(sentence)
        self.warns = True

    def confirm(self, effect: str) -> None:
        """Stop a drastic command at a console until it is confirmed. Scripts are never asked."""
        if self.asks_first and self.cause is None:
            raise NeedsConfirmation(effect)

    def say_with_detail(self, statement: str, detail: str) -> None:
        """Add `statement: detail.` to the echo, or `statement.` if there is no detail."""
        if detail:
            self.say(f"{statement}: {detail}.")
        else:
            self.say(f"{statement}.")

    def mention_notices(self, words: Collection[str]) -> None:
        """Repeat any notice that has all these words, which name a street or a hospital."""
        if not words:
            return
        for _, notice in self.board.state.notices(self.now):
            if set(words) <= set(search_words(notice.text)):
                self.say(f"NOTICE: {notice.text}")

    def words(self, template: str, record: Record, units: list[str] | None = None) -> str:
        """Return one of the profile's templates, filled in for this record and these units."""
        return fill(template, Subject(self.board, record, self.now, units or []))

    def names(self, units: Iterable[str]) -> str:
        """Return the spoken names of these units, with commas between."""
        return ", ".join(map(self.board.name_of, units))

    # Finding the record that is meant

    def record(self, number: int) -> Record:
        """Return the record with this number, open or closed, or refuse if there is none."""
        record = self.replica.live(number) if number else None
        if record is not None:
            return record
        latest = self.board.state.last_incident
        hint = f"The latest is #{latest}." if latest else "No call has been entered yet."
        raise Refused(f"There is no incident #{number}. {hint}")

    def maybe_incident(self, command: Command) -> Record | None:
        """Return the incident that the command is for, if the line or the screen says."""
        if self.cause and command.incident is None:  # a checklist acts on its own record
            number = self.selected
        else:
            number = choose_target(self.board, command, Focus(self.selected, self.prompt))
        return None if number is None else self.record(number)

    def incident(self, command: Command, *, closed_too: bool = False) -> Record:
        """Return the incident that the command is for, or else the only one that is open."""
        record = self.maybe_incident(command) or self._only_open_incident()
        return self.checked(record, command, closed_too=closed_too)

    def _only_open_incident(self) -> Record:
        incidents = self.board.state.open_incidents()
        if not incidents:
            raise Refused("No incident is open.")
        if len(incidents) > 1:
            raise Refused("Name the incident, as #N.")
        return incidents[0]

    def checked(self, record: Record, command: Command, *, closed_too: bool = False) -> Record:
        """Return the record, or refuse if it is merged, closed, or later than the time typed."""
        if record.merged_into:
            kept = f"#{record.merged_into}"
            fix = command.line.replace(record.label, kept, 1)
            raise Refused(f"{record.label} was merged into {kept}.", fix)
        if record.closed is not None and not closed_too:
            raise Refused(f"{record.label} is closed.", f"reopen {record.label}")
        before_the_call = self.at < record.received - _TYPED_TIME_TOLERANCE_S
        if before_the_call and command.at is not None and not command.anyway:
            raise Refused(
                f"{record.label} was received at {self.board.clock(record.received)}, after that. "
                "Add `anyway` if the time is right.",
                f"{command.line} anyway",
            )
        if record.is_incident and self.focus is None:
            self.focus = record.id
        return record
