"""Position reports, from a phone's request to another desk's `closest` page."""

import asyncio
from base64 import b64encode
from datetime import UTC, datetime

import pytest

from console.geo.features import Layer
from console.model.actor import Role
from console.service.crews import positions
from tests.crews.served import Served
from tests.screens.rig import sample

HARLOW = next(m.point for m in sample().places.map.markers(Layer.STATIONS) if m.id == "55")
LAT, LON = HARLOW


@pytest.fixture
async def served(tmp_path, monkeypatch):
    monkeypatch.setattr(positions, "COMMIT_EVERY_S", 0)
    async with Served(tmp_path / "log.db") as served:
        yield served


async def track(served, app, method="POST", **options):
    async with served.http.request(method, f"{served.url}/track/{app}", **options) as response:
        return response.status, await response.json()


def basic(user, password):
    return {"Authorization": f"Basic {b64encode(f'{user}:{password}'.encode()).decode()}"}


def fixes(served):
    return {fix.unit: fix[1:] for fix in served.shift.desk.store.unit_fixes()}


async def test_a_position_reaches_another_desk_until_it_is_stale_and_never_the_log(served):
    served.do("new ems 500 market st")
    phone = served.phone("A82-1")
    entries = len(served.shift.desk.store.read(0))
    body = {"lat": LAT + 0.0001, "lon": LON + 0.006}
    answers = await asyncio.gather(*(phone.ask("POST", "position", json=body) for _ in range(20)))
    assert all(answer["ok"] for answer in answers)
    assert len(served.shift.desk.store.read(0)) == entries

    def nearest():
        return served.shift.do("closest #1 ambulance").page.sections[0].rows[0]

    assert (nearest()[0], nearest()[3]) == ("A82-1", "its position at 12:00:00")
    served.clock.now += 301
    assert (nearest()[0], nearest()[3]) == ("A37-1", "station 37")


async def test_each_form_of_the_osmand_protocol_is_read(served):
    secret = served.phone("E50-1").secret
    began = served.clock.now - 100

    def iso(seconds):
        return datetime.fromtimestamp(began + seconds, UTC).isoformat()

    coords = {"latitude": LAT, "longitude": LON, "accuracy": 8, "speed": -1}
    requests = [
        {"method": "GET", "params": {"id": secret, "lat": LAT, "lon": LON, "timestamp": began}},
        {"params": {"deviceid": secret, "location": f"{LAT},{LON}", "timestamp": iso(1)}},
        {"data": {"id": secret, "lat": LAT, "lon": LON, "timestamp": (began + 2) * 1000}},
        {"json": {"device_id": secret, "location": {"timestamp": iso(3), "coords": coords}}},
    ]
    for seconds, request in enumerate(requests):
        assert (await track(served, "osmand", **request))[0] == 200
        assert fixes(served) == {"E50-1": (LAT, LON, began + seconds)}

    useless = [
        {"json": {"device_id": secret, "location": {"timestamp": iso(9)}}},
        {"params": {"id": secret, "lat": 0, "lon": 0}},
        {"params": {"id": secret, "lat": 1, "lon": 1, "accuracy": 900}},
        {"params": {"id": secret, "lat": 1, "lon": 1, "timestamp": began + 9000}},
    ]
    for request in useless:
        status, answer = await track(served, "osmand", **request)
        assert (status, answer["ok"]) == (200, False)
    for wrong in ({"lat": "nan"}, {"lat": 91}, {"lon": ""}, {"timestamp": "noon"}):
        params = {"id": secret, "lat": 1, "lon": 1} | wrong
        assert (await track(served, "osmand", params=params))[0] == 400
    assert fixes(served) == {"E50-1": (LAT, LON, began + 3)}


async def test_owntracks_reports_are_ordered_by_their_own_times(served):
    headers = basic("anyone", served.phone("E50-1").secret)
    now = served.clock.now
    for lat, tst in ((LAT, now - 5), (41, now - 60)):
        report = {"_type": "location", "lat": lat, "lon": LON, "tst": tst, "acc": 10}
        assert await track(served, "owntracks", json=report, headers=headers) == (200, [])
    assert await track(served, "owntracks", headers=headers) == (200, [])
    assert await track(served, "owntracks", json={"_type": "lwt"}, headers=headers) == (200, [])
    assert fixes(served) == {"E50-1": (LAT, LON, now - 5)}


async def test_a_token_reports_only_for_its_own_units(served):
    report = {"_type": "location", "lat": LAT, "lon": LON, "tst": served.clock.now}
    both = served.phone("E50-1", "E50-2").secret
    display = served.phone("50", role=Role.STATION).secret
    refusals = [
        (401, {}),
        (401, basic("E50-1", "wrong")),
        (403, basic("E53-1", both)),
        (403, basic("E50-1", display)),
        (400, basic("anyone", both)),
    ]
    for status, headers in refusals:
        assert (await track(served, "owntracks", json=report, headers=headers))[0] == status
    assert (await track(served, "osmand", params={"id": "E50-1", "lat": 1, "lon": 1}))[0] == 401
    assert fixes(served) == {}
    await track(served, "owntracks", json=report, headers=basic("e50-2", both))
    assert list(fixes(served)) == ["E50-2"]
