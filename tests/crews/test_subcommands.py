"""`crew`, `serve` and `demo --crews`, as they are typed."""

import json
import operator
import signal
import urllib.request

from console.center import load_center
from console.exercise.demo import Demo
from console.log.access import Account
from console.model.actor import Role
from console.service.runner import Runner
from screens.cli import serve, simulated_crews
from storage import open_store
from storage.accounts import save_account
from tests.screens.rig import sample
from tests.support import write_center


def post(link, command):
    url, _, secret = link.partition("/#t=")
    body = json.dumps({"id": command, "command": command}).encode()
    headers = {"Authorization": f"Bearer {secret}"}
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with direct.open(urllib.request.Request(f"{url}/api/v1/commands", body, headers)) as answer:
        return json.load(answer)


def test_access_is_given_listed_and_revoked(cli, tmp_path):
    folder = write_center(tmp_path / "center", settings='[crews]\nurl = "https://cad.example.org/"')
    at = ("--center", folder)
    unit = next(iter(load_center(folder).roster.units.values()))
    assert "Nobody has access" in cli("crew", "list", *at)
    added = json.loads(cli("crew", "add", unit.id.lower(), "--json", *at))
    assert (added["type"], added["units"]) == ("crew", [unit.id])
    assert added["url"] == f"https://cad.example.org/#t={added['token']}"
    assert "█" in cli("crew", "add", unit.station, "--role", "station", *at)
    listed = cli("crew", "list", *at)
    assert added["id"] in listed and f"Station {unit.station}" in listed
    assert added["token"] not in listed
    assert "neither a unit nor a station" in cli("crew", "add", "E999", *at, status=1)

    renewed = json.loads(cli("crew", "reset", added["id"], "--json", *at))
    assert f"{renewed['id']}, for {unit.name}, is revoked" in cli("crew", "revoke", unit.id, *at)
    assert "No live token" in cli("crew", "revoke", added["id"], *at, status=1)
    assert cli("crew", "list", "--all", *at).count("revoked") == 2
    assert f"{renewed['id']} (crew, {unit.name}) was revoked" in cli("send", "shiftlog", *at)


def test_under_accounts_only_a_supervisor_gives_access(cli, tmp_path, monkeypatch):
    folder = write_center(tmp_path / "center")
    at = ("--center", folder)
    unit = next(iter(load_center(folder).roster.units))
    cli("crew", "add", unit, *at)
    with open_store(folder / "toneout.db") as store, store.writing():
        save_account(store.database, Account("SV", Role.SUPERVISOR, "sv", 0, 0))
        save_account(store.database, Account("AB", Role.DISPATCHER, "ab", 0, 0))
        save_account(store.database, Account("VW", Role.VIEWER, "ab", 0, 0))
    monkeypatch.setattr("console.desk.passwords.is_right_password", operator.eq)
    monkeypatch.setenv("TONEOUT_PASSWORD", "ab")
    for command in ("add", "reset", "revoke"):
        assert "not SV's password" in cli("crew", command, unit, *at, status=1)
        assert "A viewer" in cli("crew", command, unit, "--operator", "VW", *at, status=1)
    for command in ("add", "reset"):
        assert "Only a supervisor" in cli("crew", command, unit, "--operator", "AB", *at, status=1)
    assert "is revoked" in cli("crew", "revoke", unit, "--operator", "AB", *at)
    monkeypatch.setenv("TONEOUT_PASSWORD", "sv")
    assert "#t=" in cli("crew", "add", unit, "--operator", "SV", *at)


def test_wrong_settings_are_named(cli, tmp_path):
    folder = write_center(tmp_path / "center", settings='[crews]\nlisten = "everywhere"')
    assert "crews.listen" in cli("check", "--center", folder, status=1)


def test_serve_answers_until_it_is_told_to_stop(cli, tmp_path, monkeypatch):
    folder = write_center(tmp_path / "center", settings="[backup]\nkeep = 0")
    unit = next(iter(load_center(folder).roster.units))
    secret = json.loads(cli("crew", "add", unit, "--json", "--center", folder))["token"]
    answers = []

    def use_and_stop(notice):
        if notice.startswith("Serving"):
            answers.append(post(f"{notice.split()[-1]}/#t={secret}", f"oos {unit} brakes"))
            signal.raise_signal(signal.SIGTERM)

    monkeypatch.setattr(serve.wiring, "tell", use_and_stop)
    cli("serve", "--listen", "0", "--center", folder)
    assert [answer["ok"] for answer in answers] == [True]
    assert "out-of-service" in cli("board", "--json", "--center", folder)


def test_in_the_demo_the_newcomers_crew_moves_only_from_its_page(monkeypatch, capsys):
    monkeypatch.setattr("builtins.input", lambda _: "")
    monkeypatch.setattr("console.service.crews.settings.USUAL_PORT", 0)
    demo = Demo(sample(), 1_781_100_000, wall=lambda: 0)
    beside = simulated_crews.demo_crew(demo)
    [unit] = demo.simulation.story.played_units

    def dispatch_and_wait():
        demo.desk.submit(f"disp #{demo.desk.state.last_incident}", demo.actor)
        demo.simulation.run_to(demo.simulation.now + 120)
        return demo.desk.board.status_of(unit).status

    with Runner(demo.desk, director=demo) as runner, beside(runner):
        link = next(word for word in capsys.readouterr().out.split() if "#t=" in word)
        assert runner.call(dispatch_and_wait).result() == "dispatched"
        assert post(link, f"resp {unit}")["ok"]
    assert demo.desk.board.status_of(unit).status == "responding"
