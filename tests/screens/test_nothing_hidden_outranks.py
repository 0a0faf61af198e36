"""On random boards at random sizes, nothing that the screen hides outranks anything it shows."""

import random
import re

import pytest

from console.model.statuses import IncidentStatus
from screens.session.alerts import subject_words
from tests.screens.rig import Room, spaced

CORNER_SIZES = [(80, 24), (109, 27), (110, 28), (170, 28), (80, 60), (240, 24)]
TYPES = ["tree", "tree", "wires", "alarm", "fall", "ems", "crash", "arrest", "struct"]
# Each is pressed after Escape has put away the last.
WAYS_TO_COVER = ["", "<f3>", "<f1>", "<f2>", "<ctrl+p>", "<ctrl+l>", "<ctrl+n>", "script\n"]
PUT_AWAY = "<escape>" * 5
ROW = re.compile(r"│ P([1-5])[ ▶]#(\d+) ")


def random_board(room, chance):
    """Some of the lines are refused, as when nothing is free, and that is part of the board."""
    desk = room.desk("desk 2", "CD")
    for number in range(1, chance.choice([4, 12, 30, 60]) + 1):
        room.clock.now += chance.choice([1, 5, 40])
        assert desk.submit(f"new {chance.choice(TYPES)} {number * 100} oak st").ok
        if chance.random() < 0.3:
            desk.submit(f"pri #{number} {chance.randint(1, 5)}")
        then = chance.choice(["", "", "disp {}", "disp {}", "hold {} 30", "stack {}"])
        desk.submit(then.format(f"#{number}"))
        if chance.random() < 0.15:
            desk.submit(f"need #{number} medic")
        if units := list(desk.record(number).units):
            then = chance.choice(["", "resp {}", "onscene {}"] * 4 + ["mayday {}"])
            desk.submit(then.format(units[0]))
    return desk


def badness(record):
    """The order as a dispatcher would give it, worked out apart from the program's own."""
    is_owed = record.status == IncidentStatus.PENDING or (record.needs and record.units)
    is_grave_and_stacked = record.status == IncidentStatus.STACKED and record.priority <= 2
    if record.emergencies:
        return 0, record.priority, record.waiting_since
    if is_owed and record.priority >= 4:
        return 2, 2.5, record.priority, record.waiting_since  # below the grave calls in hand
    if is_owed or is_grave_and_stacked:
        return 1, record.priority, record.waiting_since
    if record.status == IncidentStatus.SCHEDULED:
        return 4, record.scheduled_for
    return (2 if record.units else 3), record.priority, record.waiting_since


def rows_of(console, name):
    """What is on the screen where a widget is, whatever lies over it."""
    rows = console.rows
    area = console.app.query_one(name).region
    return [row[area.x : area.right] for row in rows[area.y : area.bottom]]


def counted(title):
    found = re.search(r"\+(\d+) more", title)
    return int(found[1]) if found else 0


def check_incidents(console):
    title, *rows = rows_of(console, "IncidentBoard")
    shown = {int(row[2]): int(row[1]) for row in map(ROW.match, rows) if row}
    records = {record.id: record for record in console.desk.state.open_incidents()}
    hidden = [record for number, record in records.items() if number not in shown]
    assert len(shown) >= min(3, len(records))
    assert all(records[number].priority == digit for number, digit in shown.items())
    assert counted(title) == len(hidden)
    least_shown = max(badness(records[number]) for number in shown)
    assert all(badness(record) >= least_shown for record in hidden)


def check_timers(console):
    rows = rows_of(console, "TimersPane")
    if not rows or not re.match("╭─ Timers .*╮$", rows[0]):
        return  # the pane is covered from its top, and the alert bar stands in for it
    shown = [row for row in rows if re.match(r"│ .*\d[:h]\d\d.*│$", row)]
    prompts = sorted(console.desk.prompts(), key=lambda prompt: prompt.order)
    for row, prompt in zip(shown, prompts, strict=False):
        words = subject_words(prompt.incident, prompt.units, prompt.title)
        assert row.startswith(f"│ {words[:20]}") and " in " not in row[-16:]
    if shown:
        assert len(shown) + counted(rows[0]) == len(prompts) + len(console.desk.timers())


def check_alerts(console):
    rows = rows_of(console, "AlertBar")
    records = console.desk.state.open_incidents()
    if any(record.emergencies for record in records):
        assert rows[0].startswith(" MAYDAY")
    elif any(badness(record)[:2] == (1, 1) for record in records):
        assert rows[0].startswith(f" PRIORITY 1 #{min(records, key=badness).id} ")
    alerts = console.session.alerts.worst_first()
    for row, alert in zip(rows, alerts, strict=False):
        assert row.startswith(f" {alert.tag} ") and alert.text[:20] in spaced(row)
    ending = rows[-1].partition("│")[2]
    assert sum(map(int, re.findall(r"\+(\d+)", ending))) == len(alerts[len(rows) :])


def check(console):
    try:
        check_incidents(console)
        check_timers(console)
        check_alerts(console)
        assert rows_of(console, "ResourceBar")[0].startswith(" Free ")
    except AssertionError as error:
        error.add_note(console.screen)
        raise


@pytest.mark.parametrize("seed", range(len(CORNER_SIZES)))
async def test_nothing_hidden_outranks_anything_shown(seed):
    chance = random.Random(seed)
    async with Room() as room:
        other = random_board(room, chance)
        console = await room.open(size=CORNER_SIZES[seed])
        for _ in range(3):
            for keys in chance.sample(WAYS_TO_COVER, 4):
                selected = chance.choice(console.desk.state.open_incidents())
                await console.type(f"{PUT_AWAY}#{selected.id}\n")
                await console.type(chance.choice(["", "<pagedown>", "<pageup>"]) + keys)
                check(console)
                # These come while the order may be being held.
                other.submit(f"new {chance.choice(TYPES)} {chance.randint(1, 999)} elm st")
                other.submit(f"pri #{selected.id} {chance.randint(1, 5)}")
                check(console)
                room.clock.now += chance.choice([4, 70])
                room.at()
            await console.resize(chance.randint(80, 220), chance.randint(24, 60))
