"""Work that was held for a database which never comes back at its address."""

import shutil

import pytest
from typer.testing import CliRunner

from console.errors import StoreError
from console.model.actor import Actor
from fixtures import sample_center
from screens.cli import build_app
from screens.cli.holding_desk import holding_desk

AB = Actor("AB", "desk 1")


def toneout(*arguments):
    result = CliRunner().invoke(build_app(), [str(each) for each in arguments])
    assert result.exit_code == 0, result.output
    return result.output


@pytest.fixture
def restored(tmp_path):
    """A center restored elsewhere, after a note and a call were held for the old database."""
    old, new, backup = tmp_path / "old", tmp_path / "new", tmp_path / "backup.db"
    shutil.copytree(sample_center("lancaster"), old)
    with holding_desk(old, None, actor=AB, read_only=False) as desk:
        assert desk.submit("new STRUCT 9 Mill Rd", AB).ok
        toneout("backup", backup, "--center", old)
        desk.writer.lose_store(StoreError("The server is dead."))
        assert desk.submit("note #1 last words", AB).is_held
        assert desk.submit("new EMS 40 Elm St", AB).is_held
    toneout("restore", backup, "--center", new)
    return new


def warnings_at(folder):
    with holding_desk(folder, None, actor=AB, read_only=False) as desk:
        return " ".join(desk.writer.warnings())


def test_it_is_shown_until_it_is_entered_in_the_restored_center(restored):
    assert "NOT ENTERED: 2 commands" in warnings_at(restored)
    assert "AB  note #1 last words" in toneout("held", "--center", restored)
    assert "will enter 2 commands" in toneout("held", "--enter", "--center", restored)
    with holding_desk(restored, None, actor=AB, read_only=False) as desk:
        assert "last words" in desk.record(1).comments
        assert desk.record(desk.state.last_incident).location == "40 Elm Street"
    assert not warnings_at(restored)


def test_it_can_be_wiped(restored):
    assert "2 commands wiped" in toneout("held", "--discard", "--center", restored)
    assert not warnings_at(restored)
