"""The pages that checklists call for: a step with a `page` sends it as soon as it comes up."""

from collections.abc import Iterable, Iterator, Mapping

from console.center.contacts import contact_key
from console.center.pagers import HolderKind, PagerHolder
from console.commands.open_prompts import OpenPrompt
from console.model.facts import Fact
from console.model.marks import TextOrdered
from console.model.record import Record
from console.model.roster import Unit, UnitRole
from console.model.text_pages import TextPageKind
from console.procedures.board import Board
from console.procedures.checklists import remaining
from console.procedures.profile import StepPage
from console.procedures.profile_enums import PageAudience
from console.procedures.prompts import step_contacts, subject_of
from console.procedures.wording import fill
from console.service.paging.routes import PagingRoute


def step_pages(
    board: Board, record: Record, routes: Mapping[str, PagingRoute], now: float
) -> Iterator[TextOrdered]:
    """Yield a page for each step that is up and has not had one, if anyone has an address."""
    ordered = [moment.event for moment in record.moments.get(Fact.TEXT_ORDERED, ())]
    already_sent = {order.cause for order in ordered if isinstance(order, TextOrdered)}
    for prompt in record.prompts.values():
        rule = board.profile_of(record).rules.get(prompt.rule)
        if rule is None or not any(step.page for step in rule.steps.values()):
            continue
        for step_name in remaining(rule, record, prompt)[:1]:
            cause = f"prompt {prompt.id}, step {step_name}"
            if cause in already_sent:
                continue
            order = _order_for(board, OpenPrompt(record, prompt), step_name, now)
            if order and _has_an_address(board, order, routes):
                order.cause = cause
                yield order


def _order_for(board: Board, opened: OpenPrompt, step_name: str, now: float) -> TextOrdered | None:
    step = opened.rule(board).steps[step_name]
    due = opened.due(board)
    if step.page is None or due is None:
        return None
    units = _units_meant(board, opened, step.page)
    holders = []
    if PageAudience.CHIEFS in step.page.to:
        holders += _chiefs_of(board, units)
    if PageAudience.CONTACTS in step.page.to:
        contacts = step_contacts(board, opened.record, step)
        holders += [PagerHolder(HolderKind.CONTACT, contact.key) for contact in contacts]
    subject = subject_of(board, opened.record, opened.prompt, due, now)
    is_for_units = {PageAudience.UNITS, PageAudience.RESPONDING} & set(step.page.to)
    return TextOrdered.saying(
        TextPageKind.MESSAGE,
        title=fill(step.page.title, subject),
        text=fill(step.page.text, subject),
        units=[unit.id for unit in units] if is_for_units else [],
        holders=[holder.key for holder in holders],
    )


def _units_meant(board: Board, opened: OpenPrompt, page: StepPage) -> list[Unit]:
    """An emergency from an unknown radio asks about no unit, and so pages none."""
    unit_ids = opened.prompt.units
    if PageAudience.RESPONDING in page.to:
        on_call = opened.record.units
        unit_ids = [
            unit
            for unit, assignment in on_call.items()
            if assignment.first(Fact.UNDER_WAY) and not assignment.first(Fact.ARRIVED)
        ]
    return [board.fleet.units[unit] for unit in unit_ids if unit in board.fleet.units]


def _chiefs_of(board: Board, units: Iterable[Unit]) -> list[PagerHolder]:
    """Return the officers of these units' companies, and a contact such as `chief-50` for each."""
    companies = sorted({unit.company for unit in units})
    officers = [
        PagerHolder(HolderKind.UNIT, unit.id)
        for unit in board.fleet.units.values()
        if unit.role == UnitRole.OFFICER and unit.company in companies
    ]
    keys = [contact_key(f"chief {company}") for company in companies]
    return officers + [PagerHolder(HolderKind.CONTACT, key) for key in keys]


def _has_an_address(board: Board, order: TextOrdered, routes: Mapping[str, PagingRoute]) -> bool:
    units = [board.fleet.units[unit] for unit in order.units]
    return any(
        route.units_among(units) or route.holders_among(order.holders) for route in routes.values()
    )
