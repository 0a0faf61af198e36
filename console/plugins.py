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
    """A name that Toneout itself uses is never taken over by another package."""
    found: dict[str, EntryPoint] = {}
    for point in entry_points(group=group):
        if point.name not in found or (point.dist and point.dist.name == "toneout"):
            found[point.name] = point
    return found
