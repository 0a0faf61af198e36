"""The fields that come from the prompt itself: its clock, its offer and its answers."""

from console.procedures.checklists import YES
from console.procedures.fields.subject import Filler, Subject
from console.procedures.phrases import minutes_and_seconds, whole_seconds
from console.procedures.registry import Registry

FILLERS: Registry[Filler] = Registry()


def _elapsed_s(subject: Subject) -> float:
    started = subject.record.received if subject.since is None else subject.since
    return subject.now - started


@FILLERS.named("minutes")
def elapsed_minutes(subject: Subject, _: str) -> str:
    """Return the whole minutes since the clock started, or else since the call came in."""
    return str(whole_seconds(_elapsed_s(subject)) // 60)


@FILLERS.named("elapsed")
def elapsed_time(subject: Subject, _: str) -> str:
    """Return the minutes and seconds since the clock started, or else since the call came in."""
    return minutes_and_seconds(_elapsed_s(subject))


@FILLERS.named("time")
def time_of_day(subject: Subject, _: str) -> str:
    """Return the center's local time, to the minute."""
    return f"{subject.board.local(subject.now):%H:%M}"


@FILLERS.named("detail")
def moment_detail(subject: Subject, _: str) -> str:
    """Return what was said with the moment that started the clock."""
    return subject.detail


@FILLERS.named("offer")
def offer_names(subject: Subject, _: str) -> str:
    """Return the names of the units that the prompt proposes."""
    return subject.names(subject.offer) or "nobody (no unit is free)"


@FILLERS.named("offer_ids")
def offer_ids(subject: Subject, _: str) -> str:
    """Return the IDs of the units that the prompt proposes, as a command takes them."""
    return " ".join(subject.offer)


@FILLERS.named("value")
def answer_just_given(subject: Subject, _: str) -> str:
    """Return the answer to the step whose commands are being run."""
    return subject.value


@FILLERS.named("reported")
def reported_or_why_not(subject: Subject, _: str) -> str:
    """Return the words for an answer that is either yes, or why something does not apply."""
    if subject.value == YES:
        return "logged afterwards"
    return f"not applicable: {subject.value}"


@FILLERS.named("answer")
def earlier_answer(subject: Subject, step: str) -> str:
    """Return the answer to another step of the same checklist."""
    return subject.answers.get(step) or "unknown"
