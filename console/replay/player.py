"""Plays a plan on a real desk, in memory and on a virtual clock."""

from math import inf

from console.desk.desk import Desk
from console.desk.result import Result
from console.desk.schedule import PromptChange
from console.desk.timed_script import VirtualClock
from console.language.command import Command
from console.model.actor import Actor
from console.replay.headings import ColumnMeaning
from console.replay.implied_roster import box_of, type_code
from console.replay.plan import ReplayPlan
from console.replay.sole_writer import SoleWriter
from console.replay.source_calls import AnomalyKind, RowAnomaly, SourceCall, SourceRow
from console.replay.steps import ReplayStep, ReplayVerb
from console.replay.unencoded_store import UnencodedStore
from console.reports.intervals import Intervals
from console.reports.prompt_outcomes import REPLAY_POSITION

NO_DISPOSITION = "none given in the export"

_DISPATCHER = Actor.at(REPLAY_POSITION)
_NO_INCIDENT = 0  # for a call that the desk refused to enter


class Player:
    """Gives a plan's steps to a desk, one at a time, and keeps count of what comes of them.

    Nobody answers a prompt, since an answer would change the week that is being played.
    `keep_details` also enters what no rule reads, for a person who will look at the incidents.
    Without `word_prompts`, prompts are raised as ever, but `play_step` leaves out their words.
    """

    def __init__(
        self, plan: ReplayPlan, *, keep_details: bool = False, word_prompts: bool = True
    ) -> None:
        self.plan = plan
        self.store = UnencodedStore()
        self.clock = VirtualClock(plan.steps[0].at)
        self.desk = Desk(plan.center, self.store, self.clock, make_writer=SoleWriter)
        self.desk.writer.schedule.words_prompts = word_prompts
        self.steps_played = 0
        self.call_names: dict[int, str] = {}  # the source's own number, by incident
        self.unit_responses = 0
        self.intervals = Intervals()
        self.refusals: list[RowAnomaly] = []
        self._incident_by_call: dict[int, int] = {}
        self._keep_details = keep_details

    @property
    def finished(self) -> bool:
        """Whether every step has been played."""
        return self.steps_played == len(self.plan.steps)

    @property
    def next_at(self) -> float:
        """The time of the next step, which is infinity once there is none."""
        return inf if self.finished else self.plan.steps[self.steps_played].at

    @property
    def percent_played(self) -> int:
        """The share of the steps that has been played, rounded down."""
        return 100 * self.steps_played // len(self.plan.steps)

    def play_step(self) -> list[PromptChange]:
        """Play the next step, and return the prompts raised, updated and closed on the way."""
        step = self.plan.steps[self.steps_played]
        self.steps_played += 1
        self.clock.now = step.at
        changes = []
        for command in self._commands(step):
            result = self.desk.perform(command, _DISPATCHER)
            changes += result.earlier
            changes += result.changes
            self._note_result(step, result)
        if step.verb is ReplayVerb.CLOSE:
            self._count_call(step)
        return changes

    def _commands(self, step: ReplayStep) -> list[Command]:
        call = self.plan.source.calls[step.call_index]
        incident = self._incident_by_call.get(step.call_index, _NO_INCIDENT)
        match step.verb:
            case ReplayVerb.NEW:
                return [self._new_command(call)]
            case ReplayVerb.CLOSE:
                return self._close_commands(call, incident)
            case ReplayVerb.DISPATCH if self._is_closed(incident):
                reopen = Command(ReplayVerb.REOPEN, f"reopen #{incident}", incident)
                return [reopen, _unit_command(step, incident, step.rows)]
            case ReplayVerb.TRANSPORTING:  # each unit has a hospital of its own
                return [_unit_command(step, incident, [row]) for row in step.rows]
        return [_unit_command(step, incident, step.rows)]

    def _new_command(self, call: SourceCall) -> Command:
        code = type_code(call)
        location = call.text(ColumnMeaning.LOCATION) or f"Call {call.name}"
        options = {"box": box_of(call)}
        if self._keep_details:
            options["note"] = f"In the export, this is {call.name}"
        line = f"new {code} {location}"
        return Command(ReplayVerb.NEW, line, word=code, text=location, options=options)

    def _close_commands(self, call: SourceCall, incident: int) -> list[Command]:
        """An incident that closed as its last unit cleared lacks only its disposition."""
        disposition = call.text(ColumnMeaning.DISPOSITION)
        adds_detail = disposition and self._keep_details
        if self._is_closed(incident) and not adds_detail:
            return []
        text = disposition or NO_DISPOSITION
        return [Command(ReplayVerb.CLOSE, f"close #{incident} {text}", incident, text=text)]

    def _is_closed(self, incident: int) -> bool:
        record = self.desk.record(incident)
        return record is not None and record.closed is not None

    def _note_result(self, step: ReplayStep, result: Result) -> None:
        if not result.ok:
            cause = result.message.rstrip(".")
            reason = f"'{result.command}' was refused: {cause}"
            for row in step.rows:
                self.refusals.append(RowAnomaly(row.number, AnomalyKind.REFUSED, reason))
        elif step.verb is ReplayVerb.NEW and result.incident:
            self._incident_by_call[step.call_index] = result.incident
            self.call_names[result.incident] = self.plan.source.calls[step.call_index].name

    def _count_call(self, step: ReplayStep) -> None:
        """The figures come from the desk's record of the call, and not from the source."""
        incident = self._incident_by_call.get(step.call_index, _NO_INCIDENT)
        if record := self.desk.record(incident):
            self.unit_responses += len(record.assignments)
            self.intervals.add(record)


def _unit_command(step: ReplayStep, incident: int, rows: list[SourceRow]) -> Command:
    """Return the command that dispatches these rows' units, or gives their status."""
    units = tuple([row.board_id for row in rows])
    line = f"{step.verb} #{incident}" if step.verb is ReplayVerb.DISPATCH else step.verb
    command = Command(step.verb, " ".join([line, *units]), incident)
    command.units = units
    command.anyway = True
    if step.verb is ReplayVerb.TRANSPORTING:
        command.text = rows[0].text(ColumnMeaning.HOSPITAL)
    # A response always carries its time, since it may be entered after the arrival.
    if step.happened < step.at or step.verb is ReplayVerb.RESPONDING:
        command.at = step.happened
    return command
