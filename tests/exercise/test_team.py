"""Several terminals on one exercise."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from console.errors import Refused, ToneoutError
from console.exercise.interventions import take_crew
from console.exercise.review.debrief_json import debrief_json
from console.exercise.review.shares import shares_of
from console.exercise.seats import Seat, SeatRole
from console.exercise.team.connection import THIS_MACHINE, HostConnection, HostLost, TeamServer
from console.exercise.team.messages import SeatRequest
from console.language.command import Command
from console.model.actor import Actor, Role
from screens.cli.exercise_team import SeatWord, hosting
from tests.exercise.story import STORY, Team
from tests.exercise.table import Table
from tests.screens.rig import Room


def sources(director):
    return {heard.source for heard in director.heard}


async def test_the_call_taker_has_the_phone_and_the_radio_sends():
    team = Team()
    async with Room() as room:
        radio = await room.open(team.exercise.desk, director=team.exercise)
        calls = await room.open(team.calls.desk, director=team.calls)
        await calls.type("<f11>ask where\nnew fall 61 orchard lane\n")
        calls.sees("CALL TAKER", "Caller: It is 61 Orchard Lane.", "#1 Minor fall")
        await radio.do("disp #1 a56-1")
        await radio.type("<f11>")
        radio.sees("RADIO", "loose dog")
        radio.lacks("I fell")
        team.follow()
        calls.sees("A56-1")
        calls.lacks("loose dog")
        await calls.type("<f8>")
        records = team.exercise.desk.state.records.values()
        assert calls.modal == "emergency" and any(record.emergencies for record in records)


def test_a_team_is_scored_together_and_apart_and_its_run_replays():
    team = Team()
    team.take_the_call()
    run = team.exercise.play_out()
    record = debrief_json(run)
    assert (record["score"], record["trainee"]) == (66, "Trainee R, Trainee C")
    apart = [(each["position"], each["score"], each["say_again"]) for each in record["team"]]
    assert apart == [("radio", 50, 0), ("call taker", 100, 1)]
    replayed = team.exercise.staged.simulate(run.moves, run.at).store.rows
    played = team.exercise.simulation.store.rows
    assert [row[:-1] for row in replayed] == [row[:-1] for row in played]


def test_a_call_that_is_never_entered_costs_the_radio_nothing():
    record = debrief_json(Team().exercise.play_out())
    assert [each["result"] for each in record["team"]] == ["nothing scored", "failed"]


def test_a_dispatch_that_waited_for_its_call_is_late_for_the_call_taker():
    team = Team()
    team.do("jump", "pause")
    for _ in range(4):
        team.wait(20)
        team.follow()
    assert team.give(team.calls, "new fall 61 orchard lane").ok
    team.wait(15)
    team.do("disp #1 a56-1")
    radio, calls = shares_of(team.exercise.current_run())
    assert ([each.item.verdict for each in calls.items], radio.items) == (["on time", "late"], [])


def test_a_watcher_hears_all_and_changes_nothing():
    team = Team()
    watcher = team.join(SeatRole.WATCHER)
    team.take_the_call()
    team.do("jump")
    team.follow()
    assert sources(watcher) == {"phone", "radio"} and team.give(watcher, "show #1").page
    for line in ("note #1 hello", "pause", "trainer", "inject nag"):
        assert not team.give(watcher, line).ok


def test_an_empty_seats_traffic_goes_to_the_others_and_its_trainee_can_return():
    team = Team()
    team.calls.close()
    team.do("jump")
    assert sources(team.exercise) == {"phone"} and "GONE: call taker" in team.exercise.banner
    assert team.join(SeatRole.CALL_TAKER, "trainee c").seat == team.calls.seat
    assert team.join(SeatRole.CALL_TAKER, "Trainee D").seat.position == "call taker 2"
    with pytest.raises(ToneoutError, match="has another seat"):
        team.join(SeatRole.RADIO, "Trainee D")
    with pytest.raises(ToneoutError, match="not this exercise's code"):
        team.join(SeatRole.WATCHER, code="guess")


def test_a_guest_follows_a_rewind_and_enters_nothing_meant_for_the_old_board():
    team = Team()
    team.take_the_call()
    team.do("restart")
    assert "not entered" in team.give(team.calls, "new alarm 1 oak st").message
    assert "From Trainee R (radio): Back at 14:00:00" in team.follow()[0].message
    assert team.calls.desk.record(1) is None and team.exercise.desk.record(1) is None


def test_a_guard_is_tried_on_the_hosts_latest_log():
    team = Team()
    team.take_the_call()
    team.do("cancel #1 no patient")

    def refuse_if_cleared():
        if not team.calls.desk.record(1).units:
            raise Refused("It has changed.")

    result = team.calls.desk.submit("note #1 x", team.calls.actor, guard=refuse_if_cleared)
    assert result.message == "It has changed."


def test_a_crew_that_a_person_plays_is_silent_and_its_reports_replay():
    team = Team(STORY.replace("9:00", "0:05"))
    take_crew(team.exercise.simulation, "a56-1")
    team.take_the_call()
    team.do("jump")
    assert not any("responding" in words for words in team.heard())
    crew = Actor("A56-1", "crew", Role.CREW, frozenset({"A56-1"}))
    assert team.exercise.desk.perform(Command("resp", "resp A56-1", units=("A56-1",)), crew).ok
    run = team.exercise.current_run()
    replayed = team.exercise.staged.simulate(run.moves, run.at)
    assert replayed.desk.board.status_of("A56-1").status == "responding"
    assert not any(item.fault for item in run.sheet.marks)


def test_requests_cross_a_socket_whole_and_a_lost_host_is_an_error():
    team = Team()
    team.take_the_call()
    request = SeatRequest(code=team.host.code, seat=Seat(SeatRole.WATCHER), is_joining=True)
    with closing(TeamServer()) as server, ThreadPoolExecutor(1) as executor:
        line = HostConnection(THIS_MACHINE, server.port)
        asking = executor.submit(line.exchange, request)
        server.waiting.put(server.waiting.get(timeout=10))  # waits until it has come
        team.host.serve(server)
        assert asking.result().rows == team.exercise.simulation.store.rows
        line.close()
    with pytest.raises(HostLost, match="does not answer"):
        line.exchange(request)


def test_a_team_is_open_only_to_this_machine_unless_told_otherwise(monkeypatch):
    bound = []
    monkeypatch.setattr(
        TeamServer, "server_activate", lambda self: bound.append(self.server_address)
    )
    monkeypatch.setattr(TeamServer, "serve_forever", lambda self, every_s: None)
    monkeypatch.setattr(TeamServer, "shutdown", lambda self: None)
    with hosting(Table().exercise, SeatWord.RADIO, "Trainee R", listen="") as invitation:
        assert bound == [("127.0.0.1", invitation.port)]
