"""Where a radio is once its emergency button has been pressed."""

from console.model.events import EmergencyRaised
from console.model.record import Moment, Record
from console.model.statuses import EmergencyKind
from console.procedures.board import Board
from console.procedures.conditions import holds
from console.procedures.evaluator import Case
from console.procedures.talkgroups import channel_in


def channel_moved_to(board: Board, unit: str, pressed_on: str) -> str:
    """Return the talkgroup to which the button moves a unit's radio, or nothing if it stays.

    The radio system decides this, so it follows the procedures now in force, and no incident's.
    """
    if not unit:
        return ""
    channel = channel_in(board.profile, pressed_on) or pressed_on
    pressed = EmergencyRaised(EmergencyKind.BUTTON, "", channel)
    case = Case(board, Record(id=0), moment=Moment(at=0, seq=0, unit=unit, event=pressed))
    for name, emergency_channel in board.profile.channels.items():
        if holds(emergency_channel.takes_buttons, case):
            return "" if name == channel else name
    return ""
