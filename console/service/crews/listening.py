"""Opening the server's socket and its certificate, before anything else starts."""

import socket
import ssl
from pathlib import Path
from typing import NamedTuple

from console.errors import ToneoutError
from console.service.crews.settings import CrewSettings, ListenAddress

BACKLOG = 512


class Listener(NamedTuple):
    """A socket that is listening, and the address that a phone opens to reach it."""

    socket: socket.socket
    tls: ssl.SSLContext | None
    page_url: str


def open_listener(settings: CrewSettings, listen: str, folder: Path) -> Listener:
    """Listen at `HOST:PORT`, or raise `ToneoutError`. The settings' files are in `folder`."""
    try:
        address = ListenAddress.read(listen)
    except ValueError as error:
        raise ToneoutError(f"The address to listen on {error}.") from None
    settings.refuse_if_exposed(address)
    tls = _tls_context(settings, folder) if settings.certificate_file else None
    family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
    try:
        listening = socket.create_server(address, family=family, backlog=BACKLOG)
    except OSError as error:
        cause = (error.strerror or str(error)).partition(" (while")[0]
        raise ToneoutError(f"Cannot listen on {address}: {cause}.") from None
    address = address._replace(port=listening.getsockname()[1])
    return Listener(listening, tls, settings.page_url(address))


def _tls_context(settings: CrewSettings, folder: Path) -> ssl.SSLContext:
    certificate = folder / Path(settings.certificate_file).expanduser()
    key = folder / Path(settings.key_file).expanduser() if settings.key_file else certificate
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    try:
        context.load_cert_chain(certificate, key, password="")
    except OSError as error:
        is_unreadable = not isinstance(error, ssl.SSLError)
        cause = error.strerror if is_unreadable else "they are not a matching pair of PEM files"
        raise ToneoutError(
            f"Cannot use the certificate {certificate} and the key {key}: {cause}."
        ) from None
    return context
