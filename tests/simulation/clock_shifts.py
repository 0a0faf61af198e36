"""Seeded shifts on machines whose clocks are skewed, corrected and put to sleep.

    python -m tests.simulation.clock_shifts SHIFTS

A twin on the true time is given the same lines. On a server, whatever the workstations' clocks do,
the log must be the twin's. On one machine, a clock that falls behind the log must never put a time
in the future, move a time that was stored rightly, or leave a prompt late once it is corrected.
"""

import sys
from collections import Counter
from random import Random

from console.desk.timed_script import VirtualClock
from console.log.memory_store import MemoryStore
from console.profiles import profile_names
from tests.engine.machines import Machine, World
from tests.simulation.typist import next_line
from tests.support import StaffedDesk, center_for

COMMANDS = 100
GAPS_S = (1, 7, 40, 200, 700)
ERRORS_S = (0, 0, 15, 360, 540, 3 * 3600, -600, -86400)


def _world(seed):
    names = profile_names()
    return World(center_for(names[seed % len(names)], "", nets=True))


def _comparable(rows):
    return [row._replace(token="") for row in rows]


def shift_on_a_server(seed, counts):
    random, world = Random(seed), _world(seed)
    machines = [
        Machine(world, random.choice(ERRORS_S), on_server=True, counts_sleep=number != 2)
        for number in range(3)
    ]
    desks = [machine.open(f"desk {number}") for number, machine in enumerate(machines)]
    twin = StaffedDesk(world.center, MemoryStore(), VirtualClock(world.now))
    for _ in range(COMMANDS):
        number = random.randrange(3)
        machine = machines[number]
        if random.random() < 0.05:
            machine.sleep(600)
            counts["sleeps"] += 1
        world.now += random.choice(GAPS_S)
        if random.random() < 0.2:
            machine.error_s = random.choice(ERRORS_S)
            counts["clocks set"] += 1
        if random.random() < 0.05:
            desks[number] = machine.open(f"desk {number}")
            counts["restarts"] += 1
        desk = desks[number]
        desk.tick()
        twin.clock.now = world.now
        twin.tick()
        line = next_line(random, desk)
        twin.submit(line, desk.actor)
        desk.submit(line)
        counts["commands"] += 1
        assert len(world.store.rows) == len(twin.store.rows), line
    assert _comparable(world.store.rows) == _comparable(twin.store.rows)


def shift_on_one_machine(seed, counts):
    random, world = Random(seed), _world(seed)
    machine = Machine(world)
    desk = machine.open()
    for _ in range(COMMANDS):
        world.now += random.choice(GAPS_S)
        if machine.error_s and random.random() < 0.3:
            machine.error_s = 0
            counts["clocks set"] += 1
        elif not machine.error_s and world.store.rows and random.random() < 0.1:
            machine.error_s = world.store.rows[-1].entered - world.now - random.choice([30, 1800])
            desk = machine.open()
            assert desk.clock_warning()
            counts["restarts"] += 1
        received = {record.id: record.received for record in desk.state.records.values()}
        desk.tick()
        for record in desk.state.records.values():
            assert record.received == received.get(record.id, record.received), "a time moved"
        desk.submit(next_line(random, desk))
        counts["commands"] += 1
        assert all(row.entered <= world.now for row in world.store.rows[-20:]), "in the future"
        if not desk.clock_warning():
            assert machine.error_s or desk.now() == world.now
            assert (desk.next_deadline() or world.now + 1) > desk.now(), "a prompt is late"


if __name__ == "__main__":
    tally = Counter()
    for each in range(int(sys.argv[1])):
        shift_on_a_server(each, tally)
        shift_on_one_machine(each, tally)
    print(dict(tally))
