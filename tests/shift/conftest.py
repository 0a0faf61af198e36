import pytest

from tests.support import Shift


@pytest.fixture
def beside():
    """Opens another position on the same log and clock. With `restart`, from a snapshot."""

    def open_position(shift, position, *, restart=False):
        store = shift.desk.writer.replica.copy_in_memory() if restart else shift.desk.store
        return Shift(shift.desk.center, store, shift.clock, operator="CD", position=position)

    return open_position
