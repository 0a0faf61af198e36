"""Signing in with a password, the lock, and a supervisor's approval, by real keys."""

from dataclasses import replace
from functools import cache

import pytest
from argon2 import PasswordHasher

from console.desk.accounts import AccountBook
from console.desk.alerting import Sound
from console.errors import StoreError
from console.log.access import Account
from console.model.actor import Role
from screens.session.keystroke import Keystroke
from screens.session.type_ahead import TypeAhead
from screens.session.view_models.entry import InputModel
from tests.screens.rig import Room, sample
from tests.support import FailingStore

PASSWORD = "s3cret word"
ROLES = {"AB": Role.DISPATCHER, "SV": Role.SUPERVISOR, "VW": Role.VIEWER}


@cache
def password_hash():
    """A hash carries its own costs, so a cheap one is checked quickly."""
    return PasswordHasher(time_cost=1, memory_cost=8, parallelism=1).hash(PASSWORD)


@pytest.fixture
def accounts():
    return {name: Account(name, role, password_hash(), 0, 0) for name, role in ROLES.items()}


async def open_console(room, accounts, who="", desk=None, **options):
    desk = desk or room.desk(operator="")
    book = AccountBook(desk, lambda: list(accounts.values()))
    console = await room.open(desk, (80, 24), accounts=book, **options)
    if who:
        await console.type(f"{who}\n{PASSWORD}\n")
    return console


def commands(room):
    return [(row.operator, row.command) for row in room.store.read(0) if row.command]


async def test_signing_in_needs_the_password_and_leaves_no_trace_of_it(accounts, tmp_path, caplog):
    async with Room() as room:
        console = await open_console(room, accounts, sign_in=True, drafts=tmp_path / "drafts")
        console.sees("LOCKED", "Your initials")
        await console.type("s3cret\n")
        console.sees("No account has those initials")
        await console.type("ab\ns3cret wrong")
        console.sees("Password for AB > ••••••••••••")
        await console.type("\n")
        console.sees("That is not AB's password")
        await console.type(f"{PASSWORD}\n")
        console.sees("desk 1 · AB", "Did you hear the bells?")
        await console.type(f"y\nsignin sv {PASSWORD}")
        console.lacks("s3cret")
        await console.type("\n<up><ctrl+y>")
        console.sees("SV is at desk 1, relieving AB")
        assert console.line == ""
        assert commands(room) == [("AB", "signin AB"), ("SV", "signin SV")]
        drafts = (tmp_path / "drafts").read_text()
        assert "s3cret" not in f"{room.store.read(0)}{drafts}{caplog.text}{console.screen}"


@pytest.mark.parametrize(
    ("model", "keys"),
    [
        (InputModel(text="", cursor=0, asks_initials=True), "ab\ns3cret\ns3cret"),
        (InputModel(text="••", cursor=2, hides_text=True), "s3cret\ns3cret"),
        (InputModel(text="", cursor=0), "signin ab\ns3cret"),
        (InputModel(text="sign", cursor=4), "in ab s3cret\n"),
    ],
)
def test_a_password_that_is_typed_ahead_is_not_echoed(model, keys):
    ahead = TypeAhead()
    for key in keys:
        ahead.add(Keystroke("enter", "", 0) if key == "\n" else Keystroke(key, key, 0))
        assert "s3" not in repr(ahead.applied_to(model))
    assert "••••••" in repr(ahead.applied_to(model))


async def test_a_lock_keeps_the_line_and_takes_no_command(accounts):
    async with Room() as room:
        console = await open_console(room, accounts, "ab")
        await console.type("new ALARM 9 Mi<ctrl+f><f2><ctrl+p><ctrl+o><ctrl+q>y\n")
        console.sees("Locked: sign in at desk 1")
        assert not console.session.is_finished
        await console.type("oos E50-1 no brakes\n")
        console.sees("it was NOT entered")
        await console.type(f"{PASSWORD}\nll Rd\n<ctrl+y>\n")
        typed = [line for _, line in commands(room)]
        assert typed == ["signin AB", "new ALARM 9 Mill Rd", "oos E50-1 no brakes"]


async def test_a_locked_console_shows_and_sounds_an_alarm_but_takes_no_answer(accounts):
    async with Room() as room:
        console = await open_console(room, accounts, "ab")
        await console.do("lock")
        room.desk("desk 2").submit("mayday")
        assert console.heard() == [Sound.EMERGENCY]
        assert console.modal == "emergency"
        console.sees("MAYDAY", "Password for AB")
        await console.type(f"{PASSWORD}\n")
        console.sees("desk 1 · AB", "MAYDAY")
        assert "s3cret" not in str(room.store.read(0))


@pytest.mark.parametrize("keys", ["s3c<f8>", "mayday\n"])
async def test_anyone_can_raise_a_mayday_and_fill_its_form_but_not_end_it(accounts, keys):
    async with Room() as room:
        console = await open_console(room, accounts, "ab")
        await console.do("new STRUCT 12 Oak St", "disp", "lock")
        await console.type(f"{keys}L: second floor rear\n")
        [record] = [each for each in console.desk.state.records.values() if each.emergencies]
        assert "second floor rear" in str(record.step_answers)
        for line in ("resolve all are out", "cancel #1 false alarm", "undo"):
            await console.type(f"{line}\n")
            console.sees("The console is locked")
            await console.type("<ctrl+u>")
        await console.type(f"signin ab\n{PASSWORD}\n")
        console.sees("desk 1 · AB", "second floor rear")
        assert "s3c" not in str(room.store.read(0))


async def test_it_locks_when_idle_but_never_in_an_emergency(accounts):
    center = replace(sample(), settings={"screen": {"lock_after_minutes": 10}})
    async with Room(center) as room:
        console = await open_console(room, accounts, "ab")
        room.at("16:49:59")
        console.lacks("LOCKED")
        room.at("16:50:00")
        console.sees("LOCKED")
        await console.type(f"{PASSWORD}\n<f8>")
        room.at("17:30")
        console.lacks("LOCKED")


async def test_a_supervisor_approves_one_command(accounts):
    async with Room() as room:
        console = await open_console(room, accounts, "ab")
        await console.type("mode storm\n")
        console.sees("needs a supervisor", "A supervisor's initials")
        await console.do("oos E50-1 no brakes")  # radio traffic does not wait
        await console.type(f"ab\n{PASSWORD}\n")
        console.sees("AB is not a supervisor")
        await console.type(f"<escape>\nsv\n{PASSWORD}\n")
        assert commands(room)[-1] == ("SV", "mode storm")
        assert (console.line, console.session.gateway.actor.operator) == ("", "AB")
        await console.type("mode normal\n<escape>")
        assert console.desk.state.mode == "storm"


async def test_a_console_follows_changes_to_its_account(accounts):
    async with Room() as room:
        known = {}
        console = await open_console(room, known, desk=room.desk())
        await console.type("lock\n<ctrl+u>")
        console.sees("with accounts can lock")
        known |= accounts
        room.at("16:41")
        await console.do("new ALARM 9 Mill Rd")  # the first account shuts nobody out mid-shift
        await console.type(f"signin vw\n{PASSWORD}\nnote hello\n<ctrl+u>")
        console.sees("VW (viewer)", "A viewer can only look")
        known["VW"] = known["VW"]._replace(role=Role.DISPATCHER)
        room.at("16:41:10")
        await console.do("note #1 hello")
        del known["VW"]
        room.at("16:41:20")
        console.sees("LOCKED")


async def test_signing_in_works_in_an_outage_even_after_a_restart(accounts, tmp_path):
    def lost():
        raise StoreError("The disk is full.")

    async with Room(store=FailingStore()) as room:
        AccountBook(room.desk(), lambda: list(accounts.values()), tmp_path / "copy")
        desk = room.holding_desk()
        room.store.failing = True
        console = await room.open(desk, accounts=AccountBook(desk, lost, tmp_path / "copy"))
        await console.type(f"<escape>sv\n{PASSWORD}\nnew ALARM 9 Mill Rd\n")
        assert desk.held_count == 2
        assert "s3cret" not in (tmp_path / "copy").read_text()
        room.store.failing = False
        room.at("16:41")
        room.at("16:42")
        assert ("SV", "new ALARM 9 Mill Rd") in commands(room)


async def test_guessing_is_slowed_but_shuts_nobody_out(accounts):
    async with Room() as room:
        console = await open_console(room, accounts)
        await console.type("ab\n" + "x\n" * 5 + f"{PASSWORD}\n")
        console.sees("Too many wrong passwords")
        room.at("16:40:05")
        await console.type(f"{PASSWORD}\n")
        console.sees("desk 1 · AB")


async def test_an_emergency_button_is_not_taken_for_a_password(accounts):
    async with Room() as room:
        console = await open_console(room, accounts, "ab")
        await console.type("lock\nbutton E50-1\n")
        console.sees("EMERGENCY BUTTON")
        assert commands(room)[-1] == ("", "button E50-1")


async def test_a_password_in_the_wrong_place_is_not_kept(accounts, tmp_path):
    async with Room() as room:
        console = await open_console(room, accounts, "ab", drafts=tmp_path / "drafts")
        await console.type(f"{PASSWORD}\n")
        console.sees("That was your password")
        await console.type(f"<up><ctrl+y><ctrl+f><f8>{PASSWORD}\n")
        console.sees("desk 1 · AB", "MAYDAY")
        drafts = (tmp_path / "drafts").read_text()
        assert "s3cret" not in f"{room.store.read(0)}{drafts}{console.screen}"


async def test_every_command_typed_at_a_lock_can_be_had_back(accounts):
    async with Room() as room:
        console = await open_console(room, accounts, "ab")
        await console.type(f"lock\noos E50-1 brakes\noos R50 pump\n{PASSWORD}\n<up><up>")
        assert console.line == "oos E50-1 brakes"


async def test_a_command_that_awaits_approval_stays_out_of_a_mayday(accounts):
    async with Room() as room:
        console = await open_console(room, accounts, "ab")
        await console.type("mode storm\nmayday\n")
        assert console.line == ""


async def test_the_bell_test_loses_no_command(accounts):
    async with Room() as room:
        console = await open_console(room, accounts, "ab", sign_in=True)
        await console.type("new ALARM 9 Mill Rd\nnwe ALARM\n")
        console.sees("That was not entered")
        assert commands(room)[-1] == ("AB", "new ALARM 9 Mill Rd")


async def test_a_viewers_refused_word_does_not_join_a_mayday(accounts):
    async with Room() as room:
        console = await open_console(room, accounts, "vw")
        assert room.desk("desk 2").submit("tell all desks the road is shut").ok
        console.pulse()
        await console.type("read\nmayday e50-1\n")
        console.sees("NOT ENTERED read", "✗ A viewer can only look")
        assert console.line == "mayday e50-1"


async def test_a_locked_console_runs_the_evacuation_that_it_offers(accounts):
    async with Room() as room:
        console = await open_console(room, accounts, "ab")
        await console.do("new STRUCT 12 Oak St", "disp", "onscene e50-1")
        await console.do("new EMS 1 Elm St", "lock")
        await console.type("evac\n")
        console.sees("F4 evac #1")
        await console.type("<f4>")
        assert commands(room)[-1] == ("", "evac #1")


async def test_a_locked_console_says_to_sign_in_before_it_offers_an_emergency(accounts):
    async with Room() as room:
        console = await open_console(room, accounts, "ab")
        await console.do("new STRUCT 12 Oak St", "disp", "lock")
        room.desk("desk 2", "CD").submit("mayday e50-1")
        console.sees("Sign in below to take it")
        await console.type(f"<ctrl+g>{PASSWORD}\n")
        console.sees("Ctrl+G takes it")
