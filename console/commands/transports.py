"""What a crew reports along with a transport or its end: hospital, patients and mileage."""

import re
from dataclasses import replace

from console.commands.context import CommandContext
from console.errors import Refused
from console.language.command import Command
from console.language.hospital_names import likely_hospital
from console.language.lexicon import name_at
from console.log.store import search_words
from console.model import events as ev
from console.model.record import Record
from console.model.statuses import UnitStatus
from console.model.transport import LANDING_ZONE, LOWEST_PATIENT_PRIORITY, LegEnding, journeys
from console.procedures.hospitals import diversion_of, diversion_words

_MOST_PATIENTS = 99
_CORRECTION_S = 60  # a hospital that is changed sooner than this was never driven toward
_ODOMETER = re.compile(r"[0-9]{1,7}(?:\.[0-9]{1,2})?")
_SMALL_COUNT = re.compile(r"[0-9]{1,2}")


def hospital_named(context: CommandContext, typed: str) -> str:
    """Return the center's name for a hospital, or the words as typed if it knows none."""
    words = typed.removeprefix("to ").split()
    if words and (known := name_at(words, context.lexicon.names("HOSPITAL"))):
        hospital, word_count = known
        if word_count == len(words):
            return hospital
    return " ".join(words)


def transport_report(
    context: CommandContext, command: Command, status: UnitStatus
) -> ev.StatusChanged:
    """Return a status of transporting or at hospital, with all that the line says about it."""
    if "miles" in command.options and len(command.units) > 1:
        raise Refused("Each unit has its own mileage. Enter them one at a time.")
    hospital = hospital_named(context, command.text)
    return ev.StatusChanged(
        status=status,
        detail=hospital,
        corrects=all(_is_correction(context, command, unit, hospital) for unit in command.units),
        patients=_count(command, "pts", "the count of patients", range(_MOST_PATIENTS + 1)),
        priority=_count(command, "pri", "a priority", range(1, LOWEST_PATIENT_PRIORITY + 1)),
        miles=_odometer(command),
    )


def _is_correction(context: CommandContext, command: Command, unit: str, hospital: str) -> bool:
    """Return whether a hospital puts right the one that was entered, and is no change of course."""
    assignment = context.board.assignment_of(unit)
    if assignment is None or not assignment.legs or not hospital:
        return False
    leg = assignment.legs[-1]
    if not leg.is_under_way or leg.hospital.casefold() in ("", hospital.casefold()):
        return False
    if _probably_meant(context, leg.hospital) == hospital:
        return True
    return command.verb == "trans" and 0 <= context.at - leg.began < _CORRECTION_S


def _probably_meant(context: CommandContext, destination: str) -> str:
    """Return the listed hospital that an unlisted destination is like, or nothing."""
    if destination == LANDING_ZONE or destination in context.lexicon.names("HOSPITAL").values():
        return ""
    return likely_hospital(destination, context.lexicon)


def warn_if_nearly_listed(context: CommandContext, destination: str, correction: str) -> None:
    """Warn of a destination that is like a listed hospital, and offer `correction` with that."""
    meant = _probably_meant(context, destination)
    if not meant:
        return
    question = f"Did you mean {meant}"
    if diversion := diversion_of(context.board.state, meant, context.at):
        question += f", which IS ON DIVERT {diversion_words(context.board, diversion)}"
    context.warn(f"'{destination}' is not a listed hospital. {question}?")
    context.suggestion = f"{correction} {meant}"


def for_a_second_unit(report: ev.StatusChanged) -> ev.StatusChanged:
    """Return the report of a unit that goes along with another. Patients are counted once."""
    return report if report.patients is None else replace(report, patients=0)


def _count(command: Command, key: str, meaning: str, allowed: range) -> int | None:
    typed = command.options.get(key)
    if typed is None:
        return None
    if not _SMALL_COUNT.fullmatch(typed) or int(typed) not in allowed:
        raise Refused(f"{key}= takes {meaning}, from {allowed[0]} to {allowed[-1]}, not '{typed}'.")
    return int(typed)


def _odometer(command: Command) -> float | None:
    typed = command.options.get("miles")
    if typed is None:
        return None
    if not _ODOMETER.fullmatch(typed):
        raise Refused(f"miles= takes the odometer's reading, such as 48210.5, not '{typed}'.")
    return float(typed)


def remark_on_transport(
    context: CommandContext, record: Record, units: list[str], report: ev.StatusChanged
) -> None:
    """Say what follows from a report that has just been entered, and warn of a diversion."""
    if not context.wants_advice:
        return
    for unit in units:
        _remark_on_legs(context, record, unit)
    hospital = report.detail
    if not hospital:
        return
    if diversion := diversion_of(context.board.state, hospital, context.at):
        context.warn(f"{hospital} IS ON DIVERT {diversion_words(context.board, diversion)}.")
    if report.status == UnitStatus.TRANSPORTING:
        warn_if_nearly_listed(context, hospital, f"trans {units[0]}")
    context.mention_notices(search_words(hospital))


def _remark_on_legs(context: CommandContext, record: Record, unit: str) -> None:
    assignment = record.assignment_of(unit)
    if assignment is None or not assignment.legs:
        return
    *earlier, leg = assignment.legs
    if earlier and leg.seq >= context.batch:
        was_redirected = earlier[-1].ending == LegEnding.REDIRECTED
        instead = f", instead of {earlier[-1].hospital}" if was_redirected else ""
        context.say(f"That is its leg {len(assignment.legs)}{instead}.")
    journey = journeys(assignment.legs)[-1]
    if journey.miles is not None:
        context.say(f"It covered {journey.miles} miles.")
    elif journey.start_miles is not None and journey.end_miles is not None:
        context.warn(f"Check the mileage: it started at {journey.start_miles}, which is higher.")
