"""Pages by unit, station and person, and what follows a dispatch."""

import asyncio
import json
from dataclasses import replace

import pytest

from console.center.versions.packing import read_folder
from console.errors import FileProblems
from console.service.links import check_links, links_for
from console.service.paging.banners import with_deliveries_apart
from tests.links.conftest import center_with_pagers
from tests.support import write_center

CALL = ("new STRUCT 12 Oak St box=50", "disp #1 E50-1 R50 TK53")


@pytest.fixture
def pagers(server):
    def rows(*holders):
        lines = [f"{who},webhook,{server.url}/s3cret/{who.split()[-1]}" for who in holders]
        return "\n".join(["for,kind,address", *lines])

    return rows


def taken(server):
    """Returns the pages since the last call, by the end of the address that each went to."""
    pages = [(each.line.split()[1].rpartition("/")[2], each.body) for each in server.requests]
    server.requests.clear()
    assert len(dict(pages)) == len(pages)
    return {address: json.loads(body) for address, body in pages}


async def after(desk, server, *lines):
    for line in lines:
        desk.do(line)
    await desk.pump()
    await desk.pump()
    return taken(server)


async def test_each_address_gets_one_page_with_its_own_units(server, position, pagers):
    table = f'[paging]\nwebhook = "{server.url}/county"\ntoken = "s3cret-token"'
    desk = position(table, pagers=pagers("Station 50", "Truck 53", "56", "ppl"))
    desk.do(*CALL)
    await desk.pump()
    assert [
        each.line.split()[1] for each in server.requests if "authorization" in each.headers
    ] == ["/county"]
    pages = taken(server)
    assert {address: page["units"] for address, page in pages.items()} == {
        "50": ["E50-1", "R50"],
        "53": ["TK53"],
        "county": ["E50-1", "R50", "TK53"],
    }
    assert len({page["id"] for page in pages.values()}) == 3
    assert "s3cret" not in str(desk.desk.store.read(0))


async def test_rows_that_share_an_address_share_a_page(server, position):
    rows = f"for,kind,address,token\nE50-1,webhook,{server.url}/a\nTK53,Webhook,{server.url}/a,t0k"
    desk = position("", pagers=rows)
    desk.do(*CALL)
    await desk.pump()
    assert server.requests[0].headers["authorization"] == "Bearer t0k"
    assert taken(server)["a"]["units"] == ["E50-1", "TK53"]


async def test_an_address_that_is_added_gets_no_old_page(server, position, pagers):
    await after(position("", pagers=pagers("50")), server, *CALL)
    assert await after(position("", pagers=pagers("53", "50")), server) == {}


@pytest.mark.parametrize(
    ("lines", "kind", "words"),
    [
        (["addr #1 21 Oak St"], "update", "NOT 12 Oak St"),
        (["addr #1 21 Oak St", "undo"], "update", "ADDRESS CORRECTED: Structure fire, 12 Oak St."),
        (["new STRUCT 9 Elm St", "merge #1 #2"], "update", "CORRECTED: Structure fire, 9 Elm St."),
        (["type #1 ALARM"], "update", "TYPE CHANGED: "),
        (["pri #1 4", "page #1", "pri #1 1"], "update", "UPGRADED: Structure fire"),
        (["working #1"], "update", "WORKING FIRE: Structure fire"),
        (["unsafe #1"], "update", "SCENE NOT SECURE: Structure fire"),
        (["unsafe #1", "secure #1"], "update", "SCENE SECURE: Structure fire"),
        (["unsafe #1", "secure #1", "unsafe #1"], "update", "SCENE NOT SECURE: Structure fire"),
        (["staged E50-1 R50", "unsafe #1", "secure #1"], "update", "SCENE SECURE: "),
        (["unsafe #1", "undo"], "update", "Withdrawn: scene not secure"),
        (["downgrade #1", "undo"], "update", "Withdrawn: downgraded"),
        (["downgrade #1", "upgrade #1"], "update", "UPGRADED: Structure fire"),
        (["new STRUCT 9 Elm St", "merge #1 #2", "undo"], "update", "NOT 9 Elm St"),
        (["cancel #1 Ames rang"], "cancellation", "CANCELLED: Structure fire, 12 Oak St. 00:00"),
        (["cancel #1 false alarm", "undo"], "update", "NOT CANCELLED: Structure fire"),
        (["undo"], "cancellation", "CANCELLED FOR Engine 50-1, Rescue 50: "),
        (
            ["new STRUCT 9 Elm St", "move R50 #2", "undo"],
            "cancellation",
            "9 Elm St. Rescue 50 is still wanted for Structure fire at 12 Oak St",
        ),
        (["release R50"], "cancellation", "FOR Rescue 50: Structure fire, 12 Oak St. Still on"),
    ],
)
async def test_a_change_is_paged_once(server, position, pagers, lines, kind, words):
    desk = position("", pagers=pagers("50"))
    await after(desk, server, *CALL)
    for line in lines:
        pages = await after(desk, server, line)
    assert pages["50"]["type"] == kind
    assert words in pages["50"]["text"]
    assert await after(position("", "desk 2", pagers=pagers("50")), server) == {}


@pytest.mark.parametrize(
    "lines",
    [
        ["note #1 a dog inside", "resp E50-1", "release TK53"],
        ["onscene E50-1 R50", "type #1 ALARM", "allavail #1"],
    ],
)
async def test_what_a_station_is_not_woken_for(server, position, pagers, lines):
    desk = position("", pagers=pagers("50"))
    await after(desk, server, *CALL)
    for line in lines:
        assert await after(desk, server, line) == {}


@pytest.mark.parametrize("leaving", [["merge #2 #1", "undo"], ["move TK53 #1", "move TK53 #2"]])
async def test_a_call_that_a_unit_left_for_another_is_not_cancelled_later(
    server, position, pagers, leaving
):
    desk = position("", pagers=pagers("53"))
    await after(desk, server, CALL[0], "disp #1 E50-1", "new STRUCT 9 Elm St", "disp #2 TK53")
    for line in leaving:
        pages = await after(desk, server, line)
    assert pages["53"]["location"] == "9 Elm St"
    assert await after(desk, server, "onscene TK53", "avail TK53", "note #1 a dog inside") == {}


async def test_a_missing_secret_stops_only_its_own_address(server, position, pagers):
    desk = position("", pagers=pagers("50") + "\n53,webhook,(secret paging.53.webhook.1)")
    desk.desk.writer.reconfigure(replace(desk.desk.center, missing_secrets=("paging.53",)))
    [desk.link] = links_for(desk.desk, "desk 1")
    assert "webhook for Station 53 is left to other positions" in desk.link.banners()[0]
    assert list(await after(desk, server, CALL[0], "disp #1 E50-1")) == ["50"]

    assert await after(desk, server, "disp #1 R50 TK53") == {}
    other = position("", "desk 2", pagers=pagers("50", "53"))
    assert sorted(await after(other, server)) == ["50", "53"]
    await desk.pump(3)
    assert "page-failed" not in desk.marks("page-")

    await after(desk, server, "page #1")
    await desk.pump(3)
    assert list(taken(server)) == ["50"]
    assert "Truck 53 (webhook for Station 53: desk 1 lacks" in desk.prompt("page-failed").text


async def test_no_page_is_promised_that_will_not_go(position, pagers):
    desk = position("[paging]\ntries = 2", pagers=pagers("50"))
    assert "no row for all units" in desk.desk.submit("testpage all").message
    assert "go to the row for Station 50" in desk.desk.submit("testpage R50").message


MOVE_UP = "MOVE UP: Engine 50-1 is to cover Station 53."
RELEASED = "RELEASED: Engine 50-1 is no longer to cover Station 53."


@pytest.mark.parametrize(
    "steps",
    [
        [("onscene E50-1", ""), ("avail E50-1", RELEASED), ("undo", MOVE_UP)],
        [("undo", RELEASED), ("cover E50-1 53", MOVE_UP), ("cover E50-1 53", "")],
        [("cover E50-1 50", "STAND BY: Engine 50-1 is to stand by at Station 50, and no longer")],
        [("oos E50-1 brakes", RELEASED), ("inservice E50-1", ""), ("cover E55-1 50", "")],
    ],
)
async def test_a_move_up_and_its_release_are_each_paged_once(server, position, pagers, steps):
    desk = position("", pagers=pagers("50", "53"))
    for line, words in [("cover E50-1 53", MOVE_UP), *steps]:
        pages = await after(desk, server, line)
        assert list(pages) == (["50"] if words else []), line
        assert all(page["text"].startswith(words) for page in pages.values())


async def test_a_cover_outlasts_a_call_a_restart_and_its_pages_record(server, position, pagers):
    desk = position("", pagers=pagers("50"))
    await after(desk, server, "cover E50-1 53")
    await after(desk, server, "new ALARM 9 Mill Rd", "disp #1 E50-1 anyway")
    assert await after(desk, server, "onscene E50-1", "avail E50-1") == {}
    await desk.pump(3 * 3600)
    restarted = position("", pagers=pagers("50"))
    assert await after(restarted, server) == {}
    assert (await after(restarted, server, "avail E50-1"))["50"]["text"].startswith(RELEASED)


async def test_a_move_up_that_is_history_is_not_paged(server, position, pagers):
    desk = position("", pagers=pagers("50"))
    await desk.pump(120)
    assert await after(desk, server, "cover E50-1 53 @00:01") == {}


async def test_a_failing_move_up_is_dropped_at_its_release_or_else_prompts(
    server, position, pagers
):
    server.replies = [(503,), (200,), (404,)]
    desk = position("", pagers=pagers("50"))
    await after(desk, server, "cover E50-1 53")
    desk.do("avail E50-1")
    await desk.pump()
    assert (await after(desk, server))["50"]["text"].startswith(RELEASED)
    await desk.pump(30)
    assert taken(server) == {}
    await after(desk, server, "cover E50-1 53")
    assert "Engine 50-1, with 'MOVE UP'" in desk.prompt("page-failed").text


async def test_a_correction_never_overtakes_its_dispatch(server, position, pagers):
    server.replies = [answer := asyncio.Event(), (200,)]
    desk = position("", pagers=pagers("50"))
    desk.do(*CALL)
    await desk.link.run_due()
    await server.asked.wait()
    desk.do("addr #1 21 Oak St")
    await desk.link.run_due()
    assert desk.marks("page-") == ["page-sending"]
    answer.set()
    await desk.link.tasks.wait()
    await desk.pump()
    assert [json.loads(each.body)["location"] for each in server.requests] == [
        "12 Oak St",
        "21 Oak St",
    ]


async def test_a_slow_address_delays_no_other(server, position, pagers):
    server.replies = [stalled := asyncio.Event(), (200,)]
    desk = position("", pagers=pagers("50", "53"))
    desk.do(*CALL)
    await desk.link.run_due()
    await asyncio.wait(desk.link.tasks._tasks, return_when=asyncio.FIRST_COMPLETED)
    assert desk.marks("page-") == ["page-sending", "page-sending", "page-delivered"]
    stalled.set()


async def test_a_failure_names_everyone_who_was_not_reached(server, position, pagers):
    desk = position("", pagers=pagers("50", "53"))
    await after(desk, server, *CALL)
    server.replies = [(401,)]
    await after(desk, server, "cancel #1 false alarm")
    text = desk.prompt("page-failed").text
    assert "Engine 50-1, Rescue 50, with 'CANCELLED' (webhook for Station 50: the server" in text
    assert "Truck 53, with 'CANCELLED' (webhook for Station 53: " in text


async def test_an_answered_failure_is_not_told_again(server, position, pagers):
    server.replies = [(401,)]
    desk = position("", pagers=pagers("50", "53"))
    await after(desk, server, CALL[0], "disp #1 E50-1")
    await after(desk, server, "answer page-failed #1 alerted=done", "disp #1 TK53")
    assert "Engine" not in desk.prompt("page-failed").text


async def test_a_test_page_goes_to_one_station(server, position, pagers):
    desk = position("", pagers=pagers("50", "R50", "53", "all"))
    pages = await after(desk, server, "testpage 50")
    assert sorted(pages) == ["50", "R50"]
    assert (pages["50"]["type"], pages["50"]["incident"]) == ("test", 0)
    assert "There is no call" in pages["50"]["text"]
    assert "Text page sent to" in desk.link.banners()[0]
    assert "no row for Station 56" in desk.desk.submit("testpage 56").message
    server.replies = [(404,)]
    await after(desk, server, "testpage Station 53")
    assert "Station 53, with 'TEST PAGE'" in desk.prompt("page-failed").text


async def test_the_steps_page_the_unit_and_then_its_chief(server, position, pagers):
    desk = position("", profile="cumberland", pagers=pagers("E50-1", "C50", "company-chief", "53"))
    assert await after(desk, server, "button E50-1") == {}
    prompt = desk.prompt("emergency").id
    pages = await after(desk, server, f"step {prompt} call=noans")
    assert list(pages) == ["E50-1"]
    assert "EMERGENCY BUTTON" in pages["E50-1"]["title"]
    pages = await after(desk, server, f"step {prompt} page=noans")
    assert sorted(pages) == ["C50", "company-chief"]
    assert "Engine 50-1" in pages["C50"]["text"]


async def test_each_utility_gets_its_own_part_of_the_storm_list(server, position, pagers):
    desk = position("", pagers=pagers("ppl", "all"))
    desk.do("mode storm", "new TREE 1 Oak St", "notify #1 ppl pole is down", "notify #1 ugi")
    desk.do("new TREE 80 Elm St", "notify #2 ppl")
    assert "send it by hand: UGI" in desk.do("sendlist").message
    server.replies = [(403,), (200,)]
    [page] = (await after(desk, server)).values()
    assert "Tree down, 1 Oak St, pole is down / 2026-000002, Tree down, 80 Elm" in page["text"]
    assert "PPL, with 'Storm list for PPL'" in desk.prompt("page-failed").text
    assert "pole is down" in (await after(desk, server, "sendlist"))["ppl"]["text"]  # listed again
    assert "PPL has the old address" in desk.do("addr #1 11 Oak St").message
    page = (await after(desk, server, "sendlist"))["ppl"]
    assert "11 Oak St, pole is down, ADDRESS CORRECTED, not 1 Oak St. From" in page["text"]


@pytest.mark.parametrize(
    ("code", "reason", "shown", "tries"),
    [
        (42908, "limit reached: daily message quota reached; see https://x", "quota reached)", 1),
        (42901, "limit reached: too many requests", "too many requests)", 4),
        (42908, "no more for hushed", "429 Too Many Requests)", 1),
    ],
)
async def test_ntfy_gives_its_reason(server, position, code, reason, shown, tries):
    server.replies = [(429, json.dumps({"code": code, "error": reason}).encode())]
    desk = position("", pagers=f"for,kind,address\n50,ntfy,{server.url}/hushed")
    desk.do(*CALL)
    for _ in range(5):
        await desk.pump(10)
    assert shown in desk.prompt("page-failed").text
    assert len(server.requests) == tries


def test_check_finds_each_mistake_by_its_row():
    rows = [
        "for,kind,address",
        "50,ntfy,http://127.0.0.1:9/s3cret/",
        "50,ntfy,http://127.0.0.1:9",
        "50,webhok,http://127.0.0.1:9/s3cret",
        "50,email,s3cret",
        "50,email,crew@example.org",
        "E50-9,ntfy,http://127.0.0.1:9/s3cret",
        "50,ntfy,",
    ]
    center = center_with_pagers("lancaster", "", "\n".join(rows))
    with pytest.raises(FileProblems) as raised:
        check_links(center)
    problems = [*raised.value.problems, *center.tolerated_problems]
    assert "pagers.csv: no row reaches " in center.warnings[-1] and "TK53" in center.warnings[-1]
    expected = ["slash", "topic", "mean webhook", "such as", "paging.smtp", "not a unit", "empty"]
    for number, (problem, words) in enumerate(zip(problems, expected, strict=True), 2):
        assert problem.startswith(f"pagers.csv, row {number}, ") and words in problem
        assert "s3cret" not in problem


@pytest.mark.parametrize("headings", ["Who,Channel,URLs,Tokens", "Who,How,Send to,Token"])
def test_no_secret_of_a_row_or_a_mail_server_is_stored(tmp_path, headings):
    smtp = '[paging.smtp]\nhost = "a"\nsender = "a@example.org"\nuser = "a"\npassword = "s3cret"'
    folder = write_center(tmp_path, "lancaster", smtp, False)
    (folder / "pagers.csv").write_text(f"{headings}\n50,other,s3cret,s3cret2")
    center = read_folder(folder)
    assert center.pagers[0].token == "s3cret2"
    assert b"s3cret" not in b"".join(center.files.values())
    assert "s3cret" not in repr(center.pagers)


@pytest.mark.parametrize("statuses", [["onscene A56-1"], ["onscene A56-1", "trans A56-1 LGH"]])
async def test_every_unit_on_the_call_is_told_a_new_address(server, position, pagers, statuses):
    desk = position("", pagers=pagers("56"))
    await after(desk, server, "new EMS 12 Oak St", "disp #1 A56-1")
    await after(desk, server, *statuses)
    page = (await after(desk, server, "addr #1 14 Oak St"))["56"]["text"]
    assert page.startswith("ADDRESS CORRECTED") and "NOT 12 Oak St" in page
    assert await after(desk, server, "note #1 a dog inside") == {}


async def test_the_journal_has_one_line_for_each_delivery(server, position, pagers):
    desk = position("", pagers=pagers("50", "53"))
    await after(desk, server, "testpage 50")
    await after(desk, server, "testpage 53")
    assert with_deliveries_apart([*desk.link.banners(), "A, B"]) == [
        "Text page sent to Station 50.",
        "Text page sent to Station 53.",
        "A, B",
    ]


async def test_a_corrected_apartment_is_paged_and_keeps_the_street(server, position, pagers):
    desk = position("", pagers=pagers("56"))
    await after(desk, server, "new EMS 12 Oak St apt=2", "disp #1 A56-1")
    assert "type `addr #1 apt 5`" in desk.desk.submit("caller #1 apt=5").message
    page = (await after(desk, server, "addr #1 apt 5"))["56"]["text"]
    assert "12 Oak St Apt 5" in page and "Same building: go to Apt 5" in page
    assert "Apartment 2" not in page + desk.desk.submit("script #1").read_aloud
    page = (await after(desk, server, "addr #1 apartment 6"))["56"]["text"]
    assert "12 Oak St Apt 6" in page and "NOT 12 Oak St Apt 5" in page
