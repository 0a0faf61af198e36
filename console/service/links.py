"""Links to the outside: weather alerts and text paging. Each is off until center.toml has it."""

from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any

from console.errors import FileProblems

if TYPE_CHECKING:
    from console.center import Center
    from console.desk.desk import Desk
    from console.service.background import Service

# Each is a table of center.toml, and a module with `Settings` and `Link`.
LINKS = {"weather": "weather.watcher", "paging": "paging.sender"}


def services_for(desk: "Desk", position: str) -> "list[Service]":
    """The links that this desk should run. An exercise never reaches the outside."""
    if getattr(desk.store, "purpose", "") != "live":
        return []
    services: list[Service] = []
    for name, module in _configured(desk.center):
        try:
            services.append(module.Link(desk, desk.center.section(name, module.Settings), position))
        except FileProblems as error:  # a mistake here must not keep the desk shut
            services.append(_Misconfigured(f"{name.upper()} IS OFF. {error.problems[0]}"))
    return services


def check_links(center: "Center") -> None:
    """Raises `FileProblems` if a link's table is wrong. Sends nothing."""
    for name, module in _configured(center):
        center.section(name, module.Settings)


def _configured(center: "Center") -> list[tuple[str, Any]]:
    return [
        (n, import_module(f"console.service.{LINKS[n]}")) for n in LINKS if center.settings.get(n)
    ]


@dataclass(frozen=True)
class _Misconfigured:
    banner: str

    def start(self, scheduler: object) -> None:
        """There is nothing to run."""

    def banners(self) -> list[str]:
        return [self.banner]

    async def stop(self) -> None:
        """Nothing was started."""
