"""Fills in the `{fields}` of a profile's text. `templates` says how they are written."""

import re

from console.procedures.fields import center, incident, prompt, radio, units
from console.procedures.fields.subject import Subject
from console.procedures.templates import FIELD_PATTERN

FILLERS = {**incident.FILLERS, **radio.FILLERS, **units.FILLERS, **prompt.FILLERS, **center.FILLERS}


def fill(template: str, subject: Subject) -> str:
    """Return a template with its fields filled in. Braces in what a person typed stay as typed."""

    def words_for(match: re.Match[str]) -> str:
        field, name = match.groups(default="")
        return FILLERS[field](subject, name)

    return FIELD_PATTERN.sub(words_for, template)
