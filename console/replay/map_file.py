"""The file given to `--map`, which settles what an export leaves in doubt."""

import tomllib
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ConfigDict, ValidationError

from console.desk.timed_script import read_text
from console.errors import FileProblems
from console.model.roster import SERVICES, TYPE_FLAGS
from console.profiles.problems import explain
from console.replay.headings import MEANINGS
from console.text import did_you_mean

MAX_BYTES = 1_000_000
DateOrder = Literal["day-first", "month-first"]


class MapFile(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    dates: DateOrder | None = None
    columns: dict[str, str] = {}  # a heading for each meaning; "" says that the file has none
    types: dict[str, list[str]] = {}  # an incident type's service and flags
    units: dict[str, str] = {}  # the type of a unit, or what one of the file's unit types is


def read_map(path: Path) -> MapFile:
    text = read_text(path, MAX_BYTES).replace("\r\n", "\n").replace("\r", "\n")
    try:
        settled = MapFile.model_validate(tomllib.loads(text.replace("\u00a0", " ")))
    except ValidationError as error:
        raise FileProblems(explain(error, MapFile, str(path))) from None
    except (ValueError, RecursionError) as error:
        cure = 'It is TOML: under [columns], write lines such as dispatched = "Time Out".'
        raise FileProblems([f"{path}: {str(error)[:200]}. {cure}"]) from None
    problems = [
        f"{path}: columns.{meaning} is not a meaning.{did_you_mean(meaning, MEANINGS)}"
        for meaning in settled.columns
        if meaning not in MEANINGS
    ]
    known = (*SERVICES, *TYPE_FLAGS)
    problems += [
        f"{path}: types.{name}: '{word}' is not a service or a flag.{did_you_mean(word, known)}"
        for name, words in settled.types.items()
        for word in words
        if word not in known
    ]
    if problems:
        raise FileProblems(problems)
    return settled
