"""The view models of the map's pane and page. Nothing of a map is loaded until one is shown."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from console.desk.desk import Desk
from console.model.record import Record
from console.pages.map_page import MapPage
from screens.session.overlays import OpenPage
from screens.session.settings import ScreenSettings

if TYPE_CHECKING:
    from console.geo.drawing.picture import Mark
    from console.geo.drawing.view import MapView
    from console.geo.stored.reader import StoredMap
    from console.travel.navigator import Navigator

MAP_PANE = "map"  # its name after `focus`


@dataclass(frozen=True, slots=True)
class MapScene:
    """What to draw. The map itself never changes, and any thread may read it."""

    ground: "StoredMap"
    view: "MapView"
    marks: "tuple[Mark, ...]"


@dataclass(frozen=True, slots=True)
class MapPaneModel:
    """The streets around the selected call, or else the whole map."""

    title: str
    scene: MapScene | None  # none while the pane is not on screen, or the map cannot be opened
    remark: str = ""


@dataclass(frozen=True, slots=True)
class MapPageModel:
    """The map that the operator has opened, as it has been moved since."""

    title: str
    scene: MapScene
    keys: ScreenSettings


def where_units_are(desk: Desk) -> object:
    """Return something that changes whenever a unit is known to have moved."""
    navigator = desk.navigator
    return navigator and navigator.origins()


def map_pane_model(desk: Desk, record: Record | None, *, is_on_screen: bool) -> MapPaneModel | None:
    """Return the pane for the selected call. A center with no map has no pane."""
    source = desk.center.places.map_source
    if source is None:
        return None
    if not is_on_screen:
        return MapPaneModel("Map", None)
    navigator = desk.navigator
    if navigator is None or navigator.ground.bounds is None:
        return MapPaneModel("Map", None, source.problem or "The map is empty.")
    record = record if record and record.is_incident else None
    point = navigator.places.call(record) if record else None
    scene = _scene(desk, navigator, navigator.view_of(point), record)
    if record is None:
        return MapPaneModel("Map", scene)
    if point is None:
        return MapPaneModel("Map", scene, f"{record.label} is not on the map")
    return MapPaneModel(f"Map · {record.label}", scene)


def map_page_model(
    desk: Desk, opened: OpenPage | None, keys: ScreenSettings
) -> MapPageModel | None:
    """Return the open page if it is a map, with the calls and the units as they are now."""
    page = opened.page if opened else None
    if not isinstance(page, MapPage) or desk.navigator is None:
        return None
    record = desk.state.records.get(page.call.id, page.call) if page.call else None
    return MapPageModel(page.title, _scene(desk, desk.navigator, page.view, record), keys)


def _scene(desk: Desk, navigator: "Navigator", view: "MapView", chosen: Record | None) -> MapScene:
    from console.travel.marks import map_marks

    return MapScene(navigator.ground, view, tuple(map_marks(navigator, desk.board, chosen)))
