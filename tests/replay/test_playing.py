"""What the desk makes of an export's rows, odd ones included."""

import random
from datetime import UTC, datetime
from math import ceil
from zoneinfo import ZoneInfo

import pytest

from console.desk.timed_script import VirtualClock
from console.errors import Refused, ToneoutError
from console.profiles import profile_names
from console.replay.plan import plan_replay
from console.replay.player import Player
from console.replay.replay_director import ReplayDirector
from console.replay.summary import summary_json
from tests.replay.replays import EXPORTS, Replayed, day, replay_text, toneout, write


def player_of(path):
    return Player(plan_replay(path, "lancaster", ZoneInfo("America/New_York")))


def test_prompts_fall_when_the_procedures_say():
    played = Replayed(EXPORTS / "by-unit.csv")
    assert played.prompts("replace") == [("23:49:00", "E9")]  # the assist had 12 minutes
    assert played.prompts("duration") == [("00:01:00",)]
    assert played.prompts("ems-check") == [("08:26:00", "61")]  # it transports, so it is EMS
    assert played.summary["further_marks"] == {"duration": 1}
    house = {"undispatched": 1, "disposition": 1, "response-check": 1}  # 9001 waited a full minute
    assert played.summary["house_prompts"] == house
    assert house.items() < played.summary["prompts"].items()
    assert {r["call"] for r in played.records if r.get("kind") == "replace"} == {"9001"}


def test_safety_nets_can_be_left_out():
    prompts = Replayed(EXPORTS / "by-unit.csv", "--no-safety-nets").summary["prompts"]
    assert "response-check" not in prompts
    assert prompts["replace"] == 1


def test_the_map_gives_a_type_its_flags(tmp_path):
    (tmp_path / "map.toml").write_text('[types]\n"public assist" = []\n"Structure Fire" = ["fire"]')
    played = Replayed(EXPORTS / "by-unit.csv", "--map", tmp_path / "map.toml")
    assert played.prompts("replace") == [("23:49:00", "E9"), ("18:38:40", "E7")]
    assert played.prompts("duration") == []


def test_a_unit_on_two_calls_keeps_the_times_of_both(tmp_path):
    played = Replayed(
        day(
            tmp_path,
            "1,E1,Alarm,10:00,10:00,10:01,10:15,10:30",
            "2,E1,Alarm,10:03,10:03,10:05,10:08,10:10",
            "3,E1,Alarm,10:30,10:30,10:33,10:34,10:40",  # in the second that it cleared
        )
    )
    assert played.oddities() == [(3, "two-calls")]
    assert played.summary["turnout"] == {"count": 3, "p50": 120, "p90": 180}
    assert played.summary["travel"] == {"count": 3, "p50": 180, "p90": 840}


def test_times_out_of_order_are_reported_and_the_rest_still_count(tmp_path):
    played = Replayed(
        day(
            tmp_path,
            "1,E1,Alarm,10:00,10:00,10:06,10:05,10:50",
            "2,E2,Alarm,11:00,11:00,11:01,11:09,11:08",
            "3,E3,Alarm,12:00,12:02,12:01,12:05,12:10",
        )
    )
    assert played.oddities() == [(row, "out-of-order") for row in (2, 3, 4)]
    assert played.summary["turnout"] == {"count": 2, "p50": 60, "p90": 360}
    assert played.summary["travel"] == {"count": 2, "p50": 240, "p90": 480}
    assert played.prompts("straggler") == []  # E1 did not go back to responding


def test_every_row_is_played_or_skipped_with_its_reason(tmp_path):
    good = "1,E1,Alarm,10:00,10:00,10:01,10:05,10:10"
    path = day(
        tmp_path,
        *(good, good, "2,,Alarm,11:00,11:00,11:01,11:05,11:10", "3,E2,Alarm,12:00,,,,"),
        *("4,E2,Alarm,13:00,25:61,13:01,13:05,13:10", "5,E2,Alarm,14:00,14:00,soon,14:05,14:10"),
        *("6,,Alarm,15:00,,,,", "7,E2,Alarm, bells,16:00,16:00,16:01,16:05,16:10"),
    )
    played = Replayed(path)
    assert [(skip["row"], skip["reason"]) for skip in played.summary["skipped"]] == [
        (3, "it repeats row 2"),
        (4, "it names no unit"),
        (5, "it has no dispatch time"),
        (6, "'25:61' under 'Dispatched' is no time"),
        (9, "it has more cells than there are headings"),
    ]
    assert played.oddities() == [(7, "unreadable-time")]
    assert (played.summary["incidents"], played.summary["unit_responses"]) == (3, 2)
    assert "Row 4  it names no unit" in replay_text(path)


def test_what_the_desk_refuses_is_reported(tmp_path, monkeypatch):
    from console.commands import HANDLERS

    def refuse(turn, command):
        raise Refused("Not today.")

    monkeypatch.setitem(HANDLERS, "onscene", refuse)
    played = Replayed(day(tmp_path, "1,E1,Alarm,10:00,10:00,10:01,10:05,10:10"))
    assert played.oddities() == [(2, "refused")]
    assert played.summary["travel"]["count"] == 0  # the figures are the desk's, not the file's


def test_a_unit_sent_after_the_others_cleared_reopens_the_call(tmp_path):
    rows = "1,E1,Alarm,10:00,10:00,10:01,10:05,10:10", "1,E2,Alarm,10:00,13:00,13:02,13:05,13:10"
    summary = Replayed(day(tmp_path, *rows)).summary
    assert (summary["incidents"], summary["unit_responses"], summary["anomalies"]) == (1, 2, 0)


def test_a_unit_never_heard_from_again_is_due_for_replacement(tmp_path):
    rows = "1,E1,Alarm,10:00,10:00,,,", "2,E1,Alarm,11:00,11:00,11:01,11:05,11:10"
    played = Replayed(day(tmp_path, *rows))
    assert (played.prompts("replace"), played.oddities()) == ([("10:08:00", "E1")], [])


def test_times_of_day_cross_the_changes_of_the_clocks(tmp_path):
    autumn = Replayed(day(tmp_path, "1,E1,Alarm,01:57,01:58,01:01,01:06,02:10", date="2026-11-01"))
    spring = Replayed(day(tmp_path, "1,E1,Alarm,01:57,01:58,03:01,03:06,03:10", date="2026-03-08"))
    for summary in (autumn.summary, spring.summary):
        assert (summary["turnout"]["p50"], summary["travel"]["p50"]) == (180, 300)
        assert summary["anomalies"] == 0


@pytest.mark.parametrize("profile", profile_names())
def test_any_tangle_of_rows_gives_the_files_own_figures(tmp_path, profile):
    chance, rows, turnouts, travels = random.Random(7), [], [], []
    for _ in range(150):
        call = chance.randrange(50)
        times = [1_781_000_000 + call * 600]
        for _ in range(6):
            times.append(times[-1] + chance.choice([0, 0, 60, 60, 300, 1500, -60]))
        times[2:] = [at if chance.random() < 0.8 else None for at in times[2:]]
        for found, (start, end) in ((turnouts, times[1:3]), (travels, times[2:4])):
            found += [end - start] if start and end and end >= start else []
        kind = ["Structure Fire", "Medical", "Bomb threat"][call % 3]
        cells = ",".join(datetime.fromtimestamp(at, UTC).isoformat() if at else "" for at in times)
        rows.append(f"{call},{chance.choice('EMTB')}{chance.randrange(3)},{kind},{cells}")
    headings = "Call,Unit,Type,Received,Dispatched,Responding,Arrived,Transport,Hospital,Clear"
    played = Replayed(write(tmp_path, *rows, headings=headings), profile=profile)
    assert played.summary["unit_responses"] == 150
    assert {kind for _, kind in played.oddities()} == {"two-calls", "out-of-order"}
    for name, found in (("turnout", sorted(turnouts)), ("travel", sorted(travels))):
        p50, p90 = (found[ceil(len(found) * share) - 1] for share in (0.5, 0.9))
        assert played.summary[name] == {"count": len(found), "p50": p50, "p90": p90}


def test_a_kept_replay_is_an_exercise_and_is_never_mixed_with_another(tmp_path, monkeypatch):
    monkeypatch.setenv("TONEOUT_CENTER", str(tmp_path / "none"))
    db = tmp_path / "week.db"
    replay_text(EXPORTS / "by-unit.csv", "--db", db)
    report = toneout("report", "incident", 1, "--db", db, "--timezone", "America/New_York")
    assert report.startswith("EXERCISE")
    assert "In the export, this is 9001" in report
    assert "23:41:00  23:42:10" in report
    with pytest.raises(ToneoutError, match="already holds records"):
        replay_text(EXPORTS / "by-unit.csv", "--db", db)


def test_watching_follows_the_real_clock_and_ends_with_the_same_figures():
    player, real = player_of(EXPORTS / "by-unit.csv"), VirtualClock()
    watch = ReplayDirector(player, real)

    def pass_seconds(count):
        for _ in range(count):
            real.now += 1
            ended = watch.advance()
        return watch.desk.board.clock(watch.desk.now()), ended

    assert pass_seconds(2) == ("23:42:00", None)
    assert not watch.desk.submit("avail E9", watch.actor).ok
    assert not player.desk.submit("avail E9", watch.actor).ok  # the actor alone is enough
    assert watch.desk.submit("show #1", watch.actor).ok
    assert watch.command("show #1") is None
    assert "PAUSED" in watch.command("pause").message
    assert pass_seconds(3) == ("23:42:00", None)
    watch.command("skip")
    assert pass_seconds(3) == ("23:49:00", None)
    assert [prompt.kind for prompt in watch.desk.prompts()] == ["replace"]
    for line in ("pause", "faster", "faster", "faster", "faster"):
        watch.command(line)
    [page] = [ended.page for _ in range(20) if (ended := pass_seconds(1)[1])]
    assert "Turnout  5" in page.as_text()
    assert summary_json(player) == Replayed(EXPORTS / "by-unit.csv").summary
