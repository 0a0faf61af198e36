"""Ordering text pages that are not a call's own. `console.service.paging` sends them."""

from collections.abc import Iterable

from console.center import Center
from console.center.pagers import EVERY_UNIT, HolderFinder, HolderKind, PagerHolder
from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.facts import Fact
from console.model.marks import TextOrdered
from console.model.record import Record, Task
from console.model.roster import Contact, Unit
from console.model.statuses import TaskStatus
from console.model.telling_apart import read_alike
from console.model.text_pages import TextPageKind

SENT_WITH_THE_LIST = "sent with the storm list"

_MOST_LIST_BYTES = 3000  # of one page: ntfy takes 4,096
_MOST_ITEM_CHARS = 500


@handles("testpage")
def send_test_page(context: CommandContext, command: Command) -> None:
    """Order a test page for one station, unit or contact."""
    try:
        holder = HolderFinder(context.center.roster).find(command.text)
    except LookupError as error:
        raise Refused(str(error)) from None
    holders = _holders_to_test(context, holder)
    if not holders:
        raise _nothing_to_test(context, holder)
    order = TextOrdered.saying(
        TextPageKind.TEST,
        title="TEST PAGE",
        text=f"This is a test of text pages for {holder.name}. There is no call. Do not respond.",
        holders=[each.key for each in holders],
    )
    context.emit(context.desk_record(f"Test page for {holder.name}"), order)
    context.say(f"A test page for {holder.name} is on its way. A failure will prompt you.")


def _holders_to_test(context: CommandContext, tested: PagerHolder) -> list[PagerHolder]:
    """A station's test also goes to its units' own addresses."""
    center = context.center
    listed = [pager.holder for pager in center.pagers]
    if tested == EVERY_UNIT:
        return [tested] if tested in listed or _has_address_in_settings(center) else []
    own_units = [unit.id for unit in center.roster.units.values() if tested.gets_pages_of(unit)]
    return [
        holder
        for holder in dict.fromkeys(listed)
        if holder == tested or (holder.kind is HolderKind.UNIT and holder.id in own_units)
    ]


def _has_address_in_settings(center: Center) -> bool:
    """`[paging]` may hold only options, such as the mail server that the rows use."""
    table = center.settings.get("paging", {})
    texts = {key for key, value in table.items() if isinstance(value, str)}
    return bool(texts - {"token", "token_env"})


def _nothing_to_test(context: CommandContext, tested: PagerHolder) -> Refused:
    no_row = f"pagers.csv has no row for {tested.name}."
    if tested == EVERY_UNIT:
        return Refused(f"{no_row} Test each station by its number.")
    if tested.kind is HolderKind.UNIT:
        unit = context.center.roster.units[tested.id]
        if holders := _holders_paged_for(context.center, unit):
            name = "all" if holders[0] == EVERY_UNIT else holders[0].name
            return Refused(f"{no_row} Its pages go to the row for {name}.", f"testpage {name}")
    return Refused(no_row)


def _holders_paged_for(center: Center, unit: Unit) -> list[PagerHolder]:
    return [pager.holder for pager in center.pagers if pager.holder.gets_pages_of(unit)]


def relist_at_new_address(context: CommandContext, record: Record, old_location: str) -> None:
    """Put a call back on the storm list of each contact that was sent its old address."""
    moved = record.last(Fact.READDRESSED)
    if moved is None or read_alike(record.exact_location, old_location):
        return
    for task in record.tasks.values():
        if task.status == TaskStatus.REACHED and task.details[-1:] == [SENT_WITH_THE_LIST]:
            details = [*_own_detail(task), f"ADDRESS CORRECTED, not {moved.detail}"]
            context.emit(record, ev.TaskSet(task.contact, TaskStatus.LISTED, ", ".join(details)))
            context.warn(f"{task.contact.name} has the old address, so this is listed again.")


def order_storm_list(context: CommandContext, listed: Iterable[tuple[Record, Contact]]) -> None:
    """Order each contact's part of the storm list, if it has an address, and say who has none."""
    if not context.center.pagers:
        return
    records_by_contact: dict[Contact, list[Record]] = {}
    for record, contact in listed:
        records_by_contact.setdefault(contact, []).append(record)
    holders = {pager.holder for pager in context.center.pagers}
    paged = []
    by_hand = []
    for contact, records in records_by_contact.items():
        holder = PagerHolder(HolderKind.CONTACT, contact.key)
        if holder in holders:
            _order_list(context, holder, contact, records)
            paged.append(contact.name)
        else:
            by_hand.append(contact.name)
    if paged:
        context.say_with_detail("By text page", ", ".join(paged))
    if paged and by_hand:
        context.warn(f"Not in pagers.csv, so send it by hand: {', '.join(by_hand)}.")


def _order_list(
    context: CommandContext, holder: PagerHolder, contact: Contact, records: list[Record]
) -> None:
    """Order as many pages as one contact's list needs."""
    pages: list[dict[int, str]] = [{}]  # each has its items, by record
    for record in records:
        item = _list_item(record, contact)
        if len(" / ".join([*pages[-1].values(), item]).encode()) > _MOST_LIST_BYTES:
            pages.append({})
        pages[-1][record.id] = item
    desk_record = context.desk_record(f"Storm list for {contact.name}")
    for number, items in enumerate(pages, 1):
        part = f", part {number} of {len(pages)}" if len(pages) > 1 else ""
        order = TextOrdered.saying(
            TextPageKind.MESSAGE,
            title=f"Storm list for {contact.name}{part}",
            text=" / ".join(items.values()),
            holders=[holder.key],
        )
        order.listed = tuple(items)
        context.emit(desk_record, order)


def _list_item(record: Record, contact: Contact) -> str:
    detail = _own_detail(record.tasks[contact.key])
    town = record.area.municipality if record.area else ""
    parts = [record.number, record.kind.name, record.location, town, *detail]
    return ", ".join(filter(None, parts))[:_MOST_ITEM_CHARS]


def _own_detail(task: Task) -> list[str]:
    """Return the last thing that the dispatcher said about a task, if anything."""
    return [detail for detail in task.details if detail != SENT_WITH_THE_LIST][-1:]
