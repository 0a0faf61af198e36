"""The header, the footer, and the bars that come and go."""

from datetime import datetime

from console.desk.alerting import Sound
from console.text import counted
from screens.session.view_models.bars import (
    DirectorModel,
    FooterKey,
    FooterModel,
    HeaderModel,
    OutageModel,
    ReadAloudModel,
)
from screens.widgets.letters import large
from screens.widgets.lines import Line, Span, gap, joined, spread, width_of, wrap
from screens.widgets.model_widget import Drawing, ModelWidget

_WIDTH_FOR_DATE = 110
_MOST_POSITIONS_NAMED = 2
_LINES_FOR_A_CAUSE = 3
_KEY_SPACING = 2
_HEIGHT_WITH_ROWS_TO_SPARE = 35
_NOT_LIVE = "NOT LIVE"
_OUTAGE_ADVICE = "Work on. Other positions see nothing from here, and no page is sent."
_SHORT_BELL_NAMES: dict[Sound, str] = {Sound.PRIORITY_CALL: "P1 call"}


class HeaderBar(ModelWidget[HeaderModel]):
    """The position and the center at the left. Signs of trouble and the time at the right."""

    MODEL = HeaderModel
    LABEL = "The header"
    SHOWS_TIME = True

    def draw(self, model: HeaderModel, width: int, height: int) -> Drawing:
        """Return the one line."""
        left = [
            Span(" TONEOUT ", "accent-bar"),
            Span(f" {model.who}", "bright strong"),
            Span(f"  {model.center_name}", "faint"),
        ]
        is_wide = width >= _WIDTH_FOR_DATE
        local = datetime.fromtimestamp(self.now, model.zone)
        date = Span(f"{local:%a %d %b} " if is_wide else "", "faint")
        right = [[sign] for sign in _signs(model, is_wide=is_wide)]
        right.append([date, Span(f"{local:%H:%M:%S} ", "bright strong")])
        return Drawing([spread(left, [gap(), *joined(right)], width)])


def _signs(model: HeaderModel, *, is_wide: bool) -> list[Span]:
    signs = []
    if model.is_on_air:
        signs.append(Span(" ON AIR ", "patient-bar"))
    if model.last_bell:
        bell = _SHORT_BELL_NAMES.get(model.last_bell, model.last_bell)
        signs.append(Span(f"♪ {bell}", "warn strong"))
    if model.bell_is_silent:
        signs.append(Span("NO BELL", "bad strong"))
    if model.unread_messages:
        signs.append(Span(f" {counted(model.unread_messages, 'message')} ", "accent-bar"))
    if model.mode:
        signs.append(Span(f" {model.mode} ", "patient-bar"))
    others = model.other_positions
    if others and is_wide:
        are_few = len(others) <= _MOST_POSITIONS_NAMED
        company = ", ".join(others) if are_few else f"{len(others)} others"
        signs.append(Span(f"with {company}", "faint"))
    return [*signs, _liveness(model)]


def _liveness(model: HeaderModel) -> Span:
    if model.held_count:
        return Span(f" {_NOT_LIVE} · {model.held_count} NOT STORED ", "alarm-bar")
    if model.is_store_lost:
        return Span(f" {_NOT_LIVE} ", "alarm-bar")
    if model.is_simulated:
        return Span("○ not live", "patient")
    if model.is_stalled:
        return Span(" WAITING FOR THE STORE ", "warn-bar")
    return Span("● live", "good")


class DirectorBar(ModelWidget[DirectorModel]):
    """Marks every screen of an exercise or a replay."""

    MODEL = DirectorModel
    LABEL = "The exercise's banner"

    def draw(self, model: DirectorModel, width: int, height: int) -> Drawing:
        """Return the one line."""
        return Drawing([[Span(f" {model.banner}")]])


class OutageBar(ModelWidget[OutageModel]):
    """Says, in letters that can be read across the room, that the store is lost."""

    MODEL = OutageModel
    LABEL = "The warning of a lost store"

    def draw(self, model: OutageModel, width: int, height: int) -> Drawing:
        """Return the large letters, the advice and the cause. Or, if rows are short, a line."""
        advice = f" {_NOT_LIVE}. {_OUTAGE_ADVICE}" if model.holds_work else f" {_NOT_LIVE}."
        if model.rows_are_wanted and self.app.size.height < _HEIGHT_WITH_ROWS_TO_SPARE:
            return Drawing([[Span(advice)]])
        lines = [[Span(row.center(width))] for row in large(_NOT_LIVE)]
        explanation = [Span(f"{advice} {model.cause}")]
        return Drawing(lines + wrap(explanation, width, indent=1, most=_LINES_FOR_A_CAUSE))


class ReadAloudBar(ModelWidget[ReadAloudModel]):
    """The words to say on the radio."""

    MODEL = ReadAloudModel
    LABEL = "The words to read aloud"

    def classes_for(self, model: ReadAloudModel) -> dict[str, bool]:
        """Return what else needs the rows, so that the stylesheet can make this give way."""
        return {"-under-prompt": model.is_prompting}

    def draw(self, model: ReadAloudModel, width: int, height: int) -> Drawing:
        """Return the words, wrapped."""
        label = " THE VOICE READS " if model.is_voiced else " READ ALOUD "
        words = [Span(label, "accent-bar"), gap(), Span(model.text, "say")]
        return Drawing(wrap(words, width - 1, indent=1, most=height))


class FooterBar(ModelWidget[FooterModel]):
    """As many keys as fit. The Mayday key and the help key always do."""

    MODEL = FooterModel
    LABEL = "The list of keys"

    def draw(self, model: FooterModel, width: int, height: int) -> Drawing:
        """Return the one line."""
        mayday = [Span(f" {model.mayday_key} MAYDAY ", "alarm-bar")] if model.mayday_key else []
        room = width - width_of(mayday)
        kept = set()
        for key in sorted(model.keys, key=lambda key: not key.is_preferred):
            size = width_of(_labelled(key)) + _KEY_SPACING
            if size <= room:
                room -= size
                kept.add(key)
        keys = joined(_labelled(key) for key in model.keys if key in kept)
        return Drawing([spread([gap(), *keys], mayday, width)])


def _labelled(key: FooterKey) -> Line:
    return [Span(key.key, "key"), Span(f" {key.label}", "faint")]
