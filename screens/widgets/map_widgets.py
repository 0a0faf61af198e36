"""The map, as a pane that follows the selected call and as a page that the keys move."""

from dataclasses import replace

from console.geo.drawing.canvas import Ink
from screens.session.pane_focus import ScrollRequest
from screens.session.view_models.maps import MAP_PANE, MapPageModel, MapPaneModel, MapScene
from screens.widgets.floating_box import FloatingBox
from screens.widgets.lines import Line, Span, joined, wrap
from screens.widgets.model_widget import Drawing
from screens.widgets.pane import Pane

_INK_ROLES = {
    Ink.STREET: "street",
    Ink.MAIN_ROAD: "faint",
    Ink.FREEWAY: "patient",
    Ink.STREET_NAME: "",
    Ink.HYDRANT: "moving",
    Ink.STATION: "good strong",
    Ink.EMPTY_STATION: "bad",
    Ink.FREE_UNIT: "good strong",
    Ink.BUSY_UNIT: "moving strong",
    Ink.CALL: "accent strong",
    Ink.WAITING_CALL: "warn-bar",
    Ink.EMERGENCY: "alarm-bar",
    Ink.CHOSEN_CALL: "accent-bar",
}
_LEGEND = (
    ("▲", Ink.CALL, "call"),
    ("!", Ink.WAITING_CALL, "waiting"),
    ("●", Ink.FREE_UNIT, "free"),
    ("○", Ink.BUSY_UNIT, "busy"),
    ("■", Ink.STATION, "station"),
    ("□", Ink.EMPTY_STATION, "none free"),
    ("•", Ink.HYDRANT, "hydrant"),
)
_FEWEST_ROWS_WITH_A_LEGEND = 10
_MOST_ZOOM_STEPS = 8


class MapPane(Pane[MapPaneModel]):
    """While it has the focus, the scrolling keys zoom it."""

    MODEL = MapPaneModel
    LABEL = "The map"
    NAME = MAP_PANE

    def __init__(self) -> None:
        super().__init__()
        self._zoom_steps = 0

    def screen_classes_for(self, model: MapPaneModel) -> dict[str, bool]:
        """Have the other panes leave room."""
        return {"-mapped": True}

    def draw(self, model: MapPaneModel, width: int, height: int) -> Drawing:
        """Return the picture, with a count of what is owed and not in it."""
        heading = Span(model.title, "heading")
        if self._scroller:
            heading = Span(f"» {model.title} ", "accent-bar")
        scene = model.scene
        if scene is None or scene.ground.bounds is None:
            return Drawing(wrap([Span(model.remark, "warn")], width), [heading])
        if self._zoom_steps:
            scene = replace(scene, view=scene.view.zoomed(self._zoom_steps, scene.ground.bounds))
        lines, owed_elsewhere = _draw_scene(scene, width, height)
        notes = [Span(text, "warn strong") for text in (model.remark, owed_elsewhere) if text]
        return Drawing(lines, self._title(heading, notes))

    def set_focused(self, *, is_focused: bool) -> None:
        """Take the focus, or lose it and go back to the usual zoom."""
        if not is_focused:
            self._zoom_steps = 0
        super().set_focused(is_focused=is_focused)

    def scroll_by(self, request: ScrollRequest) -> None:
        """Zoom in for up, and out for down."""
        steps = self._zoom_steps - request.screenfuls
        self._zoom_steps = max(-_MOST_ZOOM_STEPS, min(steps, _MOST_ZOOM_STEPS))
        self.redraw()


class MapBox(FloatingBox[MapPageModel]):
    """The open map. Like any page, it leaves the alert bar and the worst calls in sight."""

    MODEL = MapPageModel
    LABEL = "The map"

    def draw(self, model: MapPageModel, width: int, height: int) -> Drawing:
        """Return the picture, and under it what its symbols mean."""
        legend = [_legend()] if height >= _FEWEST_ROWS_WITH_A_LEGEND else []
        lines, owed_elsewhere = _draw_scene(model.scene, width, height - len(legend))
        key_for = model.keys.key_for
        keys = [
            ("←↑↓→", "move"),
            (key_for("above"), "nearer"),
            (key_for("below"), "farther"),
            ("Home", "back"),
            (key_for("back"), "close"),
        ]
        return self.boxed(lines + legend, title=model.title, note=owed_elsewhere, keys=keys)


def _draw_scene(scene: MapScene, width: int, height: int) -> tuple[list[Line], str]:
    """Return the picture's lines, and a count of the calls that are owed and are not in it."""
    from console.geo.drawing.picture import draw_map

    picture = draw_map(scene.ground, scene.view, scene.marks, width, height)
    lines = [[Span(run.text, _INK_ROLES[run.ink]) for run in row] for row in picture.rows]
    owed = sum(mark.is_owed for mark in picture.out_of_view)
    return lines, f"+{owed} waiting elsewhere" if owed else ""


def _legend() -> Line:
    return joined(
        [Span(symbol, _INK_ROLES[ink]), Span(f" {meaning}", "faint")]
        for symbol, ink, meaning in _LEGEND
    )
