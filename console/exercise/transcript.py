"""A trainee's commands as a timed script, and a timed script played as the trainee."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from math import ceil
from pathlib import Path

from console.desk.result import Result
from console.desk.timed_script import TimedLine, read_script, read_text
from console.errors import FileProblems, Refused
from console.exercise.director import Exercise
from console.exercise.moves import ExerciseMove, ExerciseMoveKind
from console.exercise.replies import rule_of
from console.exercise.staging import StagedScenario
from console.language.parser import parse
from console.language.verbs import verb_of
from console.language.words import first_word
from console.procedures.prompts import PromptView

DAY_S = 86_400
_CONTROL_OF_MOVE = {ExerciseMoveKind.ASK: "ask", ExerciseMoveKind.INJECT: "inject"}
_SCRIPT_CONTROLS = ("ask", "again", "inject")  # the others steer a clock that a script lacks


@dataclass(frozen=True, slots=True)
class UnplayedLine:
    """A line of a script that had no effect, and why."""

    line: TimedLine
    reason: str


def transcript_lines(moves: Sequence[ExerciseMove]) -> list[TimedLine]:
    """Return what a trainee typed, each line at the whole second by which it was typed."""
    lines = []
    for move in moves:
        if move.is_typed:
            lines.append(TimedLine(ceil(move.at), _with_its_call(move)))
        elif control := _CONTROL_OF_MOVE.get(move.kind):
            lines.append(TimedLine(ceil(move.at), f"{control} {move.text}"))
    return lines


def _with_its_call(move: ExerciseMove) -> str:
    """Return a line that names the call which was only selected when it was typed."""
    verb = verb_of(move.text)
    leans_on_selection = verb and verb.takes_call and not verb.takes_units and "#" not in move.text
    if not leans_on_selection or (move.selected or 0) <= 0:
        return move.text
    word, _, rest = move.text.strip().partition(" ")
    return f"{word} #{move.selected} {rest}".strip()


def transcript_text(lines: Sequence[TimedLine], staged: StagedScenario) -> str:
    """Return the lines as a timed script, by the center's clock."""
    zone = staged.center.zone
    return "".join(
        f"{datetime.fromtimestamp(line.at, zone):%H:%M:%S} {line.command}\n" for line in lines
    )


def read_transcript(path: Path, staged: StagedScenario) -> list[TimedLine]:
    """Return a script's lines. Raises `FileProblems` if it is not for the scenario's hours."""
    text = read_text(path)
    zone = staged.center.zone
    lines = read_script(text, str(path), zone, staged.scenario.day)
    if lines and lines[0].at < staged.start and lines[0].at + DAY_S <= staged.end:
        next_day = datetime.fromtimestamp(staged.start + DAY_S, zone).date()
        lines = read_script(text, str(path), zone, next_day)
    if lines and not staged.start <= lines[0].at <= staged.end:
        first, start, end = (
            f"{datetime.fromtimestamp(at, zone):%Y-%m-%d %H:%M:%S}"
            for at in (lines[0].at, staged.start, staged.end)
        )
        hours = f"The scenario runs from {start} to {end}."
        raise FileProblems([f"{path}: its first line is at {first}. {hours}"])
    return lines


def play_transcript(exercise: Exercise, lines: Sequence[TimedLine]) -> list[UnplayedLine]:
    """Enter each line as the trainee, at its time. Return those that had no effect."""
    return list(_ScriptedTrainee(exercise).play(lines))


class _ScriptedTrainee:
    """Types a script. As on the console, a new call becomes the selected one.

    A prompt's ID counts the entries before it, so one more comment changes every later ID. A
    `step` line is therefore given to the open prompt that it fits best.
    """

    def __init__(self, exercise: Exercise) -> None:
        self._exercise = exercise
        self._selected: int | None = None
        self._prompt_of_id: dict[int, int] = {}
        self._drift = 0  # how far the IDs of this run have moved from those of the script

    def play(self, lines: Sequence[TimedLine]) -> Iterator[UnplayedLine]:
        for line in lines:
            if line.at > self._exercise.staged.end:
                yield UnplayedLine(line, "The exercise was over.")
                continue
            self._exercise.simulation.run_to(line.at)
            result = self._enter(line.command)
            if not result.ok:
                yield UnplayedLine(line, result.message)
            elif result.verb == "new":
                self._selected = result.incident

    def _enter(self, line: str) -> Result:
        exercise = self._exercise
        if first_word(line) in _SCRIPT_CONTROLS and (result := exercise.command(line)):
            return result
        if first_word(line) == "step":
            line = self._for_this_run(line)
        return exercise.desk.submit(line, exercise.actor, selected=self._selected)

    def _for_this_run(self, line: str) -> str:
        desk = self._exercise.desk
        try:
            command = parse(line, desk.lexicon, desk.now())
        except Refused:
            return line
        stated = int(command.number or 0)
        fitting = [prompt.id for prompt in desk.prompts() if self._has(prompt, command.options)]
        if stated not in self._prompt_of_id or self._prompt_of_id[stated] not in fitting:
            if not fitting:
                return line
            expected = stated + self._drift
            claimed = self._prompt_of_id.values()
            nearest = min(fitting, key=lambda each: (each in claimed, abs(each - expected)))
            self._prompt_of_id[stated] = nearest
            self._drift = nearest - stated
        return line.replace(str(stated), str(self._prompt_of_id[stated]), 1)

    def _has(self, prompt: PromptView, answers: dict[str, str]) -> bool:
        """Return whether a prompt has these steps or, if none is given, has none to answer."""
        if not answers:
            return prompt.current is None
        return answers.keys() <= rule_of(self._exercise.desk, prompt).steps.keys()
