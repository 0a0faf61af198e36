"""The keys of a profile that take one of a few fixed words.

Each value is written in profile files and stored with incidents, so a released one never changes.
"""

from enum import StrEnum

from pydantic import GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema


class ProfileEnum(StrEnum):
    """A word from a fixed list. A wrong one is reported like any other wrong literal."""

    @classmethod
    def __get_pydantic_core_schema__(cls, _source: type, _: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_after_validator_function(
            cls,
            core_schema.literal_schema([member.value for member in cls]),
            serialization=core_schema.to_string_ser_schema(),
        )


class Urgency(ProfileEnum):
    """How much a prompt matters, from most to least."""

    EMERGENCY = "emergency"
    DANGER = "danger"
    CREW = "crew"
    UNDISPATCHED = "undispatched"
    REPLACEMENT = "replacement"
    PAR = "par"
    DURATION = "duration"
    ROUTINE = "routine"
    QUIET = "quiet"

    @property
    def rank(self) -> int:
        """A key that sorts the most urgent first. The values themselves sort by spelling."""
        return _RANKS[self]

    def outranks(self, other: "Urgency") -> bool:
        """Return whether this is more urgent than the other."""
        return self.rank < other.rank


_RANKS = {urgency: rank for rank, urgency in enumerate(Urgency)}


class AnswerKind(ProfileEnum):
    """What a step of a checklist takes as its answer."""

    DONE = "done"
    YES_NO = "yes-no"
    CHOICE = "choice"
    TEXT = "text"
    NUMBER = "number"
    CONTACTS = "contacts"


class AnchorPick(ProfileEnum):
    """Which moment starts a rule's clock, when its anchor has happened more than once."""

    FIRST = "first"
    LAST = "last"
    EACH = "each"


class RuleScope(ProfileEnum):
    """Whether a rule keeps one clock for the incident, or one for each of its units."""

    INCIDENT = "incident"
    UNIT = "unit"


class OfferKind(ProfileEnum):
    """Which units a prompt proposes to send."""

    NOTHING = ""
    REPLACEMENT = "replacement"  # for each unit that has not responded
    NEXT_DUE = "next-due"  # for each unit that has responded, and has not arrived
    RECOMMENDATION = "recommendation"  # what the incident still lacks
    COVER = "cover"  # for the stations that it has emptied
    AMBULANCE = "ambulance"
    NEEDED = "needed"  # the free units that fall to it, of those that it is owed
    DIVERSION = "diversion"  # a unit that it is owed, to be taken from a lesser call


class NamedBy(ProfileEnum):
    """What a new command takes its name from."""

    PLACE = "place"
    FIRST_DUE = "first-due"
    MUNICIPAL_CHIEF = "municipal-chief"


class SecondName(ProfileEnum):
    """How a second command in the same area is told from the first."""

    PLACE = "place"
    LETTER = "letter"


class InServiceMeaning(ProfileEnum):
    """What a unit on a call means when it says that it is in service."""

    WORKING = "working"
    RELEASES = "releases"
    ASK = "ask"


class PageAudience(ProfileEnum):
    """Whom a step's text page is for."""

    UNITS = "units"  # those that the prompt asks about
    RESPONDING = "responding"  # the call's units that have set out, and have not arrived
    CHIEFS = "chiefs"  # the officers of those units' companies
    CONTACTS = "contacts"  # the step's own
