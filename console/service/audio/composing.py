"""From a broadcast that is owed, and the center's tones and voice, to a programme."""

from dataclasses import dataclass, field

from console.center import Center
from console.center.tones import PagerCode, Pagers, needs_tones
from console.procedures.board import Board
from console.procedures.broadcast_tables import BroadcastPart, BroadcastScript, PagedParty
from console.procedures.fields.subject import Subject
from console.procedures.read_aloud import announcement_words
from console.procedures.wording import fill
from console.service.audio.owed import OwedBroadcast, step_of
from console.service.audio.pager_tones import BETWEEN_PAGES, alert, pages_in_turn, spaced
from console.service.audio.programme import Programme, Speech, silence
from console.service.audio.spoken_form import spoken_form

_BETWEEN_SOUND_AND_WORDS = silence(0.5)
_LEAD_IN = "Attention"  # the first word is the one most often missed, so it is never a unit's name


@dataclass(slots=True)
class Composition:
    """What is to be played, and how to tell of it."""

    programme: Programme = ()
    contents: list[str] = field(default_factory=list)  # for the log, in the order played
    unpaged: list[str] = field(default_factory=list)  # those for whom the center has no tones
    steps_done: list[str] = field(default_factory=list)  # `rule.step`, once it is played


class Composer:
    """Composes one broadcast. With no `voice`, the words are left to the dispatcher."""

    def __init__(self, board: Board, center: Center, voice: str, owed: OwedBroadcast) -> None:
        self._board = board
        self._center = center
        self._voice = voice
        self._owed = owed
        self._made = Composition()
        self._paged: set[PagerCode] = set()
        self._said = ""

    def compose(self) -> Composition:
        """Return the broadcast's parts, one after another."""
        parts = [self._part(part) for part in self._owed.parts]
        self._made.programme = spaced(parts, BETWEEN_PAGES)
        return self._made

    def _part(self, part: BroadcastPart) -> Programme:
        unpaged_before = len(self._made.unpaged)
        words = self._words(part)
        pieces = [self._sound(part), self._pages(part), self._speech(self._led_in(words))]
        is_whole = len(self._made.unpaged) == unpaged_before and (self._voice or not words)
        if part.answers and is_whole:
            self._made.steps_done.append(part.step)
        return spaced(pieces, _BETWEEN_SOUND_AND_WORDS)

    def _sound(self, part: BroadcastPart) -> Programme:
        if not part.sound:
            return ()
        self._made.contents.append(f"the {part.sound} sound")
        return alert(self._board.profile_of(self._owed.record).sounds[part.sound])

    def _pages(self, part: BroadcastPart) -> Programme:
        codes = []
        for name, pagers in self._parties(part):
            if pagers is None or pagers.is_faulty:
                self._made.unpaged.append(name)
            if pagers and (fresh := [code for code in pagers.codes if code not in self._paged]):
                self._made.contents.append(f"{pagers.label} ({', '.join(map(str, fresh))})")
                self._paged.update(fresh)
                codes += fresh
        return pages_in_turn(codes)

    def _parties(self, part: BroadcastPart) -> list[tuple[str, Pagers | None]]:
        """Return the name of each who is to be paged, with their pages if the center has them."""
        tones = self._center.tones
        record = self._owed.record
        unit_ids = {PagedParty.TONED: self._owed.units, PagedParty.ASSIGNED: list(record.units)}
        units = [record.units[unit].unit for unit in unit_ids.get(part.page, ())]
        parties = [
            (unit.name, tones.of_unit(unit))
            for unit in units
            if needs_tones(unit) or tones.of_unit(unit)
        ]
        if part.page == PagedParty.STATION:
            station = self._owed.order.detail
            parties.append((f"Station {station}", tones.stations.get(station)))
        if part.group:
            parties.append((part.group, tones.of_group(part.group)))
        return parties

    def _words(self, part: BroadcastPart) -> str:
        owed = self._owed
        order = owed.order
        if part.script == BroadcastScript.DISPATCH:
            return announcement_words(self._board, owed.record, owed.units, order.at)
        template = part.say
        if part.script == BroadcastScript.PRE_ALERT:
            template = self._board.profile_of(owed.record).scripts["pre-alert"]
        elif not template and (step := step_of(self._board, owed.record, part)):
            template = step.say
        subject = Subject(
            board=self._board,
            record=owed.record,
            now=order.at,
            units=owed.units,
            since=order.at,
            detail=order.detail,
            toned=owed.units,
        )
        return fill(template, subject).strip()

    def _led_in(self, words: str) -> str:
        unit_names = tuple(map(self._board.name_of, self._owed.units))
        return f"{_LEAD_IN} {words}" if words.startswith(unit_names) else words

    def _speech(self, words: str) -> Programme:
        if not (words and self._voice):
            return ()
        self._made.contents.append(f'"{words}"')
        spoken = spoken_form(words, self._center.pronunciations, said_before=self._said)
        self._said += f" {words}"
        return (Speech(spoken, self._voice),)
