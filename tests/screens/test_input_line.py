"""No lost keystroke: bursts, pastes, odd characters, editing, refusals and drafts."""

import stat

import pytest

from console.model.actor import CREW_OPERATOR, Actor, Role
from screens.widgets.lines import cells
from tests.screens.rig import Room


@pytest.fixture
def room():
    return Room()


async def on_a_fire(room, **options):
    console = await room.open(**options)
    await console.do("new struct 123 lyndon ave", "disp")
    return console


def stored(room):
    return [row.command for row in room.store.rows if row.command]


async def test_a_burst_keeps_its_order(room):
    async with room:
        console = await on_a_fire(room)
        await console.burst("r e50-2<backspace>1\nnote e12<backspace>3\no e50-1\nnote unfini")
        assert stored(room)[2:] == ["r e50-1", "note e13", "o e50-1"]
        assert console.line == "note unfini"


async def test_a_refusal_in_a_burst_spoils_neither_line(room):
    async with room:
        console = await on_a_fire(room)
        await console.burst("rsep e50-1\nr e53-1\n")
        assert stored(room)[2:] == ["r e53-1"]
        console.sees("NOT ENTERED rsep e50-1 ('rsep' is not a command")
        await console.type("<up><up>")
        assert console.line == "rsep e50-1"
        await console.type("<escape>")
        console.lacks("NOT ENTERED")


async def test_a_command_typed_on_past_a_refusal_still_runs(room):
    async with room:
        console = await on_a_fire(room)
        await console.type("rsep e50-1\nr e53-1")
        console.sees("r e53-1 (the refused line is set aside)")
        await console.type("\n")
        assert (stored(room)[2:], console.line) == (["r e53-1"], "")
        console.sees("NOT ENTERED rsep e50-1")
        await console.type("r e50-9\nw\n")
        assert (stored(room)[2:], console.line) == (["r e53-1"], "r e50-9w")


@pytest.mark.parametrize("refused", ["a56-3 enroute", "e50-1 respondng"])
async def test_radio_traffic_typed_on_past_a_refusal_still_runs(room, refused):
    traffic = ["e53-1 responding", "County, Engine 55-1 is on scene", "house fire 40 elm st"]
    async with room:
        console = await on_a_fire(room)
        for line in traffic:
            await console.type(f"{refused}\n{line}\n")
        assert (stored(room)[2:], console.line) == (traffic, "")
        console.sees("NOT ENTERED")


async def test_two_refused_lines_in_a_row_stay_apart(room):
    async with room:
        console = await on_a_fire(room)
        await console.type("rsep e50-1\nonscen e53-1\n")
        console.sees("NOT ENTERED rsep e50-1 (", "F4 onscene e53-1", "> onscen e53-1")
        await console.type("<f4>")
        assert (stored(room)[2:], console.line) == (["onscene e53-1"], "")
        await console.type("resp e\n99-9 with 4\n")
        assert console.line == "resp e99-9 with 4"


async def test_a_refused_line_can_be_finished_in_mid_word(room):
    async with room:
        console = await on_a_fire(room)
        await console.type("resp e\n50-1 with 4\n")
        assert stored(room)[2:] == ["resp e50-1 with 4"]


async def test_a_refused_line_makes_way_for_a_mayday(room):
    async with room:
        console = await on_a_fire(room)
        await console.type("rsep e50-1\n<f8>e53-1\n")
        console.sees("NOT ENTERED rsep e50-1", "MAYDAY from Engine 53-1")


async def test_a_refusal_keeps_the_text_and_offers_the_fix(room):
    async with room:
        console = await on_a_fire(room)
        await console.type("onscen e50-1\n")
        console.sees("✗ 'onscen' is not a command", "F4 onscene e50-1", "> onscen e50-1")
        await console.type("<f4>")
        assert (stored(room)[-1], console.line) == ("onscene e50-1", "")
        await console.type("resp\n e53-1\n")
        assert stored(room)[-1] == "resp e53-1"


async def test_a_held_enter_stores_once(room):
    async with room:
        console = await on_a_fire(room)
        await console.burst("note once" + "\n" * 9)
        await console.burst("<f2>alarm\n1 oak st" + "\n" * 20)
        assert stored(room)[2:] == ["note once", "new ALARM 1 oak st"]


async def test_pasted_lines_never_run(room):
    async with room:
        console = await on_a_fire(room)
        await console.paste("allavail\r\nnew tree 1 oak st\n")
        assert (len(stored(room)), console.line) == (2, "allavail new tree 1 oak st")
        await console.paste("x" * 1_000_000)
        console.sees("That paste is too long", "> allavail new tree 1 oak st")


@pytest.mark.parametrize("size", [(80, 24), (120, 35)])
async def test_text_stays_text(room, size):
    async with room:
        console = await on_a_fire(room, size=size)
        await console.do("note [/b] [rear door] {x} \\[")
        console.sees("[/b] [rear door] {x} \\[")
        await console.type("new ems ")
        await console.paste("東京 🚒 e\u0301 \x1b[31mred\x1b]0;x\x07\u202e " + "界" * 70)
        for keys in ("", "\n", "show\n", "<f8>"):
            await console.type(keys)
            assert {cells(row) for row in console.rows} == {size[0]}
            assert all(row.isprintable() for row in console.rows)
        assert console.desk.record(2).location.startswith("東京 🚒")


async def test_editing_keys_and_history(room):
    async with room:
        console = await on_a_fire(room)
        await console.type("note one two<ctrl+w>three<home><right><delete>o<end>!")
        assert console.line == "note one three!"
        await console.type("<up><up>")
        assert console.line == "new struct 123 lyndon ave"
        await console.type("<down><down><ctrl+left><ctrl+k>")
        assert console.line == "note one "
        await console.type("<ctrl+u><ctrl+y><ctrl+y>")
        assert console.line == "note one note one "


async def test_completion_hints_and_the_preview(room):
    async with room:
        console = await room.open()
        await console.type("new ")
        console.sees("new TYPE LOCATION", "Tab STRUCT")
        await console.type("str\t123 lynd\t")
        assert console.line == "new STRUCT 123 Lyndon Avenue "
        console.sees("Enter: #1 Structure fire at 123 Lyndon Avenue")
        assert stored(room) == []
        await console.type("\ndisp e53\t\t\t")
        assert console.line == "disp E53-2"


async def test_control_keys_are_harmless_and_quitting_is_asked(room):
    async with room:
        console = await on_a_fire(room)
        await console.type("note half<ctrl+c><ctrl+s><ctrl+z><ctrl+q>\n")
        console.sees("Leave the console?", "1 call open")
        await console.type("n\n")
        assert console.line == "note half" and not console.session.is_finished
        await console.type("<ctrl+q>y\n")
        assert console.session.is_finished


async def test_escape_with_a_letter_hard_behind_it(room):
    from textual.events import Key

    async with room:
        console = await on_a_fire(room)
        await console.type("<f1>")
        await console.app.on_event(Key("alt+r", "r"))
        console.app.typing_paused()
        assert console.line == "r" and console.session.overlays.page is None


async def test_the_form_keeps_two_drafts_through_a_prompt_and_a_crash(room, tmp_path):
    drafts = tmp_path / "drafts.json"
    async with room:
        console = await on_a_fire(room, drafts=drafts)
        await console.type("note half<f2>ems\n500 market st\n7C\nDaugh<f2>tree\n1 oak")
        room.at("16:48")
        assert not console.modal
        console.sees("DUE #1", "+1 DRAFT")
        await console.type("<down>r e50-1\n")
        assert stored(room)[-1] == "r e50-1"
        assert stat.S_IMODE(drafts.stat().st_mode) == 0o600

        again = await room.open(drafts=drafts)
        again.sees("> note half", "DRAFT ems 500 market st 7C Daugh │ tree 1 oak")
        await again.type("<f2>ter\n717-555-0142\nsays box=9 @10:00\n")
        call = again.desk.record(2)
        assert again.desk.board.clock(call.received) == "16:40:00"
        assert (call.callers[0].name, call.callers[0].apartment) == ("Daughter", "7C")
        assert call.comments == ["says box=9 @10:00"]
        await again.type("<f2><f4>")
        assert again.desk.record(3).kind.code == "TREE" and again.line == "note half"
        again.lacks("DRAFT")


async def test_tab_in_the_form_moves_on_once_a_field_is_settled(room):
    async with room:
        console = await room.open()
        await console.type("<f2>stru\t123 lyndon\t7C<f4>")
        call = console.desk.record(1)
        assert (call.kind.code, call.location) == ("STRUCT", "123 Lyndon Avenue")
        assert call.callers[0].apartment == "7C"


async def test_the_form_says_what_it_lacks(room):
    async with room:
        console = await room.open()
        await console.type("<f2>strukt<f4>")
        console.sees("A call needs its type and its location")
        await console.type("1 oak st<f4>")
        console.sees("Did you mean STRUCT?", "Type > strukt")


async def test_a_damaged_drafts_file_does_not_stop_the_desk(room, tmp_path):
    (tmp_path / "drafts.json").write_text('{"line": 5')
    async with room:
        console = await room.open(drafts=tmp_path / "drafts.json")
        console.sees("The saved drafts could not be read")


async def test_signing_in_tests_the_bell(room):
    async with room:
        console = await room.open(room.desk(operator=""), sign_in=True)
        await console.type("\na b\n")
        console.sees("Sign in at desk 1", "✗")
        await console.type("<ctrl+u>jk\n")
        assert console.heard() == ["call", "timer", "priority-call", "emergency"]
        await console.type("n\n")
        console.sees("desk 1 · JK", "NO BELL")


async def test_a_fault_leaves_the_board_up_and_the_text_in_place(room, monkeypatch):
    async with room:
        console = await on_a_fire(room)
        with monkeypatch.context() as patch:
            patch.setattr(console.desk, "submit", lambda *_, **__: 1 / 0)
            await console.type("r e50-1\n")
        console.sees("The program had a fault (ZeroDivisionError)", "> r e50-1", "123 Lyndon")
        await console.type("\n")
        room.at("16:41")
        console.sees("E50-1 RESP", "The program had a fault")


NEW_USER = """
new struct 123 lyndon ave | disp #1 | resp e50-1 with 4 | resp e53-1 e55-1 tk53 r50 a37-1 c50
onscene c50 | cmd c50 | working #1 | onscene e50-1 e53-1 e55-1 tk53 r50 a37-1 | 17:00
ppl | no | yes | handled | reached #1 ppl | undercontrol #1 | allavail #1
<ctrl+g>
"""
PRACTISED = """
new str 123 lyndon | d | r e501 4 | r e531 e551 tk53 r50 a371 c50
o c50 | cmd c50 | w | o e501 e531 e551 tk53 r50 a371 | 17:00
4 | n | y | 2 | reached ppl | uc | aa
<ctrl+g>
"""


@pytest.mark.parametrize(("script", "keys"), [(NEW_USER, 223), (PRACTISED, 134)])
async def test_keystrokes_for_a_structure_fire(room, script, keys):
    """Seven units from call to close, with the 20-minute checklist and the transfer prompt."""
    async with room:
        console = await room.open()
        for line in map(str.strip, script.strip().replace("\n", "|").split("|")):
            if ":" in line:
                room.at(line)
            else:
                await console.type(line if line.startswith("<") else f"{line}\n")
                echo = console.session.feedback.echo
                assert echo.ok or echo.asks, echo.message
        assert console.desk.record(1).status == "closed" and not console.desk.prompts()
        assert console.pressed == keys


async def test_keystrokes_for_a_status_and_a_replacement(room):
    async with room:
        console = await room.open()
        await console.do("new alarm 1 oak st", "disp e50-1 e53-1", "r e531")
        room.at("16:48")
        console.pressed = 0
        await console.do("y")
        [sent] = set(console.desk.record(1).units) - {"E53-1"}
        assert sent != "E50-1" and console.pressed == 2
        await console.do(f"r {sent.replace('-', '')}")
        assert console.desk.board.status_of(sent).status == "responding"
        assert console.pressed - 2 == 7


@pytest.mark.parametrize("following", ["disp a56-1", "send ambulance", "addr 5 oak st", "note hip"])
async def test_what_follows_a_refused_new_call_lands_on_no_other_call(room, following):
    async with room:
        console = await on_a_fire(room)
        await console.type(f"new xyzzy 3 oak st\n{following}")
        console.sees("Your new call was NOT ENTERED")
        await console.type("\nr e50-1\ndisp a56-1\ndisp #1 e61-1\n")
        assert stored(room)[2:] == ["r e50-1", "disp #1 e61-1"]
        await console.type("new ems 3 oak st\ndisp a56-1\n")
        assert console.desk.board.status_of("A56-1").incident == 2


async def test_a_closed_medical_call_does_not_hold_up_an_evacuation(room):
    async with room:
        console = await on_a_fire(room)
        await console.do("new ems 3 oak st", "cancel #2 false call", "evac")
        console.sees("EVACUATE #1")


async def test_a_line_whose_offer_has_gone_is_still_refused(room):
    async with room:
        console = await on_a_fire(room)
        await console.type("onscen e50-1\n")
        room.desk("desk 2").submit("note #1 rear door")
        console.pulse()
        await console.type("<f4>")
        console.sees("✗ Nothing is on offer now. Your line was not entered")
        await console.type("r e53-1\n")
        assert stored(room)[-1] == "r e53-1"
        console.sees("NOT ENTERED onscen e50-1")


async def test_a_crews_message_leaves_a_correction_on_offer(room):
    crew = Actor(CREW_OPERATOR, "phone", Role.CREW, units=frozenset({"E53-1"}))
    async with room:
        console = await on_a_fire(room)
        await console.type("onscen e50-1\n")
        assert console.desk.submit("chat E53-1 hydrant is dead", crew).ok
        console.sees("hydrant is dead", "F4 onscene e50-1")
        await console.type("<f4>")
        assert stored(room)[-1] == "onscene e50-1"


@pytest.mark.parametrize(
    "keys",
    [
        "xyzzy\nmayday e53-1",
        "xyzzy\n<ctrl+s>mayday e53-1",
        "xyzzy\ne53-1 mayday",
        "e50-1 respondng\nmayday mayday mayday e53-1",
        "tell e50-1 \nmayday e53-1",
        "note #9 dog\n mayday e53-1",
        "e5\n3-1 mayday",
        "<f2>resp e27-1\nmayday e53-1",
        "<f2>ems\nmayday e53-1",
    ],
)
async def test_no_refused_line_buries_a_mayday(room, keys):
    async with room:
        console = await on_a_fire(room)
        await console.type(f"{keys}\n")
        console.sees("MAYDAY from Engine 53-1")


@pytest.mark.parametrize("keys", ["not\ne mayday drill at six", "note\n mayday drill at six"])
async def test_a_mended_comment_may_speak_of_a_mayday(room, keys):
    async with room:
        console = await on_a_fire(room)
        await console.type(f"{keys}\n")
        assert stored(room)[-1] == "note mayday drill at six"


async def test_a_refused_word_stays_apart_from_a_mistyped_command(room):
    async with room:
        console = await on_a_fire(room)
        await console.type("xyzzy\nonscen e53-1\n")
        console.sees("NOT ENTERED xyzzy", "F4 onscene e53-1")


async def test_words_to_read_go_with_a_danger_and_a_message_with_the_next_command(room):
    async with room:
        console = await on_a_fire(room)
        await console.do("note dog in the yard")
        console.sees("READ ALOUD")
        room.desk("desk 2").submit("unsafe #1 a knife")
        console.pulse()
        console.lacks("READ ALOUD")
        await console.do("tell e50-1 side door is open")
        console.sees("READ ALOUD")
        await console.do("resp e53-1")
        console.lacks("READ ALOUD")


async def test_a_street_called_mayday_is_an_address_in_the_form(room):
    async with room:
        console = await on_a_fire(room)
        await console.type("<f2>ems\nmayday lane\n<f4>")
        assert stored(room)[-1] == "new EMS mayday lane"
