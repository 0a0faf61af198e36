"""The debrief as one printable HTML file that needs nothing else."""

from dataclasses import dataclass
from math import ceil
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from console.exercise import debrief
from console.exercise.saved import Run
from console.exercise.scoring import LATE_SHARE, SAFETY_CAP, Mark

LEFT, WIDTH, ROW = 70, 900, 11
SHAPE_GAP = 9
_TICKS_MIN = (1, 2, 5, 10, 15, 30, 60, 120, 240)


@dataclass(frozen=True, slots=True)
class Bar:
    """From when something was owed to when it was done."""

    x: float
    width: float
    y: float
    style: str
    safety: bool
    label: str
    tip: str


@dataclass(frozen=True, slots=True)
class Lane:
    name: str
    y: float
    height: float
    bars: list[Bar]


class Picture:
    """The timeline's geometry. Bars that would overlap go on rows of their own."""

    def __init__(self, run: Run) -> None:
        self.run, self.length_s = run, max(60.0, run.at - run.start)
        marks = [m for m in run.sheet.marks if not m.fault.startswith("Never reached")]
        self.lanes: list[Lane] = []
        self.height = 22.0
        self._lane("Heard", [mark for mark in marks if mark.kind == "entry"])
        self._lane("Prompts", [mark for mark in marks if mark.kind == "prompt"])
        self.typed_y, self.height = self.height, self.height + 26
        self.typed = [(self.x(move.at), move) for move in run.moves if move.kind == "typed"]
        self.rewinds = [(self.x(a.began), self.x(min(a.ended, run.at))) for a in run.attempts]
        step_s = 60 * next((m for m in _TICKS_MIN if self.length_s / (m * 60) <= 12), 240)
        ticks = range(ceil(run.start / step_s) * step_s, int(run.start + self.length_s) + 1, step_s)
        self.ticks = [(self.x(at), debrief.clock(run, at)[:5]) for at in ticks]

    def x(self, at: float) -> float:
        return round(LEFT + WIDTH * (at - self.run.start) / self.length_s, 1)

    def _lane(self, name: str, marks: list[Mark]) -> None:
        ends: list[float] = []
        bars: list[Bar] = []
        for mark in marks:
            x = self.x(mark.at)
            width = round(self.x(mark.finished or mark.at) - x, 1)
            label = (mark.what.partition(":")[0] if mark.kind == "prompt" else mark.expected)[:24]
            named = mark.safety or (mark.kind == "prompt" and not mark.house)
            repeated = any(bar.label == label and x - bar.x < 120 for bar in bars)
            label = label if named and not repeated and x + width < WIDTH - 30 else ""
            row = next((n for n, end in enumerate(ends) if end <= x), len(ends))
            ends[row : row + 1] = [x + width + SHAPE_GAP + 4.7 * len(label) + 6 * bool(label)]
            style = "house" if mark.house else mark.verdict.replace(" ", "-")
            tip = f"{debrief.clock(self.run, mark.at)} {mark.what} ({mark.fault or mark.verdict})"
            bars.append(Bar(x, width, self.height + 10 + row * ROW, style, mark.safety, label, tip))
        height = max(2, len(ends)) * ROW + 10
        self.lanes.append(Lane(name, self.height, height, bars))
        self.height += height


def report_html(run: Run, *, with_notes: bool = False) -> str:
    templates = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {"clock": lambda at: debrief.clock(run, at), "span": debrief.span}
    return templates.get_template("report.html").render(
        run=run,
        sheet=run.sheet,
        picture=Picture(run),
        particulars=debrief.particulars(run),
        how_scored=debrief.how_scored(run),
        notes=run.asides if with_notes else [],
        late_percent=round(100 * LATE_SHARE),
        safety_cap=SAFETY_CAP,
    )
