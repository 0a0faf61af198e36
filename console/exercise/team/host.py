"""Seats a team's guests, carries out what they send, and tells each what is new."""

import secrets
from dataclasses import replace

from console.desk.result import Result
from console.errors import Refused
from console.exercise.controls import controls_for
from console.exercise.director import Exercise
from console.exercise.moves import ExerciseMove
from console.exercise.playback import WallClock
from console.exercise.score_sheet import ScoreSheet
from console.exercise.seats import Seat, SeatRole
from console.exercise.team.connection import TeamServer
from console.exercise.team.messages import SeatRequest, SeatUpdate
from console.text import clean

GONE_AFTER_S = 5
MOST_SEATS = 30
MOST_NAME_CHARACTERS = 60
CODE_BYTES = 5
WRONG_CODE = "That is not this exercise's code. It is on the host's `brief` page."
REWOUND = "The exercise has just been rewound. Your line was not entered."


class TeamHost:
    """Makes an exercise a team's. Use it only on the exercise's own thread."""

    def __init__(self, exercise: Exercise, role: SeatRole, name: str, wall: WallClock) -> None:
        """`role` and `name` are those of the person at the host's own terminal."""
        self.code = secrets.token_hex(CODE_BYTES)
        self._exercise = exercise
        self._wall = wall
        self._seen_at: dict[Seat, float] = {}  # guests, on the wall clock
        self._simulation = exercise.simulation
        self._generation = 0
        exercise.sit_at(self._seat_for(role, name))

    def serve(self, server: TeamServer) -> None:
        """Answer the requests that are waiting, and note who has gone."""
        for request, answer in server.take_requests():
            try:
                answer.set_result(self.answer(request))
            finally:
                if not answer.done():
                    answer.set_result(SeatUpdate(refusal="The host had a fault."))
        self._take_roll()

    def answer(self, request: SeatRequest) -> SeatUpdate:
        """Carry out a guest's request, and return what the guest has yet to see."""
        if not secrets.compare_digest(request.code.encode(), self.code.encode()):
            return SeatUpdate(refusal=WRONG_CODE)
        if request.is_joining:
            return self._admit(request)
        if request.seat not in self._seen_at:
            return SeatUpdate(refusal="You have no seat. Join again.")
        self._seen_at[request.seat] = self._wall()
        if request.is_leaving:
            del self._seen_at[request.seat]
        self._take_roll()
        if request.voice_warning:
            self._exercise.run.note_text_shown_to(request.seat)
        result = None
        if request.control:
            result = self._exercise.command_from(request.seat, request.control)
        elif request.move:
            result = self._enter(request, request.move)
        return replace(self._update_for(request), result=result)

    def _admit(self, request: SeatRequest) -> SeatUpdate:
        try:
            seat = self._seat_for(request.seat.role, request.seat.name)
        except Refused as refusal:
            return SeatUpdate(refusal=str(refusal))
        self._seen_at[seat] = self._wall()
        self._take_roll()
        self._exercise.keeper.save()
        run = replace(self._exercise.run, moves=[], heard=[], sheet=ScoreSheet(), shift=None)
        run = replace(run, asides=[], attempts=[])
        announcements = len(self._exercise.announcements)
        update = self._update_for(replace(request, seat=seat, announcements_seen=announcements))
        return replace(update, seat=seat, run=run)

    def _seat_for(self, role: SeatRole, name: str) -> Seat:
        """Return the seat that this person had before, or else a new one."""
        run = self._exercise.run
        name = clean(name).strip()[:MOST_NAME_CHARACTERS]
        if role is SeatRole.SOLO:
            raise Refused("A team's seats are the call taker, the radio and the watcher.")
        alike = [seat for seat in run.team if seat.role is role]
        for seat in alike:
            if seat.name.casefold() == name.casefold() and seat not in self._exercise.present:
                return seat
        seat = Seat(role, name, number=len(alike) + 1)
        if name and seat.is_trainee and name.casefold() in self._names_of_trainees():
            raise Refused(f"{name} has another seat in this exercise. Give another name.")
        if len(run.team) >= MOST_SEATS or (run.finished and seat.is_trainee):
            raise Refused("The exercise is over, or full, and has no seat left.")
        run.team.append(seat)
        run.trainee = ", ".join(each.name for each in run.trainees if each.name)
        return seat

    def _names_of_trainees(self) -> list[str]:
        return [seat.name.casefold() for seat in self._exercise.run.team if seat.is_trainee]

    def _take_roll(self) -> None:
        now = self._wall()
        guests = [seat for seat, seen_at in self._seen_at.items() if now - seen_at < GONE_AFTER_S]
        self._exercise.present = [self._exercise.seat, *guests]

    def _current_generation(self) -> int:
        if self._exercise.simulation is not self._simulation:
            self._simulation = self._exercise.simulation
            self._generation += 1
        return self._generation

    def _enter(self, request: SeatRequest, move: ExerciseMove) -> Result | None:
        """Give the desk a guest's command as its seat's own, whatever actor the move names."""
        desk = self._exercise.desk
        if request.generation != self._current_generation():
            return Result(move.text, ok=False, message=REWOUND, at=desk.now())
        if request.needs_latest_log and request.rows_seen != len(self._simulation.store.rows):
            return None
        actor = request.seat.actor
        if move.actor:
            actor = actor.signed_in_as(move.actor.operator)
        if move.command:
            result = desk.perform(move.command, actor, selected=move.selected)
        else:
            result = desk.submit(
                move.text,
                actor,
                selected=move.selected,
                prompt=move.prompt,
                begun=move.begun,
                ask_first=request.ask_first,
            )
        self._exercise.observe(result)
        return result

    def _update_for(self, request: SeatRequest) -> SeatUpdate:
        exercise = self._exercise
        is_following = request.generation == self._current_generation()
        rows_seen = request.rows_seen if is_following else 0
        heard_seen = request.heard_seen if is_following else 0
        has_news = request.announcements_seen != len(exercise.announcements)
        return SeatUpdate(
            generation=self._generation,
            now=self._simulation.now,
            banner=exercise.banner_for(request.seat, request.voice_warning),
            controls=controls_for(request.seat, exercise.run),
            present=exercise.present,
            hides_text=exercise.hides_text,
            rows=self._simulation.store.rows[rows_seen:],
            heard=self._simulation.headset.heard[heard_seen:],
            announcements=len(exercise.announcements),
            announcement=exercise.announcement_for(request.seat) if has_news else None,
        )
