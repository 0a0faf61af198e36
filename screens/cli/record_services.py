"""Joins reports, the tables and retention to the database that they work on.

Its functions import the engine and `storage` for themselves, so that `toneout --help` is quick.
"""

import time
from enum import Enum, auto
from functools import partial
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from zoneinfo import ZoneInfo

    from console.center import Center
    from console.desk.desk import Desk
    from console.log.record_tables import RecordTables
    from console.reports.archive import Archive
    from console.reports.retention import Retention
    from console.service.record_upkeep import Pause, RecordUpkeep
    from storage import SqlStore

_TURN_APART_S = 10  # the longest that a process goes on with the tables, once its console has quit
_LOOK_EVERY_S = 0.05


class _Turn(Enum):
    """How one process's turn at the tables ended."""

    FINISHED = auto()
    MORE_TO_DO = auto()
    STORE_LOST = auto()


def open_log(database: str) -> "tuple[SqlStore, RecordTables]":
    """Open a log and its tables, for a report that was asked for at the console."""
    from storage.opening import open_existing
    from storage.record_tables import SqlRecordTables

    store = open_existing(database)
    store.database.allow_long_work()
    return store, SqlRecordTables(store)


def archive_of(store: "SqlStore", center: "Center | None", zone: "ZoneInfo") -> "Archive":
    """Return a store and its tables, as reports read them."""
    from console.reports.archive import Archive
    from console.reports.center_words import contact_phones, own_words
    from console.reports.neris_settings import NerisSettings
    from storage.record_tables import SqlRecordTables

    return Archive(
        store=store,
        center_name=center.name if center else "",
        zone=zone,
        exercise=store.purpose == "exercise",
        public_phones=contact_phones(center) if center else (),
        own_words=own_words(center) if center else frozenset(),
        region=center.section("neris", NerisSettings) if center else NerisSettings(),
        tables=SqlRecordTables(store),
    )


def update_tables(store: "SqlStore", pause: "Pause") -> None:
    """Take every entry into the tables, a step at a time."""
    from console.reports.table_keeping import advance_tables
    from storage.record_tables import SqlRecordTables

    record_tables = SqlRecordTables(store)
    began = time.monotonic()
    while advance_tables(store, record_tables) and pause(time.monotonic() - began):
        began = time.monotonic()


def upkeep_service(desk: "Desk", database: str) -> "RecordUpkeep":
    """Return the service by which a live desk keeps the tables and applies retention."""
    from console.service.record_upkeep import RecordUpkeep

    return RecordUpkeep(
        desk,
        keep_tables=partial(_keep_tables, database),
        remove_old_details=partial(_remove_old_details, database),
    )


def _keep_tables(database: str, pause: "Pause") -> None:
    """Bring a live desk's tables up to date in other processes, so that no key waits for it."""
    from console.errors import StoreUnavailable
    from console.service.apart import run_apart

    while True:
        turn = run_apart(partial(_take_a_turn_at_the_tables, database))
        while not turn.done():
            if not pause(_LOOK_EVERY_S):
                return
        outcome = turn.result()
        if outcome is _Turn.STORE_LOST:
            raise StoreUnavailable("The database cannot be reached.")
        if outcome is _Turn.FINISHED:
            return


def _take_a_turn_at_the_tables(database: str) -> _Turn:
    """Take entries into the tables for a limited time, resting so that the desks can write."""
    from console.errors import StoreUnavailable
    from console.service.record_upkeep import REST_FOR_EACH_SECOND_OF_WORK
    from storage.opening import open_existing

    ends_at = time.monotonic() + _TURN_APART_S

    def rest(step_s: float) -> bool:
        time.sleep(step_s * REST_FOR_EACH_SECOND_OF_WORK)
        return time.monotonic() < ends_at

    try:
        with open_existing(database) as store:
            update_tables(store, rest)
    except StoreUnavailable:
        return _Turn.STORE_LOST
    return _Turn.FINISHED if time.monotonic() < ends_at else _Turn.MORE_TO_DO


def _remove_old_details(database: str, center: "Center", now: float, pause: "Pause") -> None:
    """Apply a live desk's retention setting, on a connection of this thread's own."""
    from storage.opening import open_existing
    from storage.removal import clear_traces

    with open_existing(database) as store:
        policy = retention_of(store, center, now)
        if policy is None:
            return
        has_removed = False
        began = time.monotonic()
        for step in policy.apply(asked_for=False):
            has_removed = has_removed or bool(step.rows)
            if not pause(time.monotonic() - began):
                return
            began = time.monotonic()
        if has_removed:
            update_tables(store, pause)
            clear_traces(store, pause)


def retention_of(store: "SqlStore", center: "Center", now: float) -> "Retention | None":
    """Return the center's retention as of a time, or None if it keeps everything."""
    from console.reports.retention import Retention, RetentionSettings
    from storage.removal import SqlRemovalLog

    settings = center.section("retention", RetentionSettings)
    if settings.days is None:
        return None
    return Retention(archive_of(store, center, center.zone), SqlRemovalLog(store), settings, now)
