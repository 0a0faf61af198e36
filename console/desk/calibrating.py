"""Fits the map's travel times to a center's own history, and puts the fit in force."""

from console.commands import CommandContext
from console.desk.desk import Desk
from console.desk.result import Result
from console.errors import Refused
from console.geo.routing.calibration import FEWEST_TRIPS, Calibration, fit
from console.model.actor import Actor
from console.model.state import STANDING
from console.model.travel_events import TravelCalibrated
from console.travel.history import past_trips

MOST_CALLS = 3000  # the latest; more would take long and change nothing
_SECONDS_IN_A_DAY = 86_400


def calibrate(desk: Desk, actor: Actor, days: int) -> Result:
    """Fit to the runs of the last days, before taking the lock. Raises `Refused` on too few."""
    navigator = desk.navigator
    if navigator is None:
        raise Refused("This center has no map. `toneout map import FILE` reads one in.")
    now = desk.now()
    numbers = desk.store.incidents_between(now - days * _SECONDS_IN_A_DAY, now)[-MOST_CALLS:]
    trips = past_trips(navigator, filter(None, map(desk.record, numbers)))
    if len(trips) < FEWEST_TRIPS:
        raise Refused(
            f"The last {days} days have {len(trips)} of the {FEWEST_TRIPS} runs that a fit needs. "
            "A run counts if it began at a station on the map, and has times for responding "
            "and on scene. Nothing has changed."
        )
    fitted = fit(trips)

    def put_in_force(context: CommandContext) -> None:
        event = TravelCalibrated(round(fitted.start_s, 1), fitted.factor, fitted.trips)
        context.emit(STANDING, event)
        context.say(
            f"Fitted to {fitted.trips} runs: a run takes {fitted.start_s:.0f} s, plus "
            f"{fitted.factor:.2f} times the map's time. That misses them by "
            f"{fitted.mean_error_s(trips):.0f} s on average, and the map alone by "
            f"{Calibration().mean_error_s(trips):.0f} s. Every desk now uses it."
        )

    return desk.writer.commit("calibrate", actor, put_in_force, may_hold=False)
