"""The `{fields}` that a profile's questions, scripts and commands may hold.

This module needs no board, so a profile can be checked by itself. Each field has a function in
`fields`, which fills it in from a board.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from console.text import did_you_mean

FIELD_PATTERN = re.compile(r"\{([a-z_]+)(?::([^{}]+))?\}")
_IN_BRACES = re.compile(r"\{([^{}]*)\}")


@dataclass(frozen=True)
class TemplateField:
    """How one field is written, and how it reads on paper."""

    blank: str = ""  # what stands for it on paper, where its own name would not do
    takes_name: bool = False  # it is written `{field:NAME}`


FIELDS: dict[str, TemplateField] = {
    "incident": TemplateField(),
    "type": TemplateField(),
    "location": TemplateField(),
    "exact_location": TemplateField(blank="location"),
    "cross_streets": TemplateField(),
    "box": TemplateField(),
    "municipality": TemplateField(),
    "station": TemplateField(),
    "stations": TemplateField(),
    "alarm": TemplateField(),
    "talkgroup": TemplateField(),
    "all_talkgroups": TemplateField(blank="the incident's talkgroups"),
    "respond_on": TemplateField(blank="talkgroup"),
    "patch": TemplateField(blank="its patched channel"),
    "response_mode": TemplateField(),
    "hazard": TemplateField(),
    "center": TemplateField(),
    "command": TemplateField(),
    "next_in_chain": TemplateField(blank="senior unit"),
    "commander": TemplateField(),
    "place_command": TemplateField(blank="place name"),
    "unit": TemplateField(),
    "toned": TemplateField(blank="units"),
    "toned_stations": TemplateField(blank="stations"),
    "toned_own_stations": TemplateField(blank="stations"),
    "ids": TemplateField(),
    "assigned": TemplateField(blank="units on the call"),
    "responding": TemplateField(blank="units responding"),
    "responding_ids": TemplateField(),
    "responding_for": TemplateField(blank="elapsed"),
    "responding_type": TemplateField(blank="unit"),
    "on_scene": TemplateField(blank="units on scene"),
    "unit_times": TemplateField(),
    "home_center": TemplateField(blank="the unit's own center"),
    "last_known": TemplateField(blank="last known location"),
    "attempt": TemplateField(),
    "offer": TemplateField(blank="next due"),
    "offer_ids": TemplateField(),
    "needs": TemplateField(blank="units owed"),
    "priority": TemplateField(),
    "cover": TemplateField(blank="move-ups"),
    "comments": TemplateField(),
    "minutes": TemplateField(),
    "elapsed": TemplateField(),
    "time": TemplateField(),
    "detail": TemplateField(blank="details"),
    "value": TemplateField(),
    "reported": TemplateField(),
    "mode": TemplateField(),
    "untracked": TemplateField(blank="list of calls"),
    "listed": TemplateField(blank="list of calls"),
    "calls": TemplateField(blank="list of calls", takes_name=True),
    "answer": TemplateField(takes_name=True),
    "fact": TemplateField(blank="details", takes_name=True),
    "contact": TemplateField(takes_name=True),
}


def fields_in(template: str) -> list[tuple[str, str]]:
    """Return each field in a template, with the name that follows its colon, if any."""
    return FIELD_PATTERN.findall(template)


def check_template(template: str) -> str:
    """Return the template unchanged, or raise a `ValueError` that says what is wrong with it."""
    for written in _IN_BRACES.findall(template):
        field, _, name = written.partition(":")
        if field not in FIELDS:
            raise ValueError(f"{{{field}}} is not a field.{did_you_mean(field, FIELDS)}")
        takes_name = FIELDS[field].takes_name
        if bool(name) != takes_name or written.endswith(":"):
            form = f"{field}:NAME" if takes_name else field
            raise ValueError(f"write this field as {{{form}}}")
    return template


def with_blanks(template: str, radio_name: Mapping[str, str]) -> str:
    """Return a template as it reads with no call to fill it from."""

    def blank(match: re.Match[str]) -> str:
        field, name = match.groups()
        if field == "center":
            return "/".join(radio_name.values())
        label = (name or field).replace("_", " ")
        if field in FIELDS and FIELDS[field].blank:
            label = FIELDS[field].blank
        return f"[{label}]"

    return FIELD_PATTERN.sub(blank, template)
