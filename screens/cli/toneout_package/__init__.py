"""Toneout for Python programs: open a center, send commands, read the board, follow changes.

    with toneout.open_center("/srv/center") as center:
        center.send("new ALARM 9 Mill Rd")

This folder is installed as the package `toneout`. It lives among the subcommands because, like
them, it wires the engine to a database. Only the names in `__all__` are public.
"""

import os
from pathlib import Path

from console.api import OpenCenter
from console.errors import ToneoutError
from console.model.actor import Actor
from console.reports.formats.protocol import (
    ExportedCaller,
    ExportedCenter,
    ExportedComment,
    ExportedIncident,
    ExportedLogLine,
    ExportedResponse,
    ExportFormat,
)
from console.service.paging.channel import (
    DeliveryError,
    PagingChannel,
    PagingDestination,
    TextPage,
    TextPageKind,
)
from screens.cli import wiring

__all__ = [
    "DeliveryError",
    "ExportFormat",
    "ExportedCaller",
    "ExportedCenter",
    "ExportedComment",
    "ExportedIncident",
    "ExportedLogLine",
    "ExportedResponse",
    "OpenCenter",
    "PagingChannel",
    "PagingDestination",
    "TextPage",
    "TextPageKind",
    "ToneoutError",
    "open_center",
]


def open_center(
    folder: str | Path | None = None,
    *,
    database: str | Path | None = None,
    operator: str = "",
    position: str = "python",
    password: str | None = None,
) -> OpenCenter:
    """Open a center's live desk. Raises `ToneoutError` if its files or database cannot be used.

    `folder` and `database` are as `--center` and `--db`, with the same defaults. `operator` and
    `position` are stored with each command. Once the center has accounts, an `operator` needs
    their `password`, which is otherwise taken from TONEOUT_PASSWORD.
    """
    center_folder = None if folder is None else Path(folder)
    target = os.environ.get("TONEOUT_DB") if database is None else str(database)
    claimed = Actor.at(position, operator=operator)
    return OpenCenter(*wiring.open_desk_as(center_folder, target, claimed, password))
