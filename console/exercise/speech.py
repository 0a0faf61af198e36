"""A typed command turned back into what a dispatcher would have heard."""

from console.language.command import Command
from console.language.verbs import VERBS
from console.procedures.board import Board
from console.text import spoken_list

_WORDS = {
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


def heard_as(command: Command, board: Board) -> tuple[str, str]:
    """Where it comes from, `phone` or `radio`, and the words."""
    if command.verb == "new":
        return "phone", f"9-1-1: {board.roster.types[command.word].name} at {command.text}."
    record = board.state.records.get(command.incident or 0)
    speaker = (record.command or "Command") if record else "Command"
    fallback = f"{{command}}: {VERBS[command.verb].help.lower()} {{word}} {{units}} {{text}}"
    words = _WORDS.get(command.verb, fallback).format(
        units=spoken_list(map(board.name_of, command.units)),
        command=f"{speaker}, at {record.location}" if record else speaker,
        text=command.text,
        word=command.word,
        number=int(command.number or 0),
    )
    return "radio", " ".join(words.split())
