"""The bodies that the API takes."""

import hashlib
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from console.text import clean

MOST_TEXT_CHARS = 500
MOST_LINE_CHARS = 1000
MOST_ABOARD = 99

RequestId = Annotated[str, Field(min_length=1, max_length=100, pattern=r"^[ -~]+$")]
_CLEANED = AfterValidator(lambda text: clean(text).strip())


class _Body(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)

    id: RequestId = Field(description="Your own name for this request. A repeat does nothing.")

    @property
    def receipt_key(self) -> str:
        """What a repeat has in common with this request. Its ID alone may have been reused."""
        asked = self.model_dump_json(exclude={"age_s", "not_before"})
        return hashlib.sha256(asked.encode()).hexdigest()


class CommandRequest(_Body):
    """A line, as it would be typed at a console."""

    command: Annotated[str, Field(max_length=MOST_LINE_CHARS), _CLEANED]


class Tap(_Body):
    """A button on the crew page. Nothing in it is ever parsed as a command."""

    verb: Annotated[str, Field(max_length=20, pattern=r"^[a-z]+$")]
    unit: Annotated[str, Field(max_length=100), _CLEANED]
    incident: int | None = Field(
        default=None, ge=1, lt=10**9, description="The call that the page showed, if any."
    )
    text: Annotated[str, Field(max_length=MOST_TEXT_CHARS), _CLEANED] = Field(
        default="",
        description="The message, hospital, reason, place or names. For `undo`, the status's verb.",
    )
    staffing: int | None = Field(default=None, ge=1, le=MOST_ABOARD)
    age_s: float = Field(default=0, ge=0, description="Seconds from the tap until this was sent.")
    not_before: float = Field(
        default=0, description="The last `now` that the server had sent before the tap."
    )
