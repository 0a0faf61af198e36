"""What can happen on a practice call, as `twists.toml` lists it."""

import tomllib
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from importlib.resources import files
from string import Template

from console.exercise.score_sheet import Skill
from console.model.priority import URGENT_PRIORITY
from console.model.roster import IncidentType, Service, TypeFlag


class CallSort(StrEnum):
    """The calls on which a twist can happen."""

    ANY = "any"
    MEDICAL = "medical"
    FIRE = "fire"
    STRUCTURE = "structure"
    MINOR = "minor"

    def includes(self, kind: IncidentType) -> bool:
        """Return whether a call of a type is of this sort."""
        is_fire = kind.service == Service.FIRE and TypeFlag.NON_EMERGENCY not in kind.flags
        return {
            CallSort.ANY: True,
            CallSort.MEDICAL: kind.service == Service.EMS,
            CallSort.FIRE: is_fire,
            CallSort.STRUCTURE: TypeFlag.STRUCTURE_FIRE in kind.flags,
            CallSort.MINOR: kind.usual_priority > URGENT_PRIORITY,
        }[self]


@dataclass(frozen=True, slots=True)
class Twist:
    """Some injects that test one skill."""

    skill: Skill
    fits: CallSort
    injects: str

    def written_for(self, call: str, values: dict[str, str]) -> str:
        """Return its injects for a call, or nothing if the center lacks what they name."""
        template = Template(self.injects.replace("CALL", call))
        if not all(values.get(name) for name in template.get_identifiers()):
            return ""
        return template.substitute(values)


@cache
def all_twists() -> tuple[Twist, ...]:
    """Return every twist."""
    table = tomllib.loads(files(__package__).joinpath("twists.toml").read_text("utf-8"))
    return tuple(
        Twist(Skill(row["skill"]), CallSort(row["fits"]), row["injects"]) for row in table["twists"]
    )
