"""A new call that was refused unnoticed, whose next lines must not land on some other call."""

from dataclasses import dataclass

from console.desk.desk import Desk
from console.errors import Refused
from console.language.parser import parse
from console.language.verbs import verb_of
from console.language.words import first_word
from screens.session.feedback import Echo

GUARDED_FOR_S = 120
NO_SUCH_CALL = "Your new call was NOT ENTERED. Enter it again, or name the call as #N."
_FOLLOW_A_NEW_CALL = ("disp", "send", "need", "prealert", "type", "pri", "addr", "caller", "note")


@dataclass(frozen=True, slots=True, kw_only=True)
class LostCall:
    """When the operator typed on past the refusal, and the call that was selected then."""

    at: float
    selected: int | None

    def may_be_meant_by(self, desk: Desk, line: str, selected: int | None) -> bool:
        """Return whether a line names no call, and is one that would follow the lost one."""
        if selected != self.selected or abs(desk.now() - self.at) > GUARDED_FOR_S:
            return False
        try:
            command = parse(line, desk.lexicon, desk.now())
        except Refused:
            return False
        is_about_a_unit = command.verb == "note" and bool(command.units)
        names_its_call = command.incident is not None or command.implied or is_about_a_unit
        return command.verb in _FOLLOW_A_NEW_CALL and not names_its_call


def refuses_a_new_call(echo: Echo) -> bool:
    """Return whether the refused line, or the correction offered for it, enters a call."""
    verb = verb_of(echo.refused)
    return bool(verb and verb.name == "new") or first_word(echo.offer) == "new"
