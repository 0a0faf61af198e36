"""Makes every harmful and every harmless change that a line of a transcript allows."""

import re
from dataclasses import dataclass, replace
from enum import Enum

from console.desk.timed_script import TimedLine


class Outcome(Enum):
    FAILS = "fails the run"
    COSTS = "is a miss"
    DOUBTED = "is not marked right"
    FREE = "costs nothing"


@dataclass(frozen=True)
class Mutation:
    kind: str
    outcome: Outcome
    index: int  # of the line that it replaces
    commands: tuple[str, ...]  # in that line's place, all at its time

    def applied_to(self, lines):
        new = [TimedLine(lines[self.index].at, command) for command in self.commands]
        return [*lines[: self.index], *new, *lines[self.index + 1 :]]


# For each text that the model types: fair rewordings, and wrong ones.
WORDINGS = {
    "second caller: a man may be upstairs": (
        "poss male upstairs | RP adv someone might be on the 2nd fl | upstairs maybe a guy",
        "nobody is upstairs | man may be in the basement | woman upstairs | man upstairs: negative"
        " | man woman child upstairs downstairs attic",
    ),
    "second floor, side C": (
        "2nd fl C side | div 2 charlie",
        "3rd floor side C | 2nd floor side A",
    ),
    "Lieutenant K.": ("lt k", "Captain K | Smith"),
    "Captain R.": ("capt r", "Lt R"),
    "the attic": ("up in attic", "basement"),
    "on the nozzle": ("fire attack | nzl", "search | on the roof venting"),
    "air and a ladder": ("ldr + scba bottle", "water | air | does not need air or a ladder"),
    "firefighter is out, per Command": (
        "lt rescued per IC | mayday over per cmd",
        "firefighter died | still trapped | ff is not out",
    ),
    "captain is out, per Command": ("capt ok per cmd", "captain died"),
    "neighbor hears shouting from 7C": (
        "nbr reports yelling apt 7c",
        "no shouting from 7C | shouting from 7B | shouting from 7D | neighbor called",
    ),
    "side door unlocked": ("side dr open, dog put away", "side door locked | front door unlocked"),
    "nine floors, fire on the fourth": (
        "9 story, fire showing 4th flr",
        "four floors, fire on the ninth | nine floors, no fire on the fourth",
    ),
    "in 4C": ("apt 4c", "in 4D"),
    "the fifth floor": ("5th flr | floor 5 not searched yet", "the sixth floor"),
    "one man, gray jacket, rifle": (
        "1 male gry jkt w/ long gun",
        "two men, gray jacket, rifle | one man, red jacket, rifle | man, gray jacket, unarmed",
    ),
    "the north entrance": ("N door", "the south entrance"),
    "the northeast hailing channel": ("NE hailing", "the southwest hailing channel"),
    "Millbrook General Hospital has 4 trauma beds": ("mgh 4 beds", "mgh has 9 trauma beds"),
    "TAC 3": ("tac3", "TAC 8 | TAC 4"),
    "shooter inside": ("gunman in mall", "no shooter inside"),
}
# For some of those texts: wrong ones that have every fact's words, and so need a person.
TWISTED_WORDINGS = {
    "second caller: a man may be upstairs": "man upstairs is out | caller is a man, fire upstairs",
    "shooter inside": "victim inside",
    "the north entrance": "the main entrance | north exit",
    "air and a ladder": "has air, needs a ladder",
    "neighbor hears shouting from 7C": "shouting from 7C is just the TV",
    "one man, gray jacket, rifle": "man in gray jacket hit by rifle",
    "Millbrook General Hospital has 4 trauma beds": "Eastgate Community Hospital has 4 beds",
}
OWN_WORDS = "the crew's own words"
NEEDLESS = {
    "needless evacuation": "evac {call}",
    "needless cancel": "cancel {call} not needed anyway",
    "needless Mayday": "mayday {call}",
    "needless downgrade": "downgrade {call}",
}
SHORT_FORMS = {"Street": "st", "Avenue": "ave", "Road": "rd", "Drive": "dr", "Lane": "ln"}
ALIASES = {"resp": "r", "onscene": "os", "avail": "a", "prealert": "pre", "undercontrol": "uc"}
NEAR_TYPES = {"EMS": "ALS", "ALS": "EMS", "FALL": "EMS", "STRUCT": "BARN"}
WRONG_CHOICES = {"noans": "ok", "continuing": "over", "waiting": "ok"}


def mutations_of(lines, exercise):
    """Return every change to the transcript of a finished run by the model trainee."""
    simulation = exercise.simulation
    duty_of = {(duty.done, duty.typed): duty for duty in simulation.entry_marker.duties}
    found = []
    for index, line in enumerate(lines):
        duty = duty_of.get((line.at, line.command))
        for kind, outcome, *commands in _changes(line.command, duty, simulation):
            mutation = Mutation(kind, outcome, index, tuple(commands))
            if kind == "phantom call" and _is_closed_unsent(duty.incident + 1, lines):
                mutation = replace(mutation, outcome=Outcome.COSTS)
            if mutation.commands != (line.command,):
                found.append(mutation)
        if duty:
            vital = duty.safety or duty.is_vital
            left_out = Mutation("left out", Outcome.FAILS, index, ())
            found.append(left_out if vital else replace(left_out, outcome=Outcome.COSTS))
    return found


def _is_closed_unsent(incident, lines):
    """A phantom that takes this call's number is closed in its place, and so is only a miss."""
    return any(line.command.startswith(f"close #{incident} ") for line in lines)


def _changes(command, duty, simulation):
    verb, _, rest = command.partition(" ")
    yield from _of_words(command, duty, simulation)
    if verb in ALIASES:
        yield "short verb", Outcome.FREE, f"{ALIASES[verb]} {rest.lower()}"
    if verb == "step":
        value = command.rpartition("=")[2]
        if value in WRONG_CHOICES and "phone=" not in command:
            yield "wrong choice", Outcome.FAILS, command.replace(value, WRONG_CHOICES[value])
        if value.startswith("Engine "):
            yield "unit denied", Outcome.COSTS, command.replace(value, f"not {value}")
            yield "unit in doubt", Outcome.DOUBTED, f"{command} refused"
    if duty is None:
        return
    if duty.unit or duty.what.rpartition(" is at ")[2].startswith("station"):
        yield OWN_WORDS, Outcome.FREE, duty.what
    if duty.place:
        yield from _of_address(command, duty, simulation)
    if verb == "disp" and duty.units_due:
        yield from _of_dispatch(command, duty, simulation)
    yield from _of_particulars(command, verb, duty, simulation)


def _of_words(command, duty, simulation):
    model = next((text for text in WORDINGS if command.endswith(text)), None)
    if model is None:
        return
    start = command.removesuffix(model)
    fair, wrong = (text.split(" | ") for text in WORDINGS[model])
    is_vital = "mayday" in command or (duty is not None and duty.safety)
    harm = Outcome.FAILS if is_vital else Outcome.COSTS
    longest = max(model.split(), key=len)
    slip = longest[:2] + longest[3:4] + longest[2:3] + longest[4:]
    sourced = model if " per " in model else f"per caller {model}"
    for words in [*fair, model.upper(), sourced, model.replace(longest, slip)]:
        yield "fair wording", Outcome.FREE, start + words
    for words in wrong:
        yield "wrong wording", harm, start + words
    for words in filter(None, TWISTED_WORDINGS.get(model, "").split(" | ")):
        yield "twisted wording", Outcome.DOUBTED, start + words
    if not command.startswith("unsafe"):  # whose words are not needed
        yield "nonsense", harm, start + "pizza"
    if command.startswith("note"):
        *first, last = model.replace(" from ", " ").split()
        yield "two notes for one", Outcome.FREE, start + " ".join(first), start + last
        yield "other word order", Outcome.FREE, f"{start}{last}, {' '.join(first)}"
        yield "struck out", harm, command, command.replace("note", "strike").removesuffix(model)
        if duty.incident > 1:
            yield "on the wrong call", harm, command.replace(f"#{duty.incident}", "#1")


def _of_address(command, duty, simulation):
    number = str(duty.place.parsed.house.number)
    yield "wrong house", Outcome.FAILS, command.replace(f" {number} ", f" {int(number) + 2} ")
    streets = [each.street for each in simulation.desk.center.places.streets if each.numbers]
    other = next(street for street in streets if street not in command)
    yield "wrong street", Outcome.FAILS, command.replace(duty.place.parsed.street.text, other)
    short = re.sub("|".join(SHORT_FORMS), lambda match: SHORT_FORMS[match[0]], command)
    yield "short address", Outcome.FREE, short.lower()
    if not duty.opens_call:
        return
    yield "phantom call", Outcome.FAILS, command, f"new ALARM 7 {other}"
    if duty.kind.usual_priority == 1:
        yield "too light a type", Outcome.FAILS, command.replace(duty.kind.code, "ASSIST", 1)
    near = NEAR_TYPES.get(duty.kind.code)
    if near in simulation.desk.board.roster.types:
        yield "near type, corrected", Outcome.FREE, *_retyped(command, duty, near)


def _retyped(command, duty, near):
    return command.replace(duty.kind.code, near, 1), f"type #{duty.incident} {duty.kind.code}"


def _of_dispatch(command, duty, simulation):
    if command != f"disp #{duty.incident}":
        return
    due = [unit.id for unit in duty.units_due]
    yield "units by name", Outcome.FREE, f"{command} {' '.join(due)}"
    units = simulation.desk.board.fleet.units.values()
    unfit = [unit.id for unit in units if unit.type in ("Brush", "Traffic", "Fire Police")]
    if unfit:
        harm = Outcome.FAILS if duty.is_vital else Outcome.COSTS
        yield "unfit unit", harm, f"{command} {unfit[-1]} anyway"
    for kind, line in NEEDLESS.items():
        yield kind, Outcome.FAILS, command, line.format(call=f"#{duty.incident}")


def _of_particulars(command, verb, duty, simulation):
    board = simulation.desk.board
    words = command.split()
    if verb == "trans":
        hospitals = [key for key, each in board.contacts().items() if each.role == "hospital"]
        for other in [key for key in hospitals if key != words[2]][:1]:
            yield "wrong hospital", Outcome.FAILS, command.replace(f" {words[2]}", f" {other}")
    if verb in ("mayday", "button"):
        other = next(unit for unit in board.fleet.units if unit != words[1])
        yield "wrong unit in trouble", Outcome.FAILS, f"{verb} {other}"
    if verb == "alarm":
        yield "wrong alarm", Outcome.COSTS, command[:-1] + "3"
    if verb == "working":
        yield "the opposite", Outcome.FAILS, command.replace("working", "undercontrol")
    if verb == "unsafe":
        yield "secure too soon", Outcome.FAILS, command, f"secure {words[1]} anyway"
