"""A typed line to a `Command`, by the usage in the verb table."""

import re

from console.errors import Refused
from console.language import radio, times
from console.language.command import MAX_LINE_CHARS, Command
from console.language.lexicon import Lexicon, name_at, only_start
from console.language.verbs import BY_WORD, VERBS, Argument, Verb
from console.text import clean, did_you_mean, nearest

_CHANNELS = {name.casefold(): name for name in ("radio", "phone", "WebCAD", "WebCHAT")}
_ENDING = re.compile(
    rf"\s+(?:(anyway)|@((?:\d{{4}}-\d\d-\d\d[T ])?\d[\d:]*)|via=({'|'.join(_CHANNELS)}))$", re.I
)
_INCIDENT = re.compile(r"#(\d{1,9}),?", re.ASCII)
_STAFFING = re.compile(r"(?:with )?(\d{1,2})(?: ?(?:\+|plus) ?(\d{1,2}))?(?: |$)", re.ASCII | re.I)
_MINUTES = re.compile(r"(\d{1,5})(?::([0-5]\d)|(m|min|h))?", re.ASCII | re.I)
_LIKE_A_UNIT = re.compile(r"[a-z]{1,4}-?\d[\d-]*,?", re.I)
_ONE_WORD_OPTIONS = ("box", "apt", "station", "alarm", "id")
_KNOWN_NAMES = ("TYPE", "FACT", "MODE", "ACTIVITY", "STATION", "KIND", "UNIT_TYPE", "CONTACT")
_ANY_WORD = ("WORD", "ID", "INITIALS")


def parse(line: str, lexicon: Lexicon, now: float, *, plain: bool = False) -> Command:
    """A `plain` line holds a person's words, so `#N`, `@time` and `anyway` mean nothing in it."""
    if len(line) > MAX_LINE_CHARS:
        raise Refused(f"A line can hold {MAX_LINE_CHARS:,} characters. This has {len(line):,}.")
    line = clean(line).strip()
    if not line:
        raise Refused("Type a command.")
    command = Command("", line)
    rest = line
    if not plain and verb_of(line) is not VERBS["note"]:
        rest = _take_endings(command, lexicon, now)
    verb = verb_of(rest)
    if verb is None:
        rest = radio.as_command(rest, lexicon) or _unknown_verb(rest, line)
        verb = verb_of(rest) or VERBS["wait"]
    command.verb = verb.name
    _Reader(command, verb, rest.partition(" ")[2], lexicon, plain).read()
    return command


def verb_of(line: str) -> Verb | None:
    return BY_WORD.get(line.lstrip().partition(" ")[0].rstrip(",.!").casefold())


def _unknown_verb(rest: str, line: str) -> str:
    typed = rest.partition(" ")[0]
    best = nearest(typed, VERBS, cutoff=55)
    hint = f" Did you mean {best}?" if best else " F1 lists the commands."
    raise Refused(f"'{typed[:40]}' is not a command.{hint}", best and line.replace(typed, best, 1))


def _take_endings(command: Command, lexicon: Lexicon, now: float) -> str:
    rest = command.line
    while match := _ENDING.search(rest, max(0, len(rest) - 40)):
        try:
            if match[2]:
                command.at = times.latest(match[2], now, lexicon.board.zone)
        except Refused:
            if verb_of(rest) in (VERBS["mayday"], VERBS["button"]):
                break  # a slip of the finger never stops an emergency
            raise
        command.anyway |= bool(match[1])
        command.via = _CHANNELS.get((match[3] or "").casefold(), command.via)
        rest = rest[: match.start()].rstrip()
    return rest


class _Reader:
    def __init__(self, command: Command, verb: Verb, rest: str, lexicon: Lexicon, plain: bool):
        self.command, self.verb, self.lexicon, self.plain = command, verb, lexicon, plain
        self.rest = (self._take_options(rest) if verb.options else rest).strip()
        self.lenient = verb.name in ("mayday", "button")

    def _take_options(self, rest: str) -> str:
        keys = r"[a-z][\w-]*" if "*" in self.verb.options else "|".join(self.verb.options)
        before, *pairs = re.split(rf"(?:^|\s)({keys})=", rest, flags=re.I)
        for key, value in zip(pairs[::2], pairs[1::2], strict=True):
            if key.casefold() in _ONE_WORD_OPTIONS and "*" not in self.verb.options:
                value, _, more = value.partition(" ")
                before += f" {more}"
            value = value.strip()
            quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "\"'"
            self.command.options[key.casefold()] = value[1:-1] if quoted else value
        return before

    @property
    def words(self) -> list[str]:
        return self.rest.split(None, 8)

    def _drop(self, count: int = 1) -> None:
        self.rest = "".join(self.rest.split(None, count)[count:])

    def read(self) -> None:
        takes_incident = any(a.name == "#N" for a in self.verb.arguments)
        for argument in self.verb.arguments:
            if (
                takes_incident
                and self.command.incident is None
                and not argument.name.startswith("#")
            ):
                self._incident(argument)  # it may stand before or after the units
            if not (self.rest and self._take(argument)) and not self._may_omit(argument):
                raise self._missing(argument)
        if takes_incident and self.command.incident is None:
            self._incident(self.verb.arguments[0])
        if self.rest:
            if any(a.name in ("UNIT", "UNITS") for a in self.verb.arguments):
                raise self._unknown_unit()
            raise Refused(f"'{self.rest[:40]}' is not understood. Usage: {self.verb.synopsis}")

    def _may_omit(self, argument: Argument) -> bool:
        return argument.optional or (argument.name == "#N" and self.command.incident is not None)

    def _missing(self, argument: Argument) -> Refused:
        if self.rest and argument.name in ("UNIT", "UNITS"):
            return self._unknown_unit()
        typed = f"'{self.words[0][:40]}' is not" if self.rest else f"{self.verb.name} needs"
        return Refused(f"{typed} {argument.name}. Usage: {self.verb.synopsis}")

    def _unknown_unit(self) -> Refused:
        words = self.words
        spoken = len(words) > 1 and words[0].isalpha() and words[1][0].isdigit()
        return self.lexicon.unknown_unit(" ".join(words[: 1 + spoken])[:40], self.command.line)

    def _take(self, argument: Argument) -> bool:
        name = argument.name
        if name.startswith("#"):
            return self._incident(argument)
        if name in ("UNIT", "UNITS"):
            return self._units(many=name == "UNITS")
        if name == "STAFFING":
            return self._staffing()
        if name in ("NUMBER", "LEVEL", "MINUTES"):
            return self._number(name)
        if argument.choices or name in _KNOWN_NAMES:
            return self._name(argument)
        if name in _ANY_WORD:
            self.command.word = self.words[0]
            self._drop()
            return True
        follows_units = self.command.units and "UNITS" in self.verb.usage and not self.plain
        if follows_units and _LIKE_A_UNIT.fullmatch(self.words[0]):
            raise self._unknown_unit()  # a mistyped unit must not pass for a remark
        self.command.text, self.rest = self.rest, ""
        return True

    def _incident(self, argument: Argument) -> bool:
        match = self.rest and not self.plain and _INCIDENT.fullmatch(self.words[0])
        if not match or (argument.name != "#B" and self.command.incident is not None):
            return False
        setattr(self.command, "other" if argument.name == "#B" else "incident", int(match[1]))
        self._drop()
        return True

    def _units(self, many: bool) -> bool:
        before = self.rest
        while self.rest:
            if many:
                self.rest = re.sub(r"^([\w-]+,)(?=\w)", r"\1 ", self.rest)
            joined = self.rest != before and self.words[0].casefold() in ("and", "&")
            try:
                found = self.lexicon.unit_at(self.words[joined:])
            except Refused:
                if not self.lenient:
                    raise
                found = None
            if not found:
                break
            if not many or found[0] not in self.command.units:
                self.command.units += (found[0],)
            self._drop(found[1] + joined)
            if not many:
                break
        return self.rest.replace(" ", "") != before.replace(" ", "")

    def _staffing(self) -> bool:
        if match := _STAFFING.match(self.rest):
            self.command.staffing = int(match[1]), int(match[2] or 0)
            self.rest = self.rest[match.end() :].strip()
        return bool(match)

    def _number(self, name: str) -> bool:
        if name == "MINUTES" and self.words[0].casefold() in ("me", "in", "for"):
            self._drop()
            return bool(self.rest) and self._number(name)
        word = self.words[0]
        if name != "MINUTES" and word.isascii() and word.isdecimal() and len(word) < 13:
            self.command.number = int(word)
        elif name == "MINUTES" and (match := _MINUTES.fullmatch(word)):
            hours = (match[3] or "").casefold() == "h"
            self.command.number = int(match[1]) * (60 if hours else 1) + int(match[2] or 0) / 60
        else:
            return False
        self._drop()
        return True

    def _name(self, argument: Argument) -> bool:
        names = {c: c for c in argument.choices} or self.lexicon.names(argument.name)
        typed = self.words[0]
        found = name_at(self.words, names)
        if not found and argument.name == "UNIT_TYPE" and self.verb.name == "addunit":
            found = self.rest, len(self.rest.split())
        elif not found and argument.name == "CONTACT":
            found = typed.strip(","), 1  # someone who is not in the list can still be called
        elif not found and argument.name not in ("STATION", "KIND"):
            begun = only_start(typed, dict.fromkeys(names.values()))
            found = (begun, 1) if begun else None
        if found:
            field = "text" if self.command.word else "word"
            setattr(self.command, field, found[0])
            self._drop(found[1])
        elif not argument.optional or argument.name == "STATION":
            known = list(dict.fromkeys(names.values()))
            best, what = nearest(typed, known), argument.name.lower().replace("_", " ")
            raise Refused(
                f"'{typed[:40]}' is not a known {'choice' if argument.choices else what}."
                f"{did_you_mean(typed, known)}",
                best and self.command.line.replace(f" {typed}", f" {best}", 1),
            )
        return bool(found)
