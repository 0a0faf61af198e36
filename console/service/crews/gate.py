"""Where a token's requests reach the desk: each is done once, and its answer gives nothing away."""

import json
import re
from collections.abc import Callable
from functools import partial
from http import HTTPStatus
from typing import NamedTuple

from console.commands import CommandContext
from console.commands.authorization import authorize
from console.commands.crew_undo import StatusStands
from console.commands.deciding import decide
from console.commands.token_authority import UNDO_IS_A_TAP, refuse_other_verbs
from console.desk.desk import Desk
from console.desk.json_lines import Json, stamp
from console.errors import NotAllowed, Refused, StoreUnavailable
from console.language.command import Command
from console.language.mayday import has_mayday
from console.language.parser import parse
from console.language.verbs import VERBS, verb_of
from console.log.access import AccessToken, Receipt, TokenStore
from console.model.actor import Actor, Role
from console.service.crews import taps
from console.service.crews.requests import CommandRequest, Tap
from console.service.crews.tokens import actor_of, digest_of

KEEP_RECEIPTS_S = 7 * 24 * 3600
_MORE_ENTERED = "More has been entered since."  # the desk's own reason may name another call
_DROP_RECEIPTS_EVERY_S = 3600
_CALL_LABEL = re.compile(r"#(\d+)")

CommandObserver = Callable[[Command, Actor], None]


class Answer(NamedTuple):
    """An HTTP status, and the `result` record that goes with it."""

    status: int
    record: Json


class _Outcome(NamedTuple):
    ok: bool
    message: str
    warns: bool = False  # it was carried out, and the message must still be read


class Gate:
    """Carries out requests on the desk's own thread. `StoreError` means that it may be retried.

    The desk's own echo can name other calls, so a token's holder never sees it.
    """

    def __init__(self, desk: Callable[[], Desk], store: TokenStore) -> None:
        """`desk` returns the desk in use, which an exercise replaces when it is rewound."""
        self.store = store
        self.on_command: CommandObserver = lambda command, actor: None  # of each that is stored
        self._desk = desk
        self._receipts_dropped_at = 0.0
        self._decided: list[Command] = []

    @property
    def desk(self) -> Desk:
        """The desk in use."""
        return self._desk()

    def token_for(self, secret: str) -> AccessToken | None:
        """Return a secret's token, as the store has it at this moment, unless it is revoked."""
        if fault := self.desk.store_fault:  # asking again could take seconds for every request
            raise StoreUnavailable(fault)
        token = self.store.token_with_digest(digest_of(secret))
        return token if token and token.revoked is None else None

    def submit(self, token: AccessToken, request: CommandRequest) -> Answer:
        """Carry out a line."""
        return self._once(token, request.receipt_key, request.command, self._decide_line)

    def tap(self, token: AccessToken, tap: Tap) -> Answer:
        """Carry out a button of the crew page, however late it has come."""
        line = f"{tap.verb} {tap.unit}"
        return self._once(token, tap.receipt_key, line, partial(self._decide_tap, tap))

    # Once only

    def _once(
        self,
        token: AccessToken,
        receipt_key: str,
        line: str,
        decide_request: Callable[[CommandContext], _Outcome],
    ) -> Answer:
        """Decide a request that has no receipt, and store its receipt in the same commit."""
        desk = self.desk
        self._decided = []
        answer: Answer | None = None

        def decide_and_keep(context: CommandContext) -> None:
            nonlocal answer
            if self.store.receipt(token.id, receipt_key):
                return
            context.line = line
            context.wants_advice = False
            context.actor = actor_of(token, context.board)  # by the roster that is now in force
            try:
                answer = Answer(HTTPStatus.OK, self._record(context, decide_request(context)))
            except Refused as refusal:
                self._decided = []
                answer = self._refusal(context, refusal)
                self._keep(token, receipt_key, answer)
                raise
            self._keep(token, receipt_key, answer)

        # The writer takes a line that follows a failed commit for its retry, so name the request.
        actor = actor_of(token, desk.board)
        desk.writer.commit(f"{token.id} {receipt_key}", actor, decide_and_keep, may_hold=False)
        if desk.store_fault:
            raise StoreUnavailable(desk.store_fault)
        for command in self._decided:
            self.on_command(command, actor)
        return answer or self._first_answer(token, receipt_key)

    def _first_answer(self, token: AccessToken, receipt_key: str) -> Answer:
        receipt = self.store.receipt(token.id, receipt_key)
        if receipt is None:
            raise StoreUnavailable("A request was neither decided nor found.")
        return Answer(*json.loads(receipt.answer))

    def _keep(self, token: AccessToken, receipt_key: str, answer: Answer) -> None:
        now = self.desk.now()
        if abs(now - self._receipts_dropped_at) > _DROP_RECEIPTS_EVERY_S:
            self._receipts_dropped_at = now
            self.store.drop_receipts(before=now - KEEP_RECEIPTS_S)
        self.store.add_receipt(Receipt(token.id, receipt_key, now, json.dumps(answer)))

    # Deciding

    def _decide_line(self, context: CommandContext) -> _Outcome:
        try:
            command = parse(context.line, context.lexicon, context.now)
        except Refused:
            raise _not_understood(context.line, context.actor.role) from None
        for part in (command, *command.then):
            authorize(context.actor, part, context.board)
            part.anyway = False  # only a dispatcher can vouch for something unusual
        return self._carry_out(context, command)

    def _decide_tap(self, tap: Tap, context: CommandContext) -> _Outcome:
        board = context.board
        authorize(context.actor, Command(tap.verb, units=(tap.unit,), text=tap.unit), board)
        if tap.verb == "undo":
            return self._decide_undo(tap, context)
        command = taps.command_of(tap, context.actor, board, context.now)
        at = context.now if command.at is None else command.at
        if taps.still_fits(tap, board, at, context.now):
            context.line = command.line
            return self._carry_out(context, command)
        if taps.is_already_so(tap, board):
            return _Outcome(True, _how_unit_stands(context, tap.unit))
        message = taps.message_about(tap, board, at)
        context.line = message.line
        self._carry_out(context, message)
        stands = _how_unit_stands(context, tap.unit)
        return _Outcome(False, f"Not entered, as things had changed. The desk is told. {stands}")

    def _decide_undo(self, tap: Tap, context: CommandContext) -> _Outcome:
        """Take a status back. If the desk refuses, the wrong status stands, so it is told."""
        command = taps.undo_of(tap)
        point = context.replica.savepoint()
        try:
            context.line = command.line
            self._carry_out(context, command)
        except Refused as refusal:
            reason = str(refusal) if isinstance(refusal, StatusStands) else _MORE_ENTERED
            self.desk.writer.take_back(point)
            context.batch = 0
            message = taps.message_about_undo(tap)
            context.line = message.line
            self._carry_out(context, message)
            stands = _how_unit_stands(context, tap.unit)
            advice = "The desk is told, but use the radio."
            return _Outcome(False, f"It stands. {reason} {advice} {stands}")
        return _Outcome(True, f"Taken back. {_how_unit_stands(context, tap.unit)}")

    def _carry_out(self, context: CommandContext, command: Command) -> _Outcome:
        decide(context, command)
        self._decided.append(command)
        if command.verb in taps.EMERGENCY_VERBS:
            return _Outcome(True, "The emergency is raised.")
        if command.verb == "new":
            return _Outcome(True, f"The call is entered, as #{context.focus}.")
        if command.verb != "chat":
            stands = [_how_unit_stands(context, unit) for unit in command.units]
            return _Outcome(True, " ".join(["Entered.", *stands]))
        if has_mayday(command.text):
            return _Outcome(True, "Sent as a message only. NO EMERGENCY WAS RAISED.", warns=True)
        return _Outcome(True, "Sent.")

    # Answering

    def _record(self, context: CommandContext, outcome: _Outcome) -> Json:
        may_know_call = outcome.ok and context.actor.role is not Role.RADIO
        return {
            "type": "result",
            "at": stamp(self.desk, context.now),
            "command": context.line,
            "ok": outcome.ok,
            "message": outcome.message,
            "warns": outcome.warns,
            "incident": context.focus if may_know_call else None,
        }

    def _refusal(self, context: CommandContext, refusal: Refused) -> Answer:
        """Return a refusal without its fix, and without its words if they name another's call."""
        message = str(refusal)
        own_calls = {context.board.state.incident_of.get(unit) for unit in context.actor.units}
        if not own_calls.issuperset(map(int, _CALL_LABEL.findall(message))):
            message = "The desk refused it. Tell the dispatcher."
        status = HTTPStatus.FORBIDDEN if isinstance(refusal, NotAllowed) else HTTPStatus.OK
        return Answer(status, self._record(context, _Outcome(False, message)))


def _not_understood(line: str, role: Role) -> Refused:
    """Return a refusal to stand for the parser's, whose hints draw on the whole board."""
    verb = verb_of(line)
    if verb is None:
        return Refused("That is not understood. Start with a verb, and name a unit by its ID.")
    refuse_other_verbs(role, verb.name)
    if verb.name == "undo":
        return NotAllowed(UNDO_IS_A_TAP)
    if verb.name == "new":
        advice = "It needs a type that the center uses, and then a location."
        return Refused(f"NO CALL WAS ENTERED: phone the center. {advice}")
    return Refused(f"That is not understood. Usage: {VERBS[verb.name].synopsis}")


def _how_unit_stands(context: CommandContext, unit: str) -> str:
    state = context.board.status_of(unit)
    call = f", #{state.incident}" if state.incident else ""
    return f"{context.board.name_of(unit)} is {state.status.spoken}{call}."
