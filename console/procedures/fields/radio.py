"""The fields that name the center, the command and the talkgroups on the radio."""

from console.model.record import Assignment
from console.model.roster import UnitRole
from console.model.statuses import AT_SCENE
from console.procedures.fields.subject import Filler, Subject
from console.procedures.naming import place_name
from console.procedures.registry import Registry
from console.text import spoken_list

FILLERS: Registry[Filler] = Registry()

_NO_TALKGROUP = "the working talkgroup"


@FILLERS.named("talkgroup")
def talkgroup(subject: Subject, _: str) -> str:
    """Return the incident's main talkgroup."""
    return subject.record.talkgroup or _NO_TALKGROUP


@FILLERS.named("all_talkgroups")
def all_talkgroups(subject: Subject, _: str) -> str:
    """Return every talkgroup that the incident has."""
    return spoken_list(subject.record.talkgroups.values()) or _NO_TALKGROUP


@FILLERS.named("patch")
def patched_channel(subject: Subject, _: str) -> str:
    """Return the channel that the main talkgroup is patched to for mutual aid."""
    channel = subject.board.profile_of(subject.record).channels.get(subject.record.talkgroup)
    if channel and channel.patch:
        return channel.patch
    return "the mutual aid channel"


@FILLERS.named("center")
def center_name(subject: Subject, _: str) -> str:
    """Return what the center calls itself to the unit's service, or else to the call's."""
    names = subject.board.profile_of(subject.record).radio_name
    unit = subject.first_unit
    service = unit.service if unit else subject.record.kind.service
    return names.get(service, names.get("default", ""))


@FILLERS.named("command")
def command_name(subject: Subject, _: str) -> str:
    """Return the command's name or, when nobody has command, the senior unit's."""
    record = subject.record
    if record.commander:
        return record.command
    candidates = [each for each in record.units.values() if each.unit.role != UnitRole.SUPPORT]
    if not candidates:
        return "Command"
    return min(candidates, key=_at_scene_then_officers).unit.name


def _at_scene_then_officers(assignment: Assignment) -> tuple[bool, bool]:
    return assignment.status not in AT_SCENE, assignment.unit.role != UnitRole.OFFICER


@FILLERS.named("commander")
def commander(subject: Subject, _: str) -> str:
    """Return the name of the unit that has command."""
    return subject.board.name_of(subject.record.commander) or "nobody"


@FILLERS.named("place_command")
def place_command(subject: Subject, _: str) -> str:
    """Return the name that the command would have if it were named for its place."""
    return place_name(subject.board, subject.record)
