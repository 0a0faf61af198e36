"""The dispatch, in words to read aloud."""

from console.model.facts import Fact
from console.model.record import Record
from console.model.roster import TypeFlag
from console.procedures.board import Board
from console.procedures.fields.subject import Subject
from console.procedures.scene import callers_apartment
from console.procedures.talkgroups import is_on_one_agencys_channel
from console.procedures.wording import fill

_ORDINALS = dict(
    enumerate(["Second", "Third", "Fourth", "Fifth", "Sixth", "Seventh", "Eighth", "Ninth"], 2)
)


def dispatch_words(board: Board, record: Record, units: list[str], now: float) -> str:
    """Return all that the dispatcher reads: the pre-alert if it is owed, and the announcement."""
    pre_alert = ""
    if _needs_pre_alert(record):
        template = board.profile_of(record).scripts["pre-alert"]
        pre_alert = fill(template, Subject(board, record, now, units))
    return f"{pre_alert} {announcement_words(board, record, units, now)}".lstrip()


def announcement_words(board: Board, record: Record, units: list[str], now: float) -> str:
    """Return the words that send these units: the profile's own, and what the crews must know."""
    scripts = board.profile_of(record).scripts
    subject = Subject(board, record, now, units)
    sentences = []
    if _are_sent_for_the_alarm(record, units):
        sentences.append(f"{_ORDINALS[record.alarm]} alarm.")
    sentences.append(fill(scripts["dispatch"], subject))
    sentences += _about_the_call(record, said=" ".join(sentences))
    sentences += _about_the_place(record)
    if record.talkgroup and _have_the_talkgroup(board, record, units):
        sentences.append(fill(scripts["talkgroup"], subject))
    if "untracked" in scripts and _need_not_report(record, units):
        sentences.append(fill(scripts["untracked"], subject))
    sentences.append(fill(scripts["time"], subject))
    return " ".join(filter(None, sentences))


def _have_the_talkgroup(board: Board, record: Record, units: list[str]) -> bool:
    """Return false if the talkgroup is the first agency's own, and one of these is another's."""
    if not record.assignments or not is_on_one_agencys_channel(board, record):
        return True
    first_agency = record.assignments[0].unit.company
    return all(board.fleet.units[unit].company == first_agency for unit in units)


def _need_not_report(record: Record, units: list[str]) -> bool:
    return any(record.units[unit].holds(Fact.UNTRACKED) for unit in units if unit in record.units)


def _needs_pre_alert(record: Record) -> bool:
    is_owed = TypeFlag.PRE_ALERT in record.kind.flags and Fact.PRE_ALERT not in record.moments
    is_first_tone_out = len(record.moments.get(Fact.TONED, ())) <= 1
    return is_owed and is_first_tone_out


def _are_sent_for_the_alarm(record: Record, units: list[str]) -> bool:
    """Return whether any of these units was in the first tone-out after the latest alarm."""
    alarm = record.last(Fact.ALARM)
    if alarm is None or record.alarm not in _ORDINALS:
        return False
    for tone_out in record.moments.get(Fact.TONED, ()):
        if tone_out.seq > alarm.seq:
            return not set(units).isdisjoint(tone_out.units)
    return False


def _about_the_call(record: Record, *, said: str) -> list[str]:
    """Return the place's name, the nature and the destination, less what is said already."""
    address = record.address
    sentences = []
    if address.place_name and address.place_name.casefold() not in said.casefold():
        sentences.append(f"That is {address.place_name}.")
    reported = [
        words.rstrip(".")
        for words in (record.place.complaint, address.remark)
        if _still_stands(record, words) and words.rstrip(".").casefold() not in said.casefold()
    ]
    if nature := ", ".join(reported):
        sentences.append(f"Reported: {nature}.")
    if record.destination:
        sentences.append(f"Transfer to {record.destination}.")
    return sentences


def _still_stands(record: Record, words: str) -> bool:
    """The complaint and the remark are also a comment, and are not read once that is struck."""
    struck = [note.text for note in record.notes if note.struck]
    if words == record.place.complaint:
        return not any(f"{text}, ".startswith(f"{words}, ") for text in struck)
    return words not in struck and record.place.reported not in struck


def _about_the_place(record: Record) -> list[str]:
    sentences = []
    if apartment := callers_apartment(record):
        sentences.append(f"Apartment {apartment}.")
    if record.place.cross_streets:
        sentences.append(f"Cross streets: {record.place.cross_streets}.")
    if record.place.hazards:
        hazards = "; ".join(record.place.hazards)
        sentences.append(f"Caution: {hazards}.")
    unsafe = record.last(Fact.UNSAFE)
    if unsafe and unsafe.on:
        sentences.append(f"The scene is not secure. {unsafe.detail}".strip())
    return sentences
