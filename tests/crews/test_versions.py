"""A board is made again whenever it may have changed, and seldom otherwise."""

from console.service.crews.versions import board_version
from console.service.crews.views import scoped_board

UNITS = ("E50-1", "BR50", "A56-1", "E53-1", "E55-1", "E27-1")
LINES = """
    resp E50-1 4; note #1 smoke; caution #1 dog; tell E50-1 hello; tell E55-1 hello; undo;
    tell #1 all of you; crew E55-1 Ames; at E55-1 fuel depot; oos E55-1 brakes; undo;
    divert mgh 2h; trans A56-1 ech; button E55-1; resolve E55-1 accidental; move E53-1 #3;
    undo; avail E50-1; returning E50-1; cover E55-1 50; merge #2 #1; divert mgh off; read
"""


def boards_and_versions(desk, tokens):
    return [
        (scoped_board(desk, token) | {"at": None}, board_version(desk.board, token))
        for token in tokens
    ]


async def test_no_change_of_a_board_leaves_its_version_as_it_was(served):
    phones = [served.phone(unit) for unit in UNITS]
    tokens = [phone.token for phone in phones]
    await phones[-1].send("chat E27-1 is anyone there")
    served.runner.check()
    desk = served.runner.desk
    for line in map(str.strip, LINES.split(";")):
        before = boards_and_versions(desk, tokens)
        served.do(line)
        after = boards_and_versions(desk, tokens)
        changed = [(old, new) for old, new in zip(before, after, strict=True) if old[0] != new[0]]
        assert changed, line
        assert all(old[1] != new[1] for old, new in changed), line


async def test_one_crews_news_leaves_the_version_of_another_alone(served):
    other = served.phone("E27-1")
    phone = served.phone("E55-1")
    served.runner.check()
    before = board_version(served.runner.desk.board, other.token)
    for line in ("chat E55-1 hello", "oos E55-1 brakes", "crew E55-1 Ames"):
        assert (await phone.send(line))["ok"]
    served.do("read", "tell E55-1 hello", "onscene E50-1")
    assert board_version(served.runner.desk.board, other.token) == before
