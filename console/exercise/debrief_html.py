"""The debrief as one printable HTML file that needs nothing else."""

from dataclasses import dataclass
from functools import partial
from math import ceil
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from console.exercise.debrief import delay_text, how_scored, local_time, particulars, time_of_day
from console.exercise.moves import ExerciseMove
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
LABEL_CHARACTER_WIDTH = 4.7
LABELS_END_AT = PLOT_WIDTH - 30  # a label that began further right would run off the page
LABEL_REPEATS_AFTER = 120

LEAST_ROWS = 2
MOST_LABEL_CHARACTERS = 24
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
    tip: str


@dataclass(frozen=True, slots=True)
class DebriefLane:
    """A band of the timeline, with the bars of one kind of item."""

    name: str
    y: float
    height: float
    bars: list[DebriefBar]


class DebriefTimeline:
    """The geometry of a run's timeline. Bars that would overlap go on rows of their own."""

    def __init__(self, run: SavedRun) -> None:
        self._run = run
        self._length_s = max(SHORTEST_TIMELINE_S, run.at - run.start)
        items = [item for item in run.sheet.marks if item.was_reached]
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
        row_ends: dict[int, float] = {}  # how far across each row is taken
        bars: list[DebriefBar] = []
        for item in items:
            x = self.x_of(item.at)
            width = round(self.x_of(item.finished or item.at) - x, 1)
            label = _label_for(item)
            if x + width >= LABELS_END_AT or _was_just_shown(label, x, bars):
                label = ""
            free_rows = [row for row, end in row_ends.items() if end <= x]
            row = min(free_rows, default=len(row_ends))
            row_ends[row] = x + width + SHAPE_GAP
            if label:
                row_ends[row] += LABEL_CHARACTER_WIDTH * len(label) + LABEL_GAP
            outcome = item.fault or item.verdict
            bar = DebriefBar(
                x=x,
                y=top + LANE_PADDING + row * ROW_HEIGHT,
                width=width,
                style="house" if item.house else item.verdict.replace(" ", "-"),
                label=label,
                tip=f"{time_of_day(self._run, item.at)} {item.what} ({outcome})",
            )
            bars.append(bar)
        height = max(LEAST_ROWS, len(row_ends)) * ROW_HEIGHT + LANE_PADDING
        return DebriefLane(name=name, y=top, height=height, bars=bars)


def _label_for(item: ScoredItem) -> str:
    """Return a short name for a safety item or a scored prompt. Other items go unnamed."""
    if item.is_prompt and (item.safety or not item.house):
        title = item.what.partition(":")[0]
        return title[:MOST_LABEL_CHARACTERS]
    if item.safety:
        return item.expected[:MOST_LABEL_CHARACTERS]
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
    return templates.get_template("debrief.html").render(
        run=run,
        sheet=run.sheet,
        timeline=DebriefTimeline(run),
        particulars=particulars(run),
        how_scored=how_scored(run),
        notes=run.asides if with_notes else [],
        late_percent=round(100 * LATE_SHARE),
        safety_cap=SAFETY_CAP,
    )
