"""Runs the services that the center in force asks for, and remakes them when it changes."""

import asyncio
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from console.desk.desk import Desk
from console.service.background import BackgroundService, ServicePlan

if TYPE_CHECKING:
    from apscheduler.schedulers.asyncio import AsyncIOScheduler


@dataclass(slots=True)
class _PlannedService:
    made_from: object
    service: BackgroundService
    job_ids: set[str] = field(default_factory=set)


class CenterServices:
    """One service that stands for the rest. One whose settings have not changed runs on."""

    def __init__(self, desk: Desk, plan: Callable[[], Mapping[str, ServicePlan]]) -> None:
        """`plan` returns, by name, the services that the desk's center asks for now."""
        self._desk = desk
        self._plan = plan
        self._planned_for = desk.center
        self._services = {name: _make(service_plan) for name, service_plan in plan().items()}
        self._scheduler: AsyncIOScheduler | None = None
        self._changing = asyncio.Lock()

    def start(self, scheduler: "AsyncIOScheduler") -> None:
        """Start each service, and from now on follow the center."""
        self._scheduler = scheduler
        for planned in self._services.values():
            _start(planned, scheduler)
        self._desk.keeper.listeners.append(self._schedule_change)
        self._schedule_change()

    def banners(self) -> list[str]:
        """Return the services' warnings, and why this workstation's files are passed over."""
        lines = [line for planned in self._services.values() for line in planned.service.banners()]
        notice = self._desk.keeper.notice
        return [*lines, notice] if notice else lines

    async def stop(self) -> None:
        """Stop each service, and start no more."""
        async with self._changing:
            self._scheduler = None
            for planned in self._services.values():
                await planned.service.stop()

    async def follow_center(self) -> None:
        """Stop the services whose settings have changed or gone, and start their successors."""
        async with self._changing:
            scheduler = self._scheduler
            if scheduler is None or self._desk.center is self._planned_for:
                return
            self._planned_for = self._desk.center
            plans = self._plan()
            for name, planned in list(self._services.items()):
                if name not in plans or plans[name].made_from != planned.made_from:
                    await _stop(self._services.pop(name), scheduler)
            for name, plan in plans.items():
                if name not in self._services:
                    self._services[name] = _make(plan)
                    _start(self._services[name], scheduler)

    def _schedule_change(self) -> None:
        """The center can change under the write lock, which no service should be made under."""
        if self._scheduler and self._desk.center is not self._planned_for:
            self._scheduler.add_job(self.follow_center)


def _make(plan: ServicePlan) -> _PlannedService:
    return _PlannedService(plan.made_from, plan.make())


def _start(planned: _PlannedService, scheduler: "AsyncIOScheduler") -> None:
    before = {job.id for job in scheduler.get_jobs()}
    planned.service.start(scheduler)
    planned.job_ids = {job.id for job in scheduler.get_jobs()} - before


async def _stop(planned: _PlannedService, scheduler: "AsyncIOScheduler") -> None:
    for job in scheduler.get_jobs():
        is_its_method = getattr(job.func, "__self__", None) is planned.service
        if job.id in planned.job_ids or is_its_method:
            job.remove()
    await planned.service.stop()
