import pytest

from console.center import load_center
from storage import open_store
from tests.reports.commands import toneout
from tests.storage.conftest import path, postgres_url, server_url, target  # noqa: F401
from tests.support import Shift, write_center


class Office(Shift):
    """A shift on a real database, with the command line beside it."""

    def __init__(self, folder):
        self.folder = write_center(folder, settings="[targets]\nturnout_s = 80\ntravel_s = 400")
        super().__init__(load_center(folder), open_store(folder / "toneout.db"))

    def toneout(self, *words):
        return toneout(*words, "--center", self.folder)


@pytest.fixture
def office(tmp_path):
    office = Office(tmp_path / "center")
    yield office
    office.desk.store.close()
