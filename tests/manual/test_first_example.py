"""The example that a supervisor copies first works whatever the center's profile."""

import re
from pathlib import Path

import pytest

from console.profiles import load_profile, profile_names
from console.profiles.toml_text import parse_toml

PAGE = Path(__file__).parents[2] / "docs" / "profiles.md"


@pytest.mark.parametrize("name", profile_names())
def test_the_first_change_of_procedures_suits_every_profile(name):
    example = re.search(r"```toml center.toml\n(.*?)```", PAGE.read_text("utf-8"), re.S)[1]
    rules = load_profile(name, overrides=parse_toml(example)).rules
    assert (rules["net-transport"].enabled, rules["net-transport"].after) == (True, 3600)
    assert list(rules["gas-company"].steps) == ["called", "readings"]
