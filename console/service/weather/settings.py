"""The `[weather]` table of center.toml."""

import re
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from console.service.http_client import WebAddress

_COUNTY_CODE = re.compile(r"[A-Z]{2}C[0-9]{3}")

AlertSeverity = Literal["extreme", "severe", "moderate", "minor", "unknown"]  # gravest first


def _county_codes(text: str) -> str:
    codes = text.upper().replace(",", " ").split()
    if not codes or not all(_COUNTY_CODE.fullmatch(code) for code in codes):
        raise ValueError(
            "write a county code, such as PAC071. A forecast zone (PAZ066) would miss tornado, "
            "thunderstorm and flash flood warnings"
        )
    return ",".join(codes)


def _contact(text: str) -> str:
    if not (text.strip() and text.isascii() and text.isprintable()):
        raise ValueError("give an email address or a web site, in plain letters")
    return text.strip()


class WeatherSettings(BaseModel):
    """Which counties to watch, how often to ask, and which alerts raise a notice."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    county: Annotated[str, AfterValidator(_county_codes)]
    contact: Annotated[str, AfterValidator(_contact)]  # the service refuses a caller with none
    url: WebAddress = "https://api.weather.gov"
    every_s: float = Field(60, ge=30, le=900)
    timeout_s: float = Field(15, gt=0, le=120)
    notice_from: AlertSeverity = "unknown"
