"""One command being decided: what it can see, and the entries that it makes."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field

from console.center import Center
from console.errors import Refused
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
from console.procedures.wording import Subject, fill

Handler = Callable[["CommandContext", Command], None]
HANDLERS: dict[str, Handler] = {}


def handles(*verbs: str) -> Callable[[Handler], Handler]:
    def register(handler: Handler) -> Handler:
        HANDLERS.update(dict.fromkeys(verbs, handler))
        return handler

    return register


@dataclass(slots=True)
class CommandContext:
    """Entries are folded in as they are made, so each step sees the last. The replica takes them
    all back if the command is refused or cannot be stored."""

    replica: Replica
    board: Board
    center: Center
    lexicon: Lexicon
    now: float
    at: float  # when it really happened
    actor: Actor = THE_DESK
    line: str = ""
    token: str = ""
    verb: str = ""
    selected: int | None = None  # the record meant when none is named
    cause: Moment | None = None  # while a prompt's own commands run: what raised the prompt
    batch: int = 0
    touched: dict[int, None] = field(default_factory=dict)
    said: list[str] = field(default_factory=list)
    read_aloud: str = ""  # words for the dispatcher to say
    suggestion: str = ""  # a line that the dispatcher may want next
    focus: int | None = None  # the incident that the command was about

    def emit(
        self, record: Record | int, event: Event, unit: str = "", at: float | None = None
    ) -> Entry:
        seq, first = self.board.state.seq + 1, not self.batch
        self.batch = self.batch or seq
        record_id = record if isinstance(record, int) else record.id
        entry = Entry(
            *(seq, self.batch, record_id, unit, event, self.at if at is None else at, self.now),
            *(
                self.actor.operator,
                self.actor.position,
                self.line if first else "",
                self.token if first else "",
            ),
        )
        self.replica.add(entry)
        self.touched[record_id] = None
        if record_id > 0 and self.focus is None:
            self.focus = record_id
        return entry

    def mark(
        self, record: Record, name: str, detail: str = "", unit: str = "", on: bool = True
    ) -> None:
        self.emit(record, ev.Marked(name, detail, on), unit)

    def bring_to_the_present(self, record: Record) -> None:
        """Before a closed record opens again. If the clock has since been set back, its times
        are in the future, and an emergency's prompt would wait for them."""
        if record.closed is not None and record.latest > self.now:
            self.emit(record, ev.ClockStepped(round(self.now - record.latest, 3)), at=self.now)

    def say(self, sentence: str) -> None:
        self.said.append(sentence)

    def mention_notices(self, words: Collection[str]) -> None:
        """Repeat any notice that names this street or hospital."""
        for _, notice in self.board.state.notices(self.now):
            if words and set(words) <= set(search_words(notice.text)):
                self.say(f"NOTICE: {notice.text}")

    def words(self, template: str, record: Record, units: list[str] | None = None) -> str:
        return fill(template, Subject(self.board, record, self.now, units or []))

    def run(self, line: str, record: Record, cause: Moment) -> None:
        """Carry out one of a prompt's own commands, as part of this one."""
        outer = self.selected, self.cause
        self.selected, self.cause = record.id, cause
        try:
            command = parse(line, self.lexicon, self.now, plain=True)
            if command.verb not in HANDLERS or command.verb in ("answer", "step", "undo"):
                raise Refused(f"A checklist cannot run '{command.verb}'.")
            HANDLERS[command.verb](self, command)
        finally:
            self.selected, self.cause = outer

    def desk_record(self, title: str) -> Record:
        """A new record for something that is not a call."""
        record_id = -(self.board.state.seq + 1)
        self.emit(record_id, ev.RecordOpened(title))
        return self.board.state.records[record_id]

    def record(self, number: int) -> Record:
        record = self.replica.live(number) if number else None
        if record is None:
            last = self.board.state.last_incident
            hint = f" The latest is #{last}." if last else " No call has been entered yet."
            raise Refused(f"There is no incident #{number}.{hint}")
        return record

    def incident(self, command: Command, *, closed_too: bool = False) -> Record:
        """The incident named, or else the selected one, or else the only one that is open."""
        record = self.maybe_incident(command)
        if record is None:
            only = self.board.state.open_incidents()
            if len(only) != 1:
                raise Refused("Name the incident, as #N." if only else "No incident is open.")
            record = only[0]
        return self.checked(record, command, closed_too=closed_too)

    def checked(self, record: Record, command: Command, *, closed_too: bool = False) -> Record:
        """The record, if this command may act on it."""
        if record.merged_into:
            into = f"#{record.merged_into}"
            fix = command.line.replace(record.label, into, 1)
            raise Refused(f"{record.label} was merged into {into}.", fix)
        if record.closed is not None and not closed_too:
            raise Refused(f"{record.label} is closed.", f"reopen {record.label}")
        if self.at < record.received - 1 and command.at is not None and not command.anyway:
            raise Refused(
                f"{record.label} was received at {self.board.clock(record.received)}, after that. "
                "Add `anyway` if the time is right.",
                f"{command.line} anyway",
            )
        if record.is_incident and self.focus is None:
            self.focus = record.id
        return record

    def maybe_incident(self, command: Command) -> Record | None:
        number = self.selected if command.incident is None else command.incident
        return None if number is None else self.record(number)

    def names(self, units: list[str] | tuple[str, ...]) -> str:
        return ", ".join(map(self.board.name_of, units))
