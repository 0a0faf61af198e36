"""What a new call is, when its words name more than one type. A worse one is never passed over."""

import re
from dataclasses import dataclass

from console.center import Center
from console.commands.context import CommandContext
from console.language.command import Command
from console.language.type_words import TypeMention, types_mentioned
from console.language.words import PAUSES, without_pause
from console.model.record import Record
from console.model.roster import IncidentType, TypeFlag

MOST_LEADING_MENTIONS = 3

# What a tree or a wire has come down on, which is said before the place and is no part of it.
_LYING_ON = re.compile(
    r"(?:down )?(?:across|on|onto|in|into|over|blocking) (?:the |an? )?"
    r"(?:road|roadway|street|wires|lines|house|car)\b(?! from\b)",
    re.I,
)


@dataclass(frozen=True, slots=True)
class CallNature:
    """A `new` line's words, divided into what the call is and where it is."""

    kind: IncidentType
    complaint: str  # the words before the location that say more than the type's name
    location: str
    leading: tuple[TypeMention, ...]  # other names of types, between the first and the place


def read_nature(center: Center, command: Command) -> CallNature:
    """Return a new call's nature. Of the types named just before the place, the worst is taken."""
    lead, location = _split_at_place(center, command.text)
    leading = types_mentioned(lead, center.roster)
    kind = center.roster.types[command.word]
    if leading and leading[-1].end == len(lead):  # `medical center` is only a building
        for mention in leading:
            if mention.kind.usual_priority < kind.usual_priority and _can_replace(
                mention.kind, kind
            ):
                kind = mention.kind
    complaint = command.complaint
    if kind.code != command.word and not complaint:
        complaint = command.word.lower()
    if location != command.text:
        complaint = ", ".join(filter(None, [complaint, lead]))
    return CallNature(kind, complaint, location, tuple(leading))


def _split_at_place(center: Center, text: str) -> tuple[str, str]:
    """Return the words before the place, and the text in which the place can be found."""
    if lying_on := _LYING_ON.match(text):
        rest = without_pause(text[lying_on.end() :])
        if center.places.locate(rest).is_found:
            return lying_on[0], rest
    mentions = types_mentioned(text, center.roster)
    if not mentions:
        return "", text
    place = center.places.locate(text)
    if place.is_found:
        return _common_start(text, place.remark), text
    for mention in reversed(mentions[:MOST_LEADING_MENTIONS]):
        lead = text[: mention.end]
        rest = without_pause(text[mention.end :])
        if not rest or any(letter.isdigit() for letter in lead):
            continue
        is_only_a_type = lead == mention.words
        if center.places.locate(rest).is_found or (is_only_a_type and rest[0].isdigit()):
            return lead, rest
    return "", text


def _common_start(text: str, remark: str) -> str:
    shared = []
    for typed, kept in zip(text.split(), remark.split(), strict=False):
        if typed.strip(PAUSES) != kept.strip(PAUSES):
            break
        shared.append(typed)
    return " ".join(shared).rstrip(PAUSES)


def _can_replace(worse: IncidentType, typed: IncidentType) -> bool:
    """Return false if the change would lose a service, as an arrest in place of a car fire does."""
    return worse.service == typed.service or TypeFlag.NON_EMERGENCY in typed.flags


def warn_of_other_types(
    context: CommandContext, record: Record, command: Command, nature: CallNature
) -> None:
    """Say if a worse type was taken, and warn of one that the call's other words name."""
    kind = record.kind
    if kind.code != command.word:
        context.warn(f"Took {kind.code}, which is worse than {command.word}.")
    said = ", ".join([record.place.reported, command.options.get("note", "")])
    mentions = types_mentioned(said, context.board.roster)
    rivals = [mention for mention in mentions if mention.kind.usual_priority < kind.usual_priority]
    rivals += [
        mention
        for mention in nature.leading
        if mention.kind.usual_priority == kind.usual_priority and mention.kind.code != kind.code
    ]
    if not rivals:
        return
    worst = min(rivals, key=lambda mention: mention.kind.usual_priority)
    change = f"type {record.label} {worst.kind.code}"
    context.warn(f"'{worst.words}' may mean {worst.kind.name}: `{change}` changes it.")
    if worst.kind.usual_priority < kind.usual_priority and _can_replace(worst.kind, kind):
        context.suggestion = change
