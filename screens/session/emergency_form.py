"""A Mayday's checklist as one form, whose fields are filled in any order."""

import re
from dataclasses import dataclass

from console.commands.open_prompts import OpenPrompt
from console.desk.desk import Desk
from console.errors import Refused
from console.language.suggestions import mistyped_unit
from console.model.record import Record
from console.model.roster import TypeFlag
from console.model.statuses import AT_SCENE
from console.procedures.checklists import DONE
from console.procedures.profile_enums import AnswerKind, Urgency
from console.procedures.prompts import PromptView, StepView
from console.procedures.radio_english import as_spoken, is_reply

UNIT_STEP = "who"
UNIT_FIELD = "unit"  # what the form calls that step
_FEWEST_FIELDS = 2
_TYPED_FOR_DONE = ("1", DONE)
_MOST_DIGITS = 9
_FIELD_FIRST = re.compile(r"(?P<name>[\w-]+)(?P<sign>\s*[:=]|\s|$)\s*(?P<rest>.*)", re.S)
# After a lone letter these make a place, as in `n side`, and the letter names no field.
_PARTS_OF_A_BUILDING = ("side", "corner", "wall", "end", "wing", "exposure", "stairwell", "stairs")
_ARTICLE = "a"


@dataclass(frozen=True, slots=True)
class FormReply:
    """What a line does to the form: it fills a field, moves to one, or chooses the incident."""

    step: StepView
    text: str = ""  # empty if the line only names the field
    scene: Record | None = None


def has_form(prompt: PromptView) -> bool:
    """Return whether a prompt is an emergency that gathers several things in free words."""
    if prompt.urgency != Urgency.EMERGENCY:
        return False
    return len(_text_fields(prompt)) >= _FEWEST_FIELDS


def field_name(step: StepView) -> str:
    """Return what a step is called on the form, in lower case."""
    return UNIT_FIELD if step.key == UNIT_STEP else step.key


def _text_fields(prompt: PromptView) -> list[StepView]:
    asked = [step for step in prompt.steps if step.key in prompt.step_keys]
    return [step for step in asked if step.takes == AnswerKind.TEXT]


class EmergencyForm:
    """The fields of one prompt as they stand. `chosen` is the step that the operator moved to."""

    def __init__(self, desk: Desk, prompt: PromptView, chosen: str = "") -> None:
        self._desk = desk
        self._prompt = prompt
        self._chosen = chosen
        self.unit = _unit_in_trouble(desk, prompt)
        steps = [step for step in prompt.steps if not (self.unit and step.key == UNIT_STEP)]
        self.fields = [step for step in _text_fields(prompt) if step in steps]
        self.fields.sort(key=self._place_in_lunar)
        self.duties = [step for step in steps if step.takes == AnswerKind.DONE]
        self.endings = [step for step in steps if step not in self.fields + self.duties]

    @property
    def cursor(self) -> StepView:
        """The step that typing fills, unless it names another."""
        for step in self._in_order():
            if step.key == self._chosen:
                return step
        follow_ups = [step for step in self.endings if step.key not in self._prompt.step_keys]
        unit_field = [step for step in self.fields if step.key == UNIT_STEP]
        for step in follow_ups + unit_field + self.fields:
            if step.answer is None:
                return step
        return (self.endings or self.fields)[0]

    @property
    def scenes(self) -> list[Record]:
        """Every incident with units, while the emergency's call and unit are unknown."""
        if self._prompt.incident is not None or self.unit:
            return []
        return [record for record in self._desk.state.open_incidents() if record.units]

    def moved(self, rows: int) -> str:
        """Return the step so many rows below the cursor, or above it if that is negative."""
        steps = self._in_order()
        return steps[(steps.index(self.cursor) + rows) % len(steps)].key

    def next_after(self, filled: StepView) -> str:
        """Return the step to go to once this one is filled, or nothing for the first empty one."""
        if filled not in self.fields:
            return "" if filled in self.endings or filled is self.cursor else self._chosen
        later = self.fields[self.fields.index(filled) + 1 :] if filled.key != UNIT_STEP else []
        empty = [step for step in later + self._empty_fields() if step.answer is None]
        onward = [step for step in empty if step is not filled and step.key != UNIT_STEP]
        return (onward or self.endings or self.fields)[0].key

    def scene_chosen(self, text: str) -> Record | None:
        """Return the offered incident whose number the text is."""
        number = text.removeprefix("#")
        if not (number.isascii() and number.isdecimal() and len(number) <= _MOST_DIGITS):
            return None
        return next((record for record in self.scenes if record.id == int(number)), None)

    def field_named(self, text: str) -> FormReply | None:
        """Return the reply of a line that starts with a field's letter or name."""
        match = _FIELD_FIRST.fullmatch(text)
        if match is None:
            return None
        name = match["name"].casefold()
        rest = match["rest"]
        if len(name) == 1 and rest and not match["sign"].strip():
            next_word = as_spoken(rest).partition(" ")[0]
            if name == _ARTICLE or next_word in _PARTS_OF_A_BUILDING:
                return None
        for step in self.fields:
            if name in (field_name(step), field_name(step)[0]):
                return FormReply(step, rest)
        for step in self.endings:
            if name == step.key:
                return FormReply(step, rest)
        return None

    def read(self, text: str) -> FormReply:
        """Return what a line does to the form. Raises `Refused` if it fits no field."""
        cursor = self.cursor
        if scene := self.scene_chosen(text):
            return FormReply(cursor, scene=scene)
        if self.scenes and cursor.key == UNIT_STEP and text.isdecimal() and not self._is_unit(text):
            raise Refused(f"#{text} is not among the calls listed. Type its number, or the unit.")
        if reply := self.field_named(text) or self._reply_by_meaning(text):
            return reply
        if cursor.takes == AnswerKind.DONE or self._is_no_unit_for(cursor, text):
            return FormReply(next(iter(self._empty_fields()), cursor), text)
        return FormReply(cursor, text)

    def _reply_by_meaning(self, text: str) -> FormReply | None:
        """Return the reply of words that can only be for one step, wherever the cursor is."""
        words = as_spoken(text)
        for step in self.fields:
            if step.key == UNIT_STEP and self._is_unit(text):
                return FormReply(step, text)
        for step in self.endings:
            if any(words in (value, as_spoken(label)) for value, label in step.options):
                return FormReply(step, text)
        cursor = self.cursor
        if cursor in self.duties and (is_reply(text) or words in (*_TYPED_FOR_DONE, "skip")):
            return FormReply(cursor, text)
        is_numbered_choice = cursor.takes == AnswerKind.CHOICE and words.isdecimal()
        is_field_chosen = cursor.key == self._chosen and words == "none"
        owed = [step for step in self.duties if step.answer is None]
        if is_numbered_choice or is_field_chosen or not owed:
            return None
        return FormReply(owed[0], text) if is_reply(text) or words in _TYPED_FOR_DONE else None

    def _is_unit(self, text: str) -> bool:
        words = text.split()
        found = self._desk.lexicon.sure_unit_at(words)
        return found is not None and found[1] == len(words)

    def _is_no_unit_for(self, cursor: StepView, text: str) -> bool:
        """Return whether the cursor asks for a unit, and the text is plainly something else."""
        if cursor.key != UNIT_STEP or as_spoken(text) == "skip":
            return False
        return mistyped_unit(text, self._desk.lexicon) != text

    def _empty_fields(self) -> list[StepView]:
        return [step for step in self.fields if step.answer is None and step.key != UNIT_STEP]

    def _in_order(self) -> list[StepView]:
        return self.duties + self.fields + self.endings

    def _place_in_lunar(self, step: StepView) -> int:
        """Return a key that puts the unit second, where LUNAR has it, and keeps the rest."""
        others = [each for each in _text_fields(self._prompt) if each.key != UNIT_STEP]
        if step is others[0]:
            return 0
        return 1 if step.key == UNIT_STEP else len(others) + 1


def likeliest_first(scenes: list[Record], selected: int | None) -> list[Record]:
    """Return the fires, then the selected call, and then those with crews at the scene."""

    def unlikeliness(record: Record) -> tuple[bool, bool, bool, int]:
        is_fire = TypeFlag.STRUCTURE_FIRE in record.past_flags
        return not is_fire, record.id != selected, not units_at_scene(record), record.priority

    return sorted(scenes, key=unlikeliness)


def units_at_scene(record: Record) -> tuple[str, ...]:
    """Return the units that have reached an incident, and have not left it."""
    return tuple(unit for unit, each in record.units.items() if each.status in AT_SCENE)


def _unit_in_trouble(desk: Desk, prompt: PromptView) -> str:
    record = desk.state.records.get(prompt.record)
    if record is None or prompt.id not in record.prompts:
        return ""
    due = OpenPrompt(record, record.prompts[prompt.id]).due(desk.board)
    return due.moment.unit if due else ""
