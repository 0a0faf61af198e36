"""The times that a center holds itself to: `[targets]` in center.toml."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

TargetSeconds = Annotated[int, Field(gt=0, le=86_400, strict=True)]


class Targets(BaseModel):
    """The seconds within which each interval should end. One that is None is not judged."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    processing_s: TargetSeconds | None = None
    turnout_s: TargetSeconds | None = None
    travel_s: TargetSeconds | None = None
    prompt_s: TargetSeconds = 60  # a prompt that waits longer is late
