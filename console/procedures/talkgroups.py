"""Which talkgroup an incident gets, by the first of its profile's plans that applies."""

from dataclasses import dataclass

from console.model.record import Record
from console.procedures.board import Board
from console.procedures.conditions import Case, holds
from console.text import squeeze


@dataclass(frozen=True, slots=True)
class Choice:
    name: str
    plan: str
    displaces: tuple[Record, ...] = ()  # incidents that should move off it


def plan_for(board: Board, record: Record) -> str:
    plans = board.profile_of(record).talkgroups
    return next((name for name, p in plans.items() if holds(p.when, Case(board, record))), "")


def users(board: Board) -> dict[str, list[Record]]:
    """The open incidents on each talkgroup."""
    found: dict[str, list[Record]] = {}
    for record in board.state.records.values():
        if record.closed is None:
            for name in record.talkgroups.values():
                found.setdefault(name, []).append(record)
    return found


def choose(board: Board, record: Record) -> Choice | None:
    """The talkgroup to assign now, if a plan applies and has one to give."""
    name = plan_for(board, record)
    if not name:
        return None
    plan = board.profile_of(record).talkgroups[name]
    preferred = [t for t in record.area.talkgroups if t in plan.use] if record.area else []
    order = [*dict.fromkeys([*preferred, *plan.use])]
    busy = {t: [r for r in on if r is not record] for t, on in users(board).items()}

    def only(talkgroup: str, plans: tuple[str, ...]) -> bool:
        """Is it in use by these plans alone? Nobody in an emergency is ever joined or moved."""
        on = busy.get(talkgroup, [])
        return bool(on) and all(r.talkgroup_plan in plans and not r.emergencies for r in on)

    if plan.by_zone and record.area:
        zone = record.area.zone
        for talkgroup in order:
            if only(talkgroup, (name,)) and all(
                r.area and r.area.zone == zone for r in busy[talkgroup]
            ):
                return Choice(talkgroup, name)
    if order and only(order[0], plan.takes_from):
        return Choice(order[0], name, tuple(busy[order[0]]))
    for talkgroup in order:
        if not busy.get(talkgroup):
            return Choice(talkgroup, name)
    for talkgroup in order:
        if only(talkgroup, plan.takes_from):
            return Choice(talkgroup, name, tuple(busy[talkgroup]))
        if only(talkgroup, plan.shares_with):
            return Choice(talkgroup, name)
    return None


def channel_named(board: Board, record: Record, text: str) -> str:
    """The profile's spelling of a typed talkgroup, or nothing."""
    for name, channel in board.profile_of(record).channels.items():
        if squeeze(text) in map(squeeze, (name, *channel.aliases)):
            return name
    return ""


def badges(board: Board, record: Record) -> list[str]:
    """Lasting warnings about an incident, for the board."""
    profile = board.profile_of(record)
    channels = [profile.channels[t] for t in record.talkgroups.values() if t in profile.channels]
    shown = {
        "NOT MONITORED": any(not channel.monitored for channel in channels),
        "NO EMERGENCY BUTTON": any(not channel.button for channel in channels),
        "NO TALKGROUP": record.holds("no-talkgroup") and not record.talkgroup,
        "SCENE NOT SECURE": record.holds("unsafe"),
        "EVACUATION": record.holds("evacuation"),
        "NO COMMAND": "command" in record.moments
        and not record.commander
        and not record.holds("terminated"),
        "WORKING": record.holds("working") and not record.holds("under-control"),
        "UNDER CONTROL": record.holds("under-control"),
        "DOWNGRADED": record.holds("downgraded"),
        f"ALARM {record.alarm}": record.alarm > 1,
    }
    shown |= {f.badge: record.holds(name) for name, f in profile.facts.items() if f.badge}
    return [badge for badge, showing in shown.items() if showing]
