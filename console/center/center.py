"""Everything that a center's folder says, checked."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from pydantic import BaseModel, ValidationError

from console.errors import FileProblems
from console.geo.gazetteer import Gazetteer
from console.model.roster import Roster
from console.procedures.profile import Profile
from console.profiles.problems import explain

SETTINGS_FILE = "center.toml"
M = TypeVar("M", bound=BaseModel)


@dataclass(frozen=True)
class Center:
    name: str
    zone: ZoneInfo
    profile: Profile
    roster: Roster
    places: Gazetteer = field(default_factory=Gazetteer)
    folder: Path | None = None
    settings: Mapping[str, Any] = field(default_factory=dict)  # raw tables: weather, paging, ...
    warnings: tuple[str, ...] = ()

    def section(self, name: str, model: type[M]) -> M:
        """One table of center.toml, checked by its owner's model. If absent, it is empty."""
        try:
            return model.model_validate(self.settings.get(name, {}))
        except ValidationError as error:
            raise FileProblems(explain(error, model, SETTINGS_FILE, prefix=name)) from None
