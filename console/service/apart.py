"""Runs a slow job in a process of its own, where it can hold up no key and no timer.

A thread would share the interpreter with the desk, and leave its memory behind.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import Any, TypeVar

from console.errors import ToneoutError

T = TypeVar("T")

_NICENESS = 10
_LONGEST_S = 600
_COMMAND = (sys.executable, "-P", "-m", "console.service.apart")  # -P: not from the folder in use


def run_apart(job: Callable[[], T]) -> Future[T]:
    """Start a job that can be pickled, and return at once. Any failure is a `ToneoutError`."""
    future: Future[T] = Future()

    def wait_for_it() -> None:
        try:
            future.set_result(_run_in_child(job))
        except ToneoutError as error:
            future.set_exception(error)
        except Exception as error:
            future.set_exception(ToneoutError(_fault_words(error)))

    threading.Thread(target=wait_for_it, name="toneout apart", daemon=True).start()
    return future


def _run_in_child(job: Callable[[], Any]) -> Any:
    ended = subprocess.run(
        _COMMAND, input=pickle.dumps(job), capture_output=True, timeout=_LONGEST_S, check=True
    )
    failure, result = pickle.loads(ended.stdout)
    if failure:
        raise ToneoutError(failure)
    return result


def _fault_words(error: Exception) -> str:
    """The error's own text is left out, since it may quote a record or a password."""
    return f"The program had a fault ({type(error).__name__})."


def _be_the_child() -> None:
    with suppress(AttributeError, OSError):  # Windows has no niceness
        os.nice(_NICENESS)
    answer: tuple[str, object]
    try:
        answer = ("", pickle.load(sys.stdin.buffer)())
    except ToneoutError as error:
        answer = (str(error), None)
    except Exception as error:
        answer = (_fault_words(error), None)
    pickle.dump(answer, sys.stdout.buffer)


if __name__ == "__main__":
    _be_the_child()
