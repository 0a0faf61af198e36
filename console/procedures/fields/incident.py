"""The fields that say what the call is, where it is, and what has been logged on it."""

from console.model.facts import Fact
from console.model.roster import TypeFlag
from console.procedures.fields.subject import Filler, Subject
from console.procedures.phrases import with_number
from console.procedures.registry import Registry
from console.procedures.triage import needs_in_words

FILLERS: Registry[Filler] = Registry()

MOST_COMMENTS = 3  # that are read out


def _latest_detail(subject: Subject, fact: str) -> str:
    moment = subject.record.last(fact)
    return moment.detail if moment else ""


@FILLERS.named("incident")
def label(subject: Subject, _: str) -> str:
    """Return the incident's short number, or a desk record's title."""
    return subject.record.label


@FILLERS.named("type")
def type_name(subject: Subject, _: str) -> str:
    """Return the spoken name of the call's type."""
    return subject.record.kind.name


@FILLERS.named("location")
def location(subject: Subject, _: str) -> str:
    """Return the call's address."""
    return subject.record.location or "an unknown location"


@FILLERS.named("exact_location")
def exact_location(subject: Subject, _: str) -> str:
    """Return the call's address, with what tells it from an earlier one that read the same."""
    return subject.record.exact_location or "an unknown location"


@FILLERS.named("cross_streets")
def cross_streets(subject: Subject, _: str) -> str:
    """Return the streets on either side of the address."""
    return subject.record.place.cross_streets or "not known"


@FILLERS.named("box")
def box(subject: Subject, _: str) -> str:
    """Return the box that the address is in."""
    return subject.record.place.box or "unknown"


@FILLERS.named("municipality")
def municipality(subject: Subject, _: str) -> str:
    """Return the municipality of the call's box, or nothing."""
    area = subject.record.area
    return area.municipality if area else ""


@FILLERS.named("station")
def first_due_station(subject: Subject, _: str) -> str:
    """Return the station in whose area the call is."""
    return subject.record.first_due or "unknown"


@FILLERS.named("alarm")
def alarm_level(subject: Subject, _: str) -> str:
    """Return the highest alarm that has been struck, in digits."""
    return str(subject.record.alarm)


@FILLERS.named("priority")
def priority(subject: Subject, _: str) -> str:
    """Return the call's priority, in digits."""
    return str(subject.record.priority)


@FILLERS.named("needs")
def needs(subject: Subject, _: str) -> str:
    """Return the units that the call is owed."""
    return needs_in_words(subject.record) or "nothing"


@FILLERS.named("response_mode")
def response_mode(subject: Subject, _: str) -> str:
    """Return a sentence that says whether units respond as to an emergency."""
    record = subject.record
    if TypeFlag.NON_EMERGENCY in record.kind.flags or record.holds(Fact.DOWNGRADED):
        return "Non-emergency response."
    return "Emergency response."


@FILLERS.named("hazard")
def hazard(subject: Subject, _: str) -> str:
    """Return why the scene is not secure."""
    return _latest_detail(subject, Fact.UNSAFE) or "a danger"


@FILLERS.named("comments")
def comments(subject: Subject, _: str) -> str:
    """Return the call's first few comments, each as a sentence."""
    first_few = subject.record.comments[:MOST_COMMENTS]
    return " ".join(comment.rstrip(".") + "." for comment in first_few)


@FILLERS.named("fact")
def fact_detail(subject: Subject, fact: str) -> str:
    """Return what was said when this fact was last marked."""
    return _latest_detail(subject, fact) or "not recorded"


@FILLERS.named("contact")
def contact(subject: Subject, key: str) -> str:
    """Return a contact's name and phone number."""
    return with_number(subject.board.contact(key, subject.record))
