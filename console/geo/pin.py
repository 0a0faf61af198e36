"""What a map says of a location."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from console.geo.points import Point


class Surroundings(NamedTuple):
    """What is near a point."""

    cross_streets: str = ""
    hydrants: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Pin:
    """A location on the map. If it could be in several places, it has a doubt and no point."""

    point: Point | None = None
    boxes: tuple[str, ...] = ()  # all that it could be in
    method: str = ""
    surroundings: Callable[[], Surroundings] = Surroundings  # sought only for the place chosen
    road_names: tuple[str, ...] = ()  # all those of its stretch of road, if that has several
    doubt: str = ""
    is_on_map: bool = False
    is_in_several_places: bool = False

    @property
    def lat(self) -> float | None:
        """Its latitude, to a tenth of a meter."""
        return round(self.point.lat, 6) if self.point else None

    @property
    def lon(self) -> float | None:
        """Its longitude, to a tenth of a meter."""
        return round(self.point.lon, 6) if self.point else None


NO_PIN = Pin()
NO_BOX = ""  # among a pin's boxes, says that it could also be where the map has none
