"""Whole shifts through the real engine, with the promises checked after every command.

    python -m tests.simulation.shifts COMMANDS [FIRST_SEED]

Three positions share a store, and are restarted, lose the store and see the clock jump. A twin
center gets the same commands, but its clock creeps where theirs leaps.
"""

import sys
import time
from collections import Counter
from contextlib import contextmanager
from random import Random

from console.desk.clock_keeper import store_clock_step
from console.desk.timed_script import VirtualClock
from console.errors import StoreError
from console.log import replica as replica
from console.log.memory_store import MemoryStore
from console.model import events as ev
from console.procedures.clocks import dues
from console.profiles import overlay_names, profile_names
from tests.simulation.needs import OFFERS_FOR_NEEDS, check_needs, check_offers
from tests.simulation.typist import next_line
from tests.support import StaffedDesk, center_for

START = 1_793_491_200.0  # the evening before the clocks go back, so that shifts cross the change
GAPS_S = [0, 0, 1, 5, 20, 45, 90, 200, 480, 1200]
POSITIONS = 3


class FlakyStore(MemoryStore):
    """Fails the next commit, either before it lands or after."""

    fail = ""

    @contextmanager
    def writing(self):
        failure, self.fail = self.fail, ""
        with super().writing():
            yield
            if failure == "before":
                raise StoreError("The disk is full.")
        if failure == "after":
            raise StoreError("The connection dropped during the commit.")


def picture(desk):
    """All that a dispatcher could see."""
    records = sorted(desk.state.records.items())
    shown = [r for _, r in records if r.prompts or not r.closed]
    return (
        [
            (r.id, r.status, r.kind, r.place, r.command, dict(r.talkgroups), r.comments)
            for r in shown
        ],
        [(u, a.status, a.since, a.dispatched) for r in shown for u, a in r.units.items()],
        [repr((r.prompts, r.tasks, r.emergencies)) for r in shown],
        [desk.board.status_of(unit) for unit in sorted(desk.board.fleet.units)],
        desk.timers(),
        desk.state.mode,
        [(r.priority, list(r.needs), r.scheduled_for, r.destination) for r in shown],
    )


def check_units(desk):
    holders = [(unit, r) for r in desk.state.records.values() for unit in r.units]
    assert len(holders) == len(dict(holders)), "a unit is on two incidents"
    assert all(record.closed is None for _, record in holders), "a unit is on a closed incident"
    assert {unit: r.id for unit, r in holders} == desk.state.incident_of, "two views disagree"
    for record in desk.state.records.values():
        assert not (record.emergencies and record.closed), "an emergency is on a closed incident"


def check_prompts(desk):
    """Worked out afresh, without the desk's own schedule."""
    assert not desk.writer.schedule.faults
    for record in desk.state.records.values():
        due = [d.key for d in dues(desk.board, record)[0] if d.at <= desk.now()]
        shown = [key for prompt in record.prompts.values() for key in prompt.keys]
        assert sorted(due) == sorted(shown), f"{record.label}: due {due}, but prompts for {shown}"


def check_nobody_is_forgotten(desk):
    """The two safety clocks that every profile has, stated without the rule mechanism."""
    now, timers = desk.now(), desk.timers()
    for record in desk.state.records.values():
        prompts = list(record.prompts.values())
        alarms = [p for p in prompts if p.kind == "emergency"]
        assert len(alarms) == len(record.emergencies), "an emergency has no prompt"
        calm = record.holds("under-control") or record.holds("downgraded")
        company = any(a.unit.service != "ems" and a.at_scene(now) for a in record.units.values())
        for unit, a in record.units.items():
            kinds = {p.kind for p in prompts if unit in p.units}
            excused = a.last("untracked")  # told not to report, until the call is upgraded
            if excused and excused.on:
                assert "life-threat" not in record.kind.flags, f"{unit} is untracked at a threat"
            elif a.status == "dispatched" and a.unit.role == "apparatus" and not calm:
                since = max(a.dispatched, excused.at) if excused else a.dispatched
                assert now - since < 720 or "replace" in kinds, f"{unit} is silent, unasked"
            if a.status == "on-scene" and a.unit.service == "ems" and not company:
                kinds |= {t.kind for t in timers if unit in t.units and t.record == record.id}
                watched = kinds & {"ems-check", "ems-escalate"} or a.holds("waived")
                assert watched, f"{unit} is alone, with no clock"


def check_raised_once(desk):
    """A prompt comes back only after a person's command has changed the facts."""
    for record in desk.state.records.values():
        by_clock = Counter()
        for entry in record.entries:
            if isinstance(entry.event, ev.PromptRaised):
                # A worse call's timer can withdraw an offer, and a person's command restore it.
                if entry.position and entry.event.kind in OFFERS_FOR_NEEDS:
                    by_clock = Counter(
                        {k: n for k, n in by_clock.items() if k not in entry.event.keys}
                    )
                by_clock.update(iter(entry.event.keys))
            elif entry.position and isinstance(entry.event, ev.PromptClosed | ev.PromptUpdated):
                by_clock.clear()
            elif isinstance(entry.event, ev.ClockStepped):  # set back, it passes 07:00 again
                rules = desk.board.profile_of(record).rules
                by_clock = Counter(
                    {k: n for k, n in by_clock.items() if not rules[k.split("/")[0]].daily}
                )
            assert max(by_clock.values(), default=0) <= 1, f"{record.label}: raised twice"


def log_of(store):
    return [row._replace(token="") for row in store.rows]


class Simulation:
    def __init__(self, seed):
        self.random, names = Random(seed), profile_names()
        overlays = overlay_names() if seed // len(names) % 2 else []
        self.center = center_for(names[seed % len(names)], f"overlays = {overlays}", nets=True)
        self.clock, self.store = VirtualClock(START + seed % 7 * 3600), FlakyStore()
        self.desks = [self.open(number) for number in range(POSITIONS)]
        self.twin = StaffedDesk(self.center, MemoryStore(), VirtualClock(self.clock.now))
        self.counts = Counter()

    def open(self, number):
        position = f"desk {number}"
        return StaffedDesk(
            self.center, self.store, self.clock, operator=f"D{number}", position=position
        )

    def pass_time(self):
        gap_s = self.random.choice(GAPS_S) if self.random.random() < 0.99 else 5000
        for _ in range(5):
            self.twin.clock.now += gap_s / 5
            self.twin.tick()
        self.twin.clock.now = self.clock.now = self.clock.now + gap_s

    def step(self):
        random = self.random
        self.pass_time()
        number = random.randrange(POSITIONS)
        if random.random() < 0.02:
            self.desks[number] = self.open(number)
            self.counts["restarts"] += 1
        desk = self.desks[number]
        desk.tick()
        if random.random() < 0.005:
            self.step_the_clock(desk, random.choice([-3600, -90, 90, 3600]))
        before, line = picture(desk), next_line(random, desk)
        if random.random() < 0.1:
            desk.preview(line)
            assert picture(desk) == before, f"a preview changed the board: {line}"
        stored = len(self.store.rows)
        actor = desk.actor
        result = self.submit(desk, line)
        self.counts["accepted" if result.ok else "refused"] += 1
        if not result.ok:
            assert len(self.store.rows) == stored, f"a refused command was stored: {line}"
            assert picture(desk) == before, f"a refused command changed the board: {line}"
        self.twin.actor = actor
        self.twin.submit(line)
        twins = [row._replace(token="") for row in self.twin.store.rows[stored:]]
        assert twins == [row._replace(token="") for row in self.store.rows[stored:]], line
        reader = self.desks[number - 1]
        reader.tick()
        assert picture(reader) == picture(desk), f"the log gives another board after: {line}"
        for check in (
            check_units,
            check_prompts,
            check_nobody_is_forgotten,
            check_needs,
            check_offers,
        ):
            check(desk)

    def submit(self, desk, line):
        if self.random.random() < 0.02:
            self.store.fail = self.random.choice(["before", "after"])
            result, self.store.fail = desk.submit(line), ""
            if not desk.store_fault:
                return result
            assert not result.ok
            self.counts["store failures"] += 1
        return desk.submit(line)

    def step_the_clock(self, desk, by_s):
        left = [round(timer.due - desk.now()) for timer in desk.timers() if timer.incident]
        self.twin.clock.now = self.clock.now = self.clock.now + by_s
        for each in (desk, *self.desks, self.twin):
            store_clock_step(each.writer, by_s)
        assert left == [round(t.due - desk.now()) for t in desk.timers() if t.incident]
        desk.tick()
        self.twin.tick()
        self.counts["clock steps"] += 1

    def replay(self):
        """From the first entry, with no snapshot."""
        desk = self.desks[0]
        desk.tick()
        fresh = StaffedDesk(self.center, MemoryStore(self.store.rows), self.clock)
        assert picture(fresh) == picture(desk), "replaying the log gives another board"
        assert log_of(self.twin.store) == log_of(self.store), "one jump differs from many steps"
        check_raised_once(desk)


def run_shift(seed, commands=250, replay_every=1):
    simulation, usual = Simulation(seed), replica.SNAPSHOT_EVERY
    replica.SNAPSHOT_EVERY = 150  # so that restarts come back through snapshots
    try:
        for count in range(1, commands + 1):
            simulation.step()
            if count % replay_every == 0 or count == commands:
                simulation.replay()
    finally:
        replica.SNAPSHOT_EVERY = usual
    simulation.counts["prompts"] = sum(r.type == "prompt-raised" for r in simulation.store.rows)
    return simulation.counts


def main(commands, first_seed=0):
    total, began, failed = Counter(), time.process_time(), []
    for seed in range(first_seed, first_seed + commands // 250):
        try:
            total += run_shift(seed, replay_every=125)
        except Exception as error:
            failed.append(seed)
            print(f"seed {seed}: {type(error).__name__}: {str(error)[:300]}", flush=True)
    print(dict(total), f"{time.process_time() - began:.0f} s of CPU, failed seeds: {failed}")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
