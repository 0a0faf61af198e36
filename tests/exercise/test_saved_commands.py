"""The commands inside a saved run, which outlive changes to `Command`."""

import json

import pytest

from console.errors import FileProblems
from console.exercise.saved_run import load_run, save_run
from console.language.command import Command
from tests.exercise.table import Table

FIRST_RELEASE_FIELDS = {
    "verb": "mayday",
    "line": "mayday",
    "incident": None,
    "other": None,
    "units": [],
    "word": "",
    "text": "",
    "number": None,
    "staffing": None,
    "options": {},
    "at": None,
    "via": "",
    "anyway": False,
}


@pytest.fixture
def path(tmp_path):
    """A saved run whose last move is a Mayday raised by its key."""
    table = Table()
    table.take_the_call("a56-1")
    exercise = table.exercise
    assert exercise.desk.perform(Command("mayday", "mayday"), exercise.actor, selected=1).ok
    save_run(exercise.current_run(), tmp_path / "run.json")
    return tmp_path / "run.json"


@pytest.mark.parametrize(
    "fields",
    [
        FIRST_RELEASE_FIELDS,
        {"line": "mayday", "verb": "mayday"},
        FIRST_RELEASE_FIELDS | {"added_later": [1]},
    ],
)
def test_a_command_is_read_and_replayed_with_fields_missing_or_unknown(path, fields):
    stored = json.loads(path.read_text())
    stored["moves"][-1]["command"] = fields
    path.write_text(json.dumps(stored))
    run = load_run(path)
    assert run.moves[-1].command == Command("mayday", "mayday")
    replayed = Table().exercise.staged.simulate(run.moves, until=run.at)
    records = replayed.desk.state.records.values()
    assert [raised.kind for record in records for raised in record.emergencies.values()] == [
        "mayday"
    ]


def test_a_newer_format_is_named_as_such_whatever_it_holds(path):
    stored = json.loads(path.read_text())
    stored["toneout_exercise"] += 1
    stored["moves"][-1]["kind"] = "added later"
    path.write_text(json.dumps(stored))
    with pytest.raises(FileProblems, match="saved by a newer Toneout"):
        load_run(path)
