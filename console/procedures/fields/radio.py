"""The fields that name the center, the command and the talkgroups on the radio."""

from console.procedures.chain_of_command import senior_unit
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


@FILLERS.named("respond_on")
def channel_to_respond_on(subject: Subject, _: str) -> str:
    """Return the talkgroup for the units being sent, or its patched channel for mutual aid."""
    assignments = map(subject.record.assignment_of, subject.toned or subject.units)
    is_mutual_aid = [each.unit.mutual_aid for each in assignments if each]
    own_channel = talkgroup(subject, "")
    channel = subject.board.profile_of(subject.record).channels.get(subject.record.talkgroup)
    if not any(is_mutual_aid) or channel is None or not channel.patch:
        return own_channel
    if all(is_mutual_aid):
        return channel.patch
    return f"{own_channel}, mutual aid on {channel.patch}"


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
    senior = senior_unit(subject.board, record)
    return senior.unit.name if senior else "Command"


@FILLERS.named("next_in_chain")
def next_in_chain(subject: Subject, _: str) -> str:
    """Return the unit that decides while nobody has command, with its place in the chain."""
    senior = senior_unit(subject.board, subject.record)
    if senior is None:
        return "nobody"
    return ", ".join(filter(None, [senior.unit.name, senior.standing]))


@FILLERS.named("commander")
def commander(subject: Subject, _: str) -> str:
    """Return the name of the unit that has command."""
    return subject.board.name_of(subject.record.commander) or "nobody"


@FILLERS.named("place_command")
def place_command(subject: Subject, _: str) -> str:
    """Return the name that the command would have if it were named for its place."""
    return place_name(subject.board, subject.record)
