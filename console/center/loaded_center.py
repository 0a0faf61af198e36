"""Everything that a center's folder says, once it has been read and checked."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar
from zoneinfo import ZoneInfo

from pydantic import BaseModel, ValidationError

from console.center.secret_marks import describe_missing_secret
from console.center.tones import ToneTable
from console.errors import FileProblems
from console.geo.gazetteer import Gazetteer
from console.log.upkeep import CenterFiles
from console.model.roster import Roster
from console.procedures.profile import Profile
from console.profiles.problems import explain

if TYPE_CHECKING:
    from console.center.pagers import Pager

SETTINGS_FILE = "center.toml"

SectionModel = TypeVar("SectionModel", bound=BaseModel)


def means_to_transmit(settings: Mapping[str, Any]) -> bool:
    """Return whether `[audio]` names a transmitter, or has a key that may be one misspelled."""
    table = settings.get("audio", {})
    return any(key.casefold().startswith("trans") and value for key, value in table.items())


@dataclass(frozen=True)
class Center:
    """A dispatch center: its units, its places and the procedures that it follows."""

    name: str
    zone: ZoneInfo
    profile: Profile
    roster: Roster
    places: Gazetteer = field(default_factory=Gazetteer)
    folder: Path | None = None
    settings: Mapping[str, Any] = field(default_factory=dict)  # raw tables: weather, paging, ...
    warnings: tuple[str, ...] = ()
    read_back: tuple[str, ...] = ()  # lines that say which columns of each table were used
    # Those of the warnings that `toneout check` refuses. The desk opens without what they name.
    tolerated_problems: tuple[str, ...] = ()
    pagers: "tuple[Pager, ...]" = ()  # the addresses for text pages
    tones: ToneTable = field(default_factory=ToneTable)
    pronunciations: Mapping[str, str] = field(default_factory=dict)  # by the written words
    version: int = 0  # its number in the database; 0 if it has not been put in force
    files: CenterFiles = field(default_factory=dict, repr=False)  # as stored, without secrets
    secrets: Mapping[str, str] = field(default_factory=dict, repr=False)  # this workstation's
    missing_secrets: tuple[str, ...] = ()  # the names of those that it lacks
    kept_streets: Path | None = field(default=None, compare=False)  # a large table, once checked

    @property
    def has_transmitter(self) -> bool:
        """Whether it means to play tones on the air. A mistaken `[audio]` table may mean to."""
        return means_to_transmit(self.settings)

    @property
    def sends_text_pages(self) -> bool:
        """Whether it has any address for text pages."""
        return bool(self.pagers or self.settings.get("paging"))

    def lacks_secrets(self, table: str) -> list[str]:
        """Return the names of the secrets that a table's feature needs, and does not have here."""
        return [name for name in self.missing_secrets if name.startswith(f"{table}.")]

    def section(self, name: str, model: type[SectionModel]) -> SectionModel:
        """Return one table of center.toml, checked by the model of the feature that owns it.

        A table that is absent counts as empty. Raises `FileProblems` if it does not fit, or
        if this workstation lacks one of its secrets.
        """
        if missing := self.lacks_secrets(name):
            raise FileProblems(describe_missing_secret(secret) for secret in missing)
        try:
            return model.model_validate(self.settings.get(name, {}))
        except ValidationError as error:
            raise FileProblems(explain(error, model, SETTINGS_FILE, prefix=name)) from None
