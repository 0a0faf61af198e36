"""Has the demo's responding units report invented positions along the roads."""

from math import inf

from console.desk.desk import Desk
from console.geo.points import Point, point_along
from console.log.unit_fix import UnitFix
from console.model.record import Assignment, Record
from console.model.statuses import UnitStatus

REPORT_EVERY_S = 5
_USUAL_RUN_S = 300
_NEARLY_THERE = 0.95  # of the way; a unit waits there until its crew reports on scene


class DemoPositions:
    """A unit's way is found once, when it is first seen responding."""

    def __init__(self) -> None:
        self._routes: dict[tuple[int, Point], list[Point]] = {}  # by assignment and goal
        self._reported_at = -inf

    def report(self, desk: Desk) -> None:
        """Store where each responding unit has got to, unless that has only just been done."""
        now = desk.now()
        if abs(now - self._reported_at) < REPORT_EVERY_S:
            return
        self._reported_at = now
        fixes = []
        for record in desk.state.open_incidents():
            for assignment in record.units.values():
                is_driving = assignment.status == UnitStatus.RESPONDING
                if is_driving and (route := self._route_of(desk, record, assignment)):
                    share = min((now - assignment.since) / _USUAL_RUN_S, _NEARLY_THERE)
                    fixes.append(UnitFix(assignment.unit.id, *point_along(route, share), now))
        desk.store.save_unit_fixes(fixes, now)

    def _route_of(self, desk: Desk, record: Record, assignment: Assignment) -> list[Point]:
        navigator = desk.navigator
        goal = navigator.places.call(record) if navigator else None
        if navigator is None or goal is None:
            return []
        key = (assignment.seq, goal)
        if key not in self._routes:
            origin = navigator.origins().get(assignment.unit.id)
            self._routes[key] = navigator.router.route(origin.point, goal) if origin else []
        return self._routes[key]
