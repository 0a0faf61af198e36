"""Templates and samples."""

import re

import pytest

from console.center import create_center, load_center
from console.errors import FileProblems, ToneoutError
from console.model.roster import TYPE_FLAGS
from console.profiles import profile_names
from fixtures import CENTERS, sample_center
from tests.center.folders import UNITS

ZONE = "America/Chicago"


def test_templates_ask_only_for_units(tmp_path):
    create_center(tmp_path / "new", "Lancaster", name='The "Big" \\ Désk', timezone=ZONE)
    with pytest.raises(FileProblems) as raised:
        load_center(tmp_path / "new")
    assert [p.partition(".")[0] for p in raised.value.problems] == ["units"]
    assert "lists no units" in str(raised.value)
    with (tmp_path / "new/units.csv").open("a") as file:
        file.write("E1,Engine 1,Engine,1\n")
    center = load_center(tmp_path / "new")
    assert (center.name, center.zone.key) == ('The "Big" \\ Désk', ZONE)
    assert list(center.roster.units) == ["E1"]
    assert "STRUCT" in center.roster.types


def test_the_examples_in_the_templates_load_together(tmp_path):
    for path in create_center(tmp_path, "lancaster", name="X", timezone=ZONE):
        if path.suffix == ".csv":
            path.write_text(re.sub(r"^# (?=.*,)", "", path.read_text(), flags=re.MULTILINE))
    center = load_center(tmp_path)
    assert center.roster.cards
    assert center.places.locate("millbrook school").box == "1"


def test_own_tables_are_kept(tmp_path):
    (tmp_path / "Units.csv").write_text(UNITS, "utf-8")
    written = create_center(tmp_path, "lancaster", name="X", timezone=ZONE)
    assert "units.csv" not in [path.name for path in written]
    assert len(load_center(tmp_path).roster.units) == 6


@pytest.mark.parametrize(
    ("present", "changes", "said"),
    [
        ("center.toml", {}, "already holds a center"),
        ("units.csv", {"sample": True}, "already holds units.csv"),
        ("notes", {"profile": "lancastr"}, "Did you mean lancaster?"),
        ("notes", {"timezone": "Mars"}, "not a time zone"),
        ("notes", {"name": " "}, "needs a name"),
    ],
)
def test_a_refusal_writes_nothing(tmp_path, present, changes, said):
    (tmp_path / present).write_text("mine")
    with pytest.raises(ToneoutError, match=re.escape(said)):
        create_center(tmp_path, **{"profile": "lancaster", "name": "X", "timezone": ZONE} | changes)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(present, "mine")]


def test_a_file_in_the_way(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(ToneoutError, match="Cannot write to"):
        create_center(tmp_path / "file", "lancaster", name="X", timezone=ZONE)


@pytest.mark.parametrize("profile", profile_names())
def test_each_profile_has_a_sample_with_no_warnings(tmp_path, profile):
    create_center(tmp_path, profile, name="", timezone="", sample=True)
    center = load_center(tmp_path)
    assert (center.profile.name, center.warnings) == (profile, ())
    assert "sample" in center.name
    assert center.roster == load_center(sample_center(profile)).roster


def test_samples_say_that_they_are_invented_and_use_every_flag():
    texts = {path: path.read_text("utf-8") for path in CENTERS.glob("*/*.*")}
    notices = ("# An invented sample.", '{"description":"An invented sample.')
    assert all(text.startswith(notices) for text in texts.values())
    phones = re.findall(r"\d{3}-(\d{3}-\d{4})", "".join(texts.values()))
    assert phones and all(phone.startswith("555-01") for phone in phones)
    types = "".join(text for path, text in texts.items() if path.name == "types.csv")
    assert set(TYPE_FLAGS) <= set(re.split(r"[ ,]", types))


def test_an_unknown_sample():
    with pytest.raises(ToneoutError, match="Did you mean winchester"):
        sample_center("winchster")
