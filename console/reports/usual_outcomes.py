"""Tells the usual words for how a call ended, which give nobody away, from any others."""

import re

_USUAL_OUTCOME = (
    r"cancell?ed|recalled|duplicate|entered in error|test|unfounded|good intent"
    r"|false(?: alarm| call)?|(?:accidental|system) (?:alarm|activation)"
    r"|(?:bad|faulty) (?:smoke )?detector|burnt food|power surge|(?:controlled|legal) burn"
    r"|no (?:patients?|transport|injuries|fire|hazards?)(?: found)?|nothing found"
    r"|not needed|no services? (?:needed|required|rendered)|gone on arrival|goa|unable to locate"
    r"|(?:patient )?refus(?:ed|al)(?: care| transport)?|transported|treated and released"
    r"|lift assist|extinguished|fire out|handled|completed?"
)
_USUAL_OPENING = re.compile(rf"(?:(?:{_USUAL_OUTCOME})(?![\w'-])[\s:;,.]*)*", re.IGNORECASE)


def only_usual_words(outcome: str, mark: str) -> str:
    """Return a disposition or a reason with `mark` in place of all but its usual opening words."""
    opening = _USUAL_OPENING.match(outcome)
    assert opening  # it can be empty
    return outcome if opening[0] == outcome else opening[0] + mark
