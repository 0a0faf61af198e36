"""What a text page says."""

from console.desk.desk import Desk
from console.model.events import LogRestored
from console.model.facts import Fact
from console.service.paging.channel import TextPage, TextPageKind
from console.service.paging.outbox import OwedPage

_MILLISECOND_DIGITS = 3


def compose_page(desk: Desk, owed: OwedPage) -> TextPage:
    """Return the page to send, from the incident as it now stands."""
    record = owed.record
    title = record.kind.name
    if owed.kind is TextPageKind.SECOND_PAGE:
        title = f"SECOND PAGE: {title}"
    return TextPage(
        id=_page_id(desk, owed),
        kind=owed.kind,
        at=desk.board.local(round(owed.order.at, _MILLISECOND_DIGITS)),
        center=desk.center.name,
        incident=record.id,
        number=record.number,
        incident_type=record.kind.code,
        location=record.place.address,
        box=record.place.box,
        talkgroup=record.talkgroup,
        units=owed.units,
        title=title,
        text=_page_text(desk, owed, title),
    )


def _page_id(desk: Desk, owed: OwedPage) -> str:
    """A restored log gives out its entries' numbers again, so later pages carry its mark."""
    page_id = f"{owed.record.number}-P{owed.order.seq}"
    restores = desk.state.all_latest(LogRestored)
    marks = {entry.seq: restore.mark for entry, restore in restores if entry.seq < owed.order.seq}
    if not marks:
        return page_id
    return f"{page_id}-R{marks[max(marks)]}"


def _page_text(desk: Desk, owed: OwedPage, title: str) -> str:
    record = owed.record
    place = record.place
    sentences = [f"{title}, {place.address}", place.name]
    if place.cross_streets:
        sentences.append(f"Cross streets: {place.cross_streets}")
    if place.box:
        sentences.append(f"Box {place.box}")
    sentences.append(", ".join(desk.board.name_of(unit) for unit in owed.units))
    sentences.append(record.talkgroup)
    if place.hazards:
        sentences.append("CAUTION: " + "; ".join(place.hazards))
    if record.holds(Fact.UNSAFE):
        sentences.append("SCENE NOT SECURE")
    sentences.append(desk.board.local(owed.order.at).strftime("%H:%M"))
    return ". ".join(sentence for sentence in sentences if sentence)
