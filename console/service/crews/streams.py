"""Server-sent events: each token's board when it changes, and a sign of life in between."""

import asyncio
import json
import logging
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from aiohttp import web

from console.desk.json_lines import Json
from console.errors import StoreError
from console.log.access import AccessToken, Account
from console.service.crews import limits
from console.service.crews.gate import Gate
from console.service.crews.versions import board_version
from console.service.crews.views import scoped_board
from console.service.heartbeat import seconds_unattended

CHECK_EVERY_S = 1.0  # for revoked tokens, and for whether any console is open
ALIVE_EVERY_CHECKS = 5
REDRAW_EVERY_CHECKS = 60  # a diversion ends with no entry in the log

log = logging.getLogger("toneout")


@dataclass(eq=False)
class Stream:
    """One reader. Only the latest event of each name waits for it, so a slow one costs nothing."""

    token: AccessToken
    board_sent: Json = field(default_factory=dict)
    version_sent: list[object] = field(default_factory=list)
    waiting: dict[str, Json] = field(default_factory=dict)
    has_news: asyncio.Event = field(default_factory=asyncio.Event)
    is_over: bool = False

    def send(self, name: str, record: Json) -> None:
        """Have an event written, in place of any of that name which has not been yet."""
        self.waiting[name] = record
        self.has_news.set()

    def end(self) -> None:
        """Have the response finished, after what is waiting."""
        self.is_over = True
        self.has_news.set()

    async def write_to(self, response: web.StreamResponse) -> None:
        """Write events until the end. Raises `TimeoutError` if the reader stalls."""
        while self.waiting or not self.is_over:
            await self.has_news.wait()
            self.has_news.clear()
            events = self.waiting
            self.waiting = {}
            text = "".join(
                f"event: {name}\ndata: {json.dumps(record)}\n\n" for name, record in events.items()
            )
            async with asyncio.timeout(limits.STALLED_AFTER_S):
                await response.write(text.encode())


class Publisher:
    """Keeps every open stream up to date. It lets requests in between one stream and the next."""

    def __init__(
        self, gate: Gate, read_accounts: Callable[[], list[Account]], *, is_simulated: bool
    ) -> None:
        self._gate = gate
        self._read_accounts = read_accounts
        self._is_simulated = is_simulated
        self._streams: list[Stream] = []
        self._count_by_token: Counter[str] = Counter()
        self._board_changed = asyncio.Event()
        self._published_revision: tuple[int, int] | None = None  # which desk, and its revision
        self._live_tokens: set[str] = set()
        self._tokens_read_at: tuple[int, int] | None = None
        self._is_attended = True

    def has_room_for(self, token: AccessToken) -> bool:
        """Return whether one more stream is within the limits."""
        is_greedy = self._count_by_token[token.id] >= limits.MOST_STREAMS_OF_A_TOKEN
        return not is_greedy and len(self._streams) < limits.MOST_STREAMS

    def open(self, token: AccessToken) -> Stream:
        """Return a new stream, which starts with the whole board. `close` it when done."""
        stream = Stream(token)
        self._read_presence()
        self._send_board(stream)
        stream.send("alive", self._sign_of_life())
        self._streams.append(stream)
        self._count_by_token[token.id] += 1
        self._live_tokens.add(token.id)
        return stream

    def close(self, stream: Stream) -> None:
        """Forget a stream."""
        stream.end()
        self._streams.remove(stream)
        self._count_by_token[stream.token.id] -= 1

    def end_all(self) -> None:
        """Have every stream's response finished."""
        for stream in self._streams:
            stream.end()

    def notice_change(self) -> None:
        """Have the boards sent again if the desk has changed. It costs nothing otherwise."""
        if self._desk_revision() != self._published_revision:
            self._published_revision = self._desk_revision()
            self._board_changed.set()

    async def publish_boards(self) -> None:
        """Send each stream its board whenever that has changed, until cancelled."""
        while True:
            await self._board_changed.wait()
            self._board_changed.clear()
            for stream in list(self._streams):
                if stream.version_sent != board_version(self._gate.desk.board, stream.token):
                    self._update_or_end(stream)
                    await asyncio.sleep(0)

    async def keep_watch(self, also: Callable[[], None]) -> None:
        """Call `check`, and `also`, once a second until cancelled."""
        count = 0
        while True:
            await asyncio.sleep(CHECK_EVERY_S)
            count += 1
            also()
            self.check(say_alive=count % ALIVE_EVERY_CHECKS == 0)
            if count % REDRAW_EVERY_CHECKS == 0:
                for stream in self._streams:
                    stream.version_sent = []
                self._board_changed.set()

    def check(self, *, say_alive: bool = True) -> None:
        """End the streams of revoked tokens, and tell the others whether anyone is listening."""
        if not self._streams:
            return
        was_attended = self._is_attended
        self._read_live_tokens()
        self._read_presence()
        is_news = was_attended != self._is_attended or bool(self._gate.desk.store_fault)
        sign_of_life = self._sign_of_life()
        for stream in self._streams:
            if self._end_if_revoked(stream):
                continue
            if say_alive or is_news:
                stream.send("alive", sign_of_life)

    def _desk_revision(self) -> tuple[int, int]:
        desk = self._gate.desk
        return id(desk), desk.revision

    def _update_or_end(self, stream: Stream) -> None:
        """A board that cannot be made ends its own stream, so that the page shows it as lost."""
        try:
            self._update(stream)
        except Exception:
            log.exception("A fault in a crew's board")
            stream.end()

    def _update(self, stream: Stream) -> None:
        # Tokens come first, so that nothing after a revocation is ever sent.
        if self._tokens_read_at != self._desk_revision():
            self._read_live_tokens()
        if stream.is_over or self._gate.desk.store_fault:
            return
        if not self._end_if_revoked(stream):
            self._send_board(stream)

    def _send_board(self, stream: Stream) -> None:
        board = scoped_board(self._gate.desk, stream.token)
        stream.version_sent = board_version(self._gate.desk.board, stream.token)
        timeless = board | {"at": None}
        if timeless != stream.board_sent:
            stream.board_sent = timeless
            stream.send("board", board)

    def _end_if_revoked(self, stream: Stream) -> bool:
        if stream.token.id in self._live_tokens:
            return False
        stream.waiting = {}
        stream.send("revoked", {"type": "revoked"})
        stream.end()
        return True

    def _read_live_tokens(self) -> None:
        desk = self._gate.desk
        try:
            if not desk.store_fault:
                self._live_tokens = self._gate.store.live_token_ids()
                self._tokens_read_at = self._desk_revision()
        except StoreError as error:
            desk.writer.lose_store(error)

    def _read_presence(self) -> None:
        desk = self._gate.desk
        if self._is_simulated or desk.store_fault:
            return
        try:
            self._is_attended = seconds_unattended(desk, self._read_accounts()) is None
        except StoreError as error:
            desk.writer.lose_store(error)

    def _sign_of_life(self) -> Json:
        desk = self._gate.desk
        return {
            "type": "alive",
            "now": desk.now(),
            "storing": not desk.store_fault,
            "attended": self._is_attended,
            "exercise": self._is_simulated,
        }
