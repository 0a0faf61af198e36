"""Fits the map's travel times to the times that a center's units really took."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, median
from typing import NamedTuple

FEWEST_TRIPS = 30
_LEAST_FACTOR = 0.2  # so that a nearer unit is always the quicker one, whatever the history says
_MOST_FACTOR = 5.0
_SEARCH_STEPS = 40


class Trip(NamedTuple):
    """One past run: what the map says that it takes, and what it took."""

    mapped_s: float
    actual_s: float


@dataclass(frozen=True, slots=True)
class Calibration:
    """Travel takes `start_s`, plus `factor` times what the map says."""

    start_s: float = 0.0
    factor: float = 1.0
    trips: int = 0  # how many it was fitted to; none if these are the map's own times

    def travel_s(self, mapped_s: float) -> float:
        """Return how long a run is expected to take."""
        return self.start_s + self.factor * mapped_s

    def mapped_s(self, travel_s: float) -> float:
        """Return the map's time for a run that is expected to take this long."""
        return (travel_s - self.start_s) / self.factor

    def mean_error_s(self, trips: Sequence[Trip]) -> float:
        """Return by how much it misses these trips, on average."""
        return fmean(abs(self.travel_s(trip.mapped_s) - trip.actual_s) for trip in trips)


def fit(trips: Sequence[Trip]) -> Calibration:
    """Return the line with the least absolute error, which a few wild times cannot pull about.

    That error is convex in the factor, so the range that holds the best one is narrowed by thirds.
    """
    low = _LEAST_FACTOR
    high = _MOST_FACTOR
    for _ in range(_SEARCH_STEPS):
        third = (high - low) / 3
        lower_error = _best_with(low + third, trips).mean_error_s(trips)
        higher_error = _best_with(high - third, trips).mean_error_s(trips)
        if lower_error <= higher_error:
            high -= third
        else:
            low += third
    return _best_with(round(low, 3), trips)


def _best_with(factor: float, trips: Sequence[Trip]) -> Calibration:
    start_s = median(trip.actual_s - factor * trip.mapped_s for trip in trips)
    return Calibration(max(0.0, start_s), factor, len(trips))
