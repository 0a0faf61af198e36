"""The `Director` of a terminal that has joined a team's exercise."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future
from contextlib import suppress
from dataclasses import replace

from console.center import Center
from console.desk.desk import Desk, Guard
from console.desk.director import Control, Heard
from console.desk.result import Result
from console.errors import Refused, ToneoutError
from console.exercise.controls import control_word
from console.exercise.hearing.earpiece import Earpiece
from console.exercise.moves import ExerciseMove
from console.exercise.playback import heard_page
from console.exercise.saved_run import SavedRun
from console.exercise.seats import Seat
from console.exercise.team.connection import HostLost
from console.exercise.team.guest_desk import GuestDesk
from console.exercise.team.messages import SeatRequest, SeatUpdate
from console.log.memory_store import MemoryStore
from console.model.actor import Actor

MOST_TRIES = 10  # of a guarded command, while the log keeps growing
LOST_BANNER = "EXERCISE  THE HOST HAS STOPPED OR CANNOT BE REACHED: nothing here is current"


class TeamGuest:
    """Follows the host's log and clock. Waiting for news never holds up a key."""

    def __init__(
        self,
        exchange: Callable[[SeatRequest], SeatUpdate],
        executor: Executor,
        joining: SeatRequest,
        center_of: Callable[[SavedRun], Center],
    ) -> None:
        """Join, or raise `ToneoutError`. `executor` runs the exchanges that nobody waits for."""
        update = exchange(replace(joining, is_joining=True))
        if update.seat is None or update.run is None:
            raise ToneoutError(update.refusal)
        self.seat: Seat = update.seat
        self.center = center_of(update.run)
        self.hides_prompts = update.run.test
        self.earpiece = Earpiece(self.seat)
        self._exchange = exchange
        self._executor = executor
        self._code = joining.code
        self._asking: Future[SeatUpdate] | None = None
        self._is_lost = False
        self._is_briefed = False
        self._to_show: Result | None = None
        self._latest = update
        self._start_over(update)

    # As a director

    @property
    def desk(self) -> Desk:
        """The desk to show. A rewind replaces it."""
        return self._desk

    @property
    def actor(self) -> Actor:
        """Who the person at this terminal is."""
        return self.seat.actor

    @property
    def banner(self) -> str:
        """The host's banner for this seat, or a warning that there is no host."""
        return LOST_BANNER if self._is_lost else self._latest.banner

    @property
    def controls(self) -> Sequence[Control]:
        """The controls of this seat."""
        return self._latest.controls

    @property
    def heard(self) -> Sequence[Heard]:
        """What this seat has heard, oldest first."""
        return self.earpiece.shown

    @property
    def hides_text(self) -> bool:
        """Whether the trainer wants what is spoken kept off the screen."""
        return self._latest.hides_text

    @property
    def positions(self) -> frozenset[str]:
        """The positions at which the team's trainees are sitting."""
        return frozenset(seat.position for seat in self._latest.present if seat.is_trainee)

    def advance(self) -> Result | None:
        """Take in the host's last answer if it has come, and ask again. Return any page due."""
        if not self._is_briefed:
            self._is_briefed = True
            return self.command("brief")
        if self._asking is None or self._asking.done():
            self._finish_asking()
            self._asking = self._executor.submit(self._exchange, self._request())
        to_show = self._to_show
        self._to_show = None
        return to_show

    def command(self, line: str) -> Result | None:
        """Have the host carry out a control, or return None if the line is the desk's."""
        word = control_word(line)
        if not word:
            return None
        if word == "heard":
            page = heard_page(self.heard, self._desk)
            return Result(line, ok=True, message=page.title, at=self._desk.now(), page=page)
        self._finish_asking()
        return self._ask(replace(self._request(), control=line), line)

    def observe(self, result: Result) -> None:
        """Do nothing, since the host has seen the command already."""

    def close(self) -> None:
        """Give up the seat, so that its traffic goes to the others at once."""
        self._finish_asking()
        with suppress(HostLost):
            self._exchange(replace(self._request(), is_leaving=True))

    # The exchanges. Only one is under way at a time, so each starts where the last one ended.

    def _send_move(self, move: ExerciseMove, ask_first: bool, guard: Guard | None) -> Result:
        """A guard is tried here, and the host acts only if its log has not grown since."""
        generation = self._latest.generation  # that of the desk on which the line was typed
        self._finish_asking()
        for _ in range(MOST_TRIES):
            try:
                if guard:
                    guard()
            except Refused as refusal:
                return Result.refusal(move.text, refusal, self._desk.now())
            request = replace(
                self._request(), move=move, ask_first=ask_first, needs_latest_log=guard is not None
            )
            if generation != request.generation:
                break
            if result := self._ask(request, move.text):
                return result
        message = "The board changed meanwhile. Your line was not entered."
        return Result(move.text, ok=False, message=message, at=self._desk.now())

    def _ask(self, request: SeatRequest, line: str) -> Result | None:
        try:
            update = self._exchange(request)
            self._take_in(update)
        except HostLost as error:
            self._is_lost = True
            return Result(line, ok=False, message=f"NOT CONFIRMED: {error}", at=self._desk.now())
        return update.result

    def _finish_asking(self) -> None:
        asking = self._asking
        self._asking = None
        try:
            if asking:
                self._take_in(asking.result())
        except HostLost:
            self._is_lost = True

    def _request(self) -> SeatRequest:
        return SeatRequest(
            code=self._code,
            seat=self.seat,
            voice_warning=self.earpiece.warning,
            generation=self._latest.generation,
            rows_seen=len(self._store.rows),
            heard_seen=len(self._said),
            announcements_seen=self._latest.announcements,
        )

    def _take_in(self, update: SeatUpdate) -> None:
        if update.refusal:
            raise HostLost(update.refusal)
        was_rewound = update.generation != self._latest.generation
        self._is_lost = False
        self._latest = update
        self._to_show = update.announcement or self._to_show
        if was_rewound:
            self._start_over(update)
            return
        self._store.append(update.rows)
        self._desk.tick()
        self._said += update.heard
        self.earpiece.hides_text = update.hides_text
        self.earpiece.follow(self._said, update.present)

    def _start_over(self, update: SeatUpdate) -> None:
        self._store = MemoryStore(update.rows)
        self._desk = GuestDesk(self.center, self._store, lambda: self._latest.now, self._send_move)
        self._said = list(update.heard)
        self.earpiece.hides_text = update.hides_text
        self.earpiece.start_over(self._said, update.present)
