"""The order in which units are due on an incident, allowing for stand-ins and cover."""

from collections.abc import Iterator

from console.model import events as ev
from console.model.record import Record
from console.model.roster import RunCard, Unit
from console.model.statuses import UnitStatus
from console.procedures.board import Board


def run_cards(board: Board, record: Record) -> list[RunCard]:
    """Return the incident's cards by alarm level: those for its type, or else for any type."""
    for_box = [card for card in board.roster.cards if card.box == record.place.box]
    for_type = [card for card in for_box if card.type.upper() == record.kind.code.upper()]
    levels = {card.alarm for card in for_type}
    for_any_type = [card for card in for_box if not card.type and card.alarm not in levels]
    return sorted(for_type + for_any_type, key=lambda card: card.alarm)


def due_order(board: Board, record: Record, alarm: int) -> dict[str, str]:
    """Return unit IDs in due order, each with a remark if it stands in another's place.

    This alarm's card comes first, then the other cards, and then the area's stations.
    """
    fleet = board.fleet
    cards = sorted(run_cards(board, record), key=lambda card: card.alarm != alarm)
    listed = [fleet.units[unit] for card in cards for unit in card.units if unit in fleet.units]
    if record.area:
        for station in record.area.stations or (record.first_due,):
            listed += fleet.by_station.get(station, ())
    order: dict[str, str] = {}
    for unit, remark in _as_posted(board, record, listed):
        if unit in fleet.units:
            order.setdefault(unit, remark)
    return order


def _as_posted(board: Board, record: Record, listed: list[Unit]) -> Iterator[tuple[str, str]]:
    """Yield whoever holds each listed unit's place today, and then those covering its station."""
    stand_ins = {
        entry.unit: stand_in
        for entry, stand_in in board.state.all_latest(ev.StandInSet)
        if stand_in.substitute
    }
    loans = {stand_in.substitute: stand_in for stand_in in stand_ins.values()}
    covering = {
        entry.unit: posting
        for entry, posting in board.state.all_latest(ev.UnitSet)
        if posting.status == UnitStatus.COVERING and posting is board.posting(entry.unit)
    }
    must_arrive = board.profile.policy.cover_must_arrive
    for unit in listed:
        is_away = unit.id in covering and covering[unit.id].detail != unit.station
        loan = loans.get(unit.id)
        keeps_place = loan is None or (loan.keeps_home and unit.station == record.first_due)
        if unit.id in stand_ins:
            yield stand_ins[unit.id].substitute, f"standing in for {unit.name}"
        elif keeps_place and not is_away:
            yield unit.id, ""
        for cover, posting in covering.items():
            if posting.detail == unit.station and (posting.arrived or not must_arrive):
                yield cover, f"covering station {unit.station}"
