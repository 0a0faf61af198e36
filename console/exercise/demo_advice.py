"""Finds a call that would show the demo's newcomer the advice about a closer unit."""

from console.desk.desk import Desk
from console.model.actor import THE_DESK
from console.procedures.recommend import recommend
from console.travel.advice import closer_units

_MOST_TRIES = 120


def call_with_a_closer_unit(desk: Desk) -> str:
    """Return such a line to type, as the units now stand, or nothing if none is found."""
    navigator = desk.navigator
    if navigator is None:
        return ""
    kinds = {kind.response: kind.code for kind in reversed(desk.center.roster.types.values())}
    one_unit_codes = [code for response, code in kinds.items() if len(response) == 1]
    lines = [
        f"new {code} {stretch.numbers[1]} {stretch.street}".lower()
        for stretch in desk.center.places.streets
        if stretch.numbers
        for code in one_unit_codes
    ]
    for line in lines[:_MOST_TRIES]:
        trial = desk.rehearsal()
        record = trial.record(trial.submit(line, THE_DESK).incident or 0)
        picks = recommend(trial.board, record).picks if record else []
        if record and closer_units(navigator, trial.board, record, [pick.unit for pick in picks]):
            return line
    return ""
