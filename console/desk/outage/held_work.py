"""A console's held commands, and how far each has got: onto the board, and into the log."""

from contextlib import suppress

from console.commands import CommandContext
from console.desk.log_writer import LogWriter
from console.desk.outage.finding import Finder
from console.desk.outage.reentry import Reentry
from console.desk.outage.references import Placements, report_token
from console.desk.outage.reporting import note_repeat, report_conflict
from console.log.held_command import HeldCommand
from console.model import events as ev
from console.model.events import Entry
from console.model.provisional import as_printed, is_provisional


class HeldWork:
    """Enters the commands in order, by one mechanism, whether in memory or in a transaction."""

    def __init__(self, writer: LogWriter, commands: list[HeldCommand]) -> None:
        """`commands` is the held file's own list, which grows during the outage."""
        self.commands = commands
        self.renumbered: dict[int, int] = {}  # each stored call, by its provisional number
        self._writer = writer
        self._labels: dict[str, int] = {}  # each call's provisional number, by its token
        self.forget_placements()

    def forget_placements(self) -> None:
        """Look for the commands afresh, from the oldest board that any was decided on."""
        bases = [command.base for command in self.commands]
        self.placements = Placements({}, min(bases, default=self._writer.replica.stored_seq))

    @property
    def count(self) -> int:
        """How many of the commands the store is not known to have."""
        return len(self._waiting())

    @property
    def is_all_stored(self) -> bool:
        """Whether the store has dealt with every command."""
        return not self._waiting()

    def origins(self) -> tuple[str, ...]:
        """Return the runs of consoles that the commands came from."""
        return tuple(dict.fromkeys(command.origin for command in self.commands))

    def conflict_count(self) -> int:
        """Return how many of the commands have been put to the dispatcher."""
        return sum(report_token(command) in self.placements.by_token for command in self.commands)

    def latest_time(self) -> float:
        """Return the time of the last entry on the board, so that nothing is settled before it."""
        records = self._writer.replica.state.records.values()
        latest = max((record.entries[-1].entered for record in records), default=0)
        return min(latest, self._writer.now())

    def note_held(self, command: HeldCommand, entries: list[Entry]) -> None:
        """Take in a command that has just been accepted, with the entries that it made."""
        if len(self.commands) == 1:
            self.forget_placements()
        self._note_label(command, entries)

    def show_in_memory(self) -> None:
        """Put on the board the commands that the store does not have."""
        placements = self.placements.copy()
        for command in self._waiting():
            self._enter(command, placements)
            self._note_label(command, placements.by_token[command.token])
        self._writer.schedule.take_changes()

    def enter(self, most: int) -> Placements:
        """Enter the next commands. Once they are committed, give the result to `note_stored`."""
        placements = self.placements.copy()
        for command in self._waiting()[:most]:
            self._enter(command, placements)
        placements.read_through = self._writer.replica.state.seq
        return placements

    def note_stored(self, placements: Placements) -> None:
        """Take in where commands now are in the log, and what their calls' labels have become."""
        self.placements = placements
        for command in self.commands:
            for entry in placements.by_token.get(command.token, []):
                if isinstance(entry.event, ev.CallReceived):
                    self.renumbered[self._label_of(command)] = entry.record
        self._writer.replica.state.became.update(self.renumbered)

    def _waiting(self) -> list[HeldCommand]:
        return [command for command in self.commands if not self.placements.has(command)]

    def _note_label(self, command: HeldCommand, entries: list[Entry]) -> None:
        for entry in entries:
            if isinstance(entry.event, ev.CallReceived):
                self._labels[command.token] = entry.record

    def _label_of(self, command: HeldCommand) -> int:
        """Return the label that the dispatcher last saw on the call that a command opened."""
        with suppress(KeyError):
            return self._labels[command.token]
        rows = (held.row for held in command.entries)
        return as_printed(next(row.record for row in rows if row.type == ev.CallReceived.type))

    def _enter(self, command: HeldCommand, placements: Placements) -> None:
        """Raise what fell due before the command, enter it, and report what did not fit."""
        writer = self._writer
        now = min(max(command.typed, self.latest_time()), writer.now())
        writer.advance(now)
        origins = {command.origin, *command.origins_seen}
        seen = placements.batches_of(other for other in self.commands if other.origin in origins)
        finder = Finder(command, writer.replica, placements, seen)
        context = writer.context(now)
        context.verb = command.verb
        first = len(writer.replica.unsaved)
        reentry = Reentry(command, context, finder, placements)
        reentry.enter(writer.take_back)
        self._settle(context, placements, first)
        if context.focus and not is_provisional(context.focus):
            self._note_former_label(command, placements, now)
        if reentry.findings.reasons:
            report = writer.context(now, context.line)
            report.token = report_token(command)
            first = len(writer.replica.unsaved)
            report_conflict(report, command, reentry.findings, finder)
            self._settle(report, placements, first)
        elif not context.batch:
            repeat = writer.context(now, context.line)
            repeat.token = command.token
            note_repeat(repeat, command, finder)
            self._settle(repeat, placements, first)

    def _settle(self, context: CommandContext, placements: Placements, first: int) -> None:
        """Bring the prompts into line, and note the entries that the context has made."""
        if context.batch:
            self._writer.settle(context)
        made = self._writer.replica.unsaved[first:]
        placements.by_token[context.token] = [each for each in made if each.batch == context.batch]

    def _note_former_label(self, command: HeldCommand, placements: Placements, now: float) -> None:
        """Say in a call's own log what it was called, for whoever wrote that on paper."""
        for entry in placements.by_token[command.token]:
            if isinstance(entry.event, ev.CallReceived):
                label = self._label_of(command)
                text = f"Entered at {entry.position} as #{label}, while the store was lost."
                self._writer.context(now).emit(entry.record, ev.Noted(text, routine=True))
