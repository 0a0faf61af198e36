"""Reads the words after a typed verb, by that verb's usage in the verb table."""

import re
from collections.abc import Callable

from console.errors import Refused
from console.language.command import Command
from console.language.counts import count_of
from console.language.lengths import LENGTH, minutes_in
from console.language.lexicon import Lexicon, name_at, only_start
from console.language.parties import PartyKind, party_at
from console.language.phrases.fragments import NOT_COMING
from console.language.qualifiers import agrees, is_hedge, worth_keeping
from console.language.slots import spoken_names
from console.language.suggestions import mistyped_unit, unknown_name, unknown_unit
from console.language.unit_names import LIKE_A_UNIT
from console.language.verbs import Argument, Verb
from console.language.words import PAUSES, after_words, first_word, first_words, quoted

MOST_DIGITS = 12
MOST_SECTOR_WORDS = 4
STAFFING = r"(?:with |w/ ?|crew of |x ?)?(\d{1,2})(?: ?(?:\+|plus) ?(\d{1,2}))?"

_CALL = re.compile(
    r"(?:(?:to|on|for|into|with|from) )?# ?(\d{1,9})[,.:;]?(?: +|$)", re.ASCII | re.I
)
_CALL_OF_A_PAIR = re.compile(
    r"(?:(?:to|into|with|and|from) )?#?(\d{1,9}),?(?: +|$)", re.ASCII | re.I
)
_STAFFING = re.compile(rf"{STAFFING}(?:[,.]? +(?!min|sec)|[,.]?$)", re.ASCII | re.I)
_MINUTES = re.compile(
    r"(?:(?:me|in|for) )*(\d{1,5})(?::([0-5]\d)|(m|min|h)| (minutes?|mins?|hours?|hrs?))?(?: +|$)",
    re.ASCII | re.I,
)
_TIME_OF_DAY = re.compile(r"(?:me )?at (\d[\d:]*)(?: +|$)", re.ASCII | re.I)
_UNTIL = re.compile(r"(?:until[ =]|till? )(\d[\d:]*)[,.]?(?: +|$)", re.ASCII | re.I)
_LIKE_A_TIME = re.compile(r"(?:for )?(0\d{3})\b", re.ASCII | re.I)
_LIKE_A_TIME_TO_HOLD_TO = re.compile(r"(?:for )?(\d{4}|\d\d?:\d\d)$", re.ASCII | re.I)
_HALF_OF_THE_DAY = re.compile(r"[ap]\.?m\b", re.I)
_PERMANENT_NUMBER = re.compile(r"#?(\d{4}-\d{1,9})$", re.ASCII)
_ONE_WORD_OPTIONS = ("box", "apt", "station", "alarm", "id", "pri", "pts", "miles", "aid", "center")
_PRIORITY = re.compile(r"(?:to )?(p?\d+)\.?(?: +|$)", re.ASCII | re.I)
_LENGTH_OR_OFF = re.compile(rf"(?:(?P<length>{LENGTH})|off)[,.:]?(?: +|$)", re.ASCII | re.I)
_ANY_OPTION = r"[a-z][\w-]*"
_QUOTES = "\"'"
# Words that may stand before a name, and mean nothing.
_BEFORE_A_NAME = {"TYPE": ("to",), "STATION": ("to", "at", "station", "sta"), "CONTACT": ("the",)}
_AFTER_A_COUNT = ("more", "additional", "extra")
_HOLD_THEIR_UNITS = ("allavail", "recall")
_HOLDING = ("hold", "holding", "except", "but")
# The verbs that take only units, and keep other words as a comment on the units' call.
_TAKE_A_REMARK = ("resp", "staged", "atpatient", "athosp", "noans", "avail", "aoi", "ok", "waive")


def read_arguments(
    command: Command, verb: Verb, rest: str, lexicon: Lexicon, *, plain: bool = False
) -> None:
    """Fill the command in from the words after its verb. Raises `Refused` if they do not fit.

    In a `plain` line, which a checklist has made from a person's answer, `#N` is only words.
    """
    _ArgumentReader(command, verb, lexicon, plain=plain).read(rest)


class _ArgumentReader:
    """Each `_take_` method reads one argument off `rest`, and returns whether it was there."""

    def __init__(self, command: Command, verb: Verb, lexicon: Lexicon, *, plain: bool) -> None:
        self.command = command
        self.verb = verb
        self.lexicon = lexicon
        self.plain = plain
        self.rest = ""

    def read(self, rest: str) -> None:
        self.rest = (self._take_options(rest) if self.verb.options else rest).strip()
        for argument in self.verb.arguments:
            if not argument.is_call:
                self._take_call_if_here()
            is_given = bool(self.rest) and self._take(argument)
            is_named_elsewhere = argument.name == "#N" and self.command.incident is not None
            if not (is_given or argument.optional or is_named_elsewhere):
                raise self._missing(argument)
        self._take_call_if_here()
        if self.rest:
            self._take_remark()

    def _take_options(self, rest: str) -> str:
        """Move each `key=value` into the command's options, and return the other words."""
        takes_any = "*" in self.verb.options
        keys = _ANY_OPTION if takes_any else "|".join(self.verb.options)
        words, *pairs = re.split(rf"(?:^|\s)({keys})=", rest, flags=re.I)
        for key, typed in zip(pairs[::2], pairs[1::2], strict=True):
            value = typed
            is_one_word = key.casefold() in _ONE_WORD_OPTIONS or self.verb.name == "caution"
            if is_one_word and not takes_any:
                value, _, more = typed.partition(" ")
                words += f" {more}"
            self.command.options[key.casefold()] = _unquoted(value.strip())
        return words

    def _take(self, argument: Argument) -> bool:
        if argument.is_call:
            return self._take_call(argument)
        if argument.choices:
            return self._take_name(argument)
        take = _TAKERS.get(argument.name, _ArgumentReader._take_text)
        return take(self, argument)

    def _drop(self, count: int = 1) -> None:
        self.rest = after_words(self.rest, count)

    def _missing(self, argument: Argument) -> Refused:
        if not self.rest:
            return Refused(f"{self.verb.name} needs {argument.name}. Usage: {self.verb.synopsis}")
        if argument.is_units:
            return self._unknown_unit()
        if self.verb.usage == "#N" and self.rest.isdecimal():
            return Refused("Write a call's number with #.", f"{self.verb.name} #{self.rest}")
        typed = quoted(first_words(self.rest)[0])
        return Refused(f"{typed} is not {argument.name}. Usage: {self.verb.synopsis}")

    def _unknown_unit(self) -> Refused:
        may_guess = not self.verb.is_drastic
        return unknown_unit(self.rest, self.command.line, self.lexicon, may_guess=may_guess)

    def _take_remark(self) -> None:
        """Account for the words that no argument took."""
        if self.verb.name == "caller" and "note" not in self.command.options and not self.plain:
            self.command.options["note"] = f"Caller {self.rest}"
            return
        if self.verb.name == "replace" and first_word(self.rest) == "with":
            self.command.options.setdefault("with", after_words(self.rest))
            return
        if self.verb.name == "replace" and re.fullmatch(NOT_COMING, self.rest, re.I):
            self.command.remark = self.rest
            return
        if self.verb.takes_units and mistyped_unit(self.rest, self.lexicon):
            raise self._unknown_unit()
        takes_remark = self.verb.name in _TAKE_A_REMARK and not self.plain
        is_harmless = not self.verb.is_drastic and not is_hedge(self.rest)
        if takes_remark and (is_harmless or agrees(self.rest)):
            self.command.remark = worth_keeping(self.rest)
        elif self.plain or worth_keeping(self.rest):
            raise Refused(
                f"{quoted(self.rest)} is not understood, so nothing has changed. "
                f"Usage: {self.verb.synopsis}"
            )

    # Calls and units

    def _take_call_if_here(self) -> None:
        """A call's number may stand before, between or after the other arguments."""
        if self.command.incident is None and (self.verb.takes_call or self.verb.takes_units):
            self._take_call(Argument("#N", optional=True))

    def _take_call(self, argument: Argument) -> bool:
        if self.verb.reads and (permanent := _PERMANENT_NUMBER.match(self.rest)):
            self.command.permanent_number = permanent[1]
            self.rest = ""
            return True
        pattern = _CALL if argument.name == "#N" else _CALL_OF_A_PAIR
        match = None if self.plain else pattern.match(self.rest)
        if match is None:
            return False
        if argument.name == "#B":
            self.command.other = int(match[1])
        elif self.command.incident is None:
            self.command.incident = int(match[1])
        else:
            return False
        self.rest = self.rest[match.end() :]
        return True

    def _take_unit(self, _: Argument) -> bool:
        words = first_words(self.rest)
        joiners = int(bool(self.command.units) and words[0].casefold() in ("and", "with", "for"))
        is_emergency = self.verb.name in ("mayday", "button")  # which no doubt may stop
        find_unit = self.lexicon.sure_unit_at if is_emergency else self.lexicon.unit_at
        found = find_unit(words[joiners:])
        if found:
            self.command.units += (found[0],)
            self._drop(joiners + found[1])
        return found is not None

    def _take_units(self, _: Argument) -> bool:
        if self.verb.name in _HOLD_THEIR_UNITS and first_word(self.rest) in _HOLDING:
            self._drop()
            if not self.lexicon.unit_at(first_words(self.rest)):
                raise Refused(f"Name the units to hold. Usage: {self.verb.synopsis}")
        self.command.units, self.rest = self.lexicon.take_units(self.rest)
        return bool(self.command.units)

    def _take_addressee(self, argument: Argument) -> bool:
        """Take a call, a command or a unit. A position is left, since only the store knows them."""
        if self._take_call(Argument("#N", optional=True)) or self._take_unit(argument):
            return True
        party, rest = party_at(self.rest, self.lexicon)
        if party and party.kind is PartyKind.COMMAND:
            self.command.word = party.name
            self.command.implied = party.calls
            self.rest = rest
        return True

    # Numbers

    def _take_staffing(self, _: Argument) -> bool:
        match = _STAFFING.match(self.rest)
        if match:
            self.command.staffing = (int(match[1]), int(match[2] or 0))
            self.rest = self.rest[match.end() :]
        return match is not None

    def _take_number(self, _: Argument) -> bool:
        word = first_words(self.rest)[0]
        if not (word.isascii() and word.isdecimal() and len(word) <= MOST_DIGITS):
            return False
        self.command.number = int(word)
        self._drop()
        return True

    def _take_count(self, _: Argument) -> bool:
        """A count of units stands before their type, as in `2 more ambulances`."""
        count = count_of(first_word(self.rest))
        if count is None:
            return False
        self.command.number = count
        self._drop()
        if first_word(self.rest) in _AFTER_A_COUNT:
            self._drop()
        return True

    def _take_priority(self, _: Argument) -> bool:
        match = _PRIORITY.match(self.rest)
        if match:
            self.command.word = match[1]
            self.rest = self.rest[match.end() :]
        return match is not None

    def _take_minutes(self, _: Argument) -> bool:
        if self.verb.name == "remind" and self._take_time_of_day(_TIME_OF_DAY):
            return True
        if self.verb.name == "hold" and self._take_time_of_day(_UNTIL):
            return True
        self._query_time_as_length()
        match = _MINUTES.match(self.rest)
        if match is None:
            return False
        count, seconds, suffix, spelled = match.groups(default="")
        is_hours = (suffix or spelled).casefold().startswith("h")
        self.command.number = int(count) * (60 if is_hours else 1) + int(seconds or 0) / 60
        if seconds:
            self.command.clock_time = f"{count}:{seconds}"
        self.rest = self.rest[match.end() :]
        return True

    def _query_time_as_length(self) -> None:
        """`0600` is never 600 minutes."""
        is_hold = self.verb.name == "hold"
        found = (_LIKE_A_TIME_TO_HOLD_TO if is_hold else _LIKE_A_TIME).match(self.rest)
        if found is None or self.plain:
            return
        question = f"Is {found[1]} a time of day? Give a length as 90m or 2h"
        if self.verb.name == "remind":
            question += f", or a time as `at {found[1]}`"
        elif self.verb.name in ("hold", "divert"):
            question += f", or a time as `until {found[1]}`"
        raise Refused(f"{question}.")

    def _take_time_of_day(self, pattern: re.Pattern[str]) -> bool:
        match = pattern.match(self.rest)
        if match is None:
            return False
        self.command.clock_time = match[1]
        self.rest = self.rest[match.end() :]
        if _HALF_OF_THE_DAY.match(self.rest):
            raise Refused("Give the time on the 24-hour clock, with no am or pm, such as 23:30.")
        return True

    def _take_length(self, _: Argument) -> bool:
        """`off` leaves the command with no number."""
        if self._take_time_of_day(_UNTIL):
            return True
        self._query_time_as_length()
        match = _LENGTH_OR_OFF.match(self.rest)
        if match is None:
            return False
        if match["length"]:
            self.command.number = minutes_in(match["length"])
            if self.command.number is None:
                return False
        self.rest = self.rest[match.end() :]
        return True

    # Names and words

    def _take_hospital(self, argument: Argument) -> bool:
        """Before a length, a hospital is one that is listed, or else all the words up to it."""
        if self.verb.takes_units:
            return self._take_text(argument)
        words = first_words(self.rest)
        if self.lexicon.sure_unit_at(words):
            raise Refused("`divert` is for a hospital. For a unit, use `move` or `trans`.")
        found = name_at(words, self.lexicon.names(argument.name))
        if found is None:
            count = 1
            while count < len(words) and not _starts_with_length(after_words(self.rest, count)):
                count += 1
            found = (" ".join(words[:count]), count)
        self.command.word = found[0]
        self._drop(found[1])
        return True

    def _take_word(self, _: Argument) -> bool:
        self.command.word = first_words(self.rest)[0]
        self._drop()
        return True

    def _take_text(self, _: Argument) -> bool:
        follows_units = self.command.units and "UNITS" in self.verb.usage and not self.plain
        if follows_units and LIKE_A_UNIT.fullmatch(first_words(self.rest)[0]):
            raise self._unknown_unit()  # a mistyped unit must not pass for a remark
        self.command.text = self.rest
        self.rest = ""
        return True

    def _take_sector(self, argument: Argument) -> bool:
        """A sector is one that exists, or else the words before the first unit, or else a word."""
        words = first_words(self.rest)
        known = name_at(words, self.lexicon.names(argument.name), loosely=False)
        count = known[1] if known else 1
        if not known and not self.plain:
            count = self._words_of_new_sector(words)
        self.command.word = " ".join(words[:count]).strip(PAUSES) or words[0]
        self._drop(count)
        return True

    def _words_of_new_sector(self, words: list[str]) -> int:
        for count in range(1, min(MOST_SECTOR_WORDS, len(words)) + 1):
            if self.lexicon.sure_unit_at(words[count:]):
                return count
        is_all_name = "lead" in self.command.options and len(words) <= MOST_SECTOR_WORDS
        return len(words) if is_all_name else 1

    def _take_name(self, argument: Argument) -> bool:
        names = {choice: choice for choice in argument.choices}
        names = names or self.lexicon.names(argument.name)
        if argument.name == "UNIT_TYPE" and self.verb.name != "addunit":
            names = spoken_names(argument.name, self.lexicon)
        found = name_at(first_words(self.rest), names)
        while not found and self._drop_filler(argument):
            found = name_at(first_words(self.rest), names)
        found = found or self._name_not_listed(argument, list(dict.fromkeys(names.values())))
        if found is None:
            return False
        name, count = found
        if self.command.word:
            self.command.text = name
        else:
            self.command.word = name
        self._drop(count)
        return True

    def _drop_filler(self, argument: Argument) -> bool:
        is_filler = first_word(self.rest) in _BEFORE_A_NAME.get(argument.name, ())
        if not is_filler or not after_words(self.rest):
            return False
        self._drop()
        return True

    def _name_not_listed(self, argument: Argument, known: list[str]) -> tuple[str, int] | None:
        """Return a new name where one is allowed, or the name that the typed word begins."""
        typed = first_words(self.rest)[0]
        if argument.name == "UNIT_TYPE" and self.verb.name == "addunit":
            return self.rest, len(self.rest.split())
        if argument.name == "CONTACT":
            return typed.strip(","), 1  # someone who is not in the list can still be called
        if argument.name == "UNIT_TYPE" and argument.optional:
            return None  # the first word of a reason must not pass for the start of a type
        if argument.name not in ("STATION", "KIND") and (begun := only_start(typed, known)):
            return begun, 1
        if argument.optional and argument.name != "STATION":
            return None
        what = "choice" if argument.choices else argument.name.lower().replace("_", " ")
        raise unknown_name(typed, what, known, self.verb, self.command.line)


def _starts_with_length(text: str) -> bool:
    return bool(_LENGTH_OR_OFF.match(text) or _UNTIL.match(text))


def _unquoted(value: str) -> str:
    is_quoted = len(value) > 1 and value[0] == value[-1] and value[0] in _QUOTES
    return value[1:-1] if is_quoted else value


_TAKERS: dict[str, Callable[[_ArgumentReader, Argument], bool]] = {
    "UNIT": _ArgumentReader._take_unit,
    "UNITS": _ArgumentReader._take_units,
    "UNIT|#N|POSITION": _ArgumentReader._take_addressee,
    "STAFFING": _ArgumentReader._take_staffing,
    "NUMBER": _ArgumentReader._take_number,
    "PRIORITY": _ArgumentReader._take_priority,
    "LEVEL": _ArgumentReader._take_number,
    "COUNT": _ArgumentReader._take_count,
    "MINUTES": _ArgumentReader._take_minutes,
    "LENGTH|off": _ArgumentReader._take_length,
    "HOSPITAL": _ArgumentReader._take_hospital,
    "ID": _ArgumentReader._take_word,
    "INITIALS": _ArgumentReader._take_word,
    "SECTOR": _ArgumentReader._take_sector,
    **dict.fromkeys(
        ("TYPE", "FACT", "MODE", "ACTIVITY", "STATION", "KIND", "UNIT_TYPE", "CONTACT"),
        _ArgumentReader._take_name,
    ),
}
