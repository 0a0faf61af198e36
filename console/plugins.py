"""Finds plug-ins by entry point. Toneout's own are found in the same way as anyone's."""

from enum import StrEnum
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from typing import Any

from console.errors import ToneoutError
from console.text import did_you_mean


class PluginGroup(StrEnum):
    """The entry-point groups. docs/scripting.md says which are public."""

    LINKS = "toneout.links"
    PAGING_CHANNELS = "toneout.paging_channels"
    EXPORT_FORMATS = "toneout.export_formats"


# Our plug-ins that came after their group was released.
_ADDED_LATER = {(PluginGroup.PAGING_CHANNELS, "email")}


class PluginError(ToneoutError):
    """A plug-in is not installed, or cannot be loaded."""


def plugin_names(group: PluginGroup) -> list[str]:
    """Return the names of a group's installed plug-ins, without loading any."""
    return sorted(_installed(group))


def load_plugin(group: PluginGroup, name: str) -> Any:
    """Return the object that a plug-in's entry point names. Raises `PluginError`."""
    installed = _installed(group)
    if name not in installed:
        raise PluginError(f"'{name}' is not installed.{did_you_mean(name, sorted(installed))}")
    try:
        return installed[name].load()
    except Exception as error:
        raise PluginError(f"The plug-in '{name}' cannot be loaded: {error!r}") from error


@cache
def _installed(group: PluginGroup) -> dict[str, EntryPoint]:
    """Another package never takes over a name of ours, unless it may have had that name first."""
    found: dict[str, EntryPoint] = {}
    for point in entry_points(group=group):
        is_ours = bool(point.dist and point.dist.name == "toneout")
        has_precedence = not is_ours if (group, point.name) in _ADDED_LATER else is_ours
        if point.name not in found or has_precedence:
            found[point.name] = point
    return found
