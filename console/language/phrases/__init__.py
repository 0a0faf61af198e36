"""The radio's own words, and the command that each means. The first phrase that fits is taken.

A pattern's named groups are slots, which `console.language.slots` checks against the center's
names. A profile adds phrases for its own facts, under `heard`.
"""

import re

from console.language.phrases.fireground import COMMAND, FIREGROUND
from console.language.phrases.requests import ASSIGNMENT, CALL_TAKING
from console.language.phrases.statuses import PATIENT_CARE, STATUSES

PHRASES = (*STATUSES, *PATIENT_CARE, *COMMAND, *FIREGROUND, *ASSIGNMENT, *CALL_TAKING)

# Words before a phrase that add nothing to it.
FILLER = re.compile(
    r"(?:is|are|(?:we|they) are|(?:we|they)'?re|i am|i'?m|we|i|now|just|also|both|ha(?:s"
    r"|ve)(?! been)"
    r"|going|be advised|(?:you can )?(?:show|mark|put|place) (?:us|me)|copies|copy|copied"
    r"|10-4|please|and|still)[,.]? +",
    re.I,
)
# Words that may stand before news of the call. Before a status they would leave a doubt.
REPORTING = re.compile(
    r"(?:report(?:s|ing)?|advis(?:es|ing)|says|states|calls)(?: that)?,? +", re.I
)

# The words whose misspelling after a unit is queried, and not kept as a comment.
KEY_WORDS = (
    "responding",
    "enroute",
    "scene",
    "location",
    "arriving",
    "arrived",
    "onscene",
    "staged",
    "staging",
    "transporting",
    "transport",
    "hospital",
    "available",
    "avail",
    "clear",
    "service",
    "command",
    "working",
    "control",
    "evacuate",
    "terminated",
    "complete",
    "secure",
    "alarm",
    "recall",
    "resp",
)
