"""Shows how far the first reading of a large table has got, on one line of the terminal."""

import sys
import threading

from console.center import street_cache
from console.text import clean

_ERASE_THE_LINE = "\r\x1b[K"


def show_progress() -> None:
    """Have it shown from now on."""
    street_cache.progress_listeners.add(_show)


def _show(step: str) -> None:
    if threading.current_thread() is threading.main_thread():  # a desk's thread is under a screen
        sys.stderr.write(_ERASE_THE_LINE + clean(step))
        sys.stderr.flush()
