"""What the Lancaster sample's map adds under the input line, on the smallest screen."""

from tests.screens.rig import Room


async def test_a_place_is_shown_as_it_is_typed_and_a_doubt_comes_first():
    async with Room() as room:
        console = await room.open(size=(80, 24))
        await console.burst("new ems 40.0379, 76.3055")
        console.sees("Enter: 40.03790, 76.30550 is far off the map.")
        await console.type("<ctrl+u><f2>struct\n")
        await console.burst("123 lyndon avenue")
        console.sees("box 50 · Church Street / Mill Road")
        await console.resize(200, 50)
        console.sees("hydrant H112", "box from the center's tables")
