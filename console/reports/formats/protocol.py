"""What an export format must do, and the data that it is given.

All of this is public, and docs/export-plugins.md describes it. A later release may add fields, but
none is renamed or taken away. Text that is unknown is empty, and a time or a number that is
unknown is None. Each time is the center's local time, to the second, with its offset from UTC.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import BinaryIO, Protocol


@dataclass(frozen=True, slots=True, kw_only=True)
class ExportedCenter:
    """Where the incidents of an export come from."""

    name: str  # empty for a database that is read without its center's folder
    timezone: str  # such as America/New_York
    exercise: bool  # true if these are not live records
    state: str = ""  # such as PA; this and the county are from [neris] in center.toml
    county: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class ExportedCaller:
    """Someone who reported the incident. If withheld, the name is `[withheld]` and no more."""

    name: str
    phone: str
    apartment: str


@dataclass(frozen=True, slots=True, kw_only=True)
class ExportedComment:
    """A comment that has not been struck out."""

    at: datetime
    text: str


@dataclass(frozen=True, slots=True, kw_only=True)
class ExportedLeg:
    """One drive or flight toward one hospital."""

    hospital: str
    transporting: datetime | None
    at_hospital: datetime | None
    back_on_scene: datetime | None
    ending: str  # redirected or turned-back; empty if it got there, or is on its way
    patients: int | None
    patient_priority: int | None  # 1 is the gravest
    start_miles: float | None  # the odometer's readings
    end_miles: float | None


@dataclass(frozen=True, slots=True, kw_only=True)
class ExportedResponse:
    """One unit's time on an incident. A unit that was sent twice has two."""

    unit: str  # its ID
    unit_type: str
    unit_service: str  # fire, ems or police
    unit_role: str  # apparatus, officer or support
    station: str
    company: str
    dispatched: datetime
    responding: datetime | None
    staged: datetime | None
    on_scene: datetime | None
    transporting: datetime | None
    at_hospital: datetime | None
    available: datetime | None  # when it left the incident
    turnout_s: int | None  # from dispatched to responding
    travel_s: int | None  # from responding to on scene
    outcome: str  # failed, cancelled or moved; empty if it finished, or is still there
    staffing: int | None
    hospital: str  # this, its two times and the next four are of the unit's first transport
    patients: int | None = None
    patient_priority: int | None = None
    start_miles: float | None = None
    end_miles: float | None = None
    at_patient: datetime | None = None
    legs: tuple[ExportedLeg, ...] = ()  # all of them, in order
    clear_reason: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class ExportedLogLine:
    """One entry of the incident's log."""

    at: datetime  # when it happened
    entered: datetime  # when it was typed
    operator: str
    position: str
    event: str  # the entry's stored name, such as call-received
    unit: str
    text: str  # for people to read; its wording may change
    struck: bool  # true if it was undone or struck out


@dataclass(frozen=True, slots=True, kw_only=True)
class ExportedIncident:
    """One call, with all that was done about it."""

    incident: int  # its short number on the board
    number: str  # its permanent number, such as 2026-000012
    type: str  # the code of its type
    type_name: str
    service: str  # fire, ems or police
    flags: tuple[str, ...]  # of its type, in alphabetical order
    location: str
    premises: str  # the name of the place
    cross_streets: str  # from the center's tables
    box: str
    first_due: str  # a station
    municipality: str
    received: datetime
    command_established: datetime | None
    under_control: datetime | None
    closed: datetime | None
    disposition: str
    status: str  # pending, stacked, handed-off, active or closed
    command: str  # its name on the radio
    talkgroup: str
    callers: tuple[ExportedCaller, ...]
    comments: tuple[ExportedComment, ...]
    responses: tuple[ExportedResponse, ...]  # in the order sent
    log: tuple[ExportedLogLine, ...]  # in the order entered
    # When each fact that still holds was first noted, such as all-clear.
    fact_times: Mapping[str, datetime] = field(default_factory=dict)
    linked: tuple[str, ...] = ()  # the permanent numbers of the calls that it is linked with
    aid_for: str = ""  # the key of the center whose call it was, if it was not our own
    lat: float | None = None  # in WGS84 degrees, if the center's map found the place
    lon: float | None = None


class ExportFormat(Protocol):
    """A kind of file that `toneout export --format NAME` can write.

    Name the class in the entry-point group `toneout.export_formats`. It is made with no arguments,
    once for each export.
    """

    # If true, callers' details are withheld even without --withhold-callers.
    always_withholds_callers: bool = False
    # If true, incidents come with no comments unless --comments is given.
    comments_on_request: bool = False

    def write(
        self, center: ExportedCenter, incidents: Iterator[ExportedIncident], out: BinaryIO
    ) -> None:
        """Write the whole file to `out`, and leave it open.

        The incidents are read from the log one at a time, and can be gone through only once.
        Callers' details have already been taken out of them, if that was asked for. To give up,
        raise any exception: the user is told, and no file is made or replaced.
        """
