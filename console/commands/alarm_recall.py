"""Answers `cancel the 2nd alarm`, which names no unit, with the line that names them."""

from itertools import pairwise

from console.errors import Refused
from console.model.facts import Fact
from console.model.marks import AlarmStruck
from console.model.record import Record
from console.model.statuses import ON_THE_WAY


def query_alarm_recall(record: Record, level: int) -> Refused:
    """Return the query, offering to cancel the units of that alarm that are still on the way."""
    coming = [
        unit
        for unit in _toned_for_alarm(record, level)
        if unit in record.units and record.units[unit].status in ON_THE_WAY
    ]
    if not coming:
        return Refused(
            f"{record.label} has no unit of alarm {level} on the way, so nothing has changed. "
            "For other units, type `cancel` and their IDs."
        )
    listed = " ".join(coming)
    return Refused(
        f"Call off alarm {level} on {record.label}? Nothing has changed. On the way: {listed}.",
        f"cancel {listed}",
    )


def _toned_for_alarm(record: Record, level: int) -> tuple[str, ...]:
    """Return the units of the tone-out that came with the striking of an alarm."""
    moments = record.moments.get(Fact.ALARM, []) + record.moments.get(Fact.TONED, [])
    moments.sort(key=lambda moment: moment.seq)
    for struck, toned in pairwise(moments):
        is_that_alarm = isinstance(struck.event, AlarmStruck) and struck.event.level == level
        if is_that_alarm and toned.at == struck.at:
            return toned.units
    return ()
