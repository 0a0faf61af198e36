"""The `toneout` program, run in this process."""

import gc
import io
import json
import sys
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple
from unittest.mock import patch

from screens.cli import main


class Ran(NamedTuple):
    status: int
    out: str
    error: str

    @property
    def records(self):
        return [json.loads(line) for line in self.out.splitlines()]


def attempt(*words, stdin=b""):
    typed, out, error = (io.TextIOWrapper(io.BytesIO(data), "utf-8") for data in (stdin, b"", b""))
    status, thresholds = 0, gc.get_threshold()
    with (
        patch.multiple(sys, argv=["toneout", *map(str, words)], stdin=typed),
        redirect_stdout(out),
        redirect_stderr(error),
    ):
        try:
            main()
        except SystemExit as ended:
            status = ended.code or 0
    gc.set_threshold(*thresholds)
    if isinstance(status, str):  # as Python itself would report it
        print(status, file=error)
        status = 1
    out.seek(0), error.seek(0)
    return Ran(status, out.read(), error.read())


def toneout(*words):
    """What a command prints. It must succeed."""
    ran = attempt(*words)
    assert ran.status == 0, ran.error
    return ran.out


def refusal(*words):
    """Why a command fails."""
    ran = attempt(*words)
    assert ran.status == 1, ran.out + ran.error
    return ran.error
