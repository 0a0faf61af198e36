"""Turns a line into a `Command`, or refuses it in words. Every word is accounted for.

A line is read as the first of these that fits: a typed verb with its arguments, a Mayday, or a
radio message. docs/language.md gives the rules as a dispatcher meets them.
"""

import re
from contextlib import suppress

from console.errors import Refused
from console.language import times
from console.language.arguments import read_arguments
from console.language.call_lists import CallList, call_list_at
from console.language.command import MAX_LINE_CHARS, Command
from console.language.ems_details import read_ems_details
from console.language.lexicon import Lexicon, name_at
from console.language.mayday import has_mayday, read_mayday
from console.language.mentions import find_mentions
from console.language.provisional_labels import read_with_labels
from console.language.radio import read_radio
from console.language.second_readings import check_second_readings
from console.language.suggestions import has_street, mistyped_unit, unknown_unit, unknown_verb
from console.language.type_words import ends_in_denial, read_complaint
from console.language.verbs import VERBS, Verb, verb_of
from console.language.whereabouts_words import add_way_home
from console.language.words import after_words, first_word, first_words
from console.text import clean

LONGEST_ENDING = 40
MOST_TYPE_WORDS = 4
MOST_ADDRESS_WORDS = 5

_CHANNELS = {name.casefold(): name for name in ("radio", "phone", "WebCAD", "WebCHAT")}
_ENDING = re.compile(
    r"\s+(?:(?P<anyway>anyway)"
    r"|@(?P<time>(?:\d{4}-\d\d-\d\d[T ])?\d[\d:]*)"
    rf"|via=(?P<via>{'|'.join(_CHANNELS)}))$",
    re.I,
)
_CALL_FIRST = re.compile(r"(#\d{1,9})[,:]? +(\S+)(.*)", re.ASCII | re.S)
# The text of these is kept exactly as typed, with any closing `@time`, `via=` or `anyway`.
_KEEP_THEIR_WORDS = ("note", "tell", "chat", "log", "caution")
# A line that starts with one of these is about a Mayday, or holds the word by chance.
_NEVER_A_MAYDAY = ("note", "resolve", "identify", "answer", "step", "snooze", "undo", "new", "addr")


def parse(line: str, lexicon: Lexicon, now: float, *, plain: bool = False) -> Command:
    """Return the command that a line means. Raises `Refused` if it means none, or may mean two.

    A `plain` line is one that a checklist has made from a person's answer. It starts with its verb,
    and its other words are taken as they are: `#N`, `@time` and `anyway` mean nothing in it.
    """
    if len(line) > MAX_LINE_CHARS:
        raise Refused(f"A line can hold {MAX_LINE_CHARS:,} characters. This has {len(line):,}.")
    line = clean(line).strip()
    if not line:
        raise Refused("Type a command.")
    if plain and (verb := verb_of(line)):
        command = Command(verb.name, line)
        read_arguments(command, verb, after_words(line), lexicon, plain=True)
        return command
    return read_with_labels(line, lexicon.board.state, lambda text: _parse(text, lexicon, now))


def _parse(line: str, lexicon: Lexicon, now: float) -> Command:
    endings = Command("", line)
    words = _verb_first(line if verb_of(line) else lexicon.spell_out(line))
    verb = verb_of(words)
    if verb is None or verb.name not in _KEEP_THEIR_WORDS:
        words = _take_endings(words, endings, lexicon, now)
    command = _read(words, line, lexicon)
    add_way_home(command, words, lexicon)
    for part in (command, *command.then):
        read_ems_details(part, lexicon)
        part.line = line
        part.at = endings.at
        part.anyway = endings.anyway
    command.via = endings.via
    return command


def _verb_first(line: str) -> str:
    """Return `#2 note rear door` as `note #2 rear door`."""
    match = _CALL_FIRST.fullmatch(line)
    if match and verb_of(match[2]):
        return f"{match[2]} {match[1]}{match[3]}"
    return line


def _take_endings(words: str, endings: Command, lexicon: Lexicon, now: float) -> str:
    """Move a closing `@time`, `via=` and `anyway` into `endings`, and return the other words."""
    while match := _ENDING.search(words, max(0, len(words) - LONGEST_ENDING)):
        try:
            if match["time"]:
                endings.at = times.latest(match["time"], now, lexicon.board.zone)
        except Refused:
            if has_mayday(words) or verb_of(words) is VERBS["button"]:
                break  # a slip of the finger never stops an emergency
            raise
        if match["anyway"]:
            endings.anyway = True
        if match["via"]:
            endings.via = _CHANNELS[match["via"].casefold()]
        words = words[: match.start()].rstrip()
    return words


def _read(words: str, line: str, lexicon: Lexicon) -> Command:
    verb = verb_of(words)
    if verb is None or verb.name == "mayday":
        return _read_spoken(words, line, lexicon)
    try:
        return _read_typed(verb, after_words(words), line, lexicon)
    except Refused:
        if verb.reads or verb.name in _NEVER_A_MAYDAY:
            if verb.name == "new" and (command := _new_with_type_last(words, line, lexicon)):
                return command
            raise
        if command := _other_reading(words, lexicon) or _new_without_verb(words, line, lexicon):
            return command
        raise


def _read_typed(verb: Verb, rest: str, line: str, lexicon: Lexicon) -> Command:
    if not _CALL_FIRST.match(line) and (calls := call_list_at(verb.name, rest)):
        return _read_for_several(verb, calls, line, lexicon)
    command = Command(verb.name, line)
    if verb.name == "new":
        command.complaint = read_complaint(rest, line, lexicon)
    read_arguments(command, verb, rest, lexicon)
    check_second_readings(command, lexicon)
    find_mentions(command, VERBS[command.verb], lexicon)
    return command


def _read_for_several(verb: Verb, calls: CallList, line: str, lexicon: Lexicon) -> Command:
    command = Command(
        verb.name, line, incident=calls.numbers[0], calls=calls.numbers, text=calls.rest
    )
    check_second_readings(command, lexicon)
    if command.units:
        raise Refused("Name either calls or units, and not both. Nothing has changed.")
    return command


def _other_reading(words: str, lexicon: Lexicon) -> Command | None:
    """Return what a line means if its first word only looks like a verb: `working fire`."""
    if has_mayday(words):
        return read_mayday(words, lexicon)
    with suppress(Refused):
        command = read_radio(words, lexicon, or_comment=False)
        if command and not mistyped_unit(command.text or command.remark, lexicon):
            return command
    return None


def _read_spoken(words: str, line: str, lexicon: Lexicon) -> Command:
    if has_mayday(words) and (mayday := read_mayday(words, lexicon)):
        return mayday
    if first_word(words) == "dispatch" and not words.startswith(",", len("dispatch")):
        with suppress(Refused):  # and then it is the center's name
            return _read_typed(VERBS["disp"], after_words(words), line, lexicon)
    if command := _new_without_verb(words, line, lexicon) or read_radio(words, lexicon):
        return command
    if words.startswith("#") and after_words(words):
        return _read_typed(VERBS["note"], words, line, lexicon)
    if mistyped_unit(words, lexicon):
        raise unknown_unit(words, line, lexicon, may_guess=_is_harmless_if_mended(words, lexicon))
    raise unknown_verb(line, lexicon)


def _is_harmless_if_mended(words: str, lexicon: Lexicon) -> bool:
    """Return whether a line would do nothing drastic with its mistyped unit made the nearest."""
    typed = mistyped_unit(words, lexicon)
    mended = words.replace(typed, lexicon.nearest_unit(typed), 1)
    try:
        command = read_radio(mended, lexicon)
    except Refused:
        return False
    parts = (command, *command.then) if command else ()
    return bool(parts) and not any(VERBS[part.verb].is_drastic for part in parts)


def _new_without_verb(words: str, line: str, lexicon: Lexicon) -> Command | None:
    """Read `tree down 600 hollow rd`: a type and then a street address can only be a new call."""
    call_type = name_at(first_words(words), lexicon.names("TYPE"))
    if call_type is None or lexicon.sure_unit_at(first_words(words)):
        return None
    place = re.sub(r"^at ", "", after_words(words, call_type[1]), flags=re.I)
    if not (place[:1].isdigit() and has_street(" ".join(first_words(place)[:MOST_ADDRESS_WORDS]))):
        return None
    type_words = " ".join(first_words(words)[: call_type[1]])
    return _read_typed(VERBS["new"], f"{type_words} {place}", line, lexicon)


def _new_with_type_last(words: str, line: str, lexicon: Lexicon) -> Command | None:
    """Read `new 12 oak st chest pain`, in which the place came first, as callers give it."""
    given = after_words(words).split()
    if not given or not given[0][0].isdigit():
        return None
    for count in range(min(MOST_TYPE_WORDS, len(given) - 2), 0, -1):
        found = name_at(given[-count:], lexicon.names("TYPE"))
        if found and found[1] == count:
            place = " ".join(given[:-count]).rstrip(",")
            if ends_in_denial(" ".join(given[:-count]) + " "):
                return None
            type_words = " ".join(given[-count:])
            return _read_typed(VERBS["new"], f"{type_words} {place}", line, lexicon)
    return None
