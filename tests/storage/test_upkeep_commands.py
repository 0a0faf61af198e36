"""`backup`, `restore`, `verify`, `move-db` and `doctor`, as a supervisor types them."""

import os
import pty
import sys
from types import SimpleNamespace

import pytest

from screens.cli import main
from storage import open_store
from tests.storage.entries import fill, tamper


@pytest.fixture
def toneout(monkeypatch, capsys, path):
    """Runs the program on a center with three entries. Gives the status and all that it said."""
    with open_store(path) as store:
        fill(store, 3)
    monkeypatch.delenv("TONEOUT_DB", raising=False)
    monkeypatch.setattr("storage.health._MOUNTS", path.with_name("no-mounts"))

    def run(*words):
        monkeypatch.setattr(sys, "argv", ["toneout", *map(str, words), f"--center={path.parent}"])
        with pytest.raises(SystemExit) as ended:
            main()
        code = ended.value.code
        return (1, code) if isinstance(code, str) else (code, "".join(capsys.readouterr()))

    return run


def test_a_backup_mends_an_altered_log(toneout, path):
    copy = path.with_name("copy.db")
    status, said = toneout("backup", copy)
    assert status == 0 and "entry 3" in said
    head = said.split()[-1]
    tamper(path, "UPDATE entries SET operator = 'XY' WHERE seq = 2")
    status, said = toneout("verify")
    assert status == 1 and said.startswith("Entry 2 ")
    status, said = toneout("restore", copy)
    [kept] = path.parent.glob("toneout.before-restore-*.db")
    assert status == 0 and str(kept) in said
    assert toneout("verify", "--head", head)[0] == 0
    assert toneout("verify", "--head", "3:" + "0" * 64)[0] == 1
    assert toneout("verify", "--head", "3")[0] == 2


@pytest.mark.parametrize("command", ["verify --db", "restore"])
def test_a_missing_file_is_refused_and_not_made(toneout, path, command):
    missing = path.with_name("missing.db")
    status, said = toneout(*command.split(), missing)
    assert status == 1 and "no database" in said
    assert not missing.exists()


def test_moving_to_a_server_shows_no_password(toneout, opened, postgres_url):
    status, said = toneout("move-db", postgres_url)
    assert status == 0 and "entry 3" in said
    assert opened(postgres_url).head().seq == 3
    said += toneout("verify", "--db", postgres_url)[1] + toneout("doctor", "--db", postgres_url)[1]
    assert said.count("postgresql://") == 3
    assert postgres_url.partition("@")[0] not in said


def test_doctor_fails_only_on_a_fault(toneout, path):
    status, said = toneout("doctor")
    subjects = {line.split()[1] for line in said.splitlines()}
    assert status == 0 and subjects >= {"Terminal", "Bell", "Clock", "SQLite", "Drive", "Space"}
    path.write_text("ruined")
    status, said = toneout("doctor")
    assert status == 1 and "FAIL  Database" in said


def test_doctor_rings_the_bell_and_measures_the_window(toneout, monkeypatch):
    for name, value in {"TERM": "xterm", "COLUMNS": "70", "LINES": "20"}.items():
        monkeypatch.setenv(name, value)
    screen, terminal = pty.openpty()
    with os.fdopen(terminal, "w") as output, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", output)
        toneout("doctor")
        shown = os.read(screen, 4096)
        while b"Bell" not in shown:
            shown += os.read(screen, 4096)
    os.close(screen)
    assert b"\a" in shown and b"WARN  Terminal  70x20" in shown


def test_doctor_says_how_to_mend_a_clock_that_no_server_keeps(toneout, monkeypatch):
    monkeypatch.setattr("subprocess.run", lambda *_, **__: SimpleNamespace(stdout="no\n"))
    assert "not kept by a time server. Turn NTP on." in str(toneout("doctor"))
