"""Plays a plan on a real desk."""

from collections.abc import Iterator
from math import inf

from console.desk.desk import Desk
from console.desk.result import Result
from console.desk.schedule import PromptChange
from console.desk.timed_script import VirtualClock
from console.language.command import Command
from console.log.memory_store import MemoryStore
from console.model.actor import Actor
from console.replay.calls import Oddity
from console.replay.plan import Plan
from console.replay.roster import box_of, type_code
from console.replay.timeline import Step
from console.reports.intervals import Intervals

REPLAY = Actor.at("replay")
NO_DISPOSITION = "none given in the export"


class Player:
    """Nobody answers a prompt: an answer would change the week that is being played."""

    def __init__(self, plan: Plan, keep_details: bool = False) -> None:
        self.plan, self.store = plan, MemoryStore()
        self.clock = VirtualClock(plan.steps[0].at)
        self.desk = Desk(plan.center, self.store, self.clock)
        self.played = 0  # steps
        self.incidents: dict[int, int] = {}  # by the call's place in the plan
        self.names: dict[int, str] = {}  # the file's own number, by incident
        self.unit_responses = 0
        self.intervals = Intervals()
        self.refused: list[Oddity] = []
        self._keep_details = keep_details  # those that no rule reads, for a person who will

    @property
    def finished(self) -> bool:
        return self.played == len(self.plan.steps)

    @property
    def next_at(self) -> float:
        return inf if self.finished else self.plan.steps[self.played].at

    def play_step(self) -> list[PromptChange]:
        """Play the next step. Gives what was raised, updated and closed on the way."""
        step = self.plan.steps[self.played]
        self.played, self.clock.now = self.played + 1, step.at
        notices = []
        for command in self._commands(step):
            result = self.desk.perform(command, REPLAY)
            notices += result.earlier + result.changes
            self._follow(step, result)
        if step.verb == "close":
            self._count(step)
        return notices

    def _commands(self, step: Step) -> Iterator[Command]:
        call = self.plan.reading.calls[step.call]
        if step.verb == "new":
            code, where = type_code(call), call.fact("location") or f"Call {call.name}"
            options = {"box": box_of(call)}
            if self._keep_details:
                options["note"] = f"In the export, this is {call.name}"
            yield Command("new", f"new {code} {where}", word=code, text=where, options=options)
            return
        number = self.incidents.get(step.call, 0)
        record = self.desk.record(number)
        closed = record is not None and record.closed is not None
        if step.verb == "close":
            text = call.fact("disposition")
            if not closed or (text and self._keep_details):
                text = text or NO_DISPOSITION
                yield Command("close", f"close #{number} {text}", number, text=text)
            return
        if closed and step.verb == "disp":
            yield Command("reopen", f"reopen #{number}", number)
        groups = [step.responses] if step.verb != "trans" else [[r] for r in step.responses]
        for group in groups:
            units = tuple(response.plays_as for response in group)
            line = f"{step.verb} {f'#{number} ' * (step.verb == 'disp')}{' '.join(units)}"
            command = Command(step.verb, line, number, units=units, anyway=True)
            if step.verb == "trans":
                command.text = group[0].facts.get("hospital", "")
            if step.happened < step.at or step.verb == "resp":  # it may follow the arrival
                command.at = step.happened
            yield command

    def _follow(self, step: Step, result: Result) -> None:
        if not result.ok:
            reason = f"'{result.command}' was refused: {result.message.rstrip('.')}"
            self.refused += [Oddity(response.row, "refused", reason) for response in step.responses]
        elif step.verb == "new" and result.incident:
            self.incidents[step.call] = result.incident
            self.names[result.incident] = self.plan.reading.calls[step.call].name

    def _count(self, step: Step) -> None:
        """The figures come from the desk's record of the call, not from the file."""
        if record := self.desk.record(self.incidents.get(step.call, 0)):
            self.unit_responses += len(record.assignments)
            self.intervals.add(record)
