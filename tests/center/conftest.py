import pytest

from tests.center.folders import Folder


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)
