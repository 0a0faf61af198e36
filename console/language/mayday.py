"""Hears a Mayday in a line, however it is called and to whom. No doubt ever stops one."""

import re

from console.errors import Refused
from console.language.command import Command
from console.language.lexicon import Lexicon
from console.language.mentions import calls_of_units_in
from console.language.parties import Message, Party, PartyKind, read_message
from console.language.words import without_pause

# The word, or a slip of it that is no other word.
_MAYDAY = r"\b(?:may[ -]?day|mayd(?:ya|a|y|ey)|m(?:a|y|ya)day|madyay|mayady|amyday)\b"
_ANYWHERE = re.compile(_MAYDAY, re.I)
_HAILING = re.compile(
    rf"(?:(?:we|i) )?(?:(?:ha(?:s|ve)|got|declar\w+|call(?:s|ing|ed)?|is|there is|there's) )*"
    rf"(?:(?:a|another|second|2nd|new) )*(?:{_MAYDAY}[\s,.!:-]*)+(?:(?:from|for|by|this is) )?",
    re.I,
)
_ENDING = re.compile(
    rf"{_MAYDAY}\W+(?:is |was |has been )?(?:now )?"
    r"(?:(?:cleared|resolved|cancell?ed|terminated|lifted)\b"
    r"|(?:over|clear|ended|done|a false alarm|false alarm|accidental)(?=$|[,.;]| per ))"
    r"|\b(?:cancel\w*|clear(?:ing|ed)?|end(?:ing)?|resolv\w+|terminat\w+|disregard|accidental)"
    rf" (?:the |my |our |that )?{_MAYDAY}",
    re.I,
)
_DENIAL = re.compile(rf"\b(?:no|not an?|negative(?: on the)?) {_MAYDAY}", re.I)
_REFERENCE = re.compile(
    rf"\b(?:the|that) {_MAYDAY}|{_MAYDAY} (?:traffic|transmissions|update|(?:is )?(?:not"
    r"|still) (?:clear|over|resolved|open|active))",
    re.I,
)
_CALL_NUMBER = re.compile(r"(?:\b(?:on|at|for) )?#(\d{1,9})\b[,.]?", re.ASCII | re.I)


def has_mayday(line: str) -> bool:
    """Return whether the word is anywhere in a line."""
    return _ANYWHERE.search(line) is not None


def read_mayday(line: str, lexicon: Lexicon) -> Command | None:
    """Return the Mayday that a line raises, or None if it only speaks of one.

    Raises `Refused` if the line ends a Mayday, which takes `resolve` and an outcome.
    """
    is_hailed = len(_ANYWHERE.findall(line)) > 1
    is_open = any(record.emergencies for record in lexicon.board.state.records.values())
    if _ENDING.search(line) and not is_hailed:
        raise Refused(
            "Nothing has changed. To end a Mayday, type `resolve`, its outcome, and who said so."
        )
    if not is_hailed and (_DENIAL.search(line) or (is_open and _REFERENCE.search(line))):
        if _ANYWHERE.match(line):
            raise Refused(
                "That speaks of a Mayday, and raises none. To raise one, type `mayday` alone. "
                "To keep the words, start with `note`."
            )
        return None
    command = Command("mayday")
    message = _message_or_words(_without_call_number(line, command, lexicon), lexicon)
    hail = _HAILING.match(message.said)
    said = message.said[hail.end() :] if hail else message.said
    caller = message.subject
    if caller is None or caller.kind in (PartyKind.COMMAND, PartyKind.CENTER):
        caller, said = _caller_after_hail(said, lexicon) if hail else (None, said)
    command.units = caller.units[:1] if caller else ()
    command.text = without_pause(said)
    if caller and caller.kind is PartyKind.SECTOR:
        command.text = f"{caller.name} {command.text}".strip()
    command.implied = (*(caller.calls if caller else ()), *message.implied)
    if not command.implied and (calls := calls_of_units_in(said, lexicon)):
        command.implied = (calls,)
    return command


def _without_call_number(line: str, command: Command, lexicon: Lexicon) -> str:
    for match in _CALL_NUMBER.finditer(line):
        record = lexicon.board.state.records.get(int(match[1]))
        is_apartment = re.search(r"(?:apt|apartment|room|unit)\.? *$", line[: match.start()], re.I)
        if record and record.closed is None and not is_apartment:
            command.incident = record.id
            return f"{line[: match.start()].rstrip()} {line[match.end() :].lstrip()}".strip()
    return line


def _message_or_words(line: str, lexicon: Lexicon) -> Message:
    try:
        return read_message(line, lexicon)
    except Refused:  # a name that could be two units
        return Message(None, None, line)


def _caller_after_hail(said: str, lexicon: Lexicon) -> tuple[Party | None, str]:
    """Return who is in trouble, if their name follows the word Mayday, and the other words."""
    message = _message_or_words(said, lexicon)
    caller = message.subject
    if caller is None or caller.kind in (PartyKind.COMMAND, PartyKind.CENTER):
        return None, said
    if len(caller.units) > 1:  # the others stay in the text, for the rescue to hear
        return caller, said
    return caller, message.said
