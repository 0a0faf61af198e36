from types import SimpleNamespace

import pytest

from storage.backup import move_log
from storage.health import examine
from tests.storage.entries import entry, write


def verdicts(target):
    return {finding.subject: finding.verdict for finding in examine(target)}


def test_examining_creates_nothing(tmp_path):
    assert verdicts(tmp_path / "center" / "toneout.db")["Database"] == "ok"
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("kind", "verdict"),
    [("xfs", "ok"), ("nfs4", "fail"), ("cifs", "fail"), ("fuse.sshfs", "fail"), ("tmpfs", "fail")],
)
def test_the_nearest_mount_decides_the_drive(tmp_path, monkeypatch, kind, verdict):
    (tmp_path / "a share").mkdir()
    mounts = tmp_path / "mounts"
    mounts.write_text(f"a {tmp_path}/a\\040share {kind} rw 0 0\nb / ext4 rw 0 0\n")
    monkeypatch.setattr("storage.health._MOUNTS", mounts)
    assert verdicts(tmp_path / "a share" / "toneout.db")["Drive"] == verdict
    assert verdicts(tmp_path / "toneout.db")["Drive"] == "ok"


@pytest.mark.parametrize(("free_mb", "verdict"), [(10, "fail"), (500, "warn"), (5000, "ok")])
def test_free_space(path, monkeypatch, free_mb, verdict):
    monkeypatch.setattr("shutil.disk_usage", lambda _: SimpleNamespace(free=free_mb * 10**6))
    assert verdicts(path)["Space"] == verdict


def test_a_file_that_everyone_can_read(opened, path):
    opened(path)
    assert verdicts(path)["Privacy"] == "ok"
    path.chmod(0o644)
    assert verdicts(path)["Privacy"] == "warn"


def test_a_clock_behind_the_log(opened, target):
    store = opened(target)
    write(store, entry(1, entered=1.0))
    assert "Clock" not in verdicts(target)
    write(store, entry(2, entered=1e11))
    assert verdicts(target)["Clock"] == "warn"


def test_a_foreign_file_fails(path):
    path.write_text("not a database")
    assert verdicts(path)["Database"] == "fail"


def test_a_file_whose_log_has_moved_fails(opened, path):
    opened(path).close()
    move_log(path, path.with_name("new.db"))
    assert verdicts(path)["Database"] == "fail"
