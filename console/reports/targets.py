"""The times that a center holds itself to: `[targets]` in center.toml."""

import tomllib
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Annotated, Self

from pydantic import BaseModel, ConfigDict, Field, field_validator, model_validator

from console.errors import Refused
from console.text import clean

TargetSeconds = Annotated[int, Field(gt=0, le=86_400, strict=True)]

_PRESETS_FILE = Path(__file__).with_name("target_presets.toml")


class Targets(BaseModel):
    """The seconds within which each interval should end. One that is None is not judged."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    presets: tuple[str, ...] = ()
    processing_s: TargetSeconds | None = None
    turnout_s: TargetSeconds | None = None
    ems_turnout_s: TargetSeconds | None = None  # with it, `turnout_s` is for the other calls
    travel_s: TargetSeconds | None = None
    first_travel_s: TargetSeconds | None = None
    first_arrival_s: TargetSeconds | None = None
    total_response_s: TargetSeconds | None = None
    full_alarm_s: TargetSeconds | None = None
    assembly_people: Annotated[int, Field(gt=0, le=1000, strict=True)] | None = None
    assembly_s: TargetSeconds | None = None
    assembly_percent: Annotated[int, Field(gt=0, le=100, strict=True)] = 90
    emergencies_only: Annotated[bool, Field(strict=True)] = False
    prompt_s: TargetSeconds = 60  # a prompt that waits longer is late

    @field_validator("presets")
    @classmethod
    def _check_presets(cls, names: tuple[str, ...]) -> tuple[str, ...]:
        _figures_of(names)
        return names

    @model_validator(mode="after")
    def _check_assembly(self) -> Self:
        given = self.model_fields_set | _figures_of(self.presets).keys()
        if ("assembly_people" in given) != ("assembly_s" in given):
            raise ValueError("give both assembly_people and assembly_s, or neither")
        return self

    def in_force(self, presets: Sequence[str] = ()) -> "Targets":
        """Return the targets with their presets' figures filled in. Raises `Refused`.

        The center's own figures win over its presets. `presets` take the place of both.
        """
        own = self.model_dump(exclude_unset=True)
        if not presets:
            return Targets.model_validate(_figures_of(self.presets) | own)
        try:
            figures = _figures_of(presets)
        except ValueError as error:
            raise Refused(f"--targets: {error}.") from None
        kept = {"prompt_s": self.prompt_s, "emergencies_only": self.emergencies_only}
        return Targets.model_validate({**figures, **kept, "presets": tuple(presets)})


@cache
def _all_presets() -> dict[str, dict[str, int]]:
    return tomllib.loads(_PRESETS_FILE.read_text("utf-8"))


def _figures_of(names: Sequence[str]) -> dict[str, int]:
    """Return what some presets set. Raises `ValueError` if one is unknown, or two disagree."""
    figures: dict[str, int] = {}
    for name in names:
        preset = _all_presets().get(name)
        if preset is None:
            choices = ", ".join(_all_presets())
            raise ValueError(f"'{clean(name)}' is not a preset. Choose from {choices}")
        if any(figures.get(key, value) != value for key, value in preset.items()):
            raise ValueError(f"{name} disagrees with another of the presets. Choose one")
        figures |= preset
    return figures
