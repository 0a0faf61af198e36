import pytest

from tests.crews.served import Served
from tests.storage.conftest import cli, postgres_url, server_url  # noqa: F401


@pytest.fixture
async def served(tmp_path):
    """Call #1 has Engine 50-1 and an ambulance, #2 has Engine 53-1, and #3 is waiting."""
    async with Served(tmp_path / "toneout.db") as served:
        served.do(
            'new STRUCT 132 Lyndon Avenue caller="Pat Caller" phone=555-0199',
            "disp #1 E50-1 A56-1",
            "new ALARM 410 Quarry Road note=secret gate code",
            "disp #2 E53-1",
            "new ALARM 75 Market Street",
        )
        yield served
