"""A command, understood but not yet carried out."""

from dataclasses import dataclass, field

MAX_LINE_CHARS = 4000


@dataclass(slots=True)
class Command:
    """What a line asks for. Every word of the line is in one of these fields, or was a filler.

    The parser only reports what the line says about its call, in `incident`, `implied` and
    `mentioned`. `console.commands.target` decides which call that is.
    """

    verb: str
    line: str = ""
    incident: int | None = None  # named as #N
    other: int | None = None  # the second incident of a merge
    calls: tuple[int, ...] = ()  # two or more that it is for, of which `incident` is the first
    units: tuple[str, ...] = ()
    word: str = ""  # a choice, type code, fact, contact, station, mode or prompt kind
    text: str = ""
    complaint: str = ""  # the words that named a new call's type, if not its code or name
    number: float | None = None
    clock_time: str = ""  # a time of day as typed; with `number`, a length that looks like one
    permanent_number: str = ""  # a call to look up, named as 2026-000001
    staffing: tuple[int, int] | None = None
    options: dict[str, str] = field(default_factory=dict)
    at: float | None = None  # when it really happened
    via: str = ""  # how the report came in, if the dispatcher says
    anyway: bool = False  # the dispatcher has confirmed something unusual

    remark: str = ""  # words beyond what the verb takes, kept as a comment on its call
    by_radio: bool = False  # it was entered in the radio's words, and not as a typed verb
    speakers: tuple[str, ...] = ()  # the units that said it
    # For each unit, sector or command that the line is about, the calls that it could be on.
    implied: tuple[frozenset[int], ...] = ()
    mentioned: frozenset[int] = frozenset()  # calls that its free words only refer to
    then: tuple["Command", ...] = ()  # further things said in the same line, in order
