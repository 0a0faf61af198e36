"""What Command and the crews say to a checklist's questions, from the rule's own data."""

from collections.abc import Iterator
from dataclasses import dataclass

from console.desk.desk import Desk
from console.errors import Refused
from console.exercise.cast import ScenarioCast
from console.exercise.story import ANY_CALL, StoryState
from console.model.facts import Fact
from console.model.record import Assignment, Record
from console.model.roster import UnitRole
from console.model.statuses import UnitStatus
from console.procedures.checklists import DONE, NO, YES, understand, walk
from console.procedures.fields.subject import Subject
from console.procedures.profile import Rule, Step
from console.procedures.profile_enums import AnswerKind, Urgency
from console.procedures.prompts import PromptView
from console.procedures.wording import fill

NO_ANSWER = "noans"  # the option of a step in which a crew or a station is called
FACTS_SUFFIX = ".facts"  # after a step's name, in `answers:`
NOTHING_FURTHER = "nothing further, per Command"  # the usual outcome
_TAKING_COMMAND = "cmd {value}"  # the command of a step whose answer is a unit
_ENDING_VERBS = ("resolve", "close")
# An option's label is written for the dispatcher. These are the crew's own words for it.
_CREW_SAYS = {
    "ok": "We are OK",
    "waive": "We are OK, and we need no more checks",
    "accidental": "That was an accidental press. We are fine",
    "real": "This is a real emergency",
    "strange": "Yes, Mother, I will be home for dinner",
    "acknowledged": "Acknowledged",
    "taken": "We will take it",
}


@dataclass(frozen=True, slots=True)
class ChecklistReply:
    """The right answer to one step of a checklist, and how the trainee hears it."""

    value: str  # nothing if the step is rightly skipped
    words: str = ""  # nothing if the step is the dispatcher's own decision


@dataclass(frozen=True, slots=True)
class _ChecklistQuestion:
    """One step of one prompt, with the units that it is put to."""

    prompt: PromptView
    key: str
    step: Step
    record: Record
    subject: Subject
    units: list[str]

    @property
    def calls_crew(self) -> bool:
        """Whether the dispatcher calls someone who may not answer."""
        return NO_ANSWER in self.step.options

    @property
    def is_for_crew(self) -> bool:
        """Whether a crew answers it, and not Command."""
        step = self.step
        in_trouble = self.prompt.urgency == Urgency.EMERGENCY and step.takes == AnswerKind.TEXT
        addressee = step.say.partition(" from ")[0]
        return self.calls_crew or (in_trouble and not step.follows) or "{unit}" in addressee


def rule_of(desk: Desk, prompt: PromptView) -> Rule:
    """Return the rule that raised a prompt, from the procedures that its record follows."""
    record = desk.state.records[prompt.record]
    return desk.board.profile_of(record).rules[prompt.rule]


class ChecklistResponder:
    """Answers for Command, the crews and the stations: as the scenario says, or else as usual."""

    def __init__(
        self, *, desk: Desk, cast: ScenarioCast, story: StoryState, prompts_hidden: bool
    ) -> None:
        self._desk = desk
        self._cast = cast
        self._story = story
        self._prompts_hidden = prompts_hidden

    def reply_to(self, prompt: PromptView, key: str) -> ChecklistReply:
        """Return the reply to one step of a prompt, as things stand."""
        question = self._question(prompt, key)
        step = question.step
        units = question.units
        if question.calls_crew and units and self._story.silent_units.issuperset(units):
            return ChecklistReply(NO_ANSWER, f"No answer from {question.subject.names(units)}.")
        from_scenario = self.scenario_answer(prompt, key)
        if question.calls_crew and not units:
            return _station_reply(from_scenario or _usual_answer(step), question.subject)
        if any(command.startswith(_TAKING_COMMAND) for command in step.run):
            value = from_scenario or _senior_unit(question.record)
            is_heard = True
        else:
            value = from_scenario or _usual_answer(step)
            is_asked = bool(from_scenario or step.say or question.calls_crew)
            is_heard = is_asked and step.takes != AnswerKind.DONE
        if value and is_heard:
            return ChecklistReply(value, self._radio_words(question, value))
        return ChecklistReply(value)

    def unheard_answer(self, prompt: PromptView, key: str) -> str:
        """Return what a step's reply would have been, if it is not the dispatcher's to decide."""
        question = self._question(prompt, key)
        if question.calls_crew:
            return self.reply_to(prompt, key).value
        return self.scenario_answer(prompt, key)

    def facts_for(self, prompt: PromptView, key: str) -> str:
        """Return the facts that the scenario lists for a step's answer, or nothing."""
        names = self._names_of_step(prompt, key)
        listed = (self._story.answer(call, name + FACTS_SUFFIX) for call, name in names)
        return next(filter(None, listed), "")

    def commands_called_for(self, prompt: PromptView) -> list[str]:
        """Return the commands that a prompt runs if it is answered as the story would have it."""
        rule = rule_of(self._desk, prompt)
        replies = {key: self.reply_to(prompt, key) for key in rule.steps}
        values = {key: reply.value for key, reply in replies.items()}
        commands: list[str] = []
        for key in walk(rule, prompt.step_keys, values):
            step = rule.steps[key]
            is_own_decision = not replies[key].words
            if is_own_decision or values[key] != NO:
                commands += step.run
            for value, option in step.options.items():
                if is_own_decision or value == values[key]:
                    commands += option.run
        return commands

    def _names_of_step(self, prompt: PromptView, key: str) -> Iterator[tuple[str, str]]:
        """Yield each call and name under which the story may know a step, the closest first."""
        for call in (self._cast.call_of(prompt.record), ANY_CALL):
            for name in (f"{prompt.rule}.{key}", f"{prompt.kind}.{key}", key):
                yield call, name

    def scenario_answer(self, prompt: PromptView, key: str) -> str:
        """Return the answer that the scenario gives to a step, or nothing.

        One for this call, and then one for this rule, goes before any other.
        """
        step = rule_of(self._desk, prompt).steps[key]
        for call, step_name in self._names_of_step(prompt, key):
            try:
                value = understand(key, step, self._story.answer(call, step_name))
            except Refused:
                continue  # meant for another rule's step of the same name
            if value:
                return value
        return ""

    def _question(self, prompt: PromptView, key: str) -> _ChecklistQuestion:
        record = self._desk.state.records[prompt.record]
        responding = [
            unit
            for unit, assignment in record.units.items()
            if assignment.status == UnitStatus.RESPONDING
        ]
        return _ChecklistQuestion(
            prompt=prompt,
            key=key,
            step=rule_of(self._desk, prompt).steps[key],
            record=record,
            subject=Subject(self._desk.board, record, self._desk.now(), prompt.units),
            units=list(prompt.units) or responding,
        )

    def _radio_words(self, question: _ChecklistQuestion, value: str) -> str:
        said = value
        option = question.step.options.get(value)
        if question.calls_crew and value in _CREW_SAYS:
            said = _CREW_SAYS[value]
        elif option and option.label:
            said = fill(option.label, question.subject)
        sentence = said[0].upper() + said[1:].rstrip(".")
        return f"{_speaker(question)}{self._topic(question)}: {sentence}."

    def _topic(self, question: _ChecklistQuestion) -> str:
        """Return what a reply is about, in brackets, where the trainee could not tell."""
        prompt = question.prompt
        if question.calls_crew and not self._prompts_hidden:
            return ""
        if self._prompts_hidden or len(prompt.step_keys) > 1:
            return f" ({prompt.title}, {question.key})"
        return f" ({prompt.title})"


def _speaker(question: _ChecklistQuestion) -> str:
    if question.is_for_crew and question.units:
        return question.subject.names(question.units)
    if question.is_for_crew or Fact.UNDER_WAY in question.record.moments:
        return fill("{command}", question.subject)
    return "Supervisor"


def _station_reply(value: str, subject: Subject) -> ChecklistReply:
    """Return the reply of a station that is phoned, when there is no crew to call."""
    said = "no answer" if value == NO_ANSWER else _CREW_SAYS.get(value, value)
    return ChecklistReply(value, fill(f"Station {{station}}, about {{incident}}: {said}.", subject))


def _senior_unit(record: Record) -> str:
    """Return the unit that would take command: one on scene, and an officer if there is one."""

    def juniority(assignment: Assignment) -> tuple[bool, bool, bool]:
        role = assignment.unit.role
        is_away = assignment.status != UnitStatus.ON_SCENE
        return is_away, role != UnitRole.OFFICER, role == UnitRole.SUPPORT

    senior = min(record.units.values(), key=juniority, default=None)
    return senior.unit.id if senior else ""


def _usual_answer(step: Step) -> str:
    """Return the uneventful answer: Command wants nothing, crews are well, offers are taken."""
    if step.default or step.takes == AnswerKind.DONE:
        return understand("", step, step.default or DONE)
    if step.takes == AnswerKind.YES_NO:
        return NO if step.say else YES
    if step.takes == AnswerKind.CHOICE:
        return min(step.options, key=lambda value: (value == NO_ANSWER, step.options[value].stay))
    if step.takes == AnswerKind.NUMBER:
        return "0"
    if step.takes == AnswerKind.CONTACTS or (step.say and not step.follows):
        return NO
    if any(command.startswith(_ENDING_VERBS) for command in step.run):
        return NOTHING_FURTHER
    return ""
