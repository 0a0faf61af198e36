"""The debrief as one printable HTML file that needs nothing else."""

from dataclasses import dataclass
from functools import partial
from math import ceil
from pathlib import Path
from textwrap import shorten

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from console.exercise.moves import ExerciseMove
from console.exercise.review.debrief import (
    delay_text,
    findings,
    has_score,
    how_scored,
    local_time,
    particulars,
    result_in_words,
    time_of_day,
)
from console.exercise.review.plain_words import (
    Names,
    done_in_words,
    expected_in_words,
    fault_in_words,
    title_of,
    without_fields,
)
from console.exercise.review.rulings import reviewed_items, ruled_sheet
from console.exercise.review.signing import signature_line
from console.exercise.saved_run import SavedRun
from console.exercise.score_sheet import LATE_SHARE, SAFETY_CAP, ScoredItem

# The timeline's measures, in the units of its SVG.
PLOT_LEFT = 70
PLOT_WIDTH = 900
AXIS_HEIGHT = 22.0
TYPED_LANE_HEIGHT = 26
LANE_PADDING = 10
ROW_HEIGHT = 11
SHAPE_GAP = 9
LABEL_GAP = 6
LABEL_CHARACTER_WIDTH = 5.5  # the template fits each label to this, whatever the font
RIGHT_EDGE = 996
LABEL_REPEATS_AFTER = 120

LEAST_ROWS = 2
MOST_LABEL_CHARACTERS = 34
SHORTEST_TIMELINE_S = 60.0
MOST_TICKS = 12
TICK_STEPS_S = [60 * minutes for minutes in (1, 2, 5, 10, 15, 30, 60, 120, 240)]


@dataclass(frozen=True, slots=True)
class DebriefBar:
    """A line from when something was owed to when it was done."""

    x: float
    y: float
    width: float
    style: str  # a class of the stylesheet
    label: str
    label_x: float  # from the start of the bar; the label goes before a bar at the right edge
    label_width: float
    tip: str


@dataclass(frozen=True, slots=True)
class DebriefLane:
    """A band of the timeline, with the bars of one kind of item."""

    name: str
    y: float
    height: float
    bars: list[DebriefBar]


@dataclass(frozen=True, slots=True)
class _Span:
    """The stretch of a row that a bar and its label take."""

    left: float
    right: float


def _take_room(rows: list[list[_Span]], span: _Span) -> int:
    """Put a span in the first row that has room for it, or in a new one. Return which."""
    for number, taken in enumerate(rows):
        if all(other.right <= span.left or span.right <= other.left for other in taken):
            taken.append(span)
            return number
    rows.append([span])
    return len(rows) - 1


class DebriefTimeline:
    """The geometry of a run's timeline. Bars that would overlap go on rows of their own."""

    def __init__(self, run: SavedRun) -> None:
        self._run = run
        self._length_s = max(SHORTEST_TIMELINE_S, run.at - run.start)
        items = [item for item in ruled_sheet(run).marks if item.was_reached]
        entry_items = [item for item in items if not item.is_prompt]
        prompt_items = [item for item in items if item.is_prompt]
        heard = self._lane("Heard", entry_items, top=AXIS_HEIGHT)
        prompts = self._lane("Prompts", prompt_items, top=heard.y + heard.height)
        self.lanes = [heard, prompts]
        self.typed_y = prompts.y + prompts.height
        self.height = self.typed_y + TYPED_LANE_HEIGHT

    def x_of(self, at: float) -> float:
        """Return how far across the timeline an instant is."""
        return round(PLOT_LEFT + PLOT_WIDTH * (at - self._run.start) / self._length_s, 1)

    @property
    def typed_moves(self) -> list[ExerciseMove]:
        """The trainee's commands, each of which gets a tick in the last lane."""
        return [move for move in self._run.moves if move.is_typed]

    @property
    def axis_labels(self) -> dict[float, str]:
        """Round times of day, by how far across they stand."""
        run = self._run
        fitting = [step_s for step_s in TICK_STEPS_S if self._length_s / step_s <= MOST_TICKS]
        step_s = min(fitting, default=TICK_STEPS_S[-1])
        first = ceil(run.start / step_s) * step_s
        last = int(run.start + self._length_s)
        instants = range(first, last + 1, step_s)
        return {self.x_of(at): f"{local_time(run, at):%H:%M}" for at in instants}

    def _lane(self, name: str, items: list[ScoredItem], top: float) -> DebriefLane:
        rows: list[list[_Span]] = []  # what is taken of each
        bars: list[DebriefBar] = []
        for item in items:
            x = self.x_of(item.at)
            width = round(self.x_of(item.finished or item.at) - x, 1)
            label = _label_for(item, self._run.names)
            if _was_just_shown(label, x, bars):
                label = ""
            label_width = LABEL_CHARACTER_WIDTH * len(label)
            label_x = width + LABEL_GAP
            if x + label_x + label_width > RIGHT_EDGE:
                label_x = -LABEL_GAP - label_width
            left = x + min(0, label_x)
            right = x + max(width, label_x + label_width if label else 0)
            row = _take_room(rows, _Span(left, right + SHAPE_GAP))
            outcome = fault_in_words(item, self._run.names) or item.verdict
            bar = DebriefBar(
                x=x,
                y=top + LANE_PADDING + row * ROW_HEIGHT,
                width=width,
                style="house" if item.house else item.verdict.replace(" ", "-"),
                label=label,
                label_x=round(label_x, 1),
                label_width=label_width,
                tip=f"{time_of_day(self._run, item.at)} {item.what} ({outcome})",
            )
            bars.append(bar)
        height = max(LEAST_ROWS, len(rows)) * ROW_HEIGHT + LANE_PADDING
        return DebriefLane(name=name, y=top, height=height, bars=bars)


def _label_for(item: ScoredItem, names: Names) -> str:
    """Return a short name for a safety item or a scored prompt. Other items go unnamed."""
    if item.safety or (item.is_prompt and not item.house):
        return shorten(title_of(item, names), MOST_LABEL_CHARACTERS, placeholder="…")
    return ""


def _was_just_shown(label: str, x: float, bars: list[DebriefBar]) -> bool:
    return any(bar.label == label and x - bar.x < LABEL_REPEATS_AFTER for bar in bars)


def debrief_html(run: SavedRun, *, with_notes: bool = False) -> str:
    """Return a run's debrief as a web page. The trainer's notes are private unless asked for."""
    templates = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters["clock"] = partial(time_of_day, run)
    templates.filters["delay"] = delay_text
    templates.filters["expected"] = partial(expected_in_words, names=run.names)
    templates.filters["done"] = done_in_words
    templates.filters["spoken"] = without_fields
    sheet = ruled_sheet(run)
    return templates.get_template("debrief.html").render(
        run=run,
        sheet=sheet,
        result=result_in_words(run),
        signature=signature_line(run),
        findings=findings(run),
        items=reviewed_items(run),
        timeline=DebriefTimeline(run),
        particulars=particulars(run),
        has_score=has_score(run),
        how_scored=how_scored(run),
        notes=run.asides if with_notes else [],
        late_percent=round(100 * LATE_SHARE),
        safety_cap=SAFETY_CAP,
    )
