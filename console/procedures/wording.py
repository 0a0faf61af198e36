"""Fills in the `{fields}` of a profile's text. `templates` says how they are written."""

import re

from console.procedures.fields import center, incident, prompt, radio, units
from console.procedures.fields.subject import Subject
from console.procedures.templates import FIELD_PATTERN

FILLERS = {**incident.FILLERS, **radio.FILLERS, **units.FILLERS, **prompt.FILLERS, **center.FILLERS}
_MINUTES = "{minutes} minutes"
_BOX = re.compile(r"\bbox \{box\}", re.IGNORECASE)
_BOX_AS_AN_ASIDE = re.compile(r", box \{box\}|\bbox \{box\}, ", re.IGNORECASE)


def fill(template: str, subject: Subject) -> str:
    """Return a template with its fields filled in. Braces in what a person typed stay as typed."""

    def words_for(match: re.Match[str]) -> str:
        field, name = match.groups(default="")
        return FILLERS[field](subject, name)

    if "{box}" in template and not subject.record.place.box:
        template = _without_the_box(template)
    if _MINUTES in template and FILLERS["minutes"](subject, "") == "1":
        template = template.replace(_MINUTES, "1 minute")
    return FIELD_PATTERN.sub(words_for, template)


def _without_the_box(template: str) -> str:
    """Return a template that names a call by its location, so that nobody says "box unknown"."""
    if "{location}" in template:
        template = _BOX_AS_AN_ASIDE.sub("", template)
    return _BOX.sub("{location}", template)
