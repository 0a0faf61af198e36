"""Callers who stay on the line, and give only what they are asked for."""

from dataclasses import dataclass, field

from console.errors import Refused
from console.exercise.clock import ExerciseClock
from console.exercise.headset import Headset
from console.exercise.hearing.caller_topics import (
    CallerAnswer,
    answers_to,
    is_first_question,
    is_usual_question,
    respelled_question,
)
from console.exercise.hearing.spelling import asks_for_spelling, street_spelled
from console.exercise.scenario import Voice

STAYS_ON_LINE_S = 600
DOES_NOT_KNOW = "Caller: I don't know."
DOES_NOT_FOLLOW = "Caller: I don't understand. What do you need to know?"


@dataclass(slots=True)
class Caller:
    """One person on the phone, with what they know and what they have been asked."""

    at: float
    speaker: str  # keeps their voice the same from one answer to the next
    inject: str  # the name of the inject in which they phoned, if it has one
    call: str
    opening: str = ""  # what they said unasked
    answers: list[CallerAnswer] = field(default_factory=list)
    asked: set[str] = field(default_factory=set)  # topics

    @property
    def unasked(self) -> list[CallerAnswer]:
        """What they knew, and nobody asked."""
        return [answer for answer in self.answers if answer.topic not in self.asked]


class PhoneLines:
    """Keeps every caller of a run, and puts the trainee's questions to them."""

    def __init__(self, clock: ExerciseClock, headset: Headset) -> None:
        self.callers: list[Caller] = []
        self._clock = clock
        self._headset = headset

    def on_the_line(self) -> list[Caller]:
        """Return the callers who can still be asked something, the latest last."""
        now = self._clock.now
        return [caller for caller in self.callers if now - caller.at <= STAYS_ON_LINE_S]

    def ask(self, question: str, call: str | None = None) -> None:
        """Put a question to the latest caller, or to the latest about a call. Play the reply."""
        callers = [caller for caller in self.on_the_line() if call in (None, caller.call)]
        if not callers:
            raise Refused("No caller is on the line. `ask #1` or `ask A56-1` calls a crew.")
        caller = callers[-1]
        if asks_for_spelling(question) and self._spell_street(caller):
            return
        question = respelled_question(question, caller.answers)
        answers = answers_to(question, caller.answers)
        for answer in answers:
            self._tell(caller, answer)
        if answers:
            return
        if not caller.answers or is_first_question(question):
            words = caller.opening  # they have nothing to add to it
        elif is_usual_question(question):
            words = DOES_NOT_KNOW
        else:
            words = DOES_NOT_FOLLOW
        self._headset.play(Voice.PHONE, words, speaker=caller.speaker)

    def ask_everything(self) -> None:
        """Have each caller on the line tell all that they have not, as a model trainee would."""
        for caller in self.on_the_line():
            for answer in caller.unasked:
                self._tell(caller, answer)

    def was_asked(self, inject: str, topic: str) -> bool:
        """Return whether the caller of a named inject has been asked about a topic."""
        return any(caller.inject == inject and topic in caller.asked for caller in self.callers)

    def _spell_street(self, caller: Caller) -> bool:
        """Have a caller spell the street that they have given, and return whether they had."""
        told = [answer.words for answer in caller.answers if answer.topic in caller.asked]
        spelled = street_spelled(" ".join([*told, caller.opening]))
        if spelled:
            self._headset.play(Voice.PHONE, f"Caller: {spelled}", speaker=caller.speaker)
        return bool(spelled)

    def _tell(self, caller: Caller, answer: CallerAnswer) -> None:
        caller.asked.add(answer.topic)
        self._headset.play(Voice.PHONE, f"Caller: {answer.words}", speaker=caller.speaker)
