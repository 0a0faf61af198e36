"""Keeps a practice shift's simulation supplied with calls, and as quick as when it began."""

from functools import partial

from console.exercise.inject_cues import CueDropped
from console.exercise.marking.duties import Duty, EntryDuty
from console.exercise.practice.shift import WIND_DOWN_S
from console.exercise.practice.supply import ShiftSupply
from console.exercise.scoring import final_items
from console.exercise.simulation import Simulation

FINAL_AFTER_S = WIND_DOWN_S
LOOK_FOR_FINAL_EVERY_S = 1800


def keep_shift_going(simulation: Simulation, supply: ShiftSupply) -> None:
    """Have a new simulation of a shift's opening go on with the rest of that shift."""
    simulation.injects.has_more_to_come = True
    _add_instalment(simulation, supply, number=2)
    if supply.shift.order.length_s is None:
        _put_away_the_past(simulation)


def _add_instalment(simulation: Simulation, supply: ShiftSupply, number: int) -> None:
    """Add an instalment while the one before it has yet to play, so calls are always coming."""
    earlier = supply.instalment(number - 1)
    instalment = supply.instalment(number)
    if earlier is None or instalment is None:
        simulation.injects.has_more_to_come = False
        return
    simulation.add_injects(instalment.injects)
    clock = simulation.clock
    add_next = partial(_add_instalment, simulation, supply, number + 1)
    clock.later(clock.start + earlier.last_call_s - clock.now, add_next)


def _put_away_the_past(simulation: Simulation) -> None:
    """Mark for good each old item whose call has left the board, and stop watching it."""
    past = [duty for duty in simulation.duties() if _is_past(duty, simulation)]
    simulation.final_marks += final_items(past, simulation)
    simulation.forget(set(past))
    for cue in simulation.injects.waiting:
        opener = simulation.injects.cue_named(cue.inject.call)
        incident = simulation.cast.incident_of(cue.inject.call)
        if opener and opener.played and _is_long_gone(opener.played, incident, simulation):
            cue.dropped = CueDropped.BRANCH
    simulation.injects.forget_dropped()
    simulation.clock.later(LOOK_FOR_FINAL_EVERY_S, partial(_put_away_the_past, simulation))


def _is_past(duty: Duty, simulation: Simulation) -> bool:
    if not isinstance(duty, EntryDuty):
        return not duty.is_open and _is_long_gone(duty.at, duty.prompt.record, simulation)
    record = duty.incident or simulation.cast.incident_of(duty.call)
    return _is_long_gone(duty.at, record, simulation)


def _is_long_gone(began: float, record: int | None, simulation: Simulation) -> bool:
    is_on_board = record in simulation.desk.state.records
    return simulation.now - began > FINAL_AFTER_S and not is_on_board
