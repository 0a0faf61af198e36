"""Judges the answer to one step of a prompt against what the trainee was told."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from console.desk.desk import Desk
from console.errors import Refused
from console.exercise.marking.entered_words import (
    NO_FACTS,
    judge_words,
    owing,
    quoted,
    said_of_call,
)
from console.exercise.marking.findings import Finding
from console.exercise.replies import NO_ANSWER, NOTHING_FURTHER
from console.exercise.score_sheet import ItemVerdict
from console.exercise.wording.evidence import states
from console.exercise.wording.judge import WordingVerdict, bears_on, judge_wording
from console.exercise.wording.reading import terms_of
from console.exercise.wording.wanted import WantedWords, core_terms
from console.model.record import Record
from console.procedures.board import Board
from console.procedures.checklists import NO
from console.procedures.profile import Step
from console.procedures.profile_enums import AnswerKind
from console.text import squeeze

NOTHING_WANTED = NO  # the answer to a text or contacts step when there is nothing to enter
MOST_OTHER_ANSWERS = 1  # that one step's words can hold besides their own
_NEVER_SKIPPED = (AnswerKind.DONE, AnswerKind.YES_NO, AnswerKind.CHOICE)
_WAIVER_TAKEN_AS_OK = ("waive", "ok")  # what was told, and what was entered


@dataclass(frozen=True, slots=True)
class StepTruth:
    """What a step's answer is judged against."""

    step: Step
    question: str
    told: str | None  # none if the step is the dispatcher's own decision
    facts: str = ""  # if the scenario lists them
    said: str = ""  # about the whole call
    others_told: tuple[str, ...] = ()  # the words that answer the prompt's other steps

    def wanted_words(self, board: Board, record: Record) -> WantedWords:
        """Return what an answer in free words must hold."""
        if self.told is None or self.told == NOTHING_WANTED:
            usual = f"{NOTHING_FURTHER}\n{self.said}"
            return owing(said_of_call(board, record, usual), "", NO_FACTS)
        of_call = said_of_call(board, record, f"{self.said}\n{self.told}")
        return owing(replace(of_call, question=self.question), self.told, self.facts)


def judge_answer(
    desk: Desk, record: Record, truth: StepTruth, entered: str, *, is_safety: bool
) -> Finding | None:
    """Return what is wrong with an answer. In a safety prompt, a wrong one is harmful."""
    finding = _find_fault(desk, record, truth, entered)
    if finding is None or finding.verdict in (ItemVerdict.FOR_TRAINER, ItemVerdict.HARMFUL):
        return finding
    if is_safety and not _errs_on_the_safe_side(truth, entered):
        return Finding.harmful(finding.fault)
    return Finding.faulty(finding.fault, cost=1)


def judge_unanswered(
    desk: Desk, record: Record, truth: StepTruth, logged: Iterable[str], *, is_safety: bool
) -> list[Finding]:
    """Judge a step that was never answered, by whether its words reached the log another way."""
    wanted = truth.wanted_words(desk.board, record)
    verdicts = {judge_wording(words, wanted).verdict for words in logged if bears_on(words, wanted)}
    if WordingVerdict.HOLDS in verdicts:
        return []
    if WordingVerdict.UNSURE in verdicts:
        return [Finding.for_trainer(f'"{truth.told}" may be in another entry')]
    fault = f'never logged "{truth.told}", for "{truth.question}"'
    return [Finding.harmful(fault) if is_safety else Finding.faulty(fault, cost=1)]


def _find_fault(desk: Desk, record: Record, truth: StepTruth, entered: str) -> Finding | None:
    told = truth.told
    if not entered:
        is_owed = truth.step.takes in _NEVER_SKIPPED or told not in (None, NOTHING_WANTED)
        return Finding.faulty(f'skipped "{truth.question}"') if is_owed else None
    if truth.step.takes == AnswerKind.TEXT and not _unit_named(desk, told or ""):
        return _judge_free_answer(desk, record, truth, entered)
    if told is None:
        return None
    if not _agrees(desk, record, truth.step, told, entered):
        return Finding.faulty(f'answered "{truth.question}" with {entered}, not {told}')
    if truth.step.takes == AnswerKind.TEXT and not _unit_named(desk, entered):
        return _doubt_beside_unit(desk, record, truth, entered)
    return None


def _doubt_beside_unit(
    desk: Desk, record: Record, truth: StepTruth, entered: str
) -> Finding | None:
    """Judge the other words in an answer that names the right unit, such as `not E53`."""
    name = desk.board.name_of(_unit_named(desk, truth.told or ""))
    words = entered.split()
    for start in range(len(words)):
        found = _unit_at(desk, words[start:])
        if found and desk.board.name_of(found[0]) == name:
            spelled_out = " ".join([*words[:start], name, *words[start + found[1] :]])
            return _judge_free_answer(desk, record, replace(truth, told=name), spelled_out)
    return None


def _judge_free_answer(
    desk: Desk, record: Record, truth: StepTruth, entered: str
) -> Finding | None:
    is_judged_by_its_command = truth.told is None and _is_only_units(desk, entered)
    if is_judged_by_its_command or entered == truth.told:
        return None
    wanted = truth.wanted_words(desk.board, record)
    if entered == NOTHING_WANTED and not wanted.facts:
        return None
    findings = judge_words(entered, wanted)
    if not findings and _is_stuffed(truth, entered):
        findings = [Finding.for_trainer(f"{quoted(entered)} holds the other steps' answers too")]
    if not findings:
        return None
    return replace(findings[0], fault=f'at "{truth.question}", {findings[0].fault}')


def _is_stuffed(truth: StepTruth, entered: str) -> bool:
    held = [told for told in truth.others_told if states(terms_of(entered), core_terms(told))]
    return len(held) > MOST_OTHER_ANSWERS


def _agrees(desk: Desk, record: Record, step: Step, told: str, entered: str) -> bool:
    if step.takes == AnswerKind.TEXT:
        unit = _unit_named(desk, told)
        words = entered.split()
        found = (_unit_at(desk, words[start:]) for start in range(len(words)))
        return any(each and each[0] == unit for each in found)
    if step.takes != AnswerKind.CONTACTS or NOTHING_WANTED in (told, entered):
        return told == entered
    contacts = (desk.board.contact(name.strip(), record) for name in told.split(","))
    return all(squeeze(contact.name) in squeeze(entered) for contact in contacts)


def _is_only_units(desk: Desk, text: str) -> bool:
    words = text.replace(",", " ").split()
    while found := _unit_at(desk, words):
        words = words[found[1] :]
    return not words


def _unit_named(desk: Desk, text: str) -> str:
    """Return the unit whose name or ID is the whole text, or nothing."""
    words = text.split()
    found = _unit_at(desk, words)
    return found[0] if found and found[1] == len(words) else ""


def _unit_at(desk: Desk, words: list[str]) -> tuple[str, int] | None:
    """Return the unit that some words open with, and how many of them name it."""
    try:
        return desk.lexicon.unit_at(words) if words else None
    except Refused:
        return None


def _errs_on_the_safe_side(truth: StepTruth, entered: str) -> bool:
    """Return whether a wrong choice only keeps a clock running that could have been stopped."""
    option = truth.step.options.get(entered)
    if option is None:
        return False
    return option.stay or entered == NO_ANSWER or (truth.told, entered) == _WAIVER_TAKEN_AS_OK
