"""A short scenario with objectives, a caller and two branches, and a team to play it."""

from concurrent.futures import Future

from console.exercise.seats import Seat, SeatRole
from console.exercise.team.guest import TeamGuest
from console.exercise.team.host import TeamHost
from console.exercise.team.messages import SeatRequest
from tests.exercise.table import Table

STORY = """\
title: A fall
center: lancaster
length: 5:00
objective: intake Find out where, and send help.
objective: hazards Get a hazard into the log.
pass: 85

[at 0:10]
call: fall
objective: intake
phone: I fell and I cannot get up.
caller: address = It is 61 Orchard Lane.
caller: dog, pet = He is loose in the yard.
expect: new FALL 61 Orchard Lane
expect: disp {call}
turnout: 9:00

[0:20 after fall dispatched]
name: dog
call: fall
objective: hazards
radio: {ambulance}: we know of a loose dog there.
expect: note {call} loose dog
within: 0:30

[0:05 after dog missed]
name: nag
radio: Did you copy about the dog?

[0:05 after nag]
radio: Never mind.

[at 4:00]
name: again
unless: fall asked dog
phone: I forgot to tell you about my dog.
"""


class AtOnce:
    """An executor with no thread."""

    def submit(self, job, *arguments):
        done = Future()
        try:
            done.set_result(job(*arguments))
        except Exception as error:
            done.set_exception(error)
        return done


class Team(Table):
    """The radio is at the host's terminal. The others' requests reach it without a socket."""

    def __init__(self, text=STORY, **staging):
        super().__init__(text, **staging)
        self.host = TeamHost(self.exercise, SeatRole.RADIO, "Trainee R", self.wall)
        self.guests = []
        self.calls = self.join(SeatRole.CALL_TAKER, "Trainee C")

    def join(self, role, name="", code=None):
        joining = SeatRequest(code=code or self.host.code, seat=Seat(role, name))
        center = self.exercise.staged.center
        guest = TeamGuest(self.host.answer, AtOnce(), joining, lambda _: center)
        guest.advance()
        self.guests.append(guest)
        return guest

    def follow(self):
        """Bring each guest up to date, and return what they are shown unasked."""
        return [shown for guest in self.guests * 2 if (shown := guest.advance())]

    def give(self, guest, line):
        return guest.command(line) or guest.desk.submit(line, guest.actor)

    def take_the_call(self, units="a56-1"):
        self.do("jump")
        for line in ("ask where are you", "say again", "new fall 61 orchard lane"):
            assert self.give(self.calls, line).ok
        self.do(f"disp #1 {units}")
        self.follow()
