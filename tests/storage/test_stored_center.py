"""The center in the database: who may replace it, and that every position follows it."""

import shutil
from pathlib import Path

import pytest

from console.center import differences, load_center, loader
from console.errors import FileProblems, Refused, StoreError
from console.service.reloading import Reloader
from console.sheets.grid import read_bytes
from fixtures import sample_center
from screens.session.settings import check_sections
from storage.opening import open_existing
from tests.storage.centers import (
    AB,
    add_unit,
    append,
    copy_of,
    files_in_force,
    head_of,
    versions_in,
)
from tests.storage.entries import tamper
from tests.support import write_center

OWN_PROFILE = Path(loader.__file__).parents[1] / "profiles" / "winchester.toml"


def units(desk):
    return desk.center.roster.units


@pytest.mark.parametrize("sample", ["lancaster", "cumberland", "westmoreland", "winchester"])
def test_a_workstation_with_no_folder_has_the_same_center(desk_at, target, sample):
    desk_at(sample_center(sample), target, actor=AB)
    desk = desk_at(None, target)
    assert differences(load_center(sample_center(sample)), desk.center) == []
    [version] = versions_in(target)
    assert (version.operator, version.position, desk.keeper.notice) == ("AB", "desk 1", "")
    assert not list(sample_center(sample).glob(".*"))


def test_every_subcommand_needs_only_the_database(cli, folder, target, tmp_path, monkeypatch):
    cli("send", "new ALARM 9 Mill Rd", "--center", folder, "--db", target)
    shutil.rmtree(folder)
    for words in ("board", "rules", "check", "doctor", "center versions", "whatif ALARM 9 Mill Rd"):
        cli(*words.split(), "--db", target)
    assert "#2" in cli("send", "new ALARM 40 Elm St", "--db", target)
    assert "Test Center" in cli("report", "incident", "1", "--db", target)
    (tmp_path / "script").write_text("10:00 new ALARM 9 Mill Rd\n")
    monkeypatch.setenv("TONEOUT_DB", str(target))
    assert "#1" in cli("run", tmp_path / "script")
    assert not (tmp_path / "no-center").exists()


def test_a_version_holds_what_loading_read_and_nothing_else(desk_at, target, tmp_path, monkeypatch):
    shutil.copy(OWN_PROFILE, tmp_path / "county.toml")
    folder = write_center(tmp_path / "first", "../county.toml", 'overlays = ["house/nights"]')
    (folder / "house").mkdir()
    (folder / "house" / "nights.toml").write_text('[glossary]\nnights = "After dark"\n')
    for name in ("tones.csv", "hydrants.csv", "passwords.csv", "center.toml.bak"):
        (folder / name).write_text("for,a_hz\nE1,600\n")
    read_tables = loader.read_tables

    def read_one_more(files, *rest):
        read_bytes(next(file for file in files if file.name == "hydrants.csv"))
        return read_tables(files, *rest)

    monkeypatch.setattr(loader, "read_tables", read_one_more)
    first = desk_at(folder, target)
    (tmp_path / "county.toml").unlink()
    stored = set(files_in_force(target))
    assert stored >= {
        "tones.csv",
        "hydrants.csv",
        "house/nights.toml",
        "outside/profile/county.toml",
    }
    assert not stored & {"passwords.csv", "center.toml.bak"}
    assert desk_at(None, target).center.profile == first.center.profile


def test_a_command_is_decided_with_the_version_in_force(desk_at, folder, target):
    first = desk_at(folder, target)
    second = desk_at(None, target)
    wall = desk_at(None, target, read_only=True)
    add_unit(folder, "E77")
    reloader = Reloader(first)
    assert "Unit E77 is added" in reloader.stage(check_sections)[0]
    assert "every position, as version 2" in reloader.apply(AB)
    assert "E77" not in units(second)  # it has not looked at the store since
    assert second.submit("oos e77 not stocked", AB).ok
    wall.store.database.disconnect()  # so that it need not wait to be told of the change
    wall.tick()
    assert [desk.center.version for desk in (first, second, wall)] == [2, 2, 2]


def test_of_two_positions_that_apply_at_once_the_second_is_refused(desk_at, folder, target):
    first = Reloader(desk_at(folder, target))
    other_folder = copy_of(folder, "second")
    second = Reloader(desk_at(other_folder, target))
    add_unit(folder, "E77")
    add_unit(other_folder, "E88")
    first.stage(check_sections)
    second.stage(check_sections)
    first.apply(AB)
    with pytest.raises(Refused, match="Version 2 of the center has just been put in force"):
        second.apply(AB)
    second.stage(check_sections)
    with pytest.raises(Refused, match="stale copy"):
        second.apply(AB)
    assert "version 3" in second.apply(AB, anyway=True)


def test_edited_files_are_put_in_force_and_so_is_an_edit_taken_back(desk_at, folder, target):
    before = (folder / "units.csv").read_text()
    desk_at(folder, target)
    desk_at(folder, target)
    add_unit(folder, "E77")
    assert "E77" in units(desk_at(folder, target))
    (folder / "units.csv").write_text(before)
    assert "E77" not in units(desk_at(folder, target))
    assert len(versions_in(target)) == 3


@pytest.mark.parametrize("edited", [False, True], ids=["untouched", "edited"])
@pytest.mark.parametrize("copied", ["before the first start", "after it"])
def test_a_stale_copy_never_displaces_a_newer_version(cli, folder, target, copied, edited):
    if copied == "after it":
        cli("send", "board", "--center", folder, "--db", target)
    stale = copy_of(folder, "stale")
    cli("send", "board", "--center", folder, "--db", target)
    add_unit(folder, "E77")
    cli("send", "board", "--center", folder, "--db", target)
    if edited:
        add_unit(stale, "E88")
    at_stale = ("--center", stale, "--db", target)
    assert "Version 2 of the center is in force" in cli("send", "oos e77 pump", *at_stale)
    assert "WARN  Center" in cli("doctor", *at_stale)
    assert "Unit E77 is removed" in cli("center", "apply", *at_stale, status=1)
    assert len(versions_in(target)) == 2
    assert "as version 3" in cli("center", "apply", "--anyway", *at_stale)
    assert b"E77" not in files_in_force(target)["units.csv"]


def test_a_copy_of_the_version_in_force_may_be_edited(desk_at, folder, target):
    early = copy_of(folder, "early")
    desk_at(folder, target, clock=lambda: 1_000_000_000.0)
    add_unit(early, "E77")
    assert "E77" in units(desk_at(early, target))
    later = copy_of(early, "later")
    add_unit(later, "E88")
    assert "E88" in units(desk_at(later, target))


def test_another_centers_folder_does_not_take_over(desk_at, folder, target, tmp_path):
    desk_at(folder, target, clock=lambda: 1_000_000_000.0)
    other = shutil.copytree(sample_center("cumberland"), tmp_path / "other")
    assert desk_at(other, target).center.name == "Test Center"


def test_writing_out_brings_a_folder_up_to_date_and_keeps_its_edits(cli, folder, target):
    cli("send", "board", "--center", folder, "--db", target)
    stale = copy_of(folder, "stale")
    add_unit(folder, "E77")
    cli("center", "apply", "--center", folder, "--db", target, "--operator", "cd")
    add_unit(stale, "E88")
    (stale / "units.csv").rename(stale / "Units.tsv")
    cli("center", "write", "--center", stale, "--db", target)
    [kept] = stale.glob("replaced-*/Units.tsv")
    assert "E88" in kept.read_text()
    assert "in force already" in cli("center", "apply", "--center", stale)
    add_unit(stale, "E99")
    assert "stale" not in cli("send", "oos e99 pump", "--center", stale)
    assert "CD at center apply" in cli("center", "versions", "--center", stale)
    cli("center", "write", "--center", stale, "--version", 1)
    assert "E77" not in (stale / "units.csv").read_text()
    assert "no version 9" in cli("center", "write", "--center", stale, "--version", 9, status=1)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("units.csv", "1-May,\n"),
        ("center.toml", "[screen\n"),
        ("center.toml", '[screen]\ntheme = "plaid"\n'),
        ("center.toml", "[backup]\nkeep = -1\n"),
        ("center.toml", '[backup]\nsecond_folder = "file://nas/share"\n'),
    ],
)
def test_files_with_problems_do_not_stop_a_desk(desk_at, folder, target, name, text):
    desk_at(folder, target)
    append(folder / name, text)
    desk = desk_at(folder, target)
    assert "have problems" in desk.keeper.notice and name in desk.keeper.notice
    assert desk.submit("new ALARM 9 Mill Rd", AB).ok
    assert len(versions_in(target)) == 1


def test_files_with_problems_start_no_log(desk_at, folder, path):
    append(folder / "center.toml", "[screen\n")
    with pytest.raises(FileProblems, match=r"center\.toml"):
        desk_at(folder, path)
    assert not path.exists()


def test_a_wall_and_board_never_write(cli, desk_at, folder, target):
    cli("board", "--center", folder, "--db", target)
    with pytest.raises(StoreError):
        open_existing(target)
    desk_at(folder, target)
    add_unit(folder, "E77")
    before = head_of(target), {file: file.read_bytes() for file in folder.iterdir()}
    assert "E77" not in cli("board", "--json", "--center", folder, "--db", target)
    assert "E77" not in units(desk_at(folder, target, read_only=True))
    assert (head_of(target), {file: file.read_bytes() for file in folder.iterdir()}) == before


def test_a_center_with_no_name_keeps_the_one_it_was_stored_with(desk_at, folder, target):
    settings = folder / "center.toml"
    settings.write_text(settings.read_text().replace('name = "Test Center"\n', ""))
    desks = [desk_at(place, target) for place in (folder, copy_of(folder, "second"), None)]
    assert [desk.center.name for desk in desks] == ["first"] * 3


def test_a_move_names_the_database_and_the_old_file_is_refused(cli, folder, target):
    cli("send", "new ALARM 9 Mill Rd", "--center", folder)
    assert "center.toml now names it" in cli("move-db", target, "--center", folder)
    second = copy_of(folder, "second")
    assert "#2" in cli("send", "new ALARM 40 Elm St", "--center", second)
    assert not list(second.glob("*.db"))
    assert len(versions_in(target)) == 1
    assert "has moved to" in cli("board", "--db", folder / "toneout.db", status=1)
    assert (folder / "center.toml").stat().st_mode & 0o007 == (4 if isinstance(target, Path) else 0)

    append(second / "center.toml", "[screen\n")
    assert "#3" in cli("send", "new ALARM 12 Cedar St", "--center", second)


@pytest.mark.parametrize(
    "text",
    [
        "database = postgresql://host/name\n",
        "database = 5\n",
        "database = true\n",
        '[weather]\ndatabase = "postgresql://host/name"\n',
    ],
)
def test_a_database_setting_that_cannot_be_read_starts_no_desk_of_its_own(cli, folder, text):
    append(folder / "center.toml", text)
    assert "database: cannot be read" in cli("send", "board", "--center", folder, status=1)
    assert not list(folder.glob("*.db"))


def test_a_named_file_that_is_on_another_machine_is_not_begun_again(cli, folder, path):
    append(folder / "center.toml", f"database = '{path}'\n")
    cli("send", "new ALARM 9 Mill Rd", "--center", folder)
    path.unlink()
    for words in (["send", "board"], ["board"]):
        assert "no database" in cli(*words, "--center", folder, status=1)


@pytest.mark.parametrize(
    "statement",
    ["UPDATE file_contents SET content = 'x'", "DELETE FROM center_files WHERE name = 'units.csv'"],
)
def test_an_altered_version_is_found_out_and_can_be_replaced(cli, folder, target, statement):
    cli("send", "board", "--center", folder, "--db", target)
    tamper(target, statement)
    assert "has been altered" in cli("verify", "--db", target, status=1)
    assert "has been altered" in cli("board", "--db", target, status=1)
    cli("center", "apply", "--anyway", "--center", folder, "--db", target)
    cli("board", "--db", target)
