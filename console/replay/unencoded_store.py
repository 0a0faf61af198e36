"""A store in memory that spends no time on encoding entries which nobody reads."""

from collections import defaultdict
from collections.abc import Sequence

from console.log.codec import to_row
from console.log.memory_store import MemoryStore
from console.log.store import Row
from console.model.events import Entry


class UnencodedStore(MemoryStore):
    """Takes entries as they are, with `keep`, and makes rows of them when rows are asked for."""

    def __init__(self) -> None:
        super().__init__()
        self.entries: list[Entry] = []
        self._entries_by_record: dict[int, list[Entry]] = defaultdict(list)

    def keep(self, entries: Sequence[Entry]) -> None:
        """Add entries to the log for good."""
        self.entries += entries
        for entry in entries:
            self._entries_by_record[entry.record].append(entry)

    @property
    def rows(self) -> list[Row]:
        """The whole log, of which each entry is encoded once."""
        rows = super().rows
        rows += map(to_row, self.entries[len(rows) :])
        return rows

    def record_rows(self, record: int) -> list[Row]:
        return [to_row(entry) for entry in self._entries_by_record.get(record, ())]
