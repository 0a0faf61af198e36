"""What a text page says."""

from console.desk.desk import Desk
from console.model.events import LogRestored
from console.model.record import Record
from console.model.roster import Place
from console.model.text_pages import TextPageKind
from console.procedures.scene import callers_apartment, why_not_secure
from console.service.paging.briefings import briefing_on
from console.service.paging.channel import TextPage
from console.service.paging.outbox import OwedPage

# The kinds of page that describe their call. The others have words of their own.
ABOUT_THE_CALL = (
    TextPageKind.DISPATCH,
    TextPageKind.SECOND_PAGE,
    TextPageKind.UPDATE,
    TextPageKind.CANCELLATION,
)
_MILLISECOND_DIGITS = 3


def compose_page(desk: Desk, owed: OwedPage) -> TextPage:
    """Return the page to send, from the incident as it now stands."""
    record = owed.record
    place = record.place
    title = _title(owed)
    remarks = _remarks(desk, owed)
    return TextPage(
        id=_page_id(desk, owed),
        kind=owed.kind,
        at=desk.board.local(round(owed.order.at, _MILLISECOND_DIGITS)),
        center=desk.center.name,
        incident=record.id if record.is_incident else 0,
        number=record.number,
        incident_type=record.kind.code,
        location=place.address,
        box=place.box,
        talkgroup=record.talkgroup,
        units=owed.units,
        title=title,
        text=_page_text(desk, owed, title, remarks),
        place_name=place.name,
        municipality=place.parsed.municipality or (record.area.municipality if record.area else ""),
        cross_streets=place.cross_streets,
        priority=record.priority if record.is_incident else None,
        coordinates=_coordinates(place),
        remarks=remarks,
    )


def _page_id(desk: Desk, owed: OwedPage) -> str:
    """A restored log gives out its entries' numbers again, so later pages carry its mark."""
    parts = [owed.record.number, f"P{owed.order.seq}"]
    restores = desk.state.all_latest(LogRestored)
    marks = {entry.seq: restore.mark for entry, restore in restores if entry.seq < owed.order.seq}
    if marks:
        parts.append(f"R{marks[max(marks)]}")
    return "-".join(filter(None, [*parts, owed.route_key]))


def _title(owed: OwedPage) -> str:
    headline = owed.text_order.title if owed.text_order else ""
    if owed.kind not in ABOUT_THE_CALL:
        return headline
    if owed.kind is TextPageKind.SECOND_PAGE:
        headline = "SECOND PAGE"
    return ": ".join(filter(None, [headline, owed.record.kind.name]))


def _remarks(desk: Desk, owed: OwedPage) -> str:
    record = owed.record
    sentences = [owed.text_order.text.rstrip(".") if owed.text_order else ""]
    if owed.kind is TextPageKind.CANCELLATION:
        if still_wanted := ", ".join(map(desk.board.name_of, record.units)):
            sentences.append(f"Still on the call: {still_wanted}")
    elif owed.kind in ABOUT_THE_CALL:
        sentences += _about_the_scene(record)
        headlines = owed.text_order.title.split(", ") if owed.text_order else []
        sentences += [each for each in briefing_on(record).warnings if each not in headlines]
    return _joined(sentences)


def _about_the_scene(record: Record) -> list[str]:
    sentences = []
    if danger := why_not_secure(record):
        sentences.append(f"DANGER: {danger.rstrip('.')}")
    if apartment := callers_apartment(record):
        sentences.append(f"Apartment {apartment}")
    if record.place.hazards:
        sentences.append("CAUTION: " + "; ".join(record.place.hazards))
    return sentences


def _page_text(desk: Desk, owed: OwedPage, title: str, remarks: str) -> str:
    record = owed.record
    place = record.place
    time = desk.board.local(owed.order.at).strftime("%H:%M")
    if owed.kind not in ABOUT_THE_CALL:
        return _joined([f"{title}: {remarks}", f"From {desk.center.name}", time])
    sentences = [f"{title}, {place.address}", place.name]
    if owed.kind is TextPageKind.CANCELLATION:
        return _joined([*sentences, remarks, time])
    if place.cross_streets:
        sentences.append(f"Cross streets: {place.cross_streets}")
    if place.box:
        sentences.append(f"Box {place.box}")
    sentences.append(", ".join(map(desk.board.name_of, owed.units)))
    sentences += [record.talkgroup, remarks]
    if coordinates := _coordinates(place):
        sentences.append("GPS {:.5f},{:.5f}".format(*coordinates))
    return _joined([*sentences, time])


def _coordinates(place: Place) -> tuple[float, float] | None:
    if place.lat is None or place.lon is None:
        return None
    return place.lat, place.lon


def _joined(sentences: list[str]) -> str:
    return ". ".join(filter(None, sentences))
