"""Shifts in which positions lose the store, work on, and are killed, with the promises checked.

    python -m tests.simulation.partitions COMMANDS [FIRST_SEED]

Each of three workstations has a link of its own to one store. A link fails between commands, before
a commit or just after one, and a console is killed during its outage or during its catch-up.
"""

import logging
import sys
import tempfile
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from random import Random

from console.desk.outage import holding_writer
from console.desk.timed_script import VirtualClock
from console.log.codec import to_entry
from console.log.memory_store import MemoryStore
from console.model import events as ev
from console.model.facts import Fact
from console.model.provisional import is_provisional
from console.profiles import overlay_names, profile_names
from tests.outage.consoles import Killed, Seat
from tests.simulation.shifts import (
    START,
    check_nobody_is_forgotten,
    check_prompts,
    check_units,
    picture,
)
from tests.simulation.typist import next_line
from tests.support import StaffedDesk, center_for

GAPS_S = [0.5, 1, 1, 5, 20, 45, 90, 200, 480]
POSITIONS = 3
# What the desk adds by itself, or leaves out without a word because the log already says it.
UNTRACED = (ev.RulesAdopted, ev.Dispatched, ev.Cleared)


@dataclass
class Accepted:
    """A command that was echoed as held, and what it did to the board of its position."""

    token: str
    line: str
    entries: list
    calls: dict  # by record: the time at which the call was received, and by whom


class Faults(logging.Handler):
    def emit(self, record):
        assert not record.exc_info, record.exc_info


class Partitions:
    def __init__(self, seed, folder):
        self.random, names = Random(seed), profile_names()
        overlays = overlay_names() if seed // len(names) % 2 else []
        self.center = center_for(names[seed % len(names)], f"overlays = {overlays}", nets=True)
        self.clock, self.store = VirtualClock(START + seed % 7 * 3600), MemoryStore()
        self.seats = [
            Seat(folder / str(n), self.store, self.clock, self.center, f"desk {n}", f"D{n}")
            for n in range(POSITIONS)
        ]
        self.accepted, self.counts = [], Counter()

    def step(self):
        random = self.random
        self.clock.now += random.choice(GAPS_S)
        seat = random.choice(self.seats)
        self.make_trouble(seat)
        self.tick(seat)
        desk = seat.desk
        line = next_line(random, desk)
        if desk.store_fault and random.random() < 0.04:
            line = random.choice(
                ["mayday", f"mayday {random.choice(list(desk.board.fleet.units))}"]
            )
        before, held = picture(desk), desk.held_count
        was_live = not desk.store_fault
        result = seat.submit(line)
        if result.is_held:
            self.note_held(seat, line)
            assert desk.held_count == held + 1
        elif not result.ok and was_live == (not desk.store_fault):
            assert picture(desk) == before, f"a refused command changed the board: {line}"
        if line.startswith("mayday") and "@" not in line:
            assert result.ok, f"an emergency was refused: {result.message}"
        self.counts["held" if result.is_held else "stored" if result.ok else "refused"] += 1
        self.check(desk)

    def make_trouble(self, seat):
        roll, link = self.random.random(), seat.link
        if link.is_down and roll < 0.06:
            self.restart_in_outage(seat)
        elif link.is_down and roll < 0.14:
            link.is_down = False
            self.clock.now += 31
            if self.random.random() < 0.5:
                failures = ["before", "after", "kill before", "kill after"]
                link.fail(self.random.choice(failures), commits_from_now=self.random.randint(1, 3))
        elif not link.is_down and roll < 0.03:
            for each in self.seats:
                each.link.is_down = True
            self.counts["outages"] += 1
        elif not link.is_down and roll < 0.10:
            link.fail(self.random.choice(["before", "after"]))
            self.counts["partitions"] += 1

    def restart_in_outage(self, seat):
        """The board comes back as it was, with what was held."""
        seat.desk.tick()
        before, held = outline(seat.desk), seat.desk.held_count
        seat.restart()
        seat.desk.tick()
        assert (outline(seat.desk), seat.desk.held_count) == (before, held)
        self.counts["kills in an outage"] += 1

    def tick(self, seat):
        try:
            seat.desk.tick()
        except Killed:
            self.counts["kills in a catch-up"] += 1
            seat.restart()
            seat.desk.tick()
        if seat.link.failure.startswith("kill"):
            seat.link.failure = ""

    def note_held(self, seat, line):
        command = seat.workstation.held.commands[-1]
        entries = [to_entry(held.row) for held in command.entries]
        records = seat.desk.state.records
        calls = {e.record: origin(records[e.record]) for e in entries if e.record in records}
        self.accepted.append(Accepted(command.token, line, entries, calls))

    def check(self, desk):
        for check in (check_units, check_prompts, check_nobody_is_forgotten):
            check(desk)

    def finish(self):
        for seat in self.seats:
            seat.link.is_down, seat.link.failure = False, ""
        for seat in [*self.seats, *self.seats]:
            self.clock.now += 31
            seat.desk.tick()
        fresh = StaffedDesk(self.center, MemoryStore(self.store.rows), self.clock)
        for seat in self.seats:
            seat.desk.tick()
            assert (seat.desk.store_fault, seat.desk.held_count) == ("", 0)
            assert picture(seat.desk) == picture(fresh), "the log gives another board"
            self.check(seat.desk)
            seat.close()
        self.check_log(fresh)

    def check_log(self, desk):
        rows = self.store.rows
        tokens = Counter(row.token for row in rows if row.token)
        assert max(tokens.values()) == 1, "a command was stored twice"
        batch_of = {row.token: row.batch for row in rows if row.token}
        batches = {}
        for row in rows:
            assert not is_provisional(row.record) and '"prompt":9000' not in row.data
            assert "/9000000" not in row.data, "a provisional number was stored"
            assert row.at <= row.entered <= self.clock.now + 0.001
            batches.setdefault(row.batch, []).append(to_entry(row))
        for accepted in self.accepted:
            stored = batches.get(batch_of.get(accepted.token), [])
            report = batches.get(batch_of.get(f"{accepted.token}/report"), [])
            self.check_emergencies(desk, accepted, stored, was_told=bool(report))
            if report:
                kinds = [e.event.kind for e in report if isinstance(e.event, ev.PromptRaised)]
                assert Fact.HELD_CONFLICT in kinds, f"a conflict has no prompt: {accepted.line}"
                self.counts["conflicts"] += 1
            else:
                self.check_whole(desk, accepted, stored)

    def check_emergencies(self, desk, accepted, stored, was_told):
        def emergencies(entries):
            return [entry for entry in entries if isinstance(entry.event, ev.EmergencyRaised)]

        held, entered = emergencies(accepted.entries), emergencies(stored)
        assert [(e.unit, e.at) for e in held] == [(e.unit, e.at) for e in entered], accepted.line
        for meant, entry in zip(held, entered, strict=True):
            self.counts["held emergencies"] += 1
            record = desk.record(entry.record)
            merged = [e.event.source for e in record.entries if isinstance(e.event, ev.Merged)]
            is_as_meant = origin(record) == accepted.calls[meant.record]
            is_excused = was_told and (merged or not record.is_incident)
            assert is_as_meant or is_excused, f"an emergency is on the wrong call: {accepted.line}"

    def check_whole(self, desk, accepted, stored):
        """With no conflict told, every entry is in the log, on its call and at its time."""
        moved = {e.unit for e in accepted.entries if isinstance(e.event, ev.Cleared)}
        for held in accepted.entries:
            if isinstance(held.event, UNTRACED) and self.was_so_already(held):
                continue
            same = [
                entry
                for entry in stored
                if (entry.event.type, entry.unit, entry.at) == (held.event.type, held.unit, held.at)
                and (entry.operator, entry.position) == (held.operator, held.position)
            ]
            assert same or held.unit in moved, f"lost in silence: {accepted.line}: {held}"
            if same and held.record > 0:
                calls = [desk.record(entry.record) for entry in same if entry.record > 0]
                merges = [e for call in calls for e in call.entries if e.event.type == "merged"]
                is_as_meant = accepted.calls[held.record] in map(origin, calls)
                assert is_as_meant or merges, f"on the wrong call: {accepted.line}"

    def was_so_already(self, held):
        return any((row.type, row.unit) == (held.event.type, held.unit) for row in self.store.rows)


def origin(record):
    first = record.entries[0]
    return first.event.type, first.at, first.position


def outline(desk):
    """The board, less the numbers of entries, which a restart may give out afresh."""
    calls = desk.state.open_incidents()
    return (
        [(r.label, r.status, r.location, r.comments, len(r.emergencies)) for r in calls],
        [(unit, a.status, a.since) for r in calls for unit, a in r.units.items()],
        sorted((p.rule, p.incident or 0, p.units) for p in desk.prompts()),
        sorted((t.rule, t.due) for t in desk.timers()),
    )


def run_shift(seed, commands=250):
    usual, faults = holding_writer.COMMANDS_PER_COMMIT, Faults()
    holding_writer.COMMANDS_PER_COMMIT = 3  # so that a catch-up can be cut short
    logging.getLogger("toneout").addHandler(faults)
    try:
        with tempfile.TemporaryDirectory() as folder:
            simulation = Partitions(seed, Path(folder))
            for _ in range(commands):
                simulation.step()
            simulation.finish()
    finally:
        holding_writer.COMMANDS_PER_COMMIT = usual
        logging.getLogger("toneout").removeHandler(faults)
    return simulation.counts


def main(commands, first_seed=0):
    total, began, failed = Counter(), time.process_time(), []
    for seed in range(first_seed, first_seed + commands // 250):
        try:
            total += run_shift(seed)
        except Exception as error:
            failed.append(seed)
            print(f"seed {seed}: {type(error).__name__}: {str(error)[:300]}", flush=True)
    print(dict(total), f"{time.process_time() - began:.0f} s of CPU, failed seeds: {failed}")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
