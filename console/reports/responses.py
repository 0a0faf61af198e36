"""What reports and exports say about a unit's response, and the columns that they say it in."""

from console.model.facts import Fact
from console.model.record import Assignment
from console.model.transport import first_journey

TIME_COLUMNS = (
    "received",
    "dispatched",
    "responding",
    "staged",
    "on_scene",
    "transporting",
    "at_hospital",
    "available",
    "closed",
)
# The columns of the CSV and xlsx exports, in order. They are public, and are only added to.
COLUMNS = (
    "incident",
    "number",
    "type",
    "type_name",
    "location",
    "unit",
    *TIME_COLUMNS,
    "turnout_s",
    "travel_s",
    "outcome",
    "staffing",
    "hospital",
    "disposition",
    "unit_type",
    "station",
    "company",
    "unit_service",
    "unit_role",
    "service",
    "flags",
    "box",
    "first_due",
    "municipality",
    "exercise",
    "at_patient",
    "patients",
    "patient_priority",
    "start_miles",
    "end_miles",
    "leg_count",
    "legs",
    "clear_reason",
    "aid_for",
    "lat",
    "lon",
)


def unit_times(assignment: Assignment) -> dict[str, float | None]:
    """Return a unit's times by column, from dispatch to clearing. One never given is None."""
    journey = first_journey(assignment.legs)
    return {
        "dispatched": assignment.dispatched,
        "responding": assignment.time_of(Fact.RESPONDING),
        "staged": assignment.time_of(Fact.STAGED),
        "on_scene": assignment.time_of(Fact.ARRIVED),
        "transporting": journey.left,
        "at_hospital": journey.arrived,
        "available": assignment.cleared,
    }


def staffing(assignment: Assignment) -> int | None:
    """Return the size of a unit's crew. It is unknown where one figure covered several units."""
    given = assignment.staffing
    if given is None or given.shared_with:
        return None
    return given.crew
