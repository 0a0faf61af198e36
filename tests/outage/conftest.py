import pytest

from tests.outage.consoles import Seat
from tests.storage.conftest import postgres_url, server_url  # noqa: F401
from tests.support import Shift


@pytest.fixture
def other():
    """A position that keeps the store, with E50-1 on scene at fire #1."""
    shift = Shift(operator="CD", position="desk 2")
    shift.do("10:00 new STRUCT 9 Mill Rd", "disp #1 E50-1", "10:04 onscene E50-1")
    return shift


@pytest.fixture
def here(other, tmp_path):
    """A console that has seen that, and has just lost the store."""
    seat = Seat(tmp_path, other.desk.store, other.clock, other.desk.center)
    seat.link.is_down = True
    yield seat
    seat.close()
