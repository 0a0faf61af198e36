"""The supervisor is paged when an urgent prompt has no console to sound at."""

import json

import pytest

from console.log.access import Account
from console.log.store import Presence
from console.model.actor import Role
from console.service.paging.unattended import UnattendedWatch

VIEWER = Account("VW", Role.VIEWER, "", 0, 0)


@pytest.fixture
def served(server, position):
    """Returns a desk, and a function that lets time pass and returns the supervisor's pages."""
    desk = position("", "server", pagers=f"for,kind,address\nsupervisor,webhook,{server.url}/boss")
    watch = UnattendedWatch(desk.desk, lambda: [VIEWER])

    async def pages_after(seconds, attended_by=None):
        server.requests.clear()
        await desk.pump(seconds)
        if attended_by is not None:
            desk.desk.store.beat(Presence("desk 1", attended_by, desk.clock.now))
        await watch.run_due()
        await desk.pump()
        return [json.loads(request.body)["text"] for request in server.requests]

    return desk, pages_after


async def test_an_emergency_is_paged_as_soon_as_no_console_hears_it(served):
    desk, pages_after = served
    desk.do("new STRUCT 12 Oak St caller=Ames", "disp #1 E50-1", "onscene E50-1", "button E50-1")
    assert await pages_after(0, attended_by="AB") == []
    assert await pages_after(9) == []
    [page] = await pages_after(1)
    assert page.startswith("NO CONSOLE IS OPEN: EMERGENCY BUTTON")
    assert "Engine 50-1, #1 Structure fire at 12 Oak St" in page and "Ames" not in page
    assert await pages_after(599) == []
    assert len(await pages_after(1)) == 1


async def test_a_viewers_console_does_not_count(served):
    desk, pages_after = served
    desk.do("mayday")
    assert len(await pages_after(0, attended_by="VW")) == 1


async def test_many_prompts_make_one_page_and_routine_ones_none(served):
    desk, pages_after = served
    desk.do("remind 1 feed the cat")
    assert await pages_after(120) == []
    for number, unit in enumerate(["E50-1", "TK53", "A56-1"], 1):
        desk.do(f"new ALARM {number}00 Elm St", f"disp #{number} {unit}")
    [page] = await pages_after(15 * 60)
    assert all(f"#{number} Fire alarm" in page for number in (1, 2, 3))


def test_it_warns_if_there_is_nobody_to_page(position):
    desk = position('[paging]\nwebhook = "http://127.0.0.1:9/crews"')
    assert "NOBODY IS PAGED" in UnattendedWatch(desk.desk, list).banners()[0]


@pytest.mark.parametrize(("signs_in", "pages_again"), [("VW", 0), ("", 0), ("AB", 1)])
async def test_only_a_dispatcher_who_comes_and_goes_brings_a_page_early(
    served, signs_in, pages_again
):
    desk, pages_after = served
    desk.do("mayday")
    assert len(await pages_after(0)) == 1
    assert await pages_after(20, attended_by="") == []
    assert await pages_after(5, attended_by=signs_in) == []
    assert len(await pages_after(15)) == pages_again
