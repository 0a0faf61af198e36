"""The [crews] table of center.toml, and the address that the server listens on."""

import ipaddress
import re
from typing import Literal, NamedTuple

from pydantic import BaseModel, ConfigDict, field_validator

from console.errors import ToneoutError

LOOPBACK = "127.0.0.1"
USUAL_PORT = 8420
_HIGHEST_PORT = 65535
_ADDRESS = re.compile(r"(?:(?:\[(?P<ipv6>[0-9a-fA-F:.]+)\]|(?P<host>[\w.-]*)):)?(?P<port>\d{1,5})")
_ORIGIN = re.compile(r"https?://(?:\[[0-9a-fA-F:.]+\]|[\w.-]+)(?::\d{1,5})?", re.ASCII)


class ListenAddress(NamedTuple):
    """Where the server listens. Port 0 is any that is free."""

    host: str
    port: int

    @classmethod
    def read(cls, text: str) -> "ListenAddress":
        """Return `HOST:PORT`, or a port alone on loopback. Raises `ValueError` for all else."""
        match = _ADDRESS.fullmatch(text.strip())
        if match is None or int(match["port"]) > _HIGHEST_PORT:
            raise ValueError(f"should be HOST:PORT, such as {LOOPBACK}:{USUAL_PORT}")
        return cls(match["ipv6"] or match["host"] or LOOPBACK, int(match["port"]))

    @property
    def is_loopback(self) -> bool:
        """Whether only this machine can reach it."""
        try:
            return ipaddress.ip_address(self.host).is_loopback
        except ValueError:
            return self.host.casefold() == "localhost"

    def __str__(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{host}:{self.port}"


class CrewSettings(BaseModel):
    """How phones reach the center."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    listen: str = ""  # with none, `serve` offers no page
    url: str = ""  # the address that a phone opens, if it is not the one listened on
    certificate_file: str = ""  # PEM, for TLS
    key_file: str = ""  # unless the certificate's file holds the key too
    encrypted_by: Literal["", "proxy", "vpn"] = ""  # what protects the traffic in place of TLS

    @field_validator("listen")
    @classmethod
    def _check_listen(cls, listen: str) -> str:
        if listen:
            ListenAddress.read(listen)
        return listen

    @field_validator("url")
    @classmethod
    def _check_url(cls, url: str) -> str:
        origin = url.strip().removesuffix("/")
        if origin and not _ORIGIN.fullmatch(origin):
            raise ValueError("should be an address with no path, such as https://cad.example.org")
        return origin

    def refuse_if_exposed(self, address: ListenAddress) -> None:
        """Raise `ToneoutError` if tokens and calls would cross a network unencrypted."""
        if not (address.is_loopback or self.certificate_file or self.encrypted_by):
            raise ToneoutError(
                f"Other machines can reach {address}, so its traffic must be encrypted. Under "
                "[crews] in center.toml, give certificate_file and key_file. If a proxy or a VPN "
                'encrypts it, say so: encrypted_by = "proxy" or "vpn".'
            )

    def page_url(self, address: ListenAddress | None = None) -> str:
        """Return the crew page's address, for a server at `address` or else as these say."""
        if self.url:
            return self.url
        address = address or ListenAddress.read(self.listen or str(USUAL_PORT))
        if address.host in ("0.0.0.0", "::"):  # every address, of which only this one is known
            address = address._replace(host=LOOPBACK)
        scheme = "https" if self.certificate_file else "http"
        return f"{scheme}://{address}"
