"""What a position has typed and not yet entered, kept in a file that outlives a crash."""

import json
import logging
import os
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from console.text import clean
from screens.session.form import FIELDS, Draft

if TYPE_CHECKING:
    from screens.session.session import Session

log = logging.getLogger("toneout")


def open_private(path: Path, mode: str) -> TextIO:
    """A text file that only its owner can read, since it may hold callers' details."""

    def opener(name: str, flags: int) -> int:
        return os.open(name, flags, 0o600)

    return open(path, mode, encoding="utf-8", errors="replace", opener=opener)  # type: ignore[return-value]


class DraftFile:
    def __init__(self, path: Path) -> None:
        self.path, self.fault = path, ""
        self._written: object = None

    def restore(self, position: "Session") -> None:
        try:
            kept = json.loads(self.path.read_text("utf-8"))
            drafts = [
                Draft(
                    float(d["begun"]),
                    {k: clean(v) for k, v in d["values"].items()},
                    int(d["place"]) % len(FIELDS),
                )
                for d in kept["calls"]
            ]
            line, begun, selected = clean(kept["line"]), float(kept["begun"]), int(kept["selected"])
            through, read = int(kept["read_through"]), set(map(int, kept["read"]))
        except FileNotFoundError:
            return
        except (OSError, ValueError, LookupError, TypeError, AttributeError) as error:
            log.warning("The drafts in %s cannot be read: %r", self.path, error)
            position.say("The saved drafts could not be read. The log is not affected.", ok=False)
            return
        position.line.set(line)
        position.begun, position.call_drafts = begun, drafts
        position.sight.read_through = min(through, position.desk.state.seq)
        position.sight.read = read
        if selected in position.desk.state.records:
            position.selected = selected
        if line or drafts:
            position.say("What you were typing is back.")

    def save(self, position: "Session") -> None:
        """Cheap when nothing has changed."""
        state = {
            "line": position.line.text,
            "begun": position.begun,
            "calls": [asdict(draft) for draft in position.call_drafts if draft.summary],
            "selected": position.selected or 0,
            "read_through": position.sight.read_through,
            "read": sorted(position.sight.read),
        }
        if state == self._written:
            return
        self._written, unfinished = state, self.path.with_suffix(".new")
        try:
            with open_private(unfinished, "w") as file:
                file.write(json.dumps(state))
            unfinished.replace(self.path)
            self.fault = ""
        except OSError as error:
            self.fault = (
                f"Half-typed text would not survive a crash: {error.strerror}, {self.path.parent}"
            )
