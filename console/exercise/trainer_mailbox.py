"""How a trainer's second terminal reaches a run: a folder beside its file, and no network."""

import json
import time
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, NamedTuple

from console.errors import ToneoutError
from console.exercise.safe_writing import write_whole
from console.pages.page import Page, Section

FOLDER_SUFFIX = ".trainer"
STALE_S = 5  # a view that is older was left by an exercise that has stopped
MAX_ORDER_BYTES = 4000
_ORDER_SUFFIX = ".order"
_REPLY_SUFFIX = ".reply"
_OWNER_ONLY = 0o700


@dataclass(frozen=True, slots=True)
class TrainerOrder:
    """A control that the trainer sent, and the file in which it came."""

    path: Path
    line: str


class OrderOutcome(NamedTuple):
    """What the exercise made of an order."""

    ok: bool
    message: str


class TeamInvitation(NamedTuple):
    """Where a team's exercise is listening, and the code that it asks for."""

    host: str
    port: int
    code: str


class TrainerMailbox:
    """The folder in which an exercise leaves the trainer's view, and the trainer leaves orders."""

    def __init__(self, run_path: Path) -> None:
        self.run_path = run_path
        self._folder = run_path.with_name(run_path.name + FOLDER_SUFFIX)
        self._view_path = self._folder / "view.json"
        self._invitation_path = self._folder / "team.json"

    # The exercise's end

    def show(self, page: Page) -> None:
        """Leave the trainer's view. Doing so often is what shows that the exercise is running."""
        self._folder.mkdir(mode=_OWNER_ONLY, exist_ok=True)
        _write_json(self._view_path, asdict(page))

    def invite(self, invitation: TeamInvitation) -> None:
        """Leave word of how to join, which only this account can read."""
        self._folder.mkdir(mode=_OWNER_ONLY, exist_ok=True)
        _write_json(self._invitation_path, invitation)

    def take_orders(self) -> list[TrainerOrder]:
        """Remove and return the orders that have been sent, oldest first."""
        orders = []
        for path in sorted(self._folder.glob(f"*{_ORDER_SUFFIX}")):
            line = path.read_bytes()[:MAX_ORDER_BYTES].decode(errors="replace")
            orders.append(TrainerOrder(path, line))
            path.unlink()
        return orders

    def reply(self, order: TrainerOrder, outcome: OrderOutcome) -> None:
        """Leave the outcome of an order for whoever sent it."""
        _write_json(order.path.with_suffix(_REPLY_SUFFIX), outcome)

    def clear(self) -> None:
        """Remove the view, the orders and the replies, and then the folder if it is empty."""
        own_files = (self._view_path.name, self._invitation_path.name)
        for pattern in (f"*{_ORDER_SUFFIX}", f"*{_REPLY_SUFFIX}", *own_files):
            for path in self._folder.glob(pattern):
                path.unlink(missing_ok=True)
        if self._folder.is_dir() and not any(self._folder.iterdir()):
            self._folder.rmdir()

    # The trainer's end

    @property
    def running(self) -> bool:
        """Whether an exercise is keeping the view up to date."""
        try:
            return time.time() - self._view_path.stat().st_mtime < STALE_S
        except OSError:
            return False

    def view(self) -> Page | None:
        """Return the trainer's page, or None if the exercise is not running."""
        try:
            stored = json.loads(self._view_path.read_bytes())
            page = Page(stored["title"], [_read_section(part) for part in stored["sections"]])
        except (OSError, ValueError, KeyError, TypeError):
            return None
        return page if self.running else None

    def invitation(self) -> TeamInvitation:
        """Return how to join the exercise, or raise `ToneoutError` if it is not a team's."""
        try:
            return TeamInvitation(*json.loads(self._invitation_path.read_bytes()))
        except (OSError, ValueError, TypeError):
            raise ToneoutError("That exercise is one trainee's. Start it with --team.") from None

    def send(self, line: str) -> Path:
        """Leave a control for the exercise, and return the order's path, for `answer_to`."""
        if not self.running:
            raise ToneoutError(
                f"The exercise in {self.run_path} is not running, so nothing was sent."
            )
        order_path = self._folder / f"{time.time_ns()}{_ORDER_SUFFIX}"
        write_whole(order_path, line.encode(errors="replace"), durable=False)
        return order_path

    def answer_to(self, order_path: Path) -> OrderOutcome | None:
        """Remove and return the outcome of an order, once the exercise has left it."""
        reply_path = order_path.with_suffix(_REPLY_SUFFIX)
        try:
            ok, message = json.loads(reply_path.read_bytes())
        except (OSError, ValueError):
            return None
        reply_path.unlink(missing_ok=True)
        return OrderOutcome(bool(ok), str(message))


def _write_json(path: Path, value: object) -> None:
    write_whole(path, json.dumps(value).encode(), durable=False)


def _read_section(stored: dict[str, Any]) -> Section:
    rows = [tuple(row) for row in stored["rows"]]
    return Section(stored["heading"], tuple(stored["columns"]), rows)
