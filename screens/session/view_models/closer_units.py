"""The advice that stands beside a call's recommended units."""

import logging
from collections.abc import Sequence

from console.desk.desk import Desk
from console.model.record import Record
from console.procedures.picker import Pick

log = logging.getLogger("toneout")


def closer_than(picks: Sequence[Pick], desk: Desk, record: Record) -> tuple[str, ...]:
    """Return a sentence for each free unit that is much closer by road, if there is a map."""
    navigator = desk.navigator if picks else None
    if navigator is None:
        return ()
    from console.travel.advice import closer_units

    try:
        return tuple(closer_units(navigator, desk.board, record, [pick.unit for pick in picks]))
    except Exception as error:  # a damaged map must not take the run card off the screen
        log.exception("The closest units could not be found")
        return (f"Not known: the map had a fault ({type(error).__name__})",)
