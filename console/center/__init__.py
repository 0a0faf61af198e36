"""A center's folder, read and checked."""

from console.center.center import Center
from console.center.create import create_center
from console.center.differences import differences
from console.center.load import load_center
from console.center.settings import local_zone_name
from console.geo.gazetteer import Gazetteer

__all__ = ["Center", "Gazetteer", "create_center", "differences", "load_center", "local_zone_name"]
