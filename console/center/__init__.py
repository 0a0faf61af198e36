"""A center's folder, read and checked."""

from console.center.create import create_center
from console.center.differences import differences
from console.center.loaded_center import Center
from console.center.loader import load_center
from console.center.time_zones import local_zone_name
from console.geo.gazetteer import Gazetteer

__all__ = ["Center", "Gazetteer", "create_center", "differences", "load_center", "local_zone_name"]
