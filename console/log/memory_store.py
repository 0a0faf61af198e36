"""A store that lives in memory."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from console.log.store import READ_LIMIT, LogSnapshot, Presence, Row, search_words
from console.log.unit_fix import UnitFix
from console.log.upkeep import CenterFiles, CenterVersion, Restoration
from console.model.events import CallReceived


class MemoryStore:
    """The log for timed scripts, replays and exercises. `Store` documents its methods."""

    def __init__(self, rows: Sequence[Row] = ()) -> None:
        self._rows: list[Row] = []
        self._by_record: dict[int, list[Row]] = defaultdict(list)
        self._snapshot: LogSnapshot | None = None
        self._positions: dict[str, Presence] = {}
        self._fixes: dict[str, UnitFix] = {}
        self._center_files: dict[CenterVersion, CenterFiles] = {}
        self._map_pieces: dict[str, bytes] = {}
        self.append(rows)

    @property
    def rows(self) -> list[Row]:
        """The whole log, in order."""
        return self._rows

    @contextmanager
    def writing(self) -> Iterator[None]:
        count = len(self.rows)
        snapshot = self._snapshot
        center_files = self._center_files
        try:
            yield
        except BaseException:
            while len(self.rows) > count:
                row = self.rows.pop()
                self._by_record[row.record].pop()
            self._snapshot = snapshot
            self._center_files = center_files
            raise

    def append(self, rows: Sequence[Row]) -> None:
        self._rows.extend(rows)
        for row in rows:
            self._by_record[row.record].append(row)

    def read(self, after: int, limit: int = READ_LIMIT) -> list[Row]:
        if not self.rows:
            return []
        start = max(0, after + 1 - self.rows[0].seq)
        return self.rows[start : start + limit]

    def prove_writable(self) -> None:
        with self.writing():
            pass

    def changed(self) -> bool:
        return True

    def snapshot(self) -> LogSnapshot | None:
        return self._snapshot

    def save_snapshot(self, snapshot: LogSnapshot) -> None:
        self._snapshot = snapshot

    def record_rows(self, record: int) -> list[Row]:
        return list(self._by_record.get(record, ()))

    def unit_rows(self, unit: str, limit: int) -> list[Row]:
        return [row for row in reversed(self.rows) if row.unit == unit][:limit]

    def search(self, text: str, limit: int) -> list[int]:
        wanted = search_words(text)
        found = {
            row.record
            for row in self.rows
            if wanted and row.record > 0 and _has_every_start(search_words(row.words), wanted)
        }
        return sorted(found, reverse=True)[:limit]

    def incidents_between(self, start: float, end: float) -> list[int]:
        calls = (row for row in self.rows if row.type == CallReceived.type)
        return [row.record for row in calls if start <= row.at < end]

    def beat(self, presence: Presence) -> None:
        self._positions[presence.position] = presence

    def positions(self) -> list[Presence]:
        return list(self._positions.values())

    def save_unit_fixes(self, fixes: Sequence[UnitFix], now: float) -> None:
        for fix in fixes:
            kept = self._fixes.get(fix.unit)
            if kept is None or not fix.at < kept.at <= now:
                self._fixes[fix.unit] = fix

    def unit_fixes(self) -> list[UnitFix]:
        return list(self._fixes.values())

    def center_versions(self) -> list[CenterVersion]:
        return list(self._center_files)

    def center_files(self, version: CenterVersion) -> CenterFiles:
        return self._center_files[version]

    def add_center_version(self, version: CenterVersion, files: CenterFiles) -> None:
        self._center_files = self._center_files | {version: files}

    def has_map_piece(self, key: str) -> bool:
        return key in self._map_pieces

    def map_piece(self, key: str) -> bytes | None:
        return self._map_pieces.get(key)

    def add_map_piece(self, key: str, content: bytes) -> None:
        self._map_pieces[key] = content

    def restoration(self) -> Restoration | None:
        return None

    def close(self) -> None:
        """There is nothing to let go of."""


def _has_every_start(words: list[str], wanted: list[str]) -> bool:
    return all(any(word.startswith(start) for word in words) for start in wanted)
