"""What Command and the crews say to a checklist's questions, from the rule's own data."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from console.errors import Refused
from console.model.record import Record
from console.procedures.checklists import understand
from console.procedures.profile import Step
from console.procedures.prompts import PromptView
from console.procedures.wording import Subject, fill

if TYPE_CHECKING:
    from console.exercise.simulation import Simulation

NO_ANSWER = "noans"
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
class Reply:
    value: str  # the right answer to the step; nothing if it is rightly skipped
    words: str = ""  # as heard; nothing if the step is the dispatcher's own decision


def steps_of(sim: "Simulation", prompt: PromptView) -> dict[str, Step]:
    record = sim.desk.state.records[prompt.record]
    return sim.desk.board.profile_of(record).rules[prompt.rule].steps


def reply_to(sim: "Simulation", prompt: PromptView, key: str) -> Reply:
    record, step = sim.desk.state.records[prompt.record], steps_of(sim, prompt)[key]
    subject = Subject(sim.desk.board, record, sim.now, prompt.units)
    units = prompt.units or [u for u, a in record.units.items() if a.status == "responding"]
    calls_crew = NO_ANSWER in step.options
    if calls_crew and units and set(units) <= sim.crews.silent:
        return Reply(NO_ANSWER, f"No answer from {subject.names(units)}.")
    value = scripted(sim, prompt, key, step)
    if calls_crew and not units:  # a station, on the phone
        value = value or _usual(step)
        said = "no answer" if value == NO_ANSWER else _CREW_SAYS.get(value, value)
        return Reply(value, fill(f"Station {{station}}, about {{incident}}: {said}.", subject))
    spoken = bool(value or step.say or calls_crew) and step.takes != "done"
    names_unit = any(run.startswith("cmd {value}") for run in step.run)
    value = value or (_senior_unit(record) if names_unit else _usual(step))
    if not (spoken or names_unit) or not value:
        return Reply(value)
    in_trouble = prompt.urgency == "emergency" and step.takes == "text" and not step.follows
    to_crew = calls_crew or in_trouble or "{unit}" in step.say.partition(" from ")[0]
    speaker = subject.names(units) if to_crew and units else fill("{command}", subject)
    option = step.options.get(value)
    said = fill(option.label, subject) if option and option.label else value
    said = _CREW_SAYS.get(value, said) if calls_crew else said
    speaker = speaker if "under-way" in record.moments or to_crew else "Supervisor"
    about = f"{prompt.title}, {key}" if len(prompt.step_keys) > 1 or sim.hidden else prompt.title
    topic = "" if calls_crew and not sim.hidden else f" ({about})"
    return Reply(value, f"{speaker}{topic}: {said[0].upper()}{said[1:].rstrip('.')}.")


def scripted(sim: "Simulation", prompt: PromptView, key: str, step: Step) -> str:
    """The scenario's answer. One for this call, and then for this rule, goes before any other."""
    for call in (sim.cast.name_of(prompt.record), ""):
        for name in (f"{prompt.rule}.{key}", f"{prompt.kind}.{key}", key):
            try:
                if value := understand(key, step, sim.answers_given.get((call, name), "")):
                    return value
            except Refused:
                continue  # meant for another rule's step of the same name
    return ""


def _senior_unit(record: Record) -> str:
    units = sorted(
        record.units.values(),
        key=lambda a: (a.status != "on-scene", a.unit.role != "officer", a.unit.role == "support"),
    )
    return units[0].unit.id if units else ""


def _usual(step: Step) -> str:
    """With no script, Command wants nothing, crews are well, and offers are taken."""
    if step.default or step.takes == "done":
        return understand("", step, step.default or "done")
    if step.takes == "yes-no":
        return "no" if step.say else "yes"
    if step.takes == "choice":
        ranked = sorted(step.options, key=lambda v: (v == NO_ANSWER, step.options[v].stay))
        return ranked[0]
    if step.takes == "number":
        return "0"
    if step.takes == "contacts" or (step.say and not step.follows):
        return "no"
    ends_something = any(run.startswith(("resolve", "close")) for run in step.run)
    return "nothing further, per Command" if ends_something else ""
