"""Catches typed commands whose free words show that the verb was meant another way.

`cancel the truck` is not about the call, and `secure the gas` is not about the scene. Each check
either turns the command into what was meant, or raises `Refused` to ask.
"""

import re
from collections.abc import Callable

from console.errors import Refused
from console.language.arguments import read_arguments
from console.language.command import Command
from console.language.lexicon import Lexicon, name_at
from console.language.mentions import unit_in_prose_at
from console.language.qualifiers import agrees, is_denial, is_hedge
from console.language.said_priority import read_said_priority
from console.language.slots import hospital_at
from console.language.suggestions import mistyped_unit, unknown_unit
from console.language.verbs import VERBS
from console.language.whereabouts_words import check_names, check_place
from console.language.words import PAUSES, after_words, first_word, first_words, quoted
from console.text import spoken_list

MOST_TYPE_WORDS = 4

_PART_OF_A_CALL = re.compile(
    r"(?:the |my |our |that |all |any )?(?:"
    r"(?:all|everyone|everybody)(?: \w+)? (?:but|except|else|other\w*)|other|remaining|incoming"
    r"|rest|balance|(?:second|third|2nd|3rd|additional|extra) \w+|mutual aid|fire police|rit"
    r"|may ?day|evac\w*|par|timer|marks|clock|(?:status )?checks?|remind\w*|page|tones?|request"
    r"|pre-?alert|talkgroup|patch|stand ?by|cover|transfers?|helicopter|medevac|last)\b"
    r"|(?:that|it|ems|als|bls|pd|police|fire|units?)(?=$| per )",
    re.I,
)
_SAYS_MORE_OF_A_UNIT = re.compile(
    r"(?:ha[sd]|have|is|are|was|can|will|would|got|says?|said|reports?|advis\w+|to|stay\w*|keep\w*"
    r"|remain\w*|continu\w+|hold\w*|handl\w+|tak\w+|cover\w*|respond\w*|on|closer|instead)\b",
    re.I,
)
_TURNS_TO_OTHERS = re.compile(r"(?:and )?(?:send|disp\w*|add|keep|hold)\b", re.I)
_SOMETHING_TO_SHUT = re.compile(
    r"(?:the |down |off )|to\b|(?:\w+ )?(?:roads?|street|st|highway|lanes?|intersection)$", re.I
)
_SOMETHING_TO_SECURE = re.compile(
    r"(?:the |a |an |all )|(?:utilit\w+|gas|power|electric\w*|water|building|perimeter|lz)\b", re.I
)
_OVER = re.compile(
    r"(?:is |was |has been )?(?:over|complete\w*|done|lifted|cancell?ed|finished|ended|off)"
    r"(?=$|[,.;]| per )",
    re.I,
)
_USUAL_REASON = re.compile(r"not (?:needed|required|necessary|there)|after|possibly|probably", re.I)
_BEFORE_AN_ADDRESS = re.compile(r"^(?:(?:is|to|actually|really|now|should be) )+(?=\S)", re.I)
_OPTIONS_OF_NEW = spoken_list(f"{key}=" for key in VERBS["new"].options)
_TO_A_PRIORITY = re.compile(r"to (?:a )?pri(?:ority)? ([0-9]+)\.?", re.I)
_STRAY_OPTION = re.compile(r"(?:^|\s)([a-z][\w-]*)=\S", re.I)


def check_second_readings(command: Command, lexicon: Lexicon) -> None:
    """Change or refuse a typed command whose words mean something other than its verb does."""
    if check := _CHECKS.get(command.verb):
        check(command, lexicon)


def _check_cancel(command: Command, lexicon: Lexicon) -> None:
    """`cancel` with a unit in it is about that unit."""
    text = re.sub(r"^the ", "", command.text, flags=re.I)
    if lexicon.unit_at(first_words(text)):
        command.verb = "release"
        command.text = ""
        read_arguments(command, VERBS["release"], text, lexicon)
        _check_release(command, lexicon)
    elif mistyped_unit(text, lexicon):
        raise unknown_unit(text, command.line, lexicon, may_guess=False)
    elif _names_part_of_a_call(command.text, lexicon) or _has_unit_as_subject(text, lexicon):
        raise Refused(
            f"Cancel only {quoted(command.text)}, or the whole call? Nothing has changed. "
            "For units, type `cancel` and their IDs. For the call, put its reason first."
        )
    elif _is_doubtful_reason(text):
        raise Refused(f"{quoted(text)} leaves a doubt, so nothing is cancelled.")


def _is_doubtful_reason(reason: str) -> bool:
    return is_hedge(reason) and not _USUAL_REASON.match(reason)


def _names_part_of_a_call(text: str, lexicon: Lexicon) -> bool:
    if _PART_OF_A_CALL.match(text):
        return True
    thing = re.sub(r"^(?:the|my|our|that|both|all|one|an?) ", "", text, flags=re.I)
    words = first_words(thing)
    unit_types = lexicon.names("UNIT_TYPE")
    plurals = {f"{name}s": name for name in unit_types}
    named = name_at(words, unit_types | plurals | lexicon.names("CONTACT"))
    if named is None:
        return False
    return named[0] in unit_types or agrees(after_words(thing, named[1]))


def _has_unit_as_subject(text: str, lexicon: Lexicon) -> bool:
    """Return whether a unit is named in the words, other than as the one who gave the order."""
    words = text.split()
    return any(
        unit_in_prose_at(words[place:], lexicon)
        and first_word(words[place - 1]) not in ("per", "by")
        for place in range(1, len(words))
    )


def _check_release(command: Command, lexicon: Lexicon) -> None:
    """In `release e55-1, e53-1 can handle it`, the second unit is the one that stays."""
    reason = command.text
    if mistyped_unit(reason, lexicon):
        raise unknown_unit(reason, command.line, lexicon, may_guess=False)
    if len(command.units) > 1 and _SAYS_MORE_OF_A_UNIT.match(reason):
        last = lexicon.board.name_of(command.units[-1])
        raise Refused(f"Is {last} to be released too? List only the units that are to go.")
    if _TURNS_TO_OTHERS.match(reason) or _is_doubtful_reason(reason):
        raise Refused(
            f"{quoted(reason)} is not a reason, so nothing has changed. Give one order at a time."
        )


def _check_close(command: Command, _: Lexicon) -> None:
    if command.incident is None and _SOMETHING_TO_SHUT.match(command.text):
        raise Refused(
            "`close` ends the call. If that is meant, name it as #N. Otherwise start with `note`."
        )


def _check_secure(command: Command, lexicon: Lexicon) -> None:
    if _SOMETHING_TO_SECURE.match(command.text):
        raise Refused("`secure` says that the scene is safe. For anything else, start with `note`.")
    _check_not_denied(command, lexicon)


def _check_not_denied(command: Command, _: Lexicon) -> None:
    if is_denial(command.text):
        raise Refused(
            f"{quoted(command.text)} leaves a doubt, so nothing has changed. "
            "To keep it as a comment, start with `note`."
        )


def _check_evacuation(command: Command, lexicon: Lexicon) -> None:
    if _OVER.match(command.text):
        raise Refused("`evac` orders everyone out. When crews may go back in, type `reenter`.")
    if not re.search(r"may ?day", command.text, re.I):
        _check_not_denied(command, lexicon)


def _check_grade(command: Command, lexicon: Lexicon) -> None:
    if to_priority := _TO_A_PRIORITY.fullmatch(command.text):
        command.verb = "pri"
        command.word = to_priority[1]
        command.text = ""
        return
    if first_word(command.text) == "to" and not re.match(r"to non", command.text, re.I):
        raise Refused(
            f"`{command.verb}` is about lights and sirens. "
            "To change the call, use `type` or `alarm`."
        )
    _check_not_denied(command, lexicon)


def _check_response(command: Command, lexicon: Lexicon) -> None:
    """Words that say where a unit is going are for the radio's phrases, which know transports."""
    if first_word(command.remark) == "to" or hospital_at(command.remark, lexicon):
        raise Refused(
            f"{quoted(command.remark)} is not the unit's call, so no status has changed. "
            "For a transport, type `trans`."
        )


def _check_arrival(command: Command, _: Lexicon) -> None:
    if is_hedge(command.text):
        raise Refused(f"{quoted(command.text)} leaves a doubt, so no status has changed.")


def _check_new(command: Command, lexicon: Lexicon) -> None:
    """In `new water flow alarm 500 market`, the type goes on past its first word."""
    _check_options(command, lexicon)
    read_said_priority(command)
    words = first_words(command.text)
    numbered = [place for place, word in enumerate(words) if word[0].isdigit()]
    if not numbered or not 0 < numbered[0] <= MOST_TYPE_WORDS:
        return
    last = words[numbered[0] - 1].strip(PAUSES).upper()
    types = lexicon.board.roster.types
    if set(map(first_word, words[: numbered[0]])) <= set(types[command.word].name.lower().split()):
        command.text = after_words(command.text, numbered[0])  # more of the type's own name
    elif last != command.word and last in types:
        raise Refused(f"Is it {command.word} or {last}? Type one type, and then the place.")


def _check_address(command: Command, lexicon: Lexicon) -> None:
    _check_options(command, lexicon)
    command.text = _BEFORE_AN_ADDRESS.sub("", command.text)


def _check_options(command: Command, _: Lexicon) -> None:
    if stray := _STRAY_OPTION.search(command.text):
        keys = "box=" if command.verb == "addr" else _OPTIONS_OF_NEW
        fix = command.line.replace(f"{stray[1]}=", "caller=") if stray[1] == "name" else ""
        raise Refused(f"`{stray[1]}=` is not known. {command.verb} takes {keys}.", fix)


_CHECKS: dict[str, Callable[[Command, Lexicon], None]] = {
    "cancel": _check_cancel,
    "release": _check_release,
    "close": _check_close,
    "secure": _check_secure,
    "reenter": _check_not_denied,
    "evac": _check_evacuation,
    "upgrade": _check_grade,
    "downgrade": _check_grade,
    "resp": _check_response,
    "onscene": _check_arrival,
    "at": check_place,
    "crew": check_names,
    "new": _check_new,
    "addr": _check_address,
}
