import pytest

from tests.program import refusal
from tests.support import write_center

DEEP_TABLE = "[rules" + ".a" * 3000 + "]\nb = 1\n"
DEEP_LIST = "name = " + "[" * 3000 + "]" * 3000 + "\n"


@pytest.mark.parametrize("text", [DEEP_TABLE, DEEP_LIST], ids=["tables", "lists"])
def test_a_profile_that_is_nested_without_end_is_refused_in_words(tmp_path, text):
    folder = write_center(tmp_path, profile="own.toml")
    (folder / "own.toml").write_text(text)
    assert "nested more than 32 deep" in refusal("check", "--center", folder)


@pytest.mark.parametrize("text", [DEEP_TABLE, DEEP_LIST], ids=["tables", "lists"])
def test_so_are_a_centers_own_settings(tmp_path, text):
    (write_center(tmp_path) / "center.toml").write_text(text)
    assert "nested more than 32 deep" in refusal("check", "--center", tmp_path)
