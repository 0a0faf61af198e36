"""Which entries would be followed by a text page, for a desk that knows that none can go."""

from console.model import events as ev
from console.model.facts import Fact
from console.model.statuses import ClearOutcome, UnitStatus
from console.model.triage_events import PrioritySet

_PAGED_FACTS = frozenset(
    {Fact.TONED, Fact.PAGED, Fact.TEXT_ORDERED}
    | {Fact.ALARM, Fact.WORKING, Fact.UNSAFE, Fact.DOWNGRADED, Fact.UPGRADED}
)


def may_call_for_a_page(entry: ev.Entry) -> bool:
    """Return whether an entry orders a page, or changes what a crew may have been paged."""
    match entry.event:
        case ev.Marked(name=name):
            return name in _PAGED_FACTS
        case ev.Cleared(outcome=outcome):
            return outcome is ClearOutcome.CANCELLED
        case ev.UnitSet(status=status):
            return status == UnitStatus.COVERING
        case ev.Readdressed() | ev.Retyped() | ev.Merged() | ev.Undone() | PrioritySet():
            return True
    return False
