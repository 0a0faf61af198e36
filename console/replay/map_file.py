"""The file given to `--map`, which settles what the source leaves in doubt."""

from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ConfigDict, ValidationError

from console.desk.timed_script import read_text
from console.errors import FileProblems
from console.model.roster import SERVICES, TYPE_FLAGS
from console.profiles.problems import explain
from console.profiles.toml_text import parse_toml
from console.replay.cell_times import DateOrder
from console.replay.headings import MEANINGS, TIME_MEANINGS, ColumnMeaning
from console.text import did_you_mean

MAX_BYTES = 1_000_000
_MOST_ERROR_CHARS = 200
_TOML_HINT = 'It is TOML: under [columns], write lines such as dispatched = "Time Out".'


class MapFile(BaseModel):
    """What the user has settled about the source. Anything left out is worked out."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    dates: Literal["day-first", "month-first"] | None = None
    lengths: list[str] | None = None  # the times that are given as so long after the dispatch
    columns: dict[str, str] = {}  # a heading for each meaning; "" says that the file has none
    types: dict[str, list[str]] = {}  # an incident type's service and flags
    units: dict[str, str] = {}  # the type of a unit, or what one of the file's unit types is

    @property
    def date_order(self) -> DateOrder | None:
        """The order of day and month, if the file settles it."""
        return DateOrder(self.dates) if self.dates else None


def read_map(path: Path) -> MapFile:
    """Return a map file's contents. Raises `FileProblems` with all that is wrong in it."""
    text = read_text(path, MAX_BYTES)
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\u00a0", " ")
    try:
        map_file = MapFile.model_validate(parse_toml(text))
    except ValidationError as error:
        raise FileProblems(explain(error, MapFile, str(path))) from None
    except ValueError as error:
        cause = str(error)[:_MOST_ERROR_CHARS]
        raise FileProblems([f"{path}: {cause}. {_TOML_HINT}"]) from None
    if problems := _unknown_words(map_file):
        raise FileProblems(f"{path}: {problem}" for problem in problems)
    return map_file


def _unknown_words(map_file: MapFile) -> list[str]:
    problems = []
    for meaning in map_file.columns:
        if meaning not in MEANINGS:
            hint = did_you_mean(meaning, MEANINGS)
            problems.append(f"columns.{meaning} is not a meaning.{hint}")
    later_times = TIME_MEANINGS[TIME_MEANINGS.index(ColumnMeaning.RESPONDING) :]
    for meaning in map_file.lengths or ():
        if meaning not in later_times:
            hint = did_you_mean(meaning, later_times)
            problems.append(f"lengths: '{meaning}' is not a time that follows the dispatch.{hint}")
    known_words = SERVICES + TYPE_FLAGS
    for type_name, words in map_file.types.items():
        for word in words:
            if word not in known_words:
                hint = did_you_mean(word, known_words)
                problems.append(f"types.{type_name}: '{word}' is not a service or a flag.{hint}")
    return problems
