"""Fits the map's travel times to a center's own history, and puts the fit in force."""

from collections.abc import Iterable

from console.commands import CommandContext
from console.desk.desk import Desk
from console.desk.result import Result
from console.errors import Refused
from console.geo.routing.calibration import FEWEST_TRIPS, Calibration, fit
from console.model.actor import Actor
from console.model.state import STANDING
from console.model.travel_events import TravelCalibrated
from console.travel.history import MOST_CALLS, PastRun, PastTrips, past_trips, runs_in

_SECONDS_IN_A_DAY = 86_400


def calibrate(desk: Desk, actor: Actor, days: int) -> Result:
    """Fit to the log's runs of the last days. Raises `Refused` on too few."""
    now = desk.now()
    numbers = desk.store.incidents_between(now - days * _SECONDS_IN_A_DAY, now)[-MOST_CALLS:]
    runs = runs_in(filter(None, map(desk.record, numbers)))
    advice = " `--export FILE` reads the runs of the system that you had before."
    return calibrate_to(desk, actor, runs, f"the last {days} days", advice)


def calibrate_to(
    desk: Desk, actor: Actor, runs: Iterable[PastRun], source: str, advice: str = ""
) -> Result:
    """Fit to some runs, before taking the lock. Raises `Refused` on too few, with the `advice`."""
    navigator = desk.navigator
    if navigator is None:
        raise Refused("This center has no map. `toneout map import FILE` reads one in.")
    found = past_trips(navigator, runs)
    trips = found.trips
    if len(trips) < FEWEST_TRIPS:
        raise Refused(
            f"Found {len(trips)} of the {FEWEST_TRIPS} runs that a fit needs in {source}."
            f"{_left_out(found)} Nothing has changed.{advice}"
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
            f"{_left_out(found)}"
        )

    return desk.writer.commit("calibrate", actor, put_in_force, may_hold=False)


def _left_out(found: PastTrips) -> str:
    counts = [f"{count:,} {reason}" for reason, count in found.left_out.most_common()]
    return f" Left out: {'; '.join(counts)}." if counts else ""
