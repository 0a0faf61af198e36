"""`toneout user`, and what scripts and each role may do once there are accounts."""

import io
import re
import sys

import pytest
import toneout

from console.commands.authorization import authorize
from console.errors import Refused
from console.language.command import Command
from console.language.verbs import VERBS
from console.model.actor import Actor, Role
from tests.support import Shift, center_for

PASSWORD = "s3cret word"


@pytest.fixture
def user(cli, folder, target, monkeypatch):
    def run(*words, password=PASSWORD, proof=PASSWORD, status=0):
        """`password` is the new one, and `proof` is that of whoever makes the change."""
        with monkeypatch.context() as patch:
            patch.setattr("sys.stdin", io.StringIO(f"{password}\n"))
            patch.setenv("TONEOUT_PASSWORD", proof)
            return cli("user", *words, "--center", folder, "--db", target, status=status)

    return run


def test_there_is_always_a_supervisor(user):
    assert "must be a supervisor" in user("add", "ab", status=1)
    assert "from 8" in user("add", "sv", "--role", "supervisor", password="short", status=1)
    assert "now on" in user("add", "sv", "--role", "supervisor")
    user("add", "ab")
    assert "has an account" in user("add", "AB", status=1)
    assert "last supervisor" in user("remove", "sv", status=1)
    assert "last supervisor" in user("role", "sv", "viewer", status=1)
    user("role", "ab", "supervisor")
    assert "--operator" in user("remove", "sv", status=1)
    user("remove", "sv", "--operator", "ab")
    assert user("list").split()[:3] == ["AB", "supervisor", "changed"]
    assert "argon" not in user("list", "--json")


def test_a_change_needs_a_supervisors_password_but_for_ones_own(user):
    user("add", "sv", "--role", "supervisor", proof="")
    user("add", "ab", password="their own")
    before = user("list", "--json")
    as_themselves = ("--operator", "ab")
    for change in ["add zz --role supervisor", "role ab supervisor", "passwd sv", "remove ab"]:
        words = change.split()
        assert "TONEOUT_PASSWORD" in user(*words, proof="", status=1)
        assert "Only a supervisor" in user(*words, *as_themselves, proof="their own", status=1)
    assert "not SV's password" in user("role", "ab", "supervisor", proof="their own", status=1)
    assert user("list", "--json") == before
    assert "new password" in user("passwd", "ab", *as_themselves, proof="their own")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no user IDs")
def test_only_the_computers_administrator_recovers_a_password(
    user, cli, folder, target, monkeypatch
):
    user("add", "sv", "--role", "supervisor", password="long forgotten")
    monkeypatch.setenv("SUDO_USER", "county-it")
    with monkeypatch.context() as patch:
        patch.setattr("os.geteuid", lambda: 1000)
        assert "administrator" in user("recover", "sv", proof="", status=1)
        patch.setattr("os.geteuid", lambda: 0)
        user("recover", "sv", proof="")
        user("add", "ab")
        assert "no supervisor" in user("recover", "ab", status=1)
    shown = " ".join(cli("send", "shiftlog", "--center", folder, "--db", target).split())
    assert "SV was RECOVERED" in shown and "administrator (county-it)" in shown


def test_a_script_is_a_nameless_dispatcher_unless_it_has_a_password(
    user, cli, folder, target, monkeypatch
):
    def send(*words, status=0):
        return cli("send", *words, "--center", folder, "--db", target, status=status)

    send("mode storm", "--operator", "zz")
    user("add", "sv", "--role", "supervisor", password="the old one")
    user("passwd", "sv", proof="the old one")
    send("new ALARM 9 Mill Rd")
    assert "needs a supervisor" in send("mode normal", status=1)
    assert "needs a password" in send("signin sv", status=1)
    assert "has no account" in send("board", "--operator", "zz", status=1)
    assert "TONEOUT_PASSWORD" in send("board", "--operator", "sv", status=1)
    monkeypatch.setenv("TONEOUT_PASSWORD", "the old one")
    assert "not SV's password" in send("board", "--operator", "sv", status=1)
    with toneout.open_center(folder, database=target, operator="sv", password=PASSWORD) as center:
        assert center.send("mode normal")["ok"]


@pytest.mark.parametrize(
    ("role", "refused"),
    [(Role.SUPERVISOR, {"signin"}), (Role.DISPATCHER, {"signin", "mode", "sendlist"})],
)
def test_which_verbs_an_operator_is_refused(role, refused):
    assert set(VERBS) - allowed_to(role) == refused


def test_a_viewer_only_looks_and_a_locked_console_only_raises_emergencies():
    reading = {name for name, verb in VERBS.items() if verb.reads}
    assert allowed_to(Role.VIEWER) - reading <= {"wait", "board"}
    assert allowed_to(Role.LOCKED) == {"mayday", "button", "evac", "identify"}


def allowed_to(role):
    board = Shift().desk.board
    allowed = set()
    for verb in VERBS:
        try:
            actor = Actor("AB", "desk 1", role, under_accounts=True)
            authorize(actor, Command(verb, verb, word="XY"), board)
        except Refused:
            continue
        allowed.add(verb)
    return allowed


def test_a_checklist_is_no_way_round_a_role():
    shift = Shift(center_for("lancaster"))
    shift.do("mode storm", "new TREE 1 Oak St", "notify #1 ppl", "mode normal", "button E50-1")
    for role, line in [
        (Role.DISPATCHER, f"step {shift.prompt('unsent-list').id} send=sent"),
        (Role.LOCKED, f"step {shift.prompt('emergency').id} call=accidental"),
    ]:
        assert shift.desk.submit(line, Actor("", "desk 1", role, under_accounts=True)).not_allowed
        assert shift.desk.submit(line, Actor("", "desk 1", Role.SUPERVISOR, frozenset(), True)).ok


def test_each_change_is_in_the_shift_log(user, cli, folder, target):
    user("add", "sv", "--role", "supervisor")
    user("add", "ab", password="button mushroom", status=1)
    user("add", "ab")
    user("passwd", "ab")
    user("role", "ab", "viewer")
    user("remove", "ab")
    user("remove", "sv", status=1)
    shown = cli("send", "shiftlog", "--center", folder, "--db", target)
    assert [line.partition("Account ")[2] for line in shown.splitlines() if "Account " in line] == [
        "SV was added, as a supervisor.",
        "AB was added, as a dispatcher.",
        "AB was given a new password.",
        "AB was changed from dispatcher to viewer.",
        "AB was removed.",
    ]
    assert re.search(r"\bSV\b.*Account AB was removed", shown)
    cli("verify", "--center", folder, "--db", target)
