"""Where the console keeps its own files, and its log of faults."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from time import monotonic

from platformdirs import user_state_path

from screens.private_file import open_private

MOST_LOG_BYTES = 2_000_000
REPEAT_AFTER_S = 60


def state_folder() -> Path:
    """Return the folder for this user's drafts, leases and log, making it if need be."""
    folder = user_state_path("toneout")
    folder.mkdir(0o700, parents=True, exist_ok=True)
    return folder


class _OnceAMinute(logging.Filter):
    """A fault that comes back with every frame must not fill the disk."""

    def __init__(self) -> None:
        super().__init__()
        self._logged: dict[tuple[str, int, object], float] = {}

    def filter(self, record: logging.LogRecord) -> bool:
        key = record.pathname, record.lineno, record.exc_info and record.exc_info[0]
        if key in self._logged and monotonic() - self._logged[key] < REPEAT_AFTER_S:
            return False
        self._logged[key] = monotonic()
        return True


@contextmanager
def fault_log() -> Iterator[Path | None]:
    """While the console has the terminal, warnings go to a file that only its owner can read."""
    handler: logging.Handler = logging.NullHandler()
    path = None
    stream = None
    with suppress(OSError):  # a desk with nowhere to log still has to open
        file = state_folder() / "console.log"
        if file.exists() and file.stat().st_size > MOST_LOG_BYTES:
            file.replace(file.with_suffix(".old"))
        stream = open_private(file, "a")
        path = file
        handler = logging.StreamHandler(stream)
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    handler.addFilter(_OnceAMinute())
    logging.getLogger().addHandler(handler)
    try:
        yield path
    finally:
        logging.getLogger().removeHandler(handler)
        if stream:
            with suppress(OSError):
                stream.close()
