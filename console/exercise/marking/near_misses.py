"""Says what the trainee did in the place of an entry that was never made."""

from collections.abc import Sequence
from dataclasses import replace

from console.exercise.marking.duties import EntryDuty
from console.exercise.marking.effects import Effect, EffectKind, effects_of
from console.exercise.marking.entered_words import words_in
from console.exercise.marking.journal import Journal
from console.exercise.moves import ExerciseMove
from console.exercise.wording.judge import bears_on
from console.language.verbs import verb_of
from console.model import events as ev
from console.model.events import Entry
from console.procedures.board import Board
from console.text import squeeze

LOOK_AHEAD_S = 180  # after it was heard


def near_miss(
    duty: EntryDuty, journal: Journal, moves: Sequence[ExerciseMove], board: Board
) -> str:
    """Return how the trainee tried to meet a duty and failed, or nothing if they never tried."""
    until = duty.at + LOOK_AHEAD_S
    for entry in [*journal.unclaimed, *filter(journal.stands, duty.worded)]:
        is_then = duty.at <= entry.entered <= until
        if is_then and (difference := _difference(duty, entry, board)):
            return f"Entered `{journal.line_of(entry)}`, which {difference}"
    for entry in duty.entries:
        if not journal.stands(entry):
            return f"Entered `{journal.line_of(entry)}`, and then took it back"
    verb = verb_of(duty.expectation.command)
    for move in moves:
        if move.refusal and duty.at <= move.at <= until and verb and verb_of(move.text) is verb:
            reason = move.refusal.removesuffix(".")
            return f'Typed "{move.text}", which the desk refused: {reason}'
    return ""


def went_on_another_call(duty: EntryDuty, journal: Journal) -> bool:
    """Return whether the words that one call needed were entered, and stand, on another."""
    if duty.words is None:
        return False
    for entry in filter(journal.stands, journal.unclaimed):
        is_then = duty.at <= entry.entered <= duty.at + LOOK_AHEAD_S
        if not is_then or entry.record == duty.incident:
            continue
        if isinstance(entry.event, ev.Noted) and not _is_about(duty, entry):
            continue
        if any(replace(done, incident=duty.incident) in duty.wanted for done in effects_of(entry)):
            return True
    return False


def _difference(duty: EntryDuty, entry: Entry, board: Board) -> str:
    if not duty.wants_comment and _only_repeats(duty, entry):
        return f"the desk kept only as a comment. It needed `{duty.line}`"
    for done in effects_of(entry):
        for wanted in duty.wanted:
            if done.kind is not wanted.kind or done == wanted:
                continue
            if done.kind is EffectKind.COMMENT_ADDED and not _is_about(duty, entry):
                continue
            if difference := _one_difference(wanted, done, board):
                return difference
    return ""


def _only_repeats(duty: EntryDuty, entry: Entry) -> bool:
    """Return whether an entry is a comment that gives what was heard, in any words."""
    words = squeeze(words_in(entry))
    if not isinstance(entry.event, ev.Noted) or not words:
        return False
    return words in squeeze(duty.what) or (entry.record == duty.incident and _is_about(duty, entry))


def _is_about(duty: EntryDuty, entry: Entry) -> bool:
    return duty.words is not None and bears_on(words_in(entry), duty.words)


def _one_difference(wanted: Effect, done: Effect, board: Board) -> str:
    """Return how two effects differ, if they do so in only one way."""
    differences = []
    if done.incident != wanted.incident:
        differences.append(f"went on #{done.incident}, and not on #{wanted.incident}")
    if done.unit != wanted.unit:
        differences.append(f"names {board.name_of(done.unit)}, not {board.name_of(wanted.unit)}")
    if done.name != wanted.name:
        differences.append(f"logs {done.name}, not {wanted.name}")
    if done.holds != wanted.holds:
        differences.append("logs the opposite")
    if done.numbers != wanted.numbers and done.numbers and wanted.numbers:
        differences.append(f"gives {done.numbers[0]}, not {wanted.numbers[0]}")
    return differences[0] if len(differences) == 1 else ""
