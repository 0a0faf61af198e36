"""Weather alerts, from invented replies in the service's shape."""

import asyncio
import json

import pytest

from console.service import http_client as web
from console.service.weather.alerts import read_alerts


def alert(name="a1", event="Tornado Warning", action="NEW", after=(), **changes):
    return {
        "id": name,
        "status": "Actual",
        "messageType": "Update" if after else "Alert",
        "event": event,
        "headline": f"{event} for Test County",
        "severity": "Severe",
        "sent": "2026-06-10T00:00:00-04:00",
        "expires": "2026-06-10T01:00:00-04:00",
        "ends": "2026-06-10T06:00:00-04:00",
        "references": [{"identifier": earlier} for earlier in after],
        "parameters": {
            "VTEC": [f"/O.{action}.KXYZ.{event[:2].upper()}.W.0007.0-0/"] * bool(action)
        },
    } | changes


def feed(*alerts, headers=""):
    return 200, json.dumps({"features": [{"properties": a} for a in alerts]}).encode(), headers


@pytest.fixture
def settings(server):
    return f'[weather]\nurl = "{server.url}"\ncounty = "pac071"\ncontact = "chief@example.org"\n'


async def test_an_alert_gives_a_banner_and_a_notice_and_decides_nothing(server, position, settings):
    server.replies = [feed(alert(), alert("t", "Test Message", status="Test"))]
    desk = position(settings)
    await desk.pump()
    assert server.requests[0].line == "GET /alerts/active?zone=PAC071 HTTP/1.1"
    assert server.requests[0].headers["user-agent"] == "Toneout (chief@example.org)"
    assert desk.link.banners() == ["WEATHER: Tornado Warning until Wed 06:00"]
    notice = desk.prompt("weather")
    assert "Tornado Warning for Test County" in notice.text
    assert any("mode storm" in step.ask for step in notice.steps)
    assert desk.desk.state.mode == "normal"


async def test_only_storm_weather_suggests_the_storm_mode(server, position, settings):
    server.replies = [feed(alert(event="Heat Advisory"))]
    desk = position(settings)
    await desk.pump()
    assert desk.prompt("weather").step_keys == ("told",)


async def test_a_profile_adds_its_own_steps_to_the_notice(server, position, settings):
    server.replies = [feed(alert())]
    desk = position(settings, profile="westmoreland")
    await desk.pump()
    notice = desk.prompt("weather")
    assert notice.step_keys == ("told", "zone-watch", "mode") and not notice.house
    assert "mode critical" in notice.steps[-1].ask


@pytest.mark.parametrize("coded", [True, False])
async def test_one_notice_across_updates_positions_and_restarts(server, position, settings, coded):
    server.replies = [feed(alert(action="NEW" * coded))]
    one, two = position(settings), position(settings, "desk 2")
    await asyncio.gather(one.pump(), two.pump())
    one.do("answer weather")
    for before, name in (("a1", "a2"), ("a2", "a3")):
        later = "2026-06-10T09:00:00-04:00"
        server.replies = [feed(alert(name, action="EXT" * coded, after=[before], ends=later))]
        await one.pump(2 * 3600)  # long enough for its record to leave the board
        one = position(settings)
    await one.pump()
    assert one.link.banners() == ["WEATHER: Tornado Warning until Wed 09:00"]
    assert (one.marks("weather").count("weather"), one.kinds()) == (1, [])


@pytest.mark.parametrize(
    "reply",
    [
        feed(),
        feed(alert("a2", action="CAN")),
        feed(alert(), alert("a2", action="CAN", sent="2026-06-10T00:01:00-04:00")),
        feed(alert(), alert("a2", action="", after=["a1"], messageType="Cancel")),
    ],
    ids=["gone", "coded", "coded beside its alert", "by type"],
)
async def test_a_cancellation_takes_the_banner_down(server, position, settings, reply):
    server.replies = [feed(alert()), reply]
    desk = position(settings)
    await desk.pump()
    await desk.pump(120)
    assert desk.link.banners() == []
    [record] = [r for r in desk.desk.state.records.values() if "weather" in r.moments]
    assert [mark.on for mark in record.moments["weather"]] == [True, False]


async def test_the_gravest_come_first_and_small_ones_need_raise_no_notice(
    server, position, settings
):
    minor = [alert(n, n, "", severity="Minor", ends=None) for n in ("Fog", "Heat", "Smoke\x1b")]
    server.replies = [feed(*minor, alert(), {"id": "broken"})]
    desk = position(f'{settings}notice_from = "severe"')
    await desk.pump()
    assert desk.link.banners() == [
        "WEATHER: Tornado Warning until Wed 06:00; Fog; Heat; +1 more",
        "WEATHER: 1 alert could not be read",
    ]
    assert desk.kinds() == ["weather"]


async def test_a_failing_feed_backs_off_goes_stale_and_recovers(server, position, settings):
    server.replies = [feed(alert()), (503,)]
    desk, asked = position(settings), []
    for seconds in range(0, 400, 5):
        await desk.pump(5 * bool(seconds))
        asked += [seconds] * (len(server.requests) - len(asked))
        assert len(desk.link.banners()) == 1 + (seconds >= 300)
    assert asked == [0, 60, 65, 75, 95, 135, 215, 375]
    stale = "WEATHER FEED STALE since 00:00: the server answered 503 Service Unavailable"
    await desk.pump(2 * 3600)  # past the message's expiry, but not the hazard's end
    assert desk.link.banners() == ["WEATHER: Tornado Warning until Wed 06:00", stale]
    await desk.pump(4 * 3600)
    assert desk.link.banners() == [stale]
    server.replies = [feed()]
    await desk.pump(300)
    assert desk.link.banners() == []


@pytest.mark.parametrize(
    "reply", [feed(headers="Cache-Control: public, max-age=200"), (429, b"", "Retry-After: 200")]
)
async def test_it_waits_as_long_as_the_service_asks(server, position, settings, reply):
    server.replies = [reply]
    desk, counts = position(settings), []
    for after_s in (0, 199, 1):
        await desk.pump(after_s)
        counts.append(len(server.requests))
    assert counts == [1, 1, 2]


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        ((200, b"<html>"), "not a list of alerts"),
        ((200, b'{"title": "moved"}'), "not a list of alerts"),
        ((200, b"[" * 3000), "not a list of alerts"),
        ((200, b" " * 6000), "far too long"),
        ((403,), "403 Forbidden"),
    ],
    ids=range(5),
)
async def test_a_wrong_reply_is_not_fair_weather(
    server, position, settings, monkeypatch, reply, cause
):
    monkeypatch.setattr(web, "MAX_REPLY_BYTES", 5000)
    server.replies = [reply]
    desk = position(settings)
    await desk.pump()
    [banner] = desk.link.banners()
    assert banner.startswith("NO WEATHER FEED")
    assert cause in banner


async def test_a_hung_server_holds_up_neither_the_desk_nor_its_closing(server, position, settings):
    server.replies = [asyncio.Event()]
    desk = position(settings)
    await desk.link.run_due()
    await server.asked.wait()
    desk.do("00:05 new EMS 1 Oak St")
    await desk.link.run_due()
    await desk.link.stop()
    assert len(server.requests) == 1


def test_a_cancellation_for_one_county_leaves_the_other_warned():
    both = alert(geocode={"UGC": ["PAC071", "PAC041"]})
    one = alert("a2", action="CAN", sent="2026-06-10T00:01:00-04:00", geocode={"UGC": ["PAC041"]})
    assert [found.event for found in read_alerts(feed(both, one)[1])[0]] == ["Tornado Warning"]


def tagged(name, threat, **changes):
    message = alert(name, "Flash Flood Warning", **changes)
    message["parameters"]["flashFloodDamageThreat"] = [threat]
    return message


@pytest.mark.parametrize("action", ["CON", ""])
async def test_a_raised_threat_prompts_again_as_an_emergency(server, position, settings, action):
    server.replies = [feed(alert(event="Flash Flood Warning", action=action))]
    desk = position(settings)
    await desk.pump()
    desk.do("answer weather")
    server.replies = [feed(tagged("a2", "CATASTROPHIC", action=action, after=["a1"]))]
    await desk.pump(120)
    notice = desk.prompt("weather")
    assert (notice.urgency, notice.text[:22]) == ("danger", "FLASH FLOOD EMERGENCY.")
    assert desk.link.banners() == ["WEATHER: FLASH FLOOD EMERGENCY until Wed 06:00"]
    desk.do("answer weather")
    server.replies = [feed(tagged("a3", "CONSIDERABLE", action=action, after=["a2"]))]
    await desk.pump(120)
    assert desk.kinds() == []


def test_a_warning_in_several_messages_lasts_until_the_latest_end():
    late = alert(ends="2026-06-10T18:00:00-04:00")
    [found] = read_alerts(feed(late, alert("a2"))[1]).alerts
    assert found.ends == found.lapses == read_alerts(feed(late)[1]).alerts[0].ends


async def test_a_storm_that_is_days_away_is_shown_and_awaited(server, position, settings):
    times = {"onset": "2026-06-12T01:00:00-04:00", "ends": "2026-06-13T01:00:00-04:00"}
    server.replies = [feed(alert(event="Flood Warning", **times))]
    desk = position(settings)
    await desk.pump()
    assert desk.link.banners() == ["WEATHER: Flood Warning from Fri 01:00 until Sat 01:00"]
    assert desk.prompt("weather").step_keys == ("told",)
    assert "It begins Fri 01:00." in desk.prompt("weather").text
    desk.do("answer weather")
    await desk.pump(24 * 3600)
    assert desk.kinds() == []
    await desk.pump(24.5 * 3600)
    assert desk.prompt("weather").step_keys == ("told", "mode")


async def test_alerts_go_by_danger_and_their_text_can_be_read(server, position, settings):
    fire = {"description": "Leave Oak\nRidge now.", "instruction": "Go to the school."}
    server.replies = [
        feed(
            alert("air", "Air Quality Alert", "", severity="Unknown"),
            alert("wind", "Wind Advisory", "", severity="Moderate"),
            alert("fire", "Fire Warning", "", severity="Unknown", **fire),
        )
    ]
    desk = position(f'{settings}notice_from = "moderate"')
    await desk.pump()
    assert desk.link.banners()[0].startswith("WEATHER: Fire Warning until Wed 06:00; Wind Adv")
    first, second = desk.desk.prompts()
    assert "Leave Oak Ridge now." in first.text
    assert first.urgency.outranks(second.urgency)
    assert "Leave Oak Ridge now. Go to the school." in desk.do("weather").page.as_text()
