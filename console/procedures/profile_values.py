"""The kinds of value that a profile's keys hold, each checked as it is read."""

import re
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field

from console.model.roster import parse_response
from console.procedures.templates import check_template
from console.procedures.vocabulary import check_condition

_MINUTES_AND_SECONDS = re.compile(r"(\d{1,4}):([0-5]\d)")


def _as_seconds(value: object) -> object:
    if isinstance(value, float):  # as a stored profile holds it; a bare 8 in a file is ambiguous
        return value
    if isinstance(value, str) and (match := _MINUTES_AND_SECONDS.fullmatch(value)):
        return float(int(match[1]) * 60 + int(match[2]))
    raise ValueError('write minutes and seconds in quotes, such as "8:00"')


def _as_list(value: object) -> object:
    return (value,) if isinstance(value, str) else value


def _check_response(text: str) -> str:
    parse_response(text)
    return text


Seconds = Annotated[float, BeforeValidator(_as_seconds)]
TimeOfDay = Annotated[str, Field(pattern=r"^([01]\d|2[0-3]):[0-5]\d$")]
ResponseText = Annotated[str, AfterValidator(_check_response)]
Template = Annotated[str, AfterValidator(check_template)]
Condition = Annotated[str, AfterValidator(check_condition)]

# A list of one may be written without its brackets.
Names = Annotated[tuple[str, ...], BeforeValidator(_as_list)]
Commands = Annotated[tuple[Template, ...], BeforeValidator(_as_list)]
Conditions = Annotated[tuple[Condition, ...], BeforeValidator(_as_list)]
