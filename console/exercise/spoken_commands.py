"""A typed command turned back into what a dispatcher would have heard."""

from console.exercise.scenario import InjectAction, InjectActionKind
from console.language.command import Command
from console.language.verbs import VERBS
from console.procedures.board import Board
from console.text import spoken_list

_WORDS_OF_VERB = {
    "resp": "{units} is responding.",
    "onscene": "{units} is on scene. {text}",
    "staged": "{units} is staged.",
    "trans": "{units} is transporting to {text}.",
    "athosp": "{units} is at the hospital.",
    "avail": "{units} is available.",
    "aoi": "{units} is available on the incident.",
    "oos": "{units} is out of service. {text}",
    "cmd": "{units} has command.",
    "ok": "{units} is OK.",
    "mayday": "Mayday, Mayday, Mayday! {units} {text}",
    "button": "The radio console shows an emergency button: {text}.",
    "working": "{command}: this is a working fire.",
    "undercontrol": "{command}: the fire is under control.",
    "downgrade": "{command}: downgrade the response.",
    "allavail": "{command}: all units are available.",
    "evac": "{command}: evacuate the building. Get everyone out.",
    "alarm": "{command}: strike alarm {number}.",
    "unsafe": "{command}: the scene is not secure. {text}",
    "secure": "{command}: the scene is secure.",
    "resolve": "{command}: the emergency is over. {text}",
}


def traffic_for(command: Command, board: Board) -> InjectAction:
    """Return the phone call or the radio message that would lead a dispatcher to a command."""
    if command.verb == "new":
        kind = board.roster.types[command.word]
        return InjectAction(InjectActionKind.PHONE, f"9-1-1: {kind.name} at {command.text}.")
    speaker = "Command"
    if record := board.state.records.get(command.incident or 0):
        speaker = f"{record.command or speaker}, at {record.location}"
    template = _WORDS_OF_VERB.get(command.verb)
    if template is None:
        request = VERBS[command.verb].help.lower()
        template = "{command}: " + request + " {word} {units} {text}"
    words = template.format(
        units=spoken_list(map(board.name_of, command.units)),
        command=speaker,
        text=command.text,
        word=command.word,
        number=int(command.number or 0),
    )
    return InjectAction(InjectActionKind.RADIO, " ".join(words.split()))
