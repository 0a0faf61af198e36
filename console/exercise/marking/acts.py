"""The entries that must not be made unless something calls for them, and how grave each is."""

from dataclasses import dataclass
from enum import IntEnum

from console.model import events as ev
from console.model.events import Entry
from console.model.facts import Fact
from console.model.statuses import ClearOutcome, UnitStatus
from console.model.triage_events import CallScheduled, NeedWaived


class Gravity(IntEnum):
    """What comes of an entry that nothing called for."""

    JUDGEMENT = 1  # a dispatcher may have a reason, so the trainer decides
    SLIP = 2  # the log is wrong
    HARM = 3  # someone could be hurt


@dataclass(frozen=True, slots=True)
class Act:
    """Something that an entry does."""

    words: str  # with `{unit}` and `{call}`
    gravity: Gravity
    verbs: tuple[str, ...] = ()  # a prompt that would run one of these calls for it


_TAKEN_OFF = ("avail", "release", "allavail", "recall", "cancel", "close", "handoff")
_STATUS_ACTS = {
    UnitStatus.RESPONDING: Act("logged {unit} as responding", Gravity.SLIP, ("resp",)),
    UnitStatus.ON_SCENE: Act("logged {unit} as on scene", Gravity.SLIP, ("onscene",)),
    UnitStatus.TRANSPORTING: Act("logged {unit} as transporting", Gravity.SLIP),
    UnitStatus.AT_HOSPITAL: Act("logged {unit} as at the hospital", Gravity.SLIP),
}
_CLEARING_ACTS = {
    ClearOutcome.FAILED: Act("replaced {unit}", Gravity.JUDGEMENT, ("replace",)),
    ClearOutcome.MOVED: Act("moved {unit} off {call}", Gravity.JUDGEMENT, ("move", "swap", "disp")),
}
# By fact, and by whether it is marked or withdrawn.
_FACT_ACTS = {
    (Fact.EVACUATION, True): Act("ordered {call} evacuated", Gravity.HARM, ("evac",)),
    (Fact.EVACUATION, False): Act("let crews back in at {call}", Gravity.HARM, ("reenter",)),
    (Fact.UNSAFE, True): Act("marked {call} not secure", Gravity.JUDGEMENT, ("unsafe",)),
    (Fact.UNSAFE, False): Act("marked {call} secure", Gravity.HARM, ("secure",)),
    (Fact.WORKING, True): Act("marked {call} a working fire", Gravity.SLIP, ("working",)),
    (Fact.WORKING, False): Act("withdrew the working fire at {call}", Gravity.HARM),
    (Fact.UNDER_CONTROL, True): Act("marked {call} under control", Gravity.HARM, ("undercontrol",)),
    (Fact.DOWNGRADED, True): Act("downgraded {call}", Gravity.HARM, ("downgrade",)),
    (Fact.ALARM, True): Act("struck a further alarm on {call}", Gravity.HARM, ("alarm",)),
    (Fact.PAR_OK, True): Act("logged everyone accounted for at {call}", Gravity.HARM, ("par",)),
    (Fact.PAR, False): Act("stopped the PAR checks on {call}", Gravity.HARM, ("par",)),
    (Fact.TIMER, False): Act("stopped the time marks on {call}", Gravity.HARM, ("timer",)),
    (Fact.WAIVED, True): Act("stopped the checks on {unit}", Gravity.HARM, ("waive",)),
    (Fact.HANDED_OFF, True): Act("handed {call} to its station", Gravity.HARM, ("handoff",)),
    (Fact.NO_ANSWER, True): Act("logged no answer from {unit}", Gravity.SLIP, ("noans",)),
}


def act_of(entry: Entry) -> Act | None:
    """Return what an entry does, if it is something that needs a cause."""
    match entry.event:
        case ev.Marked(name=fact, on=holds):
            return next((act for key, act in _FACT_ACTS.items() if key == (fact, holds)), None)
        case ev.StatusChanged(status=status):
            return _STATUS_ACTS.get(status)
        case ev.Cleared(outcome=outcome):
            taken_off = Act("took {unit} off {call}", Gravity.HARM, _TAKEN_OFF)
            return _CLEARING_ACTS.get(outcome, taken_off)
        case ev.UnitSet(status=UnitStatus.OUT_OF_SERVICE):
            return Act("put {unit} out of service", Gravity.SLIP, ("oos",))
        case ev.Closed() if entry.record < 0:
            return None  # a desk record closes with the mode or the reminder that it is for
        case ev.CommandSet() if entry.seq == entry.batch:
            return Act("changed who has command of {call}", Gravity.SLIP, ("cmd", "cmdname"))
    return _ACTS_BY_EVENT.get(type(entry.event))


_ACTS_BY_EVENT: dict[type[ev.Event], Act] = {
    ev.Closed: Act("closed {call}", Gravity.HARM, _TAKEN_OFF),
    ev.EmergencyRaised: Act("raised an emergency", Gravity.HARM, ("mayday", "par")),
    ev.EmergencyCleared: Act("ended an emergency", Gravity.HARM, ("resolve", "identify")),
    ev.ModeSet: Act("changed the center's mode", Gravity.HARM, ("mode",)),
    ev.Dispatched: Act("sent {unit} to {call}", Gravity.JUDGEMENT, ("disp", "send", "replace")),
    NeedWaived: Act("waived a unit that {call} is owed", Gravity.JUDGEMENT, ("noneed",)),
    CallScheduled: Act("put {call} off", Gravity.HARM, ("hold",)),
}
