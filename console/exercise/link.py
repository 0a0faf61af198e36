"""How a trainer's second terminal reaches a run: a folder beside its file, and no network."""

import json
import time
from dataclasses import asdict
from pathlib import Path

from console.errors import ToneoutError
from console.exercise.saved import write_whole
from console.pages.page import Page, Section

STALE_S = 5
MAX_ORDER_BYTES = 4000


class Link:
    def __init__(self, run: Path) -> None:
        self.run, self.folder = run, run.with_name(f"{run.name}.trainer")
        self._view = self.folder / "view.json"

    # The exercise's end

    def show(self, page: Page) -> None:
        self.folder.mkdir(mode=0o700, exist_ok=True)
        write_whole(self._view, json.dumps(asdict(page)).encode(), durable=False)

    def orders(self) -> list[tuple[Path, str]]:
        """Take the lines that have been sent, oldest first."""
        found = []
        for path in sorted(self.folder.glob("*.order")):
            found.append((path, path.read_bytes()[:MAX_ORDER_BYTES].decode(errors="replace")))
            path.unlink()
        return found

    def reply(self, order: Path, ok: bool, message: str) -> None:
        write_whole(order.with_suffix(".reply"), json.dumps([ok, message]).encode(), durable=False)

    def close(self) -> None:
        for pattern in ("*.order", "*.reply", self._view.name):
            for path in self.folder.glob(pattern):
                path.unlink(missing_ok=True)
        if self.folder.is_dir() and not any(self.folder.iterdir()):
            self.folder.rmdir()

    # The trainer's end

    @property
    def running(self) -> bool:
        try:
            return time.time() - self._view.stat().st_mtime < STALE_S
        except OSError:
            return False

    def view(self) -> Page | None:
        """The trainer's page, or None if the exercise is not running."""
        try:
            page = json.loads(self._view.read_bytes())
            sections = [
                Section(s["heading"], tuple(s["columns"]), [tuple(row) for row in s["rows"]])
                for s in page["sections"]
            ]
            return Page(page["title"], sections) if self.running else None
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def send(self, line: str) -> Path:
        if not self.running:
            raise ToneoutError(f"The exercise in {self.run} is not running, so nothing was sent.")
        order = self.folder / f"{time.time_ns()}.order"
        write_whole(order, line.encode(errors="replace"), durable=False)
        return order

    def answer_to(self, order: Path) -> tuple[bool, str] | None:
        try:
            ok, message = json.loads(order.with_suffix(".reply").read_bytes())
        except (OSError, ValueError):
            return None
        order.with_suffix(".reply").unlink(missing_ok=True)
        return bool(ok), str(message)
