"""A backup brings back the whole center, and no number is given twice."""

import os
import re
import shutil
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from console.service.paging.messages import compose_page
from storage.backup import backup, restore
from tests.links.owed import pages_owed_by
from tests.storage.centers import AB, add_unit, files_in_force, head_of, versions_in

NOON = datetime(2026, 12, 30, 17, tzinfo=UTC)


def new_call(desk):
    assert desk.submit("new ALARM 9 Mill Rd anyway", AB).ok
    return desk.record(desk.state.last_incident)


def page_ids(desk):
    return {compose_page(desk, owed).id for owed in pages_owed_by(desk)}


def test_a_backup_restored_into_an_empty_folder_is_a_working_desk(cli, folder, target, tmp_path):
    at_first = ("--center", folder, "--db", target)
    cli("send", "new ALARM 9 Mill Rd", *at_first)
    add_unit(folder, "E77")
    cli("send", "disp #1 e77", *at_first)
    head = cli("backup", tmp_path / "copy.db", *at_first).split()[-1]
    new = tmp_path / "new"
    said = cli("restore", tmp_path / "copy.db", "--center", new)
    assert all((new / file.name).read_bytes() == file.read_bytes() for file in folder.glob("*.csv"))
    assert head in cli("verify", "--center", new)
    assert "No problems" in cli("check", "--center", new)
    cli("send", "resp e77", "--center", new)

    short, permanent = re.search(r"next incident is (#\d+), numbered ([\d-]+)", said).groups()
    assert short in cli("send", "new ALARM 40 Elm St", "--center", new)
    assert permanent in cli("send", f"show {short}", "--center", new)
    cli("verify", "--center", new, "--head", head)
    assert versions_in(new / "toneout.db") == versions_in(target)


def test_a_restore_to_another_database_names_it_in_the_folder(cli, folder, target, tmp_path):
    cli("send", "new ALARM 9 Mill Rd", "--center", folder)
    cli("backup", tmp_path / "copy.db", "--center", folder)
    cli("restore", tmp_path / "copy.db", "--center", tmp_path / "new", "--db", target)
    assert "#1002" in cli("send", "new ALARM 40 Elm St", "--center", tmp_path / "new")
    assert not list((tmp_path / "new").glob("*.db"))
    cli("verify", "--db", target)


def test_a_restore_in_place_leaves_newer_files_to_be_put_in_force(cli, folder, tmp_path):
    cli("send", "board", "--center", folder)
    cli("backup", tmp_path / "copy.db", "--center", folder)
    add_unit(folder, "E77")
    cli("send", "board", "--center", folder)
    assert "untouched" in cli("restore", tmp_path / "copy.db", "--center", folder)
    cli("send", "oos e77 pump", "--center", folder)
    assert b"E77" in files_in_force(folder / "toneout.db")["units.csv"]


def test_a_first_format_backup_needs_its_files_and_then_works(cli, desk_at, folder, tmp_path):
    old = shutil.copy(Path(__file__).with_name("formats") / "v1-shift.db", tmp_path)
    said = cli("restore", old, "--center", tmp_path / "new")
    assert "holds only the log" in said
    shutil.copytree(folder, tmp_path / "new", dirs_exist_ok=True)
    that_evening = datetime(2026, 6, 10, 21, 26, tzinfo=UTC)
    desk = desk_at(tmp_path / "new", tmp_path / "new" / "toneout.db", clock=that_evening.timestamp)
    assert f"next incident is #{new_call(desk).id}," in said
    cli("verify", "--center", tmp_path / "new")


@pytest.mark.skipif(os.geteuid() != 0, reason="Only root can give files away")
def test_all_that_root_restores_belongs_to_the_folders_owner(cli, folder, tmp_path):
    cli("send", "board", "--center", folder)
    cli("backup", tmp_path / "copy.db", "--center", folder)
    new = tmp_path / "new"
    new.mkdir()
    os.chown(new, 4321, 8765)
    cli("restore", tmp_path / "copy.db", "--center", new)
    assert {file.name for file in new.iterdir() if file.stat().st_uid != 4321} == set()


@pytest.mark.parametrize("note_is_lost", [False, True])
def test_no_number_or_page_id_is_given_twice(desk_at, folder, target, tmp_path, note_is_lost):
    """Machines in turn restore one backup, across a new year, knowing nothing of the last."""
    now = NOON
    desk = desk_at(folder, target, clock=now.timestamp)
    new_call(desk)
    desk.submit("disp #1", AB)
    [owed_id] = page_ids(desk)
    backup(target, tmp_path / "copy.db")
    given = []
    for machine in range(4):
        assert desk.submit("disp #1 " + list(desk.center.roster.units)[-1], AB).ok
        assert owed_id in page_ids(desk)  # a receiver that has had it can drop it
        given += page_ids(desk) - {owed_id}
        for _ in range(5):
            call = new_call(desk)
            given += [call.id, call.number]
        now += timedelta(hours=20) if note_is_lost else timedelta(0)
        if note_is_lost:
            (tmp_path / "copy.db.restored").unlink(missing_ok=True)
        restore(tmp_path / "copy.db", tmp_path / f"{machine}.db", now)
        desk = desk_at(None, tmp_path / f"{machine}.db", clock=now.timestamp)
    assert len(set(given)) == len(given) == 44


def test_the_skip_grows_with_the_backups_age_and_the_centers_busiest_day(
    desk_at, folder, path, tmp_path, monkeypatch
):
    desk = desk_at(folder, path, clock=NOON.timestamp)
    for _ in range(6):
        new_call(desk)

    def next_after(days, **options):
        file = tmp_path / f"copy-{len(list(tmp_path.iterdir()))}.db"
        backup(path, file)
        os.utime(file, (NOON.timestamp(),) * 2)
        now = NOON + timedelta(days=days)
        return restore(file, file.with_suffix(".new"), now, **options).restoration

    assert [next_after(days).next_incident for days in (-5, 0, 1.5)] == [1007, 1007, 2507]
    assert next_after(3).next_by_year == {"2026": 4007, "2027": 4001}
    assert next_after(0, calls_since=0).next_incident == 7
    monkeypatch.setattr("storage.renumbering.LEAST_CALLS_A_DAY", 1)
    assert next_after(1).next_incident == 7 + 2 * 12


def test_a_database_that_can_still_be_read_outranks_a_guess(cli, folder, tmp_path):
    cli("send", "new ALARM 9 Mill Rd", "--center", folder)
    cli("backup", tmp_path / "copy.db", "--center", folder)
    cli("send", "new ALARM 40 Elm St", "--center", folder)
    said = cli("restore", tmp_path / "copy.db", "--center", folder, "--calls-since", 0)
    assert re.search(r"#3, numbered \d{4}-000003", said)


def test_a_server_takes_one_backup_after_another_until_it_is_used(
    desk_at, folder, path, postgres_url, tmp_path
):
    desk = desk_at(folder, path)
    for name in ("monday.db", "tuesday.db"):
        new_call(desk)
        backup(path, tmp_path / name)
        restore(tmp_path / name, postgres_url, datetime.now(UTC))
    assert head_of(postgres_url) == head_of(path)
    assert new_call(desk_at(None, postgres_url)).id == 1003
