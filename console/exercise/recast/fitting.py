"""Mends a script until it plays on a center, leaving out what that center could never do."""

from dataclasses import replace

from console.center import Center
from console.exercise.inject_arguments import step_values
from console.exercise.inject_cues import InjectCue
from console.exercise.marking.duties import EntryDuty
from console.exercise.recast.script import Script, ScriptBlock, ScriptLine
from console.exercise.scenario import WHOLE_FILE, Scenario
from console.exercise.scenario_checks import problems_on_paper
from console.exercise.scenario_file import LONGEST_SPAN_S, parse_scenario, read_trigger
from console.exercise.simulation import Simulation
from console.exercise.staging import StagedScenario
from console.language.words import first_word
from console.model.facts import Fact
from console.model.roster import Service
from console.procedures.phrases import minutes_and_seconds
from console.procedures.profile import Profile

MOST_TRIALS = 12
MOST_PAPER_ROUNDS = 500
MOST_LENGTHENING = 4  # times the scenario's own length, for a center with few units
STAND_IN_DELAY_S = 180  # in the place of a moment that never comes
_SENDING_VERBS = ("disp", "send")
_ROUTING_FACTS = (Fact.STACKED, Fact.PHONE_OUT, Fact.HANDED_OFF)
_NO_MODE = "your procedures have no such mode for a rush of calls"
_NOT_PHONED = "your procedures send units to that call, and do not hand it over by phone"
_NEVER_COMES = "what they wait for does not happen with your units"
_NO_CARRIER = "none of your EMS units is on that call by then"
_REASON_BY_VERB = {
    "mode": _NO_MODE,
    "sendlist": "your procedures keep no list for the utilities",
    "handoff": _NOT_PHONED,
}


class ScriptFitter:
    """Tries a script on a center, first on paper and then with the model trainee."""

    def __init__(self, script: Script, center: Center, start: float, home: Profile) -> None:
        self._script = script
        self._center = center
        self._start = start
        self._home = home  # the procedures that the script was written for
        self._longest_s = min(LONGEST_SPAN_S, MOST_LENGTHENING * self._scenario().length_s)

    def _scenario(self) -> Scenario:
        return parse_scenario(self._script.text, "", "The scenario, as recast")

    def fit_on_paper(self) -> None:
        """Mend or leave out each line that names something which the center lacks."""
        self._split_answers()
        for _ in range(MOST_PAPER_ROUNDS):
            self._drop_idle_objectives()
            problems = problems_on_paper(self._scenario(), self._center, self._start)
            places = {
                self._script.at(each.line): each.text
                for each in problems
                if each.line != WHOLE_FILE
            }
            if not places:
                return
            for (block, line), refusal in places.items():
                if line:
                    self._mend_line(block, line, refusal)
                elif not any(other is block and its_line for other, its_line in places):
                    self._mend_trigger(block)

    def fit_in_play(self, seed: int) -> None:
        """Have the model trainee play it, and mend what goes wrong, until nothing does."""
        for _ in range(MOST_TRIALS):
            staged = replace(StagedScenario(self._scenario(), self._center, self._start), seed=seed)
            simulation = staged.simulate([], until=self._start)
            simulation.model_trainee.plays = True
            simulation.settle()
            staged.play_out(simulation)
            before = self._script.text
            self._mend_after(simulation, staged)
            if self._script.text == before:
                return
            self.fit_on_paper()

    def _split_answers(self) -> None:
        """Give each answer a line of its own, so that one can be left out without the rest."""
        for block, line in self._script.lines():
            if line.key == "answers":
                for name, value in reversed(step_values(line.value).items()):
                    block.insert_after(line, ScriptLine("answers", f"{name}={value}"))
                block.remove(line)

    def _drop_idle_objectives(self) -> None:
        """Take out each objective that no inject tests, and each mention of one that has gone."""
        heading = self._script.heading
        aims = {
            first_word(line.value).removesuffix(":"): line
            for line in heading.lines
            if line.key == "objective"
        }
        tested = set()
        for block, line in self._script.lines():
            if line.key != "objective":
                continue
            names = [name for name in line.value.lower().replace(",", " ").split() if name in aims]
            tested.update(names)
            line.value = " ".join(names)
            if not names:
                block.remove(line)
        for name in aims.keys() - tested:
            heading.remove(aims[name])

    def _mend_line(self, block: ScriptBlock, line: ScriptLine, refusal: str) -> None:
        """Take out a line that the desk refuses. Its inject stays if it is news of a call."""
        if line not in block.lines:
            return
        if line.verb == "mark" and line.key == "expect" and self._as_comment(line):
            return
        reason = _REASON_BY_VERB.get(line.verb, f"your desk would answer '{refusal}'")
        if line.verb == "new":
            self._script.drop(block, reason)
            return
        block.remove(line)
        has_purpose = any(other.verb or other.key in ("silent", "speaks") for other in block.lines)
        if line.key != "expect" or has_purpose:
            return
        if block.call and (block.value_of("radio") or block.value_of("phone")):
            block.remove_all("coach", "trainer", "objective")  # they were about that entry
        else:
            self._script.drop(block, reason)

    def _as_comment(self, line: ScriptLine) -> bool:
        """Turn a fact that only the story's own procedures know into a comment."""
        words = line.value.split()
        fact = self._home.facts.get(words[2]) if words[1:2] == ["{call}"] and words[2:] else None
        if fact:
            detail = " ".join(words[3:])
            line.value = f"note {{call}} {fact.label} {detail}".strip()
        return fact is not None

    def _mend_trigger(self, block: ScriptBlock) -> None:
        """Have an inject follow the last before it about its call, or else leave it out."""
        if block not in self._script.injects:
            return
        trigger = read_trigger(f"[{block.trigger}]")
        about = self._script.about(trigger.subject)
        position = self._script.injects.index(block)
        named = [
            other
            for other in about
            if other.name
            and self._script.injects.index(other) < position
            and "missed" not in other.trigger
        ]
        if trigger.moment in _ROUTING_FACTS:
            self._script.drop(block, _NOT_PHONED)
        elif trigger.follows_inject or not named:
            self._script.drop(block, _NEVER_COMES)
        else:
            delay = minutes_and_seconds(trigger.delay_s + STAND_IN_DELAY_S)
            block.trigger = f"{delay} after {named[-1].name}"

    def _mend_after(self, simulation: Simulation, staged: StagedScenario) -> None:
        """Make the mends of one kind, the most basic first, since each changes what follows."""
        script = self._script
        before = script.text
        cues = simulation.injects.cues
        failed = {problem.line: problem.text for problem in simulation.injects.problems}
        failed |= {
            duty.expectation.line: duty.refusal
            for cue in cues
            for duty in cue.duties
            if duty.refusal and duty.is_open and not _is_first_dispatch(duty, simulation)
        }
        failed_lines = {script.at(number): refusal for number, refusal in failed.items()}
        stuck = [script.at(cue.inject.line)[0] for cue in cues if _is_stuck(cue)]
        carried = [script.at(cue.inject.line)[0] for cue in cues if self._has_no_carrier(cue)]
        self._dispatch_what_is_not_routed(simulation)
        if script.text != before:
            return
        is_cut_short = bool(stuck or simulation.owed()) and simulation.now >= staged.end
        if is_cut_short and staged.scenario.length_s < self._longest_s:
            self._set_length(self._longest_s)
        elif failed_lines:
            for (block, line), refusal in failed_lines.items():
                if line:
                    self._mend_line(block, line, refusal)
        elif stuck:
            self._mend_trigger(stuck[0])
        else:
            for block in carried:
                script.drop(block, _NO_CARRIER)

    def _has_no_carrier(self, cue: InjectCue) -> bool:
        """Return whether an inject had a patient transported by a unit such as an engine."""
        units = self._center.roster.units
        transports = [duty.line.split() for duty in cue.duties if first_word(duty.line) == "trans"]
        carriers = [units[words[1]] for words in transports if words[1] in units]
        return any(unit.service != Service.EMS for unit in carriers)

    def _dispatch_what_is_not_routed(self, simulation: Simulation) -> None:
        """Expect a dispatch for each call that the story stacks or phones, if the desk did not."""
        for block, opener in self._script.lines():
            record = simulation.cast.record_of(block.call)
            if opener.verb != "new" or opener.key != "expect" or record is None:
                continue
            about = [(each, line) for each in self._script.about(block.call) for line in each.lines]
            own = [line for line in block.lines if line.verb in _SENDING_VERBS]
            is_sent = any(line.verb in _SENDING_VERBS and line.key != "never" for _, line in about)
            is_retyped = any(line.verb == "type" for _, line in about)
            is_routed = any(fact in record.moments for fact in _ROUTING_FACTS)
            is_cancelled = any(line.verb == "cancel" for _, line in about)
            has_own = any(line.key != "never" for line in own)
            if is_routed or is_cancelled or has_own or (is_sent and not is_retyped):
                continue
            for line in own:
                block.remove(line)
            block.lines.append(ScriptLine("expect", "disp {call}"))
            self._mend_what_needed_routing(block.call)

    def _mend_what_needed_routing(self, call: str) -> None:
        """Units clear a dispatched call, so word that it is over is only a comment on it."""
        for block, line in self._script.lines():
            _, _, rest = line.value.partition(" ")
            target, _, words = rest.partition(" ")
            is_about_it = target == f"{{{call}}}" or (target == "{call}" and block.call == call)
            if is_about_it and line.verb == "handoff":
                self._script.drop(block, _NOT_PHONED)
            elif is_about_it and line.verb == "close":
                line.value = f"note {target} {words or 'over'}"
                block.remove_all("objective")

    def _set_length(self, length_s: float) -> None:
        heading = self._script.heading
        heading.remove_all("length")
        heading.lines.append(ScriptLine("length", minutes_and_seconds(length_s)))


def _is_first_dispatch(duty: EntryDuty, simulation: Simulation) -> bool:
    """With no unit free it costs nothing, and in another run one may be free."""
    command = duty.expectation.command
    record = simulation.cast.record_of(duty.call)
    is_unsent = record is not None and not record.assignments
    return command == "disp {call}" or (command.startswith("send {call}") and is_unsent)


def _is_stuck(cue: InjectCue) -> bool:
    """Return whether an inject never played, though all that it follows did."""
    if cue.played is not None or cue.is_excused:
        return False
    return not cue.follows or any(earlier.played is not None for earlier in cue.follows)
