"""The `[paging.smtp]` table of center.toml: the server through which emails are sent."""

import os
import re
from enum import StrEnum
from typing import Self

from pydantic import BaseModel, ConfigDict, Field, field_validator, model_validator

_EMAIL_ADDRESS = re.compile(
    r"[A-Za-z0-9!#$%&'*+=?^_`{|}~.-]+@(?:[A-Za-z0-9-]+\.)+[A-Za-z][A-Za-z0-9-]+"
)


def is_email_address(text: str) -> bool:
    """Return whether a text is one bare address, such as `crew@example.org`."""
    return bool(_EMAIL_ADDRESS.fullmatch(text))


class MailSecurity(StrEnum):
    """How the connection to the mail server is protected."""

    STARTTLS = "starttls"
    TLS = "tls"
    NONE = "none"


_USUAL_PORTS = {MailSecurity.STARTTLS: 587, MailSecurity.TLS: 465, MailSecurity.NONE: 25}


class MailServer(BaseModel):
    """Where emails are handed in, and under whose name."""

    model_config = ConfigDict(extra="forbid", frozen=True, hide_input_in_errors=True)

    host: str
    port: int | None = Field(None, ge=1, le=65535)
    security: MailSecurity = MailSecurity.STARTTLS
    sender: str
    user: str = ""
    password: str = Field("", repr=False)
    password_env: str = ""  # the name of an environment variable that holds the password
    city: str = ""  # for a call whose municipality is not known

    @property
    def port_to_use(self) -> int:
        """The port that is given, or else the usual one for this kind of security."""
        return self.port or _USUAL_PORTS[self.security]

    @property
    def password_to_send(self) -> str:
        """The password from the environment if `password_env` is given, or else from the table."""
        if self.password_env:
            return os.environ.get(self.password_env, "")
        return self.password

    @field_validator("host")
    @classmethod
    def _check_host(cls, host: str) -> str:
        is_ipv6 = "::" in host or host.count(":") > 1
        if not re.fullmatch(r"[0-9A-Fa-f:]+" if is_ipv6 else r"[\w-]+(\.[\w-]+)*\.?", host):
            raise ValueError("write the server's name alone, such as mail.example.org")
        return host

    @field_validator("sender")
    @classmethod
    def _check_sender(cls, sender: str) -> str:
        if not is_email_address(sender):
            raise ValueError("write one address, such as dispatch@example.org")
        return sender

    @model_validator(mode="after")
    def _check_login(self) -> Self:
        password = self.password_to_send
        if self.password_env and not password:
            raise ValueError("the environment variable that password_env names is not set")
        if bool(self.user) != bool(password):
            raise ValueError("give both a user and a password, or neither")
        if self.user and self.security is MailSecurity.NONE:
            raise ValueError('a password is never sent in the clear. Use security = "starttls"')
        login = self.user + password
        if not (login.isascii() and login.isprintable()):
            raise ValueError("the user or the password holds a character that cannot be sent")
        return self
