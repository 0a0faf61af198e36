import pytest

from tests.screens.snapshots import LAYOUTS, SCENES, draw


@pytest.mark.parametrize("name", SCENES)
async def test_a_layout_is_as_it_was(name):
    screen = await draw(*SCENES[name])
    assert screen == (LAYOUTS / f"{name}.txt").read_text(encoding="utf-8")
