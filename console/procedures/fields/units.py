"""The fields that name units, and say where they are."""

from console.model.facts import Fact
from console.model.roster import UnitRole
from console.model.shift_events import LocationKind
from console.model.statuses import AT_SCENE, UnitStatus
from console.procedures.fields.subject import Filler, Subject
from console.procedures.mutual_aid import home_center
from console.procedures.phrases import minutes_and_seconds
from console.procedures.predicates.unit import failed_calls
from console.procedures.registry import Registry
from console.procedures.whereabouts import Whereabouts, last_report, whereabouts
from console.text import spoken_list

FILLERS: Registry[Filler] = Registry()


def _with_status(subject: Subject, statuses: tuple[UnitStatus, ...]) -> list[str]:
    present = subject.record.units.items()
    return [unit for unit, assignment in present if assignment.status in statuses]


def _responding(subject: Subject) -> list[str]:
    return _with_status(subject, (UnitStatus.RESPONDING, UnitStatus.STAGED))


@FILLERS.named("unit")
def unit_names(subject: Subject, _: str) -> str:
    """Return the names of the units in question."""
    return subject.names(subject.units) or "unknown unit"


@FILLERS.named("ids")
def unit_ids(subject: Subject, _: str) -> str:
    """Return the IDs of the units in question, as a command takes them."""
    return " ".join(subject.units)


@FILLERS.named("toned")
def toned_names(subject: Subject, _: str) -> str:
    """Return the names of the units that were toned out, paged or released together."""
    return subject.names(subject.toned)


@FILLERS.named("toned_stations")
def toned_stations(subject: Subject, _: str) -> str:
    """Return the stations of the units that were toned out, each once."""
    assignments = map(subject.record.assignment_of, subject.toned)
    return spoken_list(dict.fromkeys(each.unit.station for each in assignments if each))


@FILLERS.named("toned_own_stations")
def toned_own_stations(subject: Subject, _: str) -> str:
    """Return the stations of the units that were toned out, less those of mutual aid."""
    assignments = map(subject.record.assignment_of, subject.toned)
    own_units = [each.unit for each in assignments if each and not each.unit.mutual_aid]
    return spoken_list(dict.fromkeys(unit.station for unit in own_units))


@FILLERS.named("assigned")
def assigned_names(subject: Subject, _: str) -> str:
    """Return the names of all the units on the incident."""
    return subject.names(subject.record.units) or "no units"


@FILLERS.named("stations")
def assigned_stations(subject: Subject, _: str) -> str:
    """Return the stations of all the units on the incident, each once."""
    return spoken_list(dict.fromkeys(each.unit.station for each in subject.record.units.values()))


@FILLERS.named("responding")
def responding_names(subject: Subject, _: str) -> str:
    """Return the names of the units that are responding or staged."""
    return subject.names(_responding(subject)) or "no units"


@FILLERS.named("responding_ids")
def responding_ids(subject: Subject, _: str) -> str:
    """Return the IDs of the units that are responding or staged."""
    return " ".join(_responding(subject))


@FILLERS.named("responding_for")
def time_since_first_response(subject: Subject, _: str) -> str:
    """Return the minutes and seconds since the earliest response of a unit still on the call."""
    times = [each.time_of(Fact.RESPONDING) for each in subject.record.units.values()]
    earliest = min((at for at in times if at is not None), default=subject.now)
    return minutes_and_seconds(subject.now - earliest)


@FILLERS.named("responding_type")
def responding_type(subject: Subject, _: str) -> str:
    """Return the type of the first responding apparatus, or else of any responding unit."""
    units = [subject.record.units[unit].unit for unit in _responding(subject)]
    if not units:
        return "unit"
    apparatus = (unit for unit in units if unit.role == UnitRole.APPARATUS)
    return next(apparatus, units[0]).type


@FILLERS.named("on_scene")
def on_scene_names(subject: Subject, _: str) -> str:
    """Return the names of the units at the scene."""
    return subject.names(_with_status(subject, AT_SCENE)) or "nobody"


@FILLERS.named("unit_times")
def minutes_on_scene(subject: Subject, _: str) -> str:
    """Return how many minutes ago each unit arrived."""
    times = []
    for assignment in subject.record.units.values():
        arrived = assignment.time_of(Fact.ARRIVED)
        if arrived is not None:
            minutes = int(subject.now - arrived) // 60
            times.append(f"{assignment.unit.name} {minutes} min")
    return ", ".join(times) or "nobody on scene"


@FILLERS.named("last_known")
def last_known_location(subject: Subject, _: str) -> str:
    """Return where to look for the unit in question."""
    record = subject.record
    assignment = record.assignment_of(subject.first_unit_id)
    if report := whereabouts(subject.board, subject.first_unit_id):
        return _as_reported(subject, report)
    if assignment and assignment.hospital:
        return f"between {record.location} and {assignment.hospital}"
    if assignment and assignment.status in (UnitStatus.DISPATCHED, UnitStatus.RESPONDING):
        origin = _origin(subject) or f"station {assignment.unit.station}"
        return f"between {origin} and {record.location}"
    if record.is_incident:
        return record.location
    unit = subject.first_unit
    if unit is None:
        return "an unknown location"
    posting = subject.board.posting(unit.id)
    if posting and posting.status == UnitStatus.COVERING:
        return f"station {posting.detail}"
    return f"station {unit.station}"


def _as_reported(subject: Subject, report: Whereabouts) -> str:
    words = report.text
    unit = subject.first_unit
    if unit and report.kind is LocationKind.IN_QUARTERS:
        words += f" at station {unit.station}"
    words += f", as of {subject.board.clock(report.since)}"
    if call := subject.board.record_of(subject.first_unit_id):
        words += f", on the call at {call.location}"
    return words


def _origin(subject: Subject) -> str:
    """Return the place from which the unit set out for its call, if it had said."""
    report = last_report(subject.board, subject.first_unit_id)
    if report is None or not report.place:
        return ""
    if report.kind is LocationKind.RETURNING:
        return f"its way back from {report.place}"
    return report.place


@FILLERS.named("home_center")
def home_center_key(subject: Subject, _: str) -> str:
    """Return the key of the contact that dispatches the mutual aid unit in question."""
    unit = subject.first_unit
    return home_center(subject.board, unit).key if unit else ""


@FILLERS.named("attempt")
def attempt_number(subject: Subject, _: str) -> str:
    """Return which attempt to reach the unit the next call will be."""
    return str(1 + failed_calls(subject.record.units.get(subject.first_unit_id)))
