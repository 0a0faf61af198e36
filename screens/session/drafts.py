"""What a position has typed and not yet entered, kept in a file that outlives a crash."""

import json
import logging
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from console.text import clean
from screens.private_file import open_private
from screens.session.board_view import BoardView
from screens.session.call_draft import FIELD_NAMES, CallDraft
from screens.session.command_line import CommandLine
from screens.session.feedback import Feedback
from screens.session.overlays import Overlays
from screens.session.selection import Selection

log = logging.getLogger("toneout")


@dataclass(kw_only=True)
class DraftFile:
    """Saves and restores the line, the call drafts, the selection and what has been read."""

    path: Path
    line: CommandLine
    overlays: Overlays
    selection: Selection
    board: BoardView
    fault: str = ""  # a warning, while the file cannot be written
    _written: object = None

    def restore(self, feedback: Feedback) -> None:
        """Take up what the file holds, and tell the operator. A damaged file changes nothing."""
        try:
            kept = json.loads(self.path.read_text("utf-8"))
            calls = [_call_draft(call) for call in kept["calls"]]
            text = clean(kept["line"])
            begun = float(kept["begun"])
            selected = int(kept["selected"])
            read_through = int(kept["read_through"])
            read_since = set(map(int, kept["read"]))
        except FileNotFoundError:
            return
        except (OSError, ValueError, LookupError, TypeError, AttributeError) as error:
            log.warning("The drafts in %s cannot be read: %r", self.path, error)
            feedback.say("The saved drafts could not be read. The log is not affected.", ok=False)
            return
        self.line.editor.set(text)
        self.line.begun = begun
        self.overlays.call_drafts = [draft for draft in calls if draft.summary]
        self.selection.restore(selected)
        self.board.restore_read(read_through, read_since)
        if text or calls:
            feedback.say("What you were typing is back.")

    def save(self) -> None:
        """Write the file if anything in it has changed."""
        state = {
            "line": self.line.text,
            "begun": self.line.begun,
            "calls": [asdict(draft) for draft in self.overlays.call_drafts if draft.summary],
            "selected": self.selection.number or 0,
            "read_through": self.board.unread.read_through,
            "read": sorted(self.board.unread.read_since),
        }
        if state == self._written:
            return
        self._written = state
        unfinished = self.path.with_suffix(".new")
        try:
            with open_private(unfinished, "w") as file:
                file.write(json.dumps(state))
            unfinished.replace(self.path)
            self.fault = ""
        except OSError as error:
            self.fault = (
                f"Half-typed text would not survive a crash: {error.strerror}, {self.path.parent}"
            )


def _call_draft(saved: dict[str, Any]) -> CallDraft:
    return CallDraft(
        begun=float(saved["begun"]),
        values={name: clean(value) for name, value in saved["values"].items()},
        place=int(saved["place"]) % len(FIELD_NAMES),
    )
