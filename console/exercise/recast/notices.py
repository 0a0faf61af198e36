"""Words for the opening page of a story that has been recast."""

from console.center import Center
from console.exercise.cast import FIELD
from console.exercise.recast.script import Script, ScriptBlock

MOST_QUOTED_CHARACTERS = 110


def notices_for(script: Script, home: Center, center: Center) -> list[str]:
    """Return the paragraphs that say where the story has moved, what is left out, and why."""
    moved = f"This story has been moved to {center.name}."
    if home.profile.name != center.profile.name:
        moved += " It was written for other procedures. Yours are in force, so follow your prompts."
    quotes_by_reason: dict[str, list[str]] = {}
    for block, reason in script.left_out:
        quotes_by_reason.setdefault(reason, []).append(_quoted(block))
    left_out = [
        f"Left out, as {reason}: {' '.join(quotes)}" for reason, quotes in quotes_by_reason.items()
    ]
    return [moved, *script.advice, *left_out]


def _quoted(block: ScriptBlock) -> str:
    """Return the first words that an inject would have said, or else its trigger."""
    said = block.value_of("phone") or block.value_of("radio") or block.value_of("coach")
    words = FIELD.sub("…", said) or f"the inject {block.trigger}"
    if len(words) > MOST_QUOTED_CHARACTERS:
        words = words[:MOST_QUOTED_CHARACTERS].rpartition(" ")[0] + " …"
    return f'"{words}"'
