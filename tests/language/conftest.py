import pytest

from tests.language.scenes import busy_center


@pytest.fixture
def shift():
    return busy_center()
