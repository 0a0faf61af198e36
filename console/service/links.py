"""Links to outside services, such as weather alerts and text paging.

Each link is a plug-in of the group `toneout.links`. It is off until center.toml has a table
with the name of its entry point.
"""

import asyncio
import logging
from collections.abc import Coroutine
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, Protocol

from console.center.secret_marks import describe_missing_secret
from console.center.settings import SECTIONS
from console.center.versions.packing import LINK_TABLES, table_in
from console.errors import FileProblems
from console.plugins import PluginError, PluginGroup, load_plugin
from console.service.background import BackgroundService, ServicePlan

if TYPE_CHECKING:
    from console.center import Center
    from console.desk.desk import Desk

log = logging.getLogger("toneout")

_PAGING = "paging"  # its table of pagers turns it on too


class OutsideLink(BackgroundService, Protocol):
    """The class that a link's entry point names. It is made on one thread and run on another."""

    def __init__(self, desk: "Desk", position: str) -> None:
        """Read the link's table from `desk.center`, or raise `FileProblems`. Start nothing."""

    @classmethod
    def check(cls, center: "Center") -> None:
        """Raise `FileProblems` if the link's table is wrong. Send nothing."""


def links_for(desk: "Desk", position: str) -> list[BackgroundService]:
    """Return the links that this desk should run, as its center now stands."""
    return [plan.make() for plan in link_plans(desk, position).values()]


def link_plans(desk: "Desk", position: str) -> dict[str, ServicePlan]:
    """Return, by name, how to make each link. An exercise never reaches the outside."""
    if getattr(desk.store, "purpose", "") != "live":
        return {}
    center = desk.center
    tables = {name: data for name, data in center.files.items() if table_in(name) in LINK_TABLES}
    plans = {}
    for name in _configured_links(center):
        secrets = {key: text for key, text in center.secrets.items() if key.startswith(f"{name}.")}
        made_from = (center.settings.get(name), secrets, tables, center.pagers)
        plans[name] = ServicePlan(made_from, partial(_make_link, name, desk, position))
    return plans


def check_links(center: "Center") -> None:
    """Raise `FileProblems` with all that is wrong in the links' tables. Send nothing."""
    problems = []
    for name in _configured_links(center):
        if center.lacks_secrets(name):  # it is left to the other workstations
            continue
        try:
            _link_class(name).check(center)
        except FileProblems as error:
            problems += error.problems
    if problems:
        raise FileProblems(problems)


def _configured_links(center: "Center") -> list[str]:
    """Even a link that is not installed here is among them, so that it is never off unsaid."""
    names = [name for name, table in center.settings.items() if table and name not in SECTIONS]
    if center.pagers and _PAGING not in names:
        names.append(_PAGING)
    return names


def _link_class(name: str) -> type[OutsideLink]:
    try:
        link_class: type[OutsideLink] = load_plugin(PluginGroup.LINKS, name)
    except PluginError as error:
        raise FileProblems([str(error)]) from error
    return link_class


def _make_link(name: str, desk: "Desk", position: str) -> BackgroundService:
    """Return the link, or a banner in its place: its mistake must not keep the desk shut."""
    missing = desk.center.lacks_secrets(name)
    has_other_addresses = name == _PAGING and desk.center.pagers
    if missing and not has_other_addresses:
        cause = describe_missing_secret(missing[0])
        return _LinkThatIsOff(f"{name.upper()} IS OFF HERE, and left to other positions. {cause}")
    try:
        return _link_class(name)(desk, position)
    except FileProblems as error:
        cause = error.problems[0]
    except Exception as error:
        cause = f"Its plug-in had a fault ({type(error).__name__})."
    return _LinkThatIsOff(f"{name.upper()} IS OFF. {cause}")


@dataclass(frozen=True)
class _LinkThatIsOff:
    banner: str

    def start(self, scheduler: object) -> None:
        """Do nothing, since there is nothing to run."""

    def banners(self) -> list[str]:
        """Return why the link is off."""
        return [self.banner]

    async def stop(self) -> None:
        """Do nothing, since nothing was started."""


class LinkTasks:
    """A link's work that is under way, kept as tasks so that no job waits on a server."""

    def __init__(self) -> None:
        self._tasks: set[asyncio.Task[None]] = set()

    def spawn(self, work: Coroutine[Any, Any, None]) -> None:
        """Start the work on the running event loop, and return at once."""
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._forget)

    async def wait(self, timeout_s: float | None = None) -> None:
        """Wait until the work that is under way has ended, or the time is up."""
        if self._tasks:
            await asyncio.wait(self._tasks, timeout=timeout_s)

    async def cancel(self) -> None:
        """Cut off the work that is under way, and wait for it to tidy up."""
        for task in self._tasks:
            task.cancel()
        await self.wait()

    def _forget(self, task: asyncio.Task[None]) -> None:
        self._tasks.discard(task)
        if task.cancelled():
            return
        if fault := task.exception():
            log.error("A link failed with %s", type(fault).__name__)  # its text may hold a secret
