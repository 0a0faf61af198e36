"""What the markers remember of a run's log."""

from console.exercise.exercise_desk import is_by_trainee
from console.model import events as ev
from console.model.events import Entry
from console.text import squeeze


class Journal:
    """Knows which entries still stand, and what was typed for each."""

    def __init__(self) -> None:
        self.calls_entered: list[Entry] = []  # by the trainee
        self.unclaimed: list[Entry] = []  # of the trainee's, those that no duty accounts for
        self._line_of_batch: dict[int, str] = {}
        self._undone_batches: set[int] = set()
        self._struck_notes: set[int] = set()

    def add(self, entry: Entry) -> None:
        """Take in a new entry of the log."""
        if entry.command:
            self._line_of_batch[entry.batch] = entry.command
        match entry.event:
            case ev.Undone(batch=batch):
                self._undone_batches.add(batch)
            case ev.NoteStruck(note=note):
                self._struck_notes.add(note)
            case ev.CallReceived() if is_by_trainee(entry):
                self.calls_entered.append(entry)

    def stands(self, entry: Entry) -> bool:
        """Return whether an entry has been neither undone nor struck out."""
        is_undone = entry.batch in self._undone_batches and entry.event.undoable
        return not is_undone and entry.seq not in self._struck_notes

    def line_of(self, entry: Entry) -> str:
        """Return the command line that made an entry."""
        return self._line_of_batch.get(entry.batch, "")

    def typed_part(self, words: str, entry: Entry) -> str:
        """Return an entry's words if they were typed, less a name that the desk put first."""
        _, _, message = words.partition(": ")
        return next((each for each in (words, message) if self.was_typed(each, entry)), "")

    def was_typed(self, words: str, entry: Entry) -> bool:
        """Return whether an entry's words are the dispatcher's, and not a procedure's."""
        line = self.line_of(entry)
        if words.isdecimal():  # the `50` of a station is not the `50` of `R50`
            return words in line.replace("=", " ").split()
        return squeeze(words) in squeeze(line)
