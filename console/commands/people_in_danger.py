"""Warns when a lesser call's words say that someone is trapped or inside."""

import re

from console.commands.context import CommandContext
from console.language.type_words import ends_in_denial
from console.model.record import Record
from console.model.roster import Service

_WORST_PRIORITY = 1
_TRAPPED = re.compile(r"\b(?:(?:en)?trapped|entrapment|pinned|can(?:no|')?t get out)\b", re.I)
_INSIDE = re.compile(
    r"\b(?:occupied|(?:person|people|someone|somebody|occupants?|residents?|driver|man|woman"
    r"|child|children|kids?|baby) (?:is |are )?(?:still )?"
    r"(?:inside|in (?:the )?(?:car|vehicle)))\b",
    re.I,
)
_NOBODY = re.compile(r"\b(?:nobody|noone|none) (?:is |was )?$", re.I)


def warn_of_people_in_danger(context: CommandContext, record: Record, said: str) -> None:
    """Warn of words that make a call worse than its priority. A patient who is inside is usual."""
    if record.priority == _WORST_PRIORITY:
        return
    found = list(_TRAPPED.finditer(said))
    if record.kind.service == Service.FIRE:
        found += _INSIDE.finditer(said)
    for words in found:
        before = said[: words.start()]
        if not ends_in_denial(before) and not _NOBODY.search(before):
            context.warn(
                f"'{words[0]}', but {record.label} is only priority {record.priority}: "
                f"`pri {record.label} {_WORST_PRIORITY}` or `type` changes that."
            )
            return
