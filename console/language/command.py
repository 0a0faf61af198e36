"""A command, understood but not yet carried out."""

from dataclasses import dataclass, field

MAX_LINE_CHARS = 4000


@dataclass(slots=True)
class Command:
    verb: str
    line: str = ""
    incident: int | None = None
    other: int | None = None  # the second incident of a merge
    units: tuple[str, ...] = ()
    word: str = ""  # a choice, type code, fact, contact, station, mode or prompt kind
    text: str = ""
    number: float | None = None
    staffing: tuple[int, int] | None = None
    options: dict[str, str] = field(default_factory=dict)
    at: float | None = None  # when it really happened
    via: str = ""  # how the report came in, if the dispatcher says
    anyway: bool = False  # the dispatcher has confirmed something unusual
