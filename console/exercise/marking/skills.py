"""Which skill each thing to enter or to answer tests."""

from console.exercise.marking.duties import Duty, PromptDuty
from console.exercise.score_sheet import Skill
from console.language.verbs import verb_of
from console.procedures.profile_enums import Urgency

_SKILL_OF_VERB = {
    "new": Skill.LOCATION,
    "addr": Skill.LOCATION,
    "type": Skill.CALL_TYPE,
    "pri": Skill.CALL_TYPE,
    "prealert": Skill.DISPATCH,
    "note": Skill.INFORMATION,
    "caller": Skill.INFORMATION,
    "caution": Skill.INFORMATION,
    "mayday": Skill.EMERGENCY,
    "button": Skill.EMERGENCY,
    "identify": Skill.EMERGENCY,
    "resolve": Skill.EMERGENCY,
    "evac": Skill.EMERGENCY,
    "reenter": Skill.EMERGENCY,
}
_SKILL_OF_VERB_GROUP = {
    "Sending": Skill.DISPATCH,
    "Status": Skill.UNIT_STATUS,
    "Fireground": Skill.FIREGROUND,
    "Safety": Skill.CREW_SAFETY,
    "Tasks": Skill.NOTIFICATION,
}
_SKILL_OF_URGENCY = {
    Urgency.EMERGENCY: Skill.EMERGENCY,
    Urgency.DANGER: Skill.EMERGENCY,
    Urgency.CREW: Skill.CREW_SAFETY,
    Urgency.REPLACEMENT: Skill.DISPATCH,
}


def skill_of_line(line: str) -> Skill:
    """Return the skill that a command tests. The radio's own words are mostly statuses."""
    verb = verb_of(line)
    if verb is None:
        return Skill.UNIT_STATUS
    return _SKILL_OF_VERB.get(verb.name) or _SKILL_OF_VERB_GROUP.get(verb.group, Skill.PROCEDURE)


def skill_of_duty(duty: Duty) -> Skill:
    """Return the skill that a duty tests."""
    if isinstance(duty, PromptDuty):
        return _SKILL_OF_URGENCY.get(duty.prompt.urgency, Skill.PROCEDURE)
    return skill_of_line(duty.expectation.command)
