"""The `[neris]` table of center.toml: the parts of an address that nobody types at a desk."""

from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

_STATES = (
    "AL AK AS AZ AR CA CO CT DE DC FL GA GU HI ID IL IN IA KS KY LA ME MD MA MI MN MS MO MP MT NE "
    "NV NH NJ NM NY NC ND OH OK OR PA PR RI SC SD TN TX UT VT VA VI WA WV WI WY"
)


def _state_code(text: str) -> str:
    code = text.strip().upper()
    if code and code not in _STATES.split():
        raise ValueError("write the two letters of a state or territory, such as PA")
    return code


class NerisSettings(BaseModel):
    """Where the center's own calls are."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    state: Annotated[str, AfterValidator(_state_code)] = ""
    county: str = Field(default="", max_length=100)
