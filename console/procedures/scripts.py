"""The dispatch, in words to read aloud."""

from console.model.record import Record
from console.procedures.board import Board
from console.procedures.wording import Subject, fill


def dispatch_script(board: Board, record: Record, units: list[str], now: float) -> str:
    scripts, place = board.profile_of(record).scripts, record.place
    subject = Subject(board, record, now, units)
    apartment = next((c.apartment for c in record.callers if c.apartment), "")
    unsafe = record.last("unsafe")
    pre_alert_due = "pre-alert" in record.kind.flags and "pre-alert" not in record.moments
    first_tones = len(record.moments.get("toned", ())) < 2
    dispatch = scripts["dispatch"] if place.box else scripts["dispatch"].replace(", box {box}", "")
    parts = [
        fill(scripts["pre-alert"], subject) if pre_alert_due and first_tones else "",
        fill(dispatch, subject),
        f"Apartment {apartment}." if apartment else "",
        f"Cross streets: {place.cross_streets}." if place.cross_streets else "",
        f"Caution: {'; '.join(place.hazards)}." if place.hazards else "",
        f"The scene is not secure. {unsafe.detail}".strip() if unsafe and unsafe.on else "",
        fill(scripts["talkgroup"], subject) if record.talkgroup else "",
        fill(scripts["time"], subject),
    ]
    return " ".join(filter(None, parts))
