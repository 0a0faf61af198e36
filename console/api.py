"""The public Python interface, which programs reach as `import toneout`.

It speaks in the JSON records that docs/scripting.md describes, as plain dictionaries, so that a
program and a shell script see the same fields.
"""

import json
import threading
from collections.abc import Callable, Iterator
from typing import Self, TypeVar

from console.desk.desk import Desk
from console.desk.json_lines import Json, board_json, result_json
from console.errors import StoreError, ToneoutError
from console.model.actor import Actor
from console.service.runner import Runner

T = TypeVar("T")


class OpenCenter:
    """A center's live desk, as one more position. `toneout.open_center` makes one.

    While it is open it raises prompts as they fall due, but it sounds none, and runs no paging,
    weather or backups. Any thread may use it. Close it, or use it in a `with` block.
    """

    def __init__(self, desk: Desk, actor: Actor) -> None:
        self._actor = actor
        self._runner = Runner(desk)
        self._changed = threading.Condition()
        self._revision = desk.revision
        self._is_closed = False
        self._runner.subscribe(self._note_revision)
        self._runner.start()

    def send(self, command: str) -> Json:
        """Carry out a typed command, and return its `result` record once it is stored.

        A refusal is a result whose `ok` is false, and changes nothing.
        """

        def submit(desk: Desk) -> Json:
            result = desk.submit(command, self._actor)
            self._actor = result.signed_in or self._actor
            return _plain(result_json(desk, result))

        return self._on_runner(submit)

    def board(self) -> Json:
        """Return the `board` record. Raises `ToneoutError` if it cannot be known to be current."""
        return self._on_runner(_current_board)[1]

    def follow(self, *, timeout_s: float | None = None) -> Iterator[Json]:
        """Yield the `board` record now, and again whenever it changes at any position.

        Changes that come faster than they are read arrive together, in one board. It ends when
        the center is closed, or after `timeout_s` with no change, and raises as `board` does.
        """
        while True:
            revision, board = self._on_runner(_current_board)
            yield board
            if not self._wait_for_change(revision, timeout_s):
                return

    def close(self) -> None:
        """Finish the commands already sent, and let go of the database."""
        with self._changed:
            if self._is_closed:
                return
            self._is_closed = True
            self._changed.notify_all()
        self._runner.stop()
        self._runner.desk.store.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _on_runner(self, job: Callable[[Desk], T]) -> T:
        with self._changed:  # so that no job is given to a runner that has stopped
            if self._is_closed:
                raise ToneoutError("This center has been closed. Open it again.")
            outcome = self._runner.call(lambda: job(self._runner.desk))
        return outcome.result()

    def _note_revision(self) -> None:
        with self._changed:
            self._revision = self._runner.desk.revision
            self._changed.notify_all()

    def _wait_for_change(self, seen: int, timeout_s: float | None) -> bool:
        """Return true once the board has moved on from `seen`, or false if it never does."""
        with self._changed:
            self._changed.wait_for(lambda: self._is_closed or self._revision > seen, timeout_s)
            return not self._is_closed and self._revision > seen


def _current_board(desk: Desk) -> tuple[int, Json]:
    """Return the board's revision, and the board."""
    desk.tick()
    if desk.store_fault:
        raise StoreError(desk.store_fault)
    return desk.revision, _plain(board_json(desk))


def _plain(fields: Json) -> Json:
    """Return a copy that holds only JSON's own types, and shares nothing with the desk."""
    copy: Json = json.loads(json.dumps(fields))
    return copy
