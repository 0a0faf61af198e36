"""The map's pane and page, by real keys."""

from tests.screens.rig import Room


def picture(console):
    return console.text_of(console.app.query_one("MapBox"))


async def test_the_page_moves_by_keys_takes_no_typing_and_leaves_what_is_owed_in_sight():
    async with Room() as room:
        console = await room.open(size=(80, 24))
        await console.do("new ems 600 river rd", "new alarm 123 lyndon ave", "disp", "map")
        console.sees("Map: #2 ALARM 123 Lyndon Avenue", "▲#2", "Lyndon Av", "•")
        console.sees("+1 waiting elsewhere", "600 River Road")
        first = picture(console)
        views = {first}
        for key in ("<left>", "<up>", "<pageup>", "<pagedown><pagedown>"):
            await console.type(key)
            views.add(picture(console))
        assert len(views) == 5
        await console.type("<home>")
        assert picture(console) == first

        await console.type("esp e50-1<left><home>r")
        assert console.line == "resp e50-1" and picture(console) == first
        await console.type("\n" + "<pagedown>" * 9)
        assert console.desk.board.status_of("E50-1").status == "responding"
        console.sees("!#1", "■49")
        await console.type("<f8>")
        assert console.modal == "emergency"


async def test_the_pane_follows_the_selection_and_gives_way_to_a_long_list():
    async with Room() as room:
        console = await room.open(size=(200, 50))
        await console.do("new ems 990 quarry rd")
        console.sees("Map · #1", "!#1", "Quarry Rd", "A37-1 is about 2 minutes closer than A56-1")
        await console.do("disp", "onscene a56-1")
        console.sees("▲#1 A56-1")
        for number in range(9):
            console.desk.submit(f"new tree {100 * number + 1} ridge rd")
        console.lacks("Map · #")
        console.sees("801 Ridge Road", "990 Quarry Road")
