"""What is promised about the units that calls are owed, stated without the code that keeps it."""

from collections import Counter

from console.model import events as ev
from console.model.triage_events import NeedMet, NeedRaised, NeedWaived
from console.procedures.readiness import able_types, obstacle
from console.procedures.responses import can_do, types_to_send
from console.text import squeeze

OFFERS_FOR_NEEDS = ("unfilled", "divert-unit")


def needs_by_the_log(record):
    """Each need stands until an entry ends it, its silent unit is heard from, or the call ends."""
    standing = {}
    on_the_call = set()
    for entry in record.entries:
        event = entry.event
        if entry.batch in record.undone and event.undoable:
            continue
        if isinstance(event, NeedRaised):
            standing[entry.seq] = event.in_place_of if event.in_place_of in on_the_call else None
        elif isinstance(event, NeedWaived) or (
            isinstance(event, NeedMet) and entry.unit in on_the_call
        ):
            standing.pop(event.need, None)
        elif isinstance(event, ev.Dispatched):
            on_the_call.add(entry.unit)
        elif isinstance(event, ev.StatusChanged | ev.Cleared):
            standing = {seq: silent for seq, silent in standing.items() if silent != entry.unit}
            if isinstance(event, ev.Cleared):
                on_the_call.discard(entry.unit)
        elif isinstance(event, ev.Closed):
            standing = {}  # only an undo can leave one here: see `check_needs`
    return set(standing)


def check_needs(desk):
    for record in desk.state.records.values():
        if record.closed is None:
            held = {need.id for need in record.needs}
            assert held == needs_by_the_log(record), f"{record.label}: a need was lost"
        if record.undone or record.merged_into:
            continue
        closings = [e for e in record.entries if isinstance(e.event, ev.Closed)]
        if closings:
            before = type(record)(
                id=0, entries=[e for e in record.entries if e.seq < closings[-1].seq]
            )
            assert not needs_by_the_log(before), f"{record.label} closed with a need unspoken"


def check_offers(desk):
    board = desk.board
    prompts = desk.prompts()
    for_needs = [prompt for prompt in prompts if prompt.kind in OFFERS_FOR_NEEDS]
    offered = Counter(unit for prompt in for_needs for unit in prompt.offer)
    assert max(offered.values(), default=0) <= 1, f"offered twice: {offered}"
    for prompt in for_needs:
        record = desk.state.records[prompt.record]
        assert prompt.offer == record.prompts[prompt.id].offer, "an offer changed in silence"
        for other in prompts:
            is_lesser = other.kind == "undispatched" and other.priority >= prompt.priority
            if other.record != prompt.record and (other.kind == "replace" or is_lesser):
                assert not set(other.offer) & set(prompt.offer), f"offered twice: {prompt.offer}"
    check_the_worst_need_is_offered(board, prompts)


def check_the_worst_need_is_offered(board, prompts):
    """A priority 1 call is never left unasked while a unit that fits it is free and unoffered.

    The exception is a unit that another priority 1 call, which has nobody yet, is about to be sent.
    """
    spoken_for = {unit for prompt in prompts for unit in prompt.offer}
    crews = {board.fleet.units[unit].crew for unit in spoken_for} - {""}
    for record in board.state.open_incidents():
        if record.priority > 1 or record.scheduled_for or board.state.mode != "normal":
            continue
        if any(prompt.record == record.id and prompt.offer for prompt in prompts):
            continue
        tried = spoken_for | {each.unit.id for each in record.assignments}
        for need in record.needs:
            fitting = [
                unit.id
                for unit in board.fleet.units.values()
                if squeeze(unit.type) in able_types(board, need.unit_type)
                and not (unit.id in tried or unit.crew in crews or obstacle(board, unit))
            ]
            fitting = [unit for unit in fitting if not is_for_an_unsent_call(board, unit, prompts)]
            assert need.queued_for or not fitting, f"{record.label} is not offered {fitting}"


def is_for_an_unsent_call(board, unit, prompts):
    cleared = {prompt.record for prompt in prompts if prompt.kind == "disposition"}
    return any(
        can_do(board, board.fleet.units[unit], unit_type)
        for record in board.state.open_incidents()
        if record.priority == 1 and record.status == "pending" and record.id not in cleared
        for unit_type in types_to_send(board, record)
    )
