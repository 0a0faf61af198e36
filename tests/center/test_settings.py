import pytest
from pydantic import BaseModel, ConfigDict

from console.center import load_center
from console.errors import FileProblems
from tests.center.folders import SETTINGS


class Weather(BaseModel):
    model_config = ConfigDict(extra="forbid")
    zone: str = ""


def test_name_zone_and_overrides(folder):
    center = folder.settings('[radio_name]\ndefault = "Central"\n').load()
    assert (center.name, center.zone.key, center.folder) == (
        "Test",
        "America/New_York",
        folder.path,
    )
    assert center.profile.radio_name["default"] == "Central"


def test_safety_nets_can_be_turned_off(folder):
    assert folder.load().profile != folder.settings("safety_nets = false\n").load().profile


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_settings_as_notepad_saves_them(folder, encoding):
    text = SETTINGS.replace("Test", "Zoë").replace("\n", "\r\n")
    (folder.path / "center.toml").write_bytes(text.encode(encoding))
    assert folder.load().name == "Zoë"


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("name", "nmae", "center.toml, nmae: is not a setting. Did you mean name?"),
        ("lancaster", "lancastr", "Did you mean lancaster?"),
        ("America/New_York", "America/NewYork", "Did you mean America/New_York?"),
        ("America/New_York", "EST", "Did you mean America/New_York?"),
        ("America/New_York", "chicago", "Did you mean America/Chicago?"),
        ("America/New_York", "../zone", "is not a time zone"),
        ("America/New_York", "America", "is not a time zone"),
        ("timezone", "# timezone", "timezone: is missing"),
        ('"Test"', "5", "name: has the wrong kind of value"),
        ('"Test"', '"Test"\nsafety_nets = "no"', "safety_nets = false"),
        ('"Test"', '"Test"\nweather = true', "should be a table, headed [weather]"),
        ('"Test"', "Test", "line 1"),
        ('"Test"', "\u201cTest\u201d", "straight quotation marks"),
        ('"Test"', '"D:\\Users"', "single quotation marks"),
    ],
)
def test_mistakes_name_the_key_and_the_cure(folder, old, new, said):
    assert said in folder.settings(base=SETTINGS.replace(old, new)).problem()


def test_a_section_is_checked_by_its_owner(folder):
    assert folder.load().section("weather", Weather) == Weather()
    assert (
        folder.settings('[weather]\nzone = "Z1"\n').load().section("weather", Weather).zone == "Z1"
    )
    with pytest.raises(FileProblems, match=r"center.toml: weather.zon: .* Did you mean zone\?"):
        folder.settings('[weather]\nzon = "Z1"\n').load().section("weather", Weather)


def test_a_folder_that_is_no_center(folder):
    with pytest.raises(FileProblems, match="does not exist"):
        load_center(folder.path / "elsewhere")
    with pytest.raises(FileProblems, match="is a file"):
        load_center(folder.path / "units.csv")
    (folder.path / "center.toml").rename(folder.path / "center.toml.txt")
    assert "Rename center.toml.txt" in folder.problem()
