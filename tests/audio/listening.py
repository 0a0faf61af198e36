"""Runs `listeners.py` under another environment's Python."""

import json
import subprocess
import threading
from pathlib import Path

LISTENERS = Path(__file__).with_name("listeners.py")


def listen(python, kind, paths, *arguments):
    """Yield what was heard in each file. The files may still be being made."""
    with subprocess.Popen(
        [python, "-P", LISTENERS, kind, *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as listener:
        threading.Thread(target=_name_files, args=(paths, listener.stdin), daemon=True).start()
        yield from map(json.loads, listener.stdout)


def _name_files(paths, pipe):
    with pipe:
        for path in paths:
            print(path, file=pipe, flush=True)
