"""The part of the coverage page that lists the streets which no free unit can reach in time."""

from functools import partial
from typing import NamedTuple

from console.geo.features import Layer
from console.geo.points import Point
from console.geo.routing.reach import Reach, reach_from
from console.geo.routing.router import Router
from console.geo.stored.reader import StoredMap
from console.pages.page import Page, Rows, Section
from console.pages.travel_pages import able_units, how_fitted, some_of
from console.pages.unfinished_page import UnfinishedPage
from console.procedures.board import Board
from console.procedures.readiness import AMBULANCE, ENGINE, obstacle
from console.text import counted
from console.travel.navigator import Navigator

USUAL_REACH_MINUTES = 4
MOST_SEGMENTS_SEARCHED_AT_ONCE = 5000  # which take about 20 ms
_MOST_STREETS_NAMED = 15
_METERS_IN_A_MILE = 1609.344


class _Question(NamedTuple):
    """What is asked of the map for one type of unit."""

    heading: str
    origins: set[Point]  # of the free units
    unplaced: list[str]  # the free units that are not on the map


def with_reach(page: Page, navigator: Navigator, board: Board, minutes: float) -> Page:
    """Return the page with the streets that no free engine, or ambulance, reaches in so long."""
    origins = navigator.origins(afresh=True)
    questions = []
    for unit_type in (ENGINE, AMBULANCE):
        units = able_units(board, unit_type)
        free = [unit.id for unit in units if not obstacle(board, unit)]
        if any(unit.id in origins for unit in units):
            question = _Question(
                heading=f"Beyond a {minutes:g}-minute drive of every free {unit_type.lower()}",
                origins={origins[unit].point for unit in free if unit in origins},
                unplaced=[unit for unit in free if unit not in origins],
            )
            questions.append(question)
    limit_s = navigator.calibration.mapped_s(minutes * 60)
    closing = f"`coverage 8` asks about 8 minutes. {how_fitted(navigator)}"
    answer = partial(_answer, navigator.ground, questions, limit_s, closing)
    unfinished = UnfinishedPage(page.title, page.sections, write_the_rest=answer)
    is_quick = navigator.ground.count(Layer.STREETS) <= MOST_SEGMENTS_SEARCHED_AT_ONCE
    return unfinished.finished() if is_quick else unfinished


def _answer(
    ground: StoredMap, questions: list[_Question], limit_s: float, closing: str
) -> list[Section]:
    router = Router(ground)
    sections = []
    for question in questions:
        rows = _rows_of(reach_from(router, question.origins, limit_s))
        if question.unplaced:
            rows.insert(0, (f"Not counted, as not on the map: {some_of(question.unplaced)}.",))
        sections.append(Section(question.heading, rows=rows))
    return [*sections, Section(rows=[(closing,)])]


def _rows_of(reach: Reach) -> Rows:
    if not reach.beyond_meters:
        return [("Every street is within reach.",)]
    share = reach.beyond_meters / reach.all_meters
    rows: Rows = [(f"{_miles(reach.beyond_meters)} of road, which is {share:.0%} of the map.",)]
    streets = reach.streets_beyond
    rows += [(name, _miles(meters)) for name, meters in streets[:_MOST_STREETS_NAMED]]
    if others := len(streets[_MOST_STREETS_NAMED:]):
        rows.append((f"And {counted(others, 'other street')}.",))
    return rows


def _miles(meters: float) -> str:
    return f"{max(meters / _METERS_IN_A_MILE, 0.1):.1f} mi"
