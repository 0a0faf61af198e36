"""The words that ask about an incident's command and its talkgroups."""

from console.model.events import EmergencyRaised
from console.model.facts import Fact
from console.procedures.evaluator import Case, Predicate
from console.procedures.registry import Registry

PREDICATES: Registry[Predicate] = Registry()


@PREDICATES.named("has-command")
def has_command(case: Case, _: str) -> bool:
    """Return whether some unit has command."""
    return bool(case.record.commander)


@PREDICATES.named("commander-left")
def commander_left(case: Case, _: str) -> bool:
    """Return whether the unit in command is no longer on the incident."""
    commander = case.record.commander
    return bool(commander) and commander not in case.record.units


@PREDICATES.named("named-by")
def is_named_by(case: Case, style: str) -> bool:
    """Return whether its command is named in this style, and has not been terminated."""
    return case.record.command_style == style and not case.record.holds(Fact.TERMINATED)


@PREDICATES.named("has-talkgroup")
def has_talkgroup(case: Case, _: str) -> bool:
    """Return whether it has a main talkgroup."""
    return bool(case.record.talkgroup)


@PREDICATES.named("talkgroup")
def uses_talkgroup(case: Case, talkgroup: str) -> bool:
    """Return whether it has this talkgroup, for any use."""
    return talkgroup in case.record.talkgroups.values()


@PREDICATES.named("unmonitored")
def is_unmonitored(case: Case, _: str) -> bool:
    """Return whether the moment's talkgroup, or else any of the incident's, is unmonitored."""
    channels = case.profile.channels
    if case.moment and case.moment.detail in channels:
        return not channels[case.moment.detail].monitored
    in_use = case.record.talkgroups.values()
    return any(name in channels and not channels[name].monitored for name in in_use)


@PREDICATES.named("patch-fits")
def patch_fits(case: Case, _: str) -> bool:
    """Return whether the dispatcher's note of the latest patch names its main talkgroup."""
    patch = case.record.last(Fact.PATCH)
    return patch is not None and case.record.talkgroup in patch.detail


@PREDICATES.named("plan")
def follows_plan(case: Case, plan: str) -> bool:
    """Return whether its main talkgroup was given by this plan."""
    return case.record.talkgroup_plan == plan


@PREDICATES.named("on-channel")
def is_on_channel(case: Case, channel: str) -> bool:
    """Return whether this is its main talkgroup, or the one that an emergency came in on."""
    if channel == case.record.talkgroup:
        return True
    event = case.moment.event if case.moment else None
    if not isinstance(event, EmergencyRaised):
        return False
    heard_on = event.channel.upper()
    # `MUNICIPAL` also stands for `MUNICIPAL 2`.
    return channel.upper() == heard_on or channel.upper() in heard_on.split()
