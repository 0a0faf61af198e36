"""The pages that need a map: the map itself, and the closest units."""

from console.errors import Refused
from console.geo.drawing.picture import draw_map
from console.language.command import Command
from console.model.record import Record
from console.model.roster import Unit
from console.pages.incident_pages import incident_meant
from console.pages.map_page import MapPage
from console.pages.page import Page, Rows
from console.pages.sources import PageSource
from console.procedures.board import Board
from console.procedures.readiness import able_types
from console.procedures.recommend import picker_for, recommend
from console.travel.advice import closer_units
from console.travel.marks import map_marks
from console.travel.navigator import Approach, Navigator

_PRINTED_WIDTH = 76
_PRINTED_HEIGHT = 24
_MOST_FREE_UNITS = 20
_MOST_BUSY_UNITS = 8
_MOST_UNITS_NAMED = 12
_COLUMNS = ("Unit", "Type", "Drive", "From", "")
_NO_MAP = "This center has no map. `toneout map import FILE` reads one in."


def map_page(desk: PageSource, command: Command) -> Page:
    """Return the map around a call, or with no call, the whole of it."""
    navigator = _navigator(desk)
    ground = navigator.ground
    if ground.bounds is None:
        raise Refused(_NO_MAP)
    record = None if command.incident is None else incident_meant(desk, command)
    point = navigator.places.call(record) if record else None
    view = navigator.view_of(point)
    title = f"Map of {desk.center.name}"
    if record:
        where = f"{record.label} {record.kind.code} {record.location}"
        title = f"Map: {where}" if point else f"NOT ON THE MAP: {where}"
    page = MapPage(title, first_view=view, view=view, whole=ground.bounds, call=record)
    navigator.origins(afresh=True)
    marks = map_marks(navigator, desk.board, record)
    picture = draw_map(ground, view, marks, _PRINTED_WIDTH, _PRINTED_HEIGHT)
    page.add("", [("".join(run.text for run in row),) for row in picture.rows])
    page.add("Hydrants", [(hydrant,) for hydrant in record.place.hydrants] if record else [])
    return page


def closest_page(desk: PageSource, command: Command) -> Page:
    """Return the units by their time to a call: the free ones, and then the nearest others."""
    navigator = _navigator(desk)
    board = desk.board
    record = incident_meant(desk, command)
    goal = navigator.places.call(record)
    if goal is None:
        raise Refused(
            f"{record.label}, {record.location}, has no point on the map. `addr` corrects it."
        )
    units = able_units(board, command.word) if command.word else list(board.fleet.units.values())
    navigator.origins(afresh=True)
    approaches = navigator.rank(goal, [unit.id for unit in units])
    due = [pick.unit for pick in recommend(board, record).picks] if record.closed is None else []

    page = Page(f"Closest {command.word or 'units'} to {record.label}, {record.location}")
    advice = closer_units(navigator, board, record, [unit for unit in due if unit in units])
    page.add("", [(f"{sentence}.",) for sentence in advice])
    _add_approaches(page, board, record, approaches, {unit.id for unit in due})
    ranked = {approach.unit for approach in approaches}
    if unranked := [unit.id for unit in units if unit.id not in ranked]:
        page.add_paragraph(f"Not on the map, or with no road to the call: {some_of(unranked)}.")
    page.add_paragraph(f"These are driving times, without turnout. {how_fitted(navigator)}")
    return page


def _navigator(desk: PageSource) -> Navigator:
    navigator = desk.navigator
    if navigator is None:
        source = desk.center.places.map_source
        raise Refused(source.problem if source else _NO_MAP)
    return navigator


def some_of(units: list[str]) -> str:
    """Return the first dozen of some units' IDs, and how many more there are."""
    named = " ".join(units[:_MOST_UNITS_NAMED])
    more = len(units) - _MOST_UNITS_NAMED
    return f"{named} and {more} more" if more > 0 else named


def able_units(board: Board, unit_type: str) -> list[Unit]:
    """Return the units that can do the work of a type, free or not."""
    by_type = board.fleet.by_type
    return [unit for able in able_types(board, unit_type) for unit in by_type.get(able, ())]


def _add_approaches(
    page: Page, board: Board, record: Record, approaches: list[Approach], due: set[str]
) -> None:
    picker = picker_for(board, record)
    free: Rows = []
    busy: Rows = []
    for approach in approaches:
        unit = board.fleet.units[approach.unit]
        cells = (unit.id, unit.type, _drive(approach), approach.origin.words)
        if unit.id in record.units:
            continue
        if why_not := picker.obstacle(unit):
            busy += [(*cells, why_not)] if len(free) < _MOST_FREE_UNITS else []
        elif len(free) < _MOST_FREE_UNITS or unit.id in due:
            remarks = ["recommended"] if unit.id in due else []
            remarks += ["mutual aid"] if unit.mutual_aid else []
            free.append((*cells, ", ".join(remarks)))
    page.add("", free or [("No such unit is free.",)], *(_COLUMNS if free else ()))
    page.add("Not free", busy[:_MOST_BUSY_UNITS], *_COLUMNS)


def _drive(approach: Approach) -> str:
    if approach.is_exact:
        return f"{approach.seconds / 60:.1f} min"
    return f"over {approach.seconds // 60:.0f} min"


def how_fitted(navigator: Navigator) -> str:
    """Return a sentence that says where the driving times come from."""
    if trips := navigator.calibration.trips:
        return f"The times are fitted to {trips} of this center's own runs."
    return "The times are the map's own until `toneout calibrate` fits them to your runs."
