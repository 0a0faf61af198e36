"""Text pages, against servers that are sound, slow, failing and wrong."""

import asyncio
import json
import logging
from contextlib import closing
from urllib.parse import unquote_plus

import pytest

from console.errors import FileProblems, StoreError
from console.service.links import check_links, links_for
from console.service.runner import Runner
from storage import open_store
from tests.support import Shift, center_for

CALL = ("new STRUCT 12 Peña St box=50 caller=Ames phone=555-0142", "disp #1 E50-1 TK53")


@pytest.fixture
def settings(server):
    return f'[paging]\nwebhook = "{server.url}/hook/s3cret-path"\ntoken = "s3cret-token"\n'


def texts(server):
    return [json.loads(request.body)["text"] for request in server.requests]


async def test_a_dispatch_and_a_second_page_are_each_sent_once(server, position, settings):
    desk = position(settings)
    desk.do(*CALL)
    await desk.pump()
    desk.do("00:05 resp E50-1", "page #1")
    await desk.pump()
    await desk.pump(60)
    assert texts(server) == [
        "Structure fire, 12 Peña St. Box 50. Engine 50-1, Truck 53. OPS 2. 00:00",
        "SECOND PAGE: Structure fire, 12 Peña St. Box 50. Truck 53. OPS 2. 00:05",
    ]
    assert server.requests[0].headers["authorization"] == "Bearer s3cret-token"
    assert b"Ames" not in server.requests[0].body
    assert "Page delivered" in desk.do("show #1").page.as_text()
    assert desk.do("undo").message == "Undone: page #1"  # the link's entries are not the operator's


async def test_a_page_carries_the_hazards(server, position, settings):
    desk = position(settings)
    desk.do(CALL[0], "caution #1 floor is up", CALL[1])
    await desk.pump()
    assert "CAUTION: floor is up." in texts(server)[0]


async def test_the_webhooks_fields_and_the_stored_words(server, position, settings):
    server.replies = [(503,), (401,), (200,)]
    desk = position(settings)
    desk.do(*CALL)
    await desk.pump()
    await desk.pump(2)
    desk.do("page #1")
    await desk.pump()
    record = desk.desk.record(1)
    toned, paged = (f"P{record.first(fact).seq}" for fact in ("toned", "paged"))
    assert json.loads(server.requests[0].body) == {
        "id": f"{record.number}-{toned}",
        "type": "dispatch",
        "at": "2026-06-10T00:00:00-04:00",
        "center": desk.desk.center.name,
        "incident": 1,
        "number": record.number,
        "incident_type": "STRUCT",
        "location": "12 Peña St",
        "box": "50",
        "talkgroup": "OPS 2",
        "units": ["E50-1", "TK53"],
        "title": "Structure fire",
        "text": texts(server)[0],
        "priority": 1,
        "lat": None,
        "lon": None,
    }
    stored = [json.loads(row.data) for row in desk.desk.store.read(0) if row.type == "marked"]
    assert [(m["name"], m["detail"]) for m in stored if m["name"].startswith("page-")] == [
        ("page-sending", f"{toned} to E50-1 TK53, try 1, from desk 1"),
        ("page-will-retry", f"{toned} (the server answered 503 Service Unavailable)"),
        ("page-sending", f"{toned} to E50-1 TK53, try 2, from desk 1"),
        ("page-abandoned", f"{toned} to E50-1 TK53"),
        ("page-failed", "Engine 50-1, Truck 53 (the server answered 401 Unauthorized)"),
        ("page-sending", f"{paged} to E50-1 TK53, try 1, from desk 1"),
        ("page-delivered", f"{paged} to E50-1 TK53, try 1, from desk 1"),
    ]


async def test_ntfy_gets_plain_text_and_a_title(server, position):
    desk = position(f'[paging]\nntfy = "{server.url}/topic?auth=abc"')
    desk.do(*CALL)
    await desk.pump()
    [request] = server.requests
    assert unquote_plus(request.line).startswith("POST /topic?auth=abc&title=Structure fire&")
    assert request.body.decode().startswith("Structure fire, 12 Peña St.")


async def test_retries_back_off_and_survive_a_restart(server, position, settings):
    server.replies = [(503,), b"not http at all\r\n\r\n", (429,), (204,)]
    desk = position(settings)
    desk.do(*CALL)
    counts = []
    for after_s in (0, 1, 1, 3, 1, 7, 1, 60):
        await desk.pump(after_s)
        counts.append(len(server.requests))
        desk = position(settings)
    assert counts == [1, 1, 2, 2, 3, 3, 4, 4]
    assert len({request.headers["idempotency-key"] for request in server.requests}) == 1
    assert (desk.marks("page-")[-1], desk.kinds()) == ("page-delivered", [])


@pytest.mark.parametrize(
    ("reply", "cause", "tries"),
    [
        ((500, b"s3cret-token"), "answered 500 Internal Server Error", 4),
        ((401,), "answered 401 Unauthorized", 1),
        ((302, b"", "Location: /elsewhere"), "answered 302 Found", 1),
        ((200, b"<!DOCTYPE html><p>Sign in"), "a web page", 4),
        (b"", "the connection broke", 4),
        (None, "cannot be reached", 0),
    ],
)
async def test_a_failure_prompts_with_its_cause_and_no_secret(
    server, position, settings, caplog, reply, cause, tries
):
    caplog.set_level(logging.DEBUG)
    server.replies = [reply]
    if reply is None:
        server.listener.close()
    desk = position(settings)
    desk.do(*CALL)
    for _ in range(6):
        await desk.pump(10)
    assert cause in desk.prompt("page-failed").text
    assert cause in desk.link.banners()[0]
    assert len(server.requests) == tries
    assert "s3cret" not in f"{desk.desk.store.read(0)}{caplog.text}{desk.link.settings}"


async def test_a_server_that_never_answers_times_out(server, position, settings):
    server.replies = [asyncio.Event()]
    desk = position(f"{settings}timeout_s = 0.05\ntries = 1")
    desk.do(*CALL)
    await desk.pump()
    assert "no answer in 0.05 s" in desk.prompt("page-failed").text


async def test_a_slow_page_blocks_nothing_and_is_one_positions(server, position, settings):
    server.replies = [answer := asyncio.Event(), (200,)]
    one, two = position(settings), position(settings, "desk 2")
    one.do(*CALL)
    two.desk.tick()
    await one.link.run_due()
    await two.link.run_due()  # it has not yet seen the claim
    await server.asked.wait()
    one.do("new EMS 1 Oak St", "disp #2 A56-1")
    await two.pump()
    assert [text.partition(",")[0] for text in texts(server)] == [
        "Structure fire",
        "Medical emergency",
    ]
    answer.set()
    await one.pump()
    await two.pump(60)
    assert len(server.requests) == two.marks("page-").count("page-delivered") == 2


async def test_another_position_takes_over_from_one_that_died(server, position, settings):
    one, two = position(settings), position(settings, "desk 2")
    one.do(*CALL)
    one.link.tasks.spawn = lambda sending: sending.close()  # killed just after its claim
    await one.pump()
    await two.pump(9)
    assert not server.requests
    await two.pump(1)
    assert two.marks("page-") == ["page-sending", "page-sending", "page-delivered"]


async def test_a_delivery_is_noted_once_the_store_is_back(server, position, settings, monkeypatch):
    desk = position(settings)
    desk.do(*CALL)
    await desk.link.run_due()

    def fail(rows):
        raise StoreError("The disk is full.")

    with monkeypatch.context() as broken:
        broken.setattr(desk.desk.store, "append", fail)
        await desk.link.tasks.wait()
    await desk.pump(30)
    assert (len(server.requests), desk.marks("page-")) == (1, ["page-sending", "page-delivered"])


@pytest.mark.parametrize(
    "lines",
    [
        (*CALL, "undo"),
        (*CALL, "cancel #1 false alarm"),
        ("10:00 new ALARM 1 Oak St @09:50", "disp #1 E50-1 @09:51"),
        (*CALL, "00:01 resp E50-1 TK53", "00:06 wait"),
    ],
    ids=["undone", "cancelled", "back-dated", "stale"],
)
async def test_what_is_not_paged(server, position, settings, lines):
    desk = position(settings)
    desk.do(*lines)
    await desk.pump()
    assert (server.requests, desk.marks("page-")) == ([], [])


async def test_a_stale_page_to_a_silent_unit_is_not_sent_but_is_told(server, position, settings):
    desk = position(settings)
    desk.do(*CALL)
    await desk.pump(301)
    assert not server.requests
    assert "over 5 minutes old" in desk.prompt("page-failed").text


async def test_a_merge_repeats_no_page_and_loses_none(server, position, settings):
    server.replies = [(200,), (200,), (503,), (200,)]
    desk = position(settings)
    for line in (CALL, ["page #1"], ["disp #1 R50"]):
        desk.do(*line)
        await desk.pump()
    desk.do("new STRUCT 14 Peña St", "merge #1 #2")
    await desk.pump(2)
    await desk.pump(60)
    assert len(server.requests) == 5
    assert "14 Peña St. Rescue 50" in texts(server)[-2]
    assert texts(server)[-1].startswith("ADDRESS CORRECTED: Structure fire, 14 Peña St.")


async def test_the_runner_runs_it_on_a_thread_that_did_not_make_it(server, position, settings):
    desk = position(settings)
    desk.do(*CALL)
    runner = Runner(desk.desk, services=[desk.link])
    runner.start()
    try:
        await asyncio.wait_for(server.asked.wait(), 20)
    finally:
        await asyncio.to_thread(runner.stop)  # the server needs this loop to answer
    assert desk.marks("page-") == ["page-sending", "page-delivered"]


async def test_links_are_off_until_configured_and_in_an_exercise(tmp_path, settings):
    with closing(open_store(tmp_path / "a.db")) as live:
        assert links_for(Shift(store=live).desk, "desk 1") == []
    with closing(open_store(tmp_path / "b.db", purpose="exercise")) as exercise:
        assert links_for(Shift(center_for(settings=settings), exercise).desk, "desk 1") == []
    assert links_for(Shift(center_for(settings=settings)).desk, "desk 1") == []


@pytest.mark.parametrize(
    ("table", "complaint"),
    [
        ('[paging]\nwebhook = "s3cret"', "starting with https://"),
        ('[paging]\ntoken = "s3cret"', "either webhook or ntfy"),
        ('[paging]\nwebhook = "URL"\nntfy = "URL"', "either webhook or ntfy"),
        ('[paging]\npigeon = "s3cret"', "paging.pigeon: there is no such key, and no paging"),
        ("[paging]\nntfy = 5", "paging.ntfy: Input should be a valid string"),
        ('[paging]\nwebhok = "s3cret"', "Did you mean webhook"),
        ('[paging]\nntfy = "URL"\ntoken_env = "s3cret"', "is not set"),
        ('[paging]\nntfy = "URL"\ntoken = "s3cret\\nX: y"', "cannot be sent"),
        ('[weather]\nurl = "URL"\ncounty = "PAZ066"\ncontact = "a"', "would miss tornado"),
        ('[weather]\nurl = "URL"\ncounty = "PAC071"', "contact: this key is required"),
    ],
)
async def test_a_wrong_table_turns_the_link_off_and_says_why(server, position, table, complaint):
    desk = position(table.replace("URL", server.url))
    [banner] = desk.link.banners()
    assert " IS OFF" in banner
    assert complaint in banner
    assert "s3cret" not in banner
    with pytest.raises(FileProblems, match=complaint):
        check_links(desk.desk.center)


async def test_a_page_gives_the_apartment_and_why_the_scene_is_not_secure(
    server, position, settings
):
    desk = position(settings)
    for line in ("new EMS 12 Oak St apt=2", "disp #1 A56-1", "unsafe #1 a knife", "secure #1"):
        desk.do(line)
        await desk.pump()
    dispatch, unsafe, secure = texts(server)
    assert "Apartment 2." in dispatch
    assert "DANGER: a knife." in unsafe
    assert "knife" not in secure
