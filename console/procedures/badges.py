"""The lasting warnings that the board shows beside an incident."""

from console.model.facts import Fact
from console.model.record import Record
from console.procedures.board import Board
from console.procedures.landing_zone import landing_zone


def badges(board: Board, record: Record) -> list[str]:
    """Return an incident's badges: the desk's own, and then those of its profile's facts."""
    own_profile = board.readable_profile_of(record)
    profile = own_profile or board.profile
    in_use = record.talkgroups.values()
    channels = [profile.channels[name] for name in in_use if name in profile.channels]
    command_is_owed = Fact.COMMAND in record.moments and not record.holds(Fact.TERMINATED)
    is_under_control = record.holds(Fact.UNDER_CONTROL)
    is_showing = {
        "NOT TIMED": own_profile is None,
        "NOT MONITORED": any(not channel.monitored for channel in channels),
        "NO EMERGENCY BUTTON": any(not channel.button for channel in channels),
        "NO TALKGROUP": record.holds(Fact.NO_TALKGROUP) and not record.talkgroup,
        "SCENE NOT SECURE": record.holds(Fact.UNSAFE),
        "EVACUATION": record.holds(Fact.EVACUATION),
        "NO COMMAND": command_is_owed and not record.commander,
        "WORKING": record.holds(Fact.WORKING) and not is_under_control,
        "UNDER CONTROL": is_under_control,
        "DOWNGRADED": record.holds(Fact.DOWNGRADED),
        f"ALARM {record.alarm}": record.alarm > 1,
    }
    if record.aid_for:
        is_showing[f"AID TO {record.aid_for.upper()}"] = True
    if zone := landing_zone(record):
        is_showing[zone.badge] = True
    for name, fact in profile.facts.items():
        if fact.badge:
            is_showing[fact.badge] = record.holds(name)
    return [badge for badge, showing in is_showing.items() if showing]
