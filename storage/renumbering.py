"""Where incident numbers go on after a restore, so that none is given a second time.

Nobody may know how many calls followed a backup. So the numbers skip more calls than the center
can have taken: a full day's allowance, and as much again for each day since the backup's last
entry. The skip grows with time faster than calls come, so a later restore passes an earlier one.
"""

import json
import math
import secrets
from collections import Counter
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from console.errors import StoreError
from console.log.upkeep import Restoration
from storage import files, queries
from storage.store import SqlStore, read_restoration

LEAST_CALLS_A_DAY = 1000
_MARGIN_OVER_BUSIEST_DAY = 2
_DAY_SECONDS = 86_400
_DAYS_LOOKED_BACK = 366
_MARK_BYTES = 4
_EARLIEST_ZONE = timedelta(hours=14)  # ahead of UTC: the new year begins there first


class _LastCall(NamedTuple):
    incident: int = 0
    year: int = 0
    count_in_year: int = 0


def first_unused_number(store: SqlStore) -> int:
    """Return the short number that this log would give next."""
    restoration = store.restoration()
    floor = restoration.next_incident if restoration else 0
    return max(_last_call(store).incident + 1, floor)


def plan_restoration(
    backup: SqlStore, file: Path, now: datetime, *, lowest: int, calls_since: int | None
) -> Restoration:
    """Return the numbering for a log that is restored from a backup's file.

    `lowest` is the first unused number of the log that is replaced, as far as it can be read.
    `calls_since`, if someone knows it, takes the place of the allowance.
    """
    if calls_since is None:
        next_incident = _beyond_allowance(backup, file, now.timestamp())
    else:
        next_incident = first_unused_number(backup) + calls_since
    next_incident = max(next_incident, lowest)
    last_call = _last_call(backup)
    latest_year = (now.astimezone(UTC) + _EARLIEST_ZONE).year
    backup_year = datetime.fromtimestamp(_last_written(backup, file), UTC).year
    years = [latest_year, now.year, backup_year, last_call.year or backup_year]
    step = next_incident - last_call.incident
    next_by_year = {str(year): step for year in range(min(years), max(years) + 1)}
    if last_call.year:
        next_by_year[str(last_call.year)] += last_call.count_in_year
    return Restoration(
        mark=secrets.token_hex(_MARK_BYTES),
        at=now.timestamp(),
        next_incident=next_incident,
        next_by_year=next_by_year,
    )


def leave_note(file: Path, restoration: Restoration) -> None:
    """Note beside a backup that it was restored, for whoever restores it again, if it can be."""
    note = files.beside(file.expanduser(), files.RESTORED_NOTE_ENDING)
    with suppress(OSError):
        note.write_text(json.dumps(restoration._asdict()), encoding="utf-8")


def _read_note(file: Path) -> Restoration | None:
    note = files.beside(file.expanduser(), files.RESTORED_NOTE_ENDING)
    try:
        return read_restoration(note.read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return None


def _beyond_allowance(backup: SqlStore, file: Path, now: float) -> int:
    last_written = _last_written(backup, file)
    busiest_day = _calls_on_busiest_day(backup, until=last_written)
    calls_a_day = max(LEAST_CALLS_A_DAY, _MARGIN_OVER_BUSIEST_DAY * busiest_day)

    def allowance_since(moment: float) -> int:
        days = 1 + max(now - moment, 0) / _DAY_SECONDS
        return math.floor(calls_a_day * days)

    next_incident = first_unused_number(backup) + allowance_since(last_written)
    if earlier := _read_note(file):
        return max(next_incident, earlier.next_incident + allowance_since(earlier.at))
    return next_incident


def _last_written(backup: SqlStore, file: Path) -> float:
    """Return a time that is no later than the making of the backup."""
    modified = file.expanduser().stat().st_mtime
    with suppress(StoreError, TypeError):  # a backup that is restored although it is damaged
        for row in backup.read(after=max(backup.head().seq - 1, 0), limit=1):
            return min(row.entered, modified)
    return modified


def _calls_on_busiest_day(store: SqlStore, until: float) -> int:
    since = until - _DAYS_LOOKED_BACK * _DAY_SECONDS
    times = store.database.run(queries.CALL_TIMES, (since, until + _DAY_SECONDS))
    calls_by_day = Counter(at // _DAY_SECONDS for (at,) in times)
    return max(calls_by_day.values(), default=0)


def _last_call(store: SqlStore) -> _LastCall:
    for incident, data in store.database.run(queries.LAST_CALL):
        try:
            year, _, count = json.loads(data)["number"].partition("-")
            return _LastCall(incident, int(year), int(count))
        except (ValueError, LookupError, TypeError, AttributeError):
            # The entry is damaged. No year's count is above the short number.
            return _LastCall(incident, datetime.now(UTC).year, incident)
    return _LastCall()
