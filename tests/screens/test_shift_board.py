"""What a shift's EMS, mutual aid and messages put on the board."""

from tests.screens.rig import Room, sample
from tests.screens.test_triage_board import submit


async def test_a_diversion_is_in_sight_under_any_page_until_it_ends():
    async with Room() as room:
        console = await room.open(size=(80, 24))
        await console.do("divert mgh 30m", "help")
        console.sees("DIVERT MGH")
        room.at("17:10:01")
        console.lacks("DIVERT")


async def test_patient_contact_and_an_eta_show_on_the_unit():
    async with Room() as room:
        console = await room.open()
        await console.do("new ems 1 oak st", "disp a56-1 a89-1", "atpatient a56-1", "eta a89-1 12")
        console.sees("A56-1 AT PT #1", "A89-1 DISP #1 ETA 16:52")


async def test_the_landing_zone_and_the_hospital_tally_are_above_the_log():
    async with Room() as room:
        console = await room.open()
        submit(console.desk, "new crash 1 oak st", "disp #1 a56-1 a56-3", "onscene a56-1 a56-3")
        submit(console.desk, "trans a56-1 mgh pts=2", "trans a56-3 mgh", "mark #1 lz school field")
        await console.type("#1\n<escape><escape>")
        console.sees("LZ school field", "Pts to MGH 3")


async def test_where_a_unit_is_shows_on_it():
    async with Room() as room:
        console = await room.open()
        await console.do("e50-1 returning", "e53-1 in quarters", "at a56-1 depot")
        console.sees("E50-1 AVAIL returning", "E53-1 AVAIL in quarters", "A56-1 AVAIL at depot")


async def test_a_linked_call_is_named():
    async with Room() as room:
        console = await room.open()
        await console.do("new wires 9 elm st", "new crash 1 oak st", "link #2 #1")
        console.sees("Linked #1 WIRES 9 Elm Street")


async def test_a_message_shows_until_it_is_read_even_under_a_mayday():
    async with Room() as room:
        console, other = await room.open(size=(80, 24)), room.desk("desk 2", "CD")
        submit(other, "tell desk 1: take my phones")
        room.at("16:55")
        console.sees("MESSAGE CD at desk 2: take my phones")
        await console.type("<f8>")
        assert "1 message" in console.rows[0]
        await console.type("<f6>")
        console.sees("take my phones")
        console.lacks("1 message", "MESSAGE")


async def test_an_overflow_position_has_its_calls_to_phone_out_in_place_of_the_units():
    async with Room(sample("westmoreland")) as room:
        console, other = await room.open(), room.desk("desk 2", "CD")
        await console.do("overflow on")
        submit(other, "mode critical", "new tree 1 Elm St box=11")
        await console.type("<escape><escape>")
        assert "#1 Sta " in console.text_of(console.app.query_one("PhoneQueuePane"))
        console.lacks("─ Units ─")
        await console.do("overflow off")
        console.sees("─ Units ─")
