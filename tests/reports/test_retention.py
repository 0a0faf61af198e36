"""Retention: what goes, what stays, and that `verify` still tells a removal from tampering."""

import json
import re
from concurrent.futures import Future
from datetime import datetime
from pathlib import Path

import pytest

from console.desk.timed_script import VirtualClock
from console.log.codec import to_row
from console.log.memory_store import MemoryStore
from console.log.snapshots import take_snapshot
from console.model import events as ev
from console.model.fold import build
from console.model.marks import TextOrdered, TextPageKind
from console.model.record import Record
from console.model.roster import IncidentType, Place
from console.model.shift_events import ShiftNoted
from console.model.statuses import UnitStatus
from console.reports.archive import Archive
from console.reports.detail_removal import with_details_removed
from console.reports.release import release_copy
from console.reports.standing_removal import without_words
from screens.cli import record_services
from screens.cli.record_services import retention_of, upkeep_service
from storage import open_store
from storage.daily import daily_backup
from storage.removal_seals import removal_seal
from storage.verify import BrokenChain, verify
from tests.program import attempt, refusal
from tests.reports.commands import toneout
from tests.storage.entries import outsider, tamper
from tests.support import Shift, center_for, write_center

SECRETS = re.compile(rb"ysolde|quillon|ferro|555.?01(42|77)|insulin|keybox|zanzibar", re.I)


class Records(Shift):
    """A center whose calls of January 2020 are past its retention."""

    def __init__(self, folder, target, settings="days = 365"):
        self.folder = write_center(folder, settings=f"[retention]\n{settings}")
        self.target = target
        self.store = open_store(target)
        center = center_for(settings=f"[retention]\n{settings}")
        clock = VirtualClock(datetime(2020, 1, 10, tzinfo=center.zone).timestamp())
        super().__init__(center, self.store, clock)
        self.do(
            '10:00 new EMS 4 King St box=50 caller="Ysolde Quillon" phone=717-555-0142',
            'new EMS 4 King St caller="Zed Ferro" phone=555-0177',
            *("note #2 takes insulin", "merge #2 #1", "10:03 disp #1 A56-1", "10:04 resp A56-1"),
            *("note #1 Zanzibar", "undo", "tell A56-1 the keybox is by the door"),
            *(
                "onscene A56-1",
                "undo",
                "10:06 onscene A56-1",
                "10:30 avail A56-1",
                "reopen #1",
                "close #1 refused per Quillon",
            ),
        )
        with self.store.writing():
            self.store.save_snapshot(take_snapshot(self.desk.state))
        self.do("new ALARM 3 Ash St", "disp #3 E50-1", "resp E50-1", "onscene E50-1", "avail E50-1")
        self.do("new EMS 9 Elm St caller=Openshaw")
        with self.store.writing():  # enough for the first entries to reach the search index
            [last] = self.store.read(self.store.head().seq - 1)
            sign_in = to_row(ev.Entry(0, 0, 0, "", ev.SignedIn(), last.at, last.at, "AB", "desk 1"))
            self.store.append([sign_in._replace(seq=n, batch=n) for n in range(last.seq + 1, 130)])

    def toneout(self, *words):
        return toneout(*words, "--center", self.folder, "--db", self.target)

    def everything_stored(self):
        if isinstance(self.target, Path):
            # Opening the file here would drop this process's locks on it.
            self.store.close()
            return b"".join(file.read_bytes() for file in self.target.parent.glob("toneout.db*"))
        tables = self.store.database.run(
            "SELECT tablename FROM pg_tables WHERE schemaname = 'public'"
        )
        return repr(
            [self.store.database.run(f"SELECT * FROM {name}") for (name,) in tables]
        ).encode()


@pytest.fixture
def records(tmp_path, target):
    records = Records(tmp_path / "center", target)
    yield records
    records.store.close()


def test_details_go_from_everywhere_and_the_times_and_the_chain_stay(records):
    head = str(verify(records.store))
    records.toneout("tables")
    figures = records.toneout("report", "period", "--month", "2020-01").splitlines()[2:]
    assert records.store.search("Ysolde", 5) == [1]
    assert "due to be removed from 2 calls" in records.toneout("retention")
    assert "Quillon" in records.toneout("report", "incident", 1)

    assert "Removed callers' details and comments from 2" in records.toneout("retention", "--apply")
    assert "from 0 calls" in records.toneout("retention", "--apply")
    assert "had details removed" in records.toneout("verify", "--head", head)
    assert records.toneout("report", "period", "--month", "2020-01").splitlines()[2:] == figures
    report = records.toneout("report", "incident", 1)
    assert "closed, refused [removed]" in report
    assert "4 King St" in report
    assert "Undone: [removed]" in report
    assert "Undone: onscene A56-1" in report  # a line with nothing private stays
    assert records.store.search("Ysolde", 5) == []
    assert records.store.search("King", 5) == [2, 1]
    assert records.store.snapshot()
    records.do("reopen #1", "note #1 the desk works on")
    with outsider(records.target) as connection, pytest.raises(Exception, match="append-only"):
        connection.execute("UPDATE entries SET command = ''")
    stored = records.everything_stored()
    assert b"Openshaw" in stored  # that call is still open
    assert not SECRETS.findall(stored)


def test_a_comment_is_not_left_or_released_in_a_page_or_an_answer():
    comment = "she keeps insulin in the door of the fridge"
    events = [
        ev.CallReceived(
            "2020-000001", IncidentType("EMS", "Medical"), Place("4 King St"), None, ""
        ),
        ev.Noted(comment),
        TextOrdered.saying(TextPageKind.MESSAGE, title="MESSAGE", text="keybox 1234"),
        ev.StepAnswered(1, (), "step", f"Read this out: {comment}", "done"),
    ]
    record = build(1, [ev.Entry(n, n, 1, "", event, 1, 1) for n, event in enumerate(events, 1)])
    archive = Archive(MemoryStore(), "", center_for().zone)
    for entries in (with_details_removed(archive, record), release_copy(archive, record).entries):
        assert not SECRETS.findall(repr(entries).encode())


def test_no_typed_words_outlive_retention_wherever_they_were_typed(tmp_path):
    records = Records(tmp_path / "center", tmp_path / "toneout.db")
    records.do("new STRUCT 7 Oak St", "disp #5 E50-1 E53-1 A56-1", "resp E50-1 A56-1")
    lines = (
        *("release E53-1 ~", "remind #5 5 ~", "notify #5 police ~", "reached #5 police ~"),
        *("notify #5 ~", "unsafe #5 ~", "secure #5 ~", "need #5 truck", "noneed #5 truck ~"),
        *("downgrade #5 ~", "onscene E50-1 ~", "at E50-1 ~", "mark #5 helicopter ~", "dest #5 ~"),
        *("sector #5 rear E50-1 ~", "evac #5 ~", "reenter #5 ~", "mayday E50-1 ~"),
        *("answer emergency #5 outcome=over result=~", "tell all ~", "undo", "tell E53-1 ~"),
        *("log ~", "notice 60 ~", "caution #5 ~ for=2d", "oos TK53 ~", "inservice TK53"),
        *("onscene A56-1", "trans A56-1 ~ clinic", "mayday A56-1", "resolve A56-1 ~"),
        *("athosp A56-1", "avail A56-1 reason=~", "allavail #5", "close #5 false alarm, ~"),
        *("new EMS 8 Oak St", "cancel #6 ~"),
    )
    records.do(*(line.replace("~", "zanzibar") for line in lines))
    figures = records.toneout("report", "period").splitlines()[2:]
    records.toneout("retention", "--apply")
    assert "from 0 calls" in records.toneout("retention", "--apply")
    assert "is sound" in records.toneout("verify")
    assert records.toneout("report", "period").splitlines()[2:] == figures
    report = records.toneout("report", "incident", 5)
    assert "closed, false alarm, [removed]" in report
    assert "Call Police" in report
    assert [row for row in records.store.read(0) if "zanzibar" in repr(row).lower()] == []
    assert not SECRETS.findall(records.everything_stored())


def test_words_outside_calls_go_once_they_have_been_out_of_force_long_enough(records):
    records.do("caution #4 quillon bites", "caution #4 ferro bites", "log zanzibar phoned")
    store = records.store

    def stored_after_retention(days_later):
        records.clock.now += days_later * 86_400
        policy = retention_of(store, records.desk.center, records.clock.now)
        list(policy.apply(asked_for=True))
        records.do("log next shift")  # so the desk catches up
        verify(store)
        standing = [row for row in store.read(0) if row.record == 0]
        return repr([standing, records.desk.state.standing])  # the next snapshot is made of that

    stored = stored_after_retention(366)
    assert ["zanzibar" in stored, "quillon" in stored, "ferro" in stored] == [False, True, True]
    records.do("uncaution 1 anyway")
    assert "quillon" in stored_after_retention(364)
    stored = stored_after_retention(2)
    assert ["quillon" in stored, "ferro" in stored] == [False, True]
    assert any("ferro bites" in hazard for hazard in records.desk.record(4).place.hazards)


def test_a_listed_hospital_stays_and_two_that_were_typed_stay_two():
    names = ["MGH", "Dr Ash", "her sister's", "dr ash", "LZ"]
    events = [ev.StatusChanged(UnitStatus.TRANSPORTING, name) for name in names]
    record = Record(
        id=1, entries=[ev.Entry(n, n, 1, "A1", each, 1, 1) for n, each in enumerate(events)]
    )
    archive = Archive(MemoryStore(), "", center_for().zone, own_words=frozenset({"MGH"}))
    left = with_details_removed(archive, record)
    hospitals = [entry.event.detail for entry in left]
    assert hospitals == ["MGH", "[removed]", "[removed] 2", "[removed]", "LZ"]
    assert with_details_removed(archive, Record(id=1, entries=left)) == left


def test_the_shift_log_keeps_changes_of_access():
    note = ShiftNoted("Token 3 was revoked.")
    for about in ({"command": note.text}, {"position": "user"}):
        entry = ev.Entry(1, 1, 0, "", note, 1, 1, **about)
        assert without_words(entry, is_in_force=False) == entry


def test_a_log_is_gone_through_again_when_more_is_to_be_removed(records, monkeypatch):
    records.do("log zanzibar phoned", "close #4 false call")
    with monkeypatch.context() as earlier_release:
        earlier_release.setattr("storage.removal.REMOVAL_RULES", 1)
        earlier_release.setattr("console.reports.retention.TYPES_WITH_WORDS", ())
        records.toneout("retention", "--apply")
    said = records.toneout("retention", "--apply")
    assert "from 0 calls" in said
    assert "from 1 old note outside any call" in said
    assert "is sound" in records.toneout("verify")


def test_a_checklist_keeps_its_choices_and_loses_its_typed_answers():
    answers = ["yes", "", "continue", "84", "Mrs Ash"]
    events = [ev.StepAnswered(1, (), "step", "Is Mrs Ash out?", answer) for answer in answers]
    record = build(1, [ev.Entry(n, n, 1, "", event, 1, 1) for n, event in enumerate(events, 1)])
    archive = Archive(MemoryStore(), "", center_for().zone, own_words=frozenset({"continue"}))
    left = [entry.event for entry in with_details_removed(archive, record)]
    assert [event.value for event in left] == ["yes", "", "continue", "[removed]", "[removed]"]
    assert {event.question for event in left} == {"Is [removed] out?"}


def test_compacting_waits_for_the_consoles_to_close(tmp_path):
    records = Records(tmp_path / "center", tmp_path / "toneout.db")
    words = (
        "retention",
        "--apply",
        "--compact",
        "--center",
        records.folder,
        "--db",
        records.target,
    )
    assert "Close every console" in refusal(*words)
    records.store.close()
    toneout(*words)
    assert "is sound" in records.toneout("verify")


@pytest.mark.parametrize(
    "change",
    [
        "SET at = at + 60 WHERE type = 'call-received' AND record = 1",
        "SET data = '{\"text\":\"other words\"}' WHERE type = 'noted'",
        "SET at = at - 30 WHERE type = 'status-changed'",
        "SET data = replace(data, '365', '366') WHERE type = 'details-removed'",
    ],
)
def test_tampering_is_still_caught(records, change):
    records.toneout("retention", "--apply")
    tamper(records.target, f"UPDATE entries {change}")
    with pytest.raises(BrokenChain, match="altered"):
        verify(records.store)


def test_retention_never_vouches_for_an_entry_that_was_tampered_with(records):
    tamper(records.target, "UPDATE entries SET at = at + 9 WHERE type = 'noted'")
    words = ("retention", "--apply", "--center", records.folder, "--db", records.target)
    assert "toneout verify" in refusal(*words)
    with pytest.raises(BrokenChain):
        verify(records.store)


@pytest.mark.parametrize(("text", "days_later"), [("other words", 400), ("[removed]", 3)])
def test_a_false_removal_cannot_reword_a_comment_or_hide_a_recent_one(records, text, days_later):
    store = records.store
    note = next(row for row in store.read(0) if row.type == "noted")
    forged = note._replace(data=json.dumps({"text": text}), command="")
    seal = removal_seal(store.hash_of(note.seq - 1), forged, store.hash_of(note.seq))
    seq, at = store.head().seq + 1, note.at + days_later * 86_400
    removal = ev.DetailsRemoved((note.record,), 365, note.seq, (), {note.seq: seal})
    with store.writing():
        store.append([to_row(ev.Entry(seq, seq, 0, "", removal, at=at, entered=at))])
    tamper(
        records.target, f"UPDATE entries SET data='{forged.data}', command='' WHERE seq={note.seq}"
    )
    with pytest.raises(BrokenChain):
        verify(store)


def test_later_backups_and_moves_hold_no_details_and_still_verify(records, tmp_path):
    folder = tmp_path / "backups"
    daily_backup(records.target, folder, 1.7e9)
    records.toneout("retention", "--apply")
    backup = daily_backup(records.target, folder, 1.8e9)  # from a server, it builds on the first
    assert not SECRETS.findall(backup.read_bytes())
    toneout("move-db", tmp_path / "moved.db", "--db", backup)
    assert str(verify(records.store)) in toneout("verify", "--db", tmp_path / "moved.db")


def test_a_call_on_hold_stays_whole_until_it_is_released(tmp_path):
    settings = 'days = 365\nkeep = ["2020-000001"]'
    records = Records(tmp_path / "center", tmp_path / "toneout.db", settings)
    records.do("close #4 false call")
    with records.store:
        assert "from 1 call " in records.toneout("retention", "--apply")
        assert "Ferro" in records.toneout("report", "incident", 2)
        write_center(records.folder, settings="[retention]\ndays = 365")
        assert "from 2 calls" in records.toneout("retention", "--apply")


@pytest.mark.parametrize("setting", ["days = 7", 'days = "365"', 'days = 90\nkeep = ["12"]'])
def test_check_refuses_a_setting_that_would_remove_the_wrong_things(tmp_path, setting):
    folder = write_center(tmp_path, settings=f"[retention]\n{setting}")
    ran = attempt("check", "--center", folder)
    assert ran.status == 1
    assert "retention." in ran.out + ran.error


@pytest.mark.parametrize(("days_later", "is_removed"), [(364, False), (366, True), (4000, False)])
async def test_a_console_removes_what_falls_due_but_no_backlog(tmp_path, days_later, is_removed):
    records = Records(tmp_path / "center", tmp_path / "toneout.db")
    with records.store as store:
        upkeep = upkeep_service(records.desk, str(records.target))
        records.clock.now += days_later * 86_400
        await upkeep.run()
        assert (store.search("Ysolde", 5) == []) == is_removed
        assert store.database.run("SELECT count(*) FROM incidents") == [(3,)]
        assert any("toneout retention" in line for line in upkeep.banners()) == (days_later > 400)


async def test_a_console_takes_turns_at_the_tables_until_they_are_up_to_date(tmp_path, monkeypatch):
    turns = []

    def run_here(job):
        turns.append(Future())
        turns[-1].set_result(job())
        monkeypatch.setattr(record_services, "_TURN_APART_S", 10)
        return turns[-1]

    monkeypatch.setattr("console.service.apart.run_apart", run_here)
    monkeypatch.setattr("console.service.record_upkeep.REST_FOR_EACH_SECOND_OF_WORK", 0)
    monkeypatch.setattr(record_services, "_TURN_APART_S", 0)
    records = Records(tmp_path / "center", tmp_path / "toneout.db")
    with records.store as store:
        upkeep = upkeep_service(records.desk, str(records.target))
        await upkeep.run()
        assert [turn.result().name for turn in turns] == ["MORE_TO_DO", "FINISHED"]
        assert store.database.run("SELECT count(*) FROM incidents") == [(3,)]
        assert upkeep.banners() == []
