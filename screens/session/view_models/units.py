"""The view models of the units pane, and of the bar that counts the free units."""

from dataclasses import dataclass

from console.model.facts import Fact
from console.model.record import Assignment
from console.model.roster import Service, Unit, UnitRole
from console.model.shift_events import LocationKind
from console.model.statuses import UnitStatus
from console.procedures.board import UnitState
from console.procedures.hospitals import diversions
from console.procedures.triage import UnitCount, counts_by_type
from console.procedures.whereabouts import whereabouts
from screens.session.board_view import BoardView

_SERVICE_NAMES: dict[str, str] = {Service.FIRE: "Fire", Service.EMS: "EMS"}


@dataclass(frozen=True, slots=True, kw_only=True)
class UnitRow:
    """One unit, and what it is doing."""

    name: str
    state: UnitState
    is_apparatus: bool
    location: LocationKind  # as the unit last reported it
    place: str
    is_at_patient: bool
    eta: str  # the time of day at which it is expected


@dataclass(frozen=True, slots=True)
class ServiceUnits:
    """The units of one service, in the roster's order."""

    name: str
    units: tuple[UnitRow, ...]

    @property
    def available(self) -> list[UnitRow]:
        """Those whose status is available."""
        return [unit for unit in self.units if unit.state.status == UnitStatus.AVAILABLE]


@dataclass(frozen=True, slots=True)
class UnitsModel:
    """Every unit, by service."""

    services: tuple[ServiceUnits, ...]
    selected_incident: int | None


@dataclass(frozen=True, slots=True)
class ResourcesModel:
    """What is left to send, and where it cannot go."""

    counts: tuple[UnitCount, ...]  # those that most need a place come first
    diversions: tuple[tuple[str, str], ...]  # each hospital, and until when


def units_model(board: BoardView, selected_incident: int | None) -> UnitsModel:
    """Return the units pane."""
    by_service: dict[str, list[UnitRow]] = {}
    for unit in board.desk.board.fleet.units.values():
        by_service.setdefault(unit.service, []).append(_unit_row(board, unit))
    services = [
        ServiceUnits(_SERVICE_NAMES.get(service, service.capitalize()), tuple(units))
        for service, units in by_service.items()
    ]
    return UnitsModel(tuple(services), selected_incident)


def resources_model(board: BoardView) -> ResourcesModel:
    """Return the free counts: low types, then each service's commonest apparatus, then the rest."""
    engine_board = board.desk.board
    apparatus = {
        unit.type for unit in engine_board.fleet.units.values() if unit.role == UnitRole.APPARATUS
    }
    counts = sorted(
        counts_by_type(engine_board), key=lambda count: (count.name not in apparatus, -count.total)
    )
    firsts = {count.service: count for count in reversed(counts)}.values()

    def claim(count: UnitCount) -> tuple[bool, bool]:
        is_ems_apparatus = count.service == Service.EMS and count.name in apparatus
        return not count.is_low, not (is_ems_apparatus or count in firsts)

    diverted = [
        (each.hospital, f"{engine_board.local(each.until):%H:%M}")
        for each in diversions(board.desk.state, board.desk.now())
    ]
    return ResourcesModel(tuple(sorted(counts, key=claim)), tuple(diverted))


def _unit_row(board: BoardView, unit: Unit) -> UnitRow:
    engine_board = board.desk.board
    record = engine_board.record_of(unit.id)
    assignment = record.units[unit.id] if record else None
    eta = assignment.eta if assignment else None
    report = whereabouts(engine_board, unit.id)
    return UnitRow(
        name=unit.id,
        state=board.units[unit.id],
        is_apparatus=unit.role == UnitRole.APPARATUS,
        location=report.kind if report else LocationKind.UNREPORTED,
        place=report.place if report else "",
        is_at_patient=assignment is not None and _is_at_patient(assignment),
        eta="" if eta is None else f"{engine_board.local(eta):%H:%M}",
    )


def _is_at_patient(assignment: Assignment) -> bool:
    """Return whether the crew has reached a patient since it last arrived."""
    contact = assignment.last(Fact.AT_PATIENT)
    is_on_scene = assignment.status == UnitStatus.ON_SCENE
    return is_on_scene and contact is not None and contact.at >= assignment.since
