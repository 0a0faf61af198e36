"""Writes each step in the sending of a page into its record's log."""

from console.commands import CommandContext
from console.model import events as ev
from console.model.facts import Fact
from console.model.marks import PageProgressed
from console.model.record import Record
from console.model.statuses import TaskStatus
from console.model.text_pages import TextPageKind
from console.procedures.board import Board
from console.service.paging.briefings import briefing_on
from console.service.paging.messages import ABOUT_THE_CALL
from console.service.paging.outbox import OwedPage
from console.service.paging.routes import TABLE_ROUTE

_BETWEEN_FAILURES = "; "


def recipients_of(board: Board, owed: OwedPage) -> str:
    """Return, in words, the units and the people that a page is meant for."""
    names = [board.name_of(unit) for unit in owed.units or owed.ordered_units]
    if owed.route and owed.text_order:
        names += [holder.name for holder in owed.route.holders_among(owed.text_order.holders)]
    return ", ".join(dict.fromkeys(names)) or owed.route_key


def log_claim(context: CommandContext, owed: OwedPage, position: str) -> None:
    """Log that this position is sending a page now, and what the page says of its call."""
    remark = f"{_addressed(owed, owed.units)}, try {len(owed.tries) + 1}, from {position}"
    claim = _step(owed, Fact.PAGE_SENDING, remark)
    claim.kind = owed.kind
    claim.units = owed.units
    if owed.kind in ABOUT_THE_CALL:
        claim.briefing = briefing_on(owed.record)
    context.emit(owed.record, claim)


def log_delivery(context: CommandContext, owed: OwedPage) -> None:
    """Log a delivery, in the words of the try that made it."""
    delivery = _step(owed, Fact.PAGE_DELIVERED, "")
    delivery.detail = owed.tries[-1].detail
    context.emit(owed.record, delivery)


def log_setback(context: CommandContext, owed: OwedPage, cause: str) -> None:
    """Log a try that failed, and is to be repeated."""
    context.emit(owed.record, _step(owed, Fact.PAGE_WILL_RETRY, f"({_at_address(owed, cause)})"))


def log_moot(context: CommandContext, owed: OwedPage) -> None:
    """End a page that is no longer true, with no prompt."""
    context.emit(owed.record, _step(owed, Fact.PAGE_ABANDONED, "(the call has changed)"))


def log_failure(context: CommandContext, owed: OwedPage, cause: str) -> None:
    """End a page, and mark the failure that prompts the dispatcher with who was not reached."""
    record = owed.record
    context.emit(record, _step(owed, Fact.PAGE_ABANDONED, _addressed(owed, owed.ordered_units)))
    who = recipients_of(context.board, owed)
    if owed.text_order:
        who += f", with '{owed.text_order.title}'"
    failure = f"{who} ({_at_address(owed, cause)})"
    earlier = _unanswered_failures(record)
    if failure not in earlier:
        earlier = _BETWEEN_FAILURES.join(filter(None, [earlier, failure]))
    context.mark(record, Fact.PAGE_FAILED, earlier)
    if owed.kind is TextPageKind.MESSAGE:
        _put_back_on_the_list(context, owed)


def _unanswered_failures(record: Record) -> str:
    """One prompt shows the latest failure alone, so each repeats those not yet dealt with."""
    last_failure = record.last(Fact.PAGE_FAILED)
    if last_failure is None:
        return ""
    was_answered = any(
        answer.detail == Fact.PAGE_FAILED and answer.seq > last_failure.seq
        for answer in record.moments.get(Fact.ANSWERED, ())
    )
    return "" if was_answered else last_failure.detail


def _put_back_on_the_list(context: CommandContext, owed: OwedPage) -> None:
    """What a storm list carried has not been reached after all, so it is listed again."""
    if owed.text_order is None or owed.route is None:
        return
    for record_id in owed.text_order.listed:
        record = context.record(record_id)
        for holder in owed.route.holders_among(owed.text_order.holders):
            task = record.tasks.get(holder.id)
            if task and task.status == TaskStatus.REACHED:
                context.emit(record, ev.TaskSet(task.contact, TaskStatus.LISTED))


def _step(owed: OwedPage, fact: Fact, remark: str) -> PageProgressed:
    step = PageProgressed.of(fact, owed.order.seq, remark)
    step.route = owed.route_key
    return step


def _addressed(owed: OwedPage, units: tuple[str, ...]) -> str:
    words = [f"to {' '.join(units)}"] if units else []
    if owed.route and (owed.route_key != TABLE_ROUTE or not units):
        words.append(f"by {owed.route.label}")
    return " ".join(words)


def _at_address(owed: OwedPage, cause: str) -> str:
    if owed.route is None or owed.route_key == TABLE_ROUTE:
        return cause
    return f"{owed.route.label}: {cause}"
