"""Tokens, limits, streams and failures, as a client meets them."""

import asyncio
import json
import logging
import re
import ssl
from pathlib import Path

import pytest
import trustme
from aiohttp import ClientPayloadError, web

from console.errors import StoreUnavailable, ToneoutError
from console.log.access import Account
from console.log.store import Presence
from console.model.actor import Role
from console.service.crews import limits
from console.service.crews.api import PREFIX
from console.service.crews.limits import RateLimiter
from console.service.crews.listening import open_listener
from console.service.crews.requests import CommandRequest, Tap
from console.service.crews.settings import CrewSettings, ListenAddress
from screens.web import PAGE_FOLDER
from storage.accounts import save_account
from tests.crews.served import Served, next_event

OPENAPI = json.loads((PAGE_FOLDER / "openapi.json").read_text())


def api_routes(served):
    routes = [
        (route.method, route.resource.canonical) for route in served.server.app.router.routes()
    ]
    return {(method, path) for method, path in routes if path.startswith(PREFIX)}


async def connect(served):
    return await asyncio.open_connection(*served.listener.socket.getsockname())


async def test_every_route_is_401_without_a_good_token(served):
    revoked = served.phone("E50-1")
    served.issuer.revoke(revoked.token)
    bad = ["", "Bearer ", "Bearer é", f"Bearer {revoked.secret}", f"Bearer {revoked.token.digest}"]
    for method, path in [*api_routes(served), ("GET", f"{PREFIX}/nothing")]:
        url = served.url + path.replace("{id}", "1")
        for header in bad:
            async with served.http.request(
                method, url, headers={"Authorization": header}
            ) as answer:
                assert answer.status == 401, (path, header)


async def test_the_openapi_file_describes_the_routes_and_records_as_they_are(served):
    paths = OPENAPI["paths"]
    described = {(method.upper(), PREFIX + path) for path in paths for method in paths[path]}
    assert described == api_routes(served)
    phone = served.phone("E50-1")
    board = await phone.board()
    actual = {
        "CommandRequest": CommandRequest.model_fields,
        "Tap": Tap.model_fields,
        "Result": await phone.send("resp E50-1"),
        "Board": board,
        "Unit": {*board["units"][0], "eta"},
        "Incident": board["incidents"][0],
    }
    for name, fields in actual.items():
        assert set(OPENAPI["components"]["schemas"][name]["properties"]) == set(fields) - {"http"}


async def test_the_page_loads_nothing_from_elsewhere_and_never_reads_text_as_markup(served):
    async with served.http.get(served.url) as page:
        policy = page.headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'none'") and "unsafe" not in policy and "*" not in policy
    scripts = "".join(file.read_text() for file in PAGE_FOLDER.glob("*.js"))
    assert not re.search(r"innerHTML|outerHTML|insertAdjacentHTML|document\.write|eval\(", scripts)
    files = {file.name for file in PAGE_FOLDER.iterdir() if file.suffix in (".js", ".css", ".svg")}
    kept_offline = re.findall(r'"(\w+\.\w+)"', (PAGE_FOLDER / "offline.js").read_text())
    assert set(kept_offline) == files - {"offline.js"}
    async with served.http.get(f"{served.url}/__init__.py") as source:
        assert source.status == 404


async def test_a_secret_is_neither_stored_nor_logged(served, caplog, tmp_path):
    caplog.set_level(logging.DEBUG)
    phone = served.phone("E50-1")
    await phone.send("resp E50-1")
    reader, writer = await connect(served)
    writer.write(f"GET / HTTP/1.1\r\nAuthorization Bearer {phone.secret}\r\n\r\n".encode())
    assert b" 400 " in await reader.readline()
    writer.close()
    assert phone.secret not in caplog.text
    await served.aclose()
    assert not any(phone.secret.encode() in file.read_bytes() for file in tmp_path.iterdir())


async def test_a_revoked_tokens_stream_ends_before_anything_more_is_sent(served):
    phone = served.phone("E50-1")
    async with phone.open("GET", "events") as stream:
        await next_event(stream, "alive")
        served.issuer.revoke(phone.token)
        served.do("note #1 after the revocation")
        assert (await stream.text()).strip() == 'event: revoked\ndata: {"type": "revoked"}'


async def test_the_server_is_no_console_and_the_stream_says_whether_there_is_one(served):
    async with served.phone("E50-1").open("GET", "events") as stream:
        assert not (await next_event(stream, "alive"))["attended"]
        assert served.shift.desk.store.positions() == []
        served.shift.desk.store.beat(Presence("desk 1", "AB", served.clock.now))
        served.server.publisher.check()
        assert (await next_event(stream, "alive"))["attended"]


async def test_a_viewer_is_no_dispatcher_to_a_crew(served):
    store = served.shift.desk.store
    save_account(store.database, Account("VW", Role.VIEWER, "", 0, 0))
    store.beat(Presence("desk 1", "VW", served.clock.now))
    async with served.phone("E50-1").open("GET", "events") as stream:
        assert not (await next_event(stream, "alive"))["attended"]


async def test_only_a_radios_emergency_button_opens_a_microphone(served):
    await served.phone("E50-1").tap("button")
    served.do("button E53-1")
    prompts = served.shift.desk.prompts()
    listens = {prompt.units: prompt.countdown_until is not None for prompt in prompts}
    assert listens == {("E50-1",): False, ("E53-1",): True}


async def test_a_bad_body_is_named_and_does_nothing(served):
    phone = served.phone("E50-1")
    for body, named in [
        (b"{", "JSON"),
        (b"\xff", "JSON"),
        (b"[" * 3000, "JSON"),
        (b'{"command": "resp E50-1"}', "id"),
        (b'{"id": "\\u0000", "command": "resp E50-1"}', "id"),
        (b'{"id": "1", "command": ["resp E50-1"]}', "command"),
    ]:
        answer = await phone.ask("POST", "commands", data=body)
        assert answer["http"] == 400 and named in answer["message"], body
    assert (await phone.tap("resp", incident=1, age_s=float("nan")))["http"] == 400
    assert (await phone.send("resp E50-1 " + "x" * limits.MOST_BODY_BYTES))["http"] == 413
    assert served.status("E50-1") == "dispatched"


async def test_a_flood_is_refused_and_keeps_out_neither_an_emergency_nor_another_crew(served):
    flooder, other = served.phone("E50-1"), served.phone("A56-1")
    seconds = [0.0]
    limiter = served.server.api.limiter = RateLimiter(lambda: seconds[0])
    while limiter.allows(limits.COMMANDS, flooder.token.id):
        pass
    assert (await flooder.send("resp E50-1"))["http"] == 429
    assert (await other.send("resp A56-1"))["ok"]
    while limiter.allows(limits.ALL_COMMANDS):
        pass
    assert (await flooder.tap("button"))["ok"]
    seconds[0] += 1
    assert (await flooder.send("resp E50-1"))["ok"]


async def test_streams_are_limited_and_idle_strangers_give_way(served, monkeypatch):
    monkeypatch.setattr(limits, "MOST_STREAMS_OF_A_TOKEN", 1)
    monkeypatch.setattr(limits, "MOST_CONNECTIONS", 2)
    phone = served.phone("E50-1")
    async with phone.open("GET", "events") as stream:
        await next_event(stream, "alive")
        stranger, writer = await connect(served)
        writer.write(b"GET /nothing HTTP/1.1\r\nHost: here\r\n\r\n")
        await stranger.readuntil(b"Not Found\r\n")
        assert (await phone.ask("GET", "events"))["http"] == 429
        await stranger.read()
        assert stranger.at_eof()
        writer.close()
        one_too_many, writer = await connect(served)
        assert b" 503 " in await one_too_many.readline()
        writer.close()


async def test_a_body_that_never_comes_holds_nobody_up(served, monkeypatch):
    monkeypatch.setattr(limits, "BODY_WAIT_S", 0.01)
    reader, writer = await connect(served)
    writer.write(b"POST /api/v1/commands HTTP/1.1\r\nHost: here\r\nContent-Length: 50\r\n\r\n{")
    assert b" 408 " in await reader.readline()
    writer.close()


@pytest.mark.parametrize("was_stored", [False, True])
async def test_a_command_whose_commit_failed_is_503_and_its_retry_is_done_once(
    served, monkeypatch, was_stored
):
    phone = served.phone("E50-1")
    database = served.runner.desk.store.database
    run = database.run

    def fail_at_commit(sql, values=()):
        if sql != "COMMIT":
            return run(sql, values)
        if was_stored:
            run(sql)
        raise StoreUnavailable("The disk at /srv/center is full.")

    async with phone.open("GET", "events") as stream:
        await next_event(stream, "alive")
        with monkeypatch.context() as broken:
            broken.setattr(database, "run", fail_at_commit)
            answer = await phone.send("button E50-1", id="1")
            assert answer["http"] == 503 and "/srv" not in answer["message"]
            assert (await phone.board())["http"] == 503
            served.server.publisher.check()
            assert not (await next_event(stream, "alive"))["storing"]
    served.clock.now += 5
    served.runner.check()
    assert (await phone.send("button E50-1", id="1"))["ok"]
    assert len(served.incident().emergencies) == 1
    assert (await phone.send("button E50-1", id="2"))["ok"]
    assert len(served.incident().emergencies) == 2


def test_an_address_that_others_can_reach_needs_encryption():
    assert ListenAddress.read("8420") == ListenAddress.read(":8420") == ("127.0.0.1", 8420)
    for listen in ("0.0.0.0:8420", "[::]:8420", "192.0.2.1:8420", "cad.example.org:443"):
        address = ListenAddress.read(listen)
        with pytest.raises(ToneoutError, match="must be encrypted"):
            CrewSettings().refuse_if_exposed(address)
        CrewSettings(encrypted_by="vpn").refuse_if_exposed(address)
    with pytest.raises(ToneoutError, match=r"absent\.pem"):
        open_listener(CrewSettings(certificate_file="absent.pem"), "0", Path())


async def test_it_speaks_tls(tmp_path):
    authority = trustme.CA()
    pem = tmp_path / "server.pem"
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(pem)
    trusting = ssl.create_default_context()
    authority.configure_trust(trusting)
    async with Served(tmp_path / "toneout.db", CrewSettings(certificate_file=str(pem))) as served:
        assert served.url.startswith("https://")
        assert (await served.phone("E50-1").ask("GET", "board", ssl=trusting))["http"] == 200


async def test_a_stream_follows_each_kind_of_change_to_its_own_board(served):
    phone = served.phone("E50-1")
    async with phone.open("GET", "events") as stream:
        await next_event(stream, "board")
        for line in [
            *("note #1 rear door", "resp A56-1", "crew E50-1 Ames, Baker", "divert mgh 2h"),
            *("undo", "avail E50-1", "tell E50-1 call us", "button E50-1", "oos E50-1 brakes"),
        ]:
            served.do(line)
            async with asyncio.timeout(30):
                sent = await next_event(stream, "board")
            assert sent | {"http": 200} == await phone.board(), line


async def test_a_reader_that_stalls_is_cut_off_and_the_others_go_on(served, monkeypatch):
    monkeypatch.setattr(limits, "MOST_STREAMS_OF_A_TOKEN", 1)
    phone = served.phone("E50-1")
    with monkeypatch.context() as stalled:
        stalled.setattr(limits, "STALLED_AFTER_S", 0.01)
        stalled.setattr(web.StreamResponse, "write", lambda *_: asyncio.Event().wait())
        async with phone.open("GET", "events") as stream:
            with pytest.raises(ClientPayloadError):
                await stream.read()
    async with phone.open("GET", "events") as stream:
        assert await next_event(stream, "board")
