"""The events about travel by road. The rules in `console.model.events` hold for these too."""

from console.model.events import Event


class TravelCalibrated(Event, name="travel-calibrated", undoable=False):
    """A standing fact: the center's runs take `start_s`, plus `factor` times what the map says."""

    start_s: float
    factor: float
    trips: int  # how many past runs it was fitted to
