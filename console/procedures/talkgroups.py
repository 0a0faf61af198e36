"""Which talkgroup an incident gets, by the first of its profile's plans that applies."""

from dataclasses import dataclass
from string import digits

from console.model.record import Record
from console.procedures.board import Board
from console.procedures.evaluator import Case, Evaluator
from console.procedures.predicates import PLAN_PREDICATES
from console.procedures.profile import Profile, TalkgroupPlan
from console.text import squeeze

_PLANS = Evaluator(PLAN_PREDICATES)


@dataclass(frozen=True, slots=True)
class Choice:
    """A talkgroup for an incident, and the plan that gave it."""

    name: str
    plan: str
    displaces: tuple[Record, ...] = ()  # incidents that should move off it


def plan_for(board: Board, record: Record) -> str:
    """Return the name of the first talkgroup plan that applies to an incident, or nothing."""
    case = Case(board, record)
    for name, plan in board.profile_of(record).talkgroups.items():
        if _PLANS.holds(plan.when, case):
            return name
    return ""


def users(board: Board) -> dict[str, list[Record]]:
    """Return the open incidents on each talkgroup."""
    found: dict[str, list[Record]] = {}
    for record in board.state.records.values():
        if record.talkgroups and record.closed is None:
            for talkgroup in record.talkgroups.values():
                found.setdefault(talkgroup, []).append(record)
    return found


def choose(board: Board, record: Record) -> Choice | None:
    """Return the talkgroup to assign now, if a plan applies and has one to give."""
    plan_name = plan_for(board, record)
    if not plan_name:
        return None
    plan = board.profile_of(record).talkgroups[plan_name]
    candidates = _candidates(board, record, plan)
    if plan.by_zone:
        for talkgroup, others in candidates.items():
            if _all_follow(others, (plan_name,)) and _all_in_zone_of(record, others):
                return Choice(talkgroup, plan_name)
    for place, (talkgroup, others) in enumerate(candidates.items()):
        takes_first_choice = place == 0 and _all_follow(others, plan.takes_from)
        if takes_first_choice or not others:
            return Choice(talkgroup, plan_name, displaces=others)
    return _take_or_share(plan_name, plan, candidates)


def _candidates(board: Board, record: Record, plan: TalkgroupPlan) -> dict[str, tuple[Record, ...]]:
    """Return a plan's talkgroups, the area's own first, each with the other incidents on it."""
    of_the_area = record.area.talkgroups if record.area else ()
    preferred = [talkgroup for talkgroup in of_the_area if talkgroup in plan.use]
    in_use = users(board)
    return {
        talkgroup: tuple(other for other in in_use.get(talkgroup, ()) if other is not record)
        for talkgroup in [*preferred, *plan.use]
    }


def _take_or_share(
    plan_name: str, plan: TalkgroupPlan, candidates: dict[str, tuple[Record, ...]]
) -> Choice | None:
    for talkgroup, others in candidates.items():
        if _all_follow(others, plan.takes_from):
            return Choice(talkgroup, plan_name, displaces=others)
        if _all_follow(others, plan.shares_with):
            return Choice(talkgroup, plan_name)
    return None


def _all_follow(incidents: tuple[Record, ...], plans: tuple[str, ...]) -> bool:
    """Return whether there are incidents, all of these plans, that may be joined or moved."""
    if not incidents or any(incident.emergencies for incident in incidents):
        return False
    return all(incident.talkgroup_plan in plans for incident in incidents)


def _all_in_zone_of(record: Record, others: tuple[Record, ...]) -> bool:
    if record.area is None:
        return False
    return all(other.area and other.area.zone == record.area.zone for other in others)


def channel_named(board: Board, record: Record, text: str) -> str:
    """Return the spelling that an incident's profile has for a typed talkgroup, or nothing."""
    return channel_in(board.profile_of(record), text)


def channel_in(profile: Profile, text: str) -> str:
    """Return a profile's spelling of a typed talkgroup, with its number if it takes one."""
    typed = squeeze(text)
    without_number = typed.rstrip(digits)
    numbered = ""
    for name, channel in profile.channels.items():
        spellings = [squeeze(spelling) for spelling in (name, *channel.aliases)]
        if typed in spellings:
            return name
        if channel.numbered and without_number in spellings:
            numbered = f"{name} {typed.removeprefix(without_number)}"
    return numbered


def is_on_one_agencys_channel(board: Board, record: Record) -> bool:
    """Return whether an incident's main talkgroup is one that other agencies' radios lack."""
    channel = board.profile_of(record).channels.get(record.talkgroup)
    return channel is not None and channel.single_agency
