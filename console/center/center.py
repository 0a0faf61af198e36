"""The center and the name of its settings file. They are defined in `loaded_center`."""

from console.center.loaded_center import SETTINGS_FILE, Center

__all__ = ["SETTINGS_FILE", "Center"]
