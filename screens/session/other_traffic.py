"""Radio traffic that happens to be typed under a prompt, and must not be taken for its answer."""

import re

from console.desk.desk import Desk
from console.errors import Refused
from console.language.parties import Message, Party, PartyKind, read_message
from console.language.words import first_word
from console.procedures.prompts import PromptView, StepView
from screens.session.emergency_form import has_form

CLOSES_THE_CALL = "close"
ENDS_THE_EMERGENCY = "resolve"
_VERBS_THAT_WANT_A_UNIT = frozenset({"identify", "replace"})
_CALL_NUMBER_FIRST = re.compile(r"#(\d{1,9})[,:]? +\S", re.ASCII)
# `33 feet in` and `a 2nd floor room` are words, although a unit's name can be shortened so.
_MAY_BE_NO_NAME = re.compile(r"(?:\d+|[a-z]) ", re.I)
_PLAIN_COMMAND = re.compile(r"(?:incident )?(?:command|cmd|ic)\b(?! \d)", re.I)


def verbs_run_by(desk: Desk, prompt: PromptView, step: StepView) -> set[str]:
    """Return the verbs of the commands that any answer to a step is given to."""
    rule = desk.board.profile_of(desk.state.records[prompt.record]).rules[prompt.rule]
    return {first_word(line) for line in rule.steps[step.key].run}


def is_other_traffic(desk: Desk, prompt: PromptView, line: str) -> bool:
    """Return whether a line starts with who or what it is about, and that rules out an answer.

    Another call's unit, command or number always does. Where the answer would close the call, any
    party does, and where it would end an emergency, any unit that has no part in it.
    """
    if numbered := _CALL_NUMBER_FIRST.match(line):
        return int(numbered[1]) != prompt.record and int(numbered[1]) in desk.state.records
    message = _message_in(desk, line)
    party = message.subject or message.called
    verbs = _verbs_awaiting_words(desk, prompt)
    if party is None or (not message.said and verbs & _VERBS_THAT_WANT_A_UNIT):
        return False
    if CLOSES_THE_CALL in verbs:
        return True
    if not _is_named_surely(party, line):
        return False
    if any(prompt.record in calls for calls in party.calls):
        return False
    is_a_stranger = set(party.units).isdisjoint(prompt.units)
    return bool(party.calls) or (is_a_stranger and ENDS_THE_EMERGENCY in verbs)


def _message_in(desk: Desk, line: str) -> Message:
    if not _MAY_BE_NO_NAME.match(line):
        try:
            return read_message(line, desk.lexicon)
        except Refused:  # a name that could be two units
            return Message(Party(PartyKind.UNITS, first_word(line)), None, line)
    return Message(None, None, line)


def _is_named_surely(party: Party, line: str) -> bool:
    """Return whether a party is one call's. Any call may have a Command, or a Roof."""
    if party.kind is PartyKind.COMMAND:
        return not _PLAIN_COMMAND.match(line)
    return party.kind is PartyKind.UNITS


def _verbs_awaiting_words(desk: Desk, prompt: PromptView) -> set[str]:
    """Return the verbs that the next answer could be given to."""
    record = desk.state.records.get(prompt.record)
    if record is None or prompt.rule not in desk.board.profile_of(record).rules:
        return set()  # the prompt has gone since the line was begun
    steps = [step for step in prompt.steps if step is prompt.current or has_form(prompt)]
    return {verb for step in steps for verb in verbs_run_by(desk, prompt, step)}
