"""The console's one screen. It hands each widget its view model, and knows nothing of the desk."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from textual import events
from textual.app import ComposeResult
from textual.widget import Widget

from screens.session.pane_focus import ScrollRequest
from screens.session.snapshot import Snapshot
from screens.session.type_ahead import TypeAhead
from screens.session.view_models.bars import HeaderModel
from screens.session.view_models.entry import InputModel
from screens.widgets.alert_bar import AlertBar
from screens.widgets.bars import DirectorBar, FooterBar, HeaderBar, OutageBar, ReadAloudBar
from screens.widgets.dialog_boxes import FormBox, PaletteBox, QuestionBox
from screens.widgets.entry_lines import EchoBar, HintLine, InputLine
from screens.widgets.floating_box import FloatingBox
from screens.widgets.map_widgets import MapBox
from screens.widgets.model_widget import ModelWidget
from screens.widgets.page_box import PageBox
from screens.widgets.pane import Pane
from screens.widgets.pane_area import PaneArea, ScreenSize, size_classes
from screens.widgets.prompt_modal import PromptModal
from screens.widgets.resource_bar import ResourceBar
from screens.widgets.theming import ThemedScreen


class _Group(Widget):
    """Holds widgets that fill it. Textual paints it with every key, so it draws nothing."""

    BLANK = True
    DEFAULT_CSS = "_Group { height: auto; layout: vertical; overflow: hidden; }"


class DeskScreen(ThemedScreen, inherit_bindings=False):
    """Bars above and below, the panes between them, and the boxes that float over the panes.

    The echo and the words to read float too, so that no pane moves when they grow.
    It has the classes of its size, and `-wall` or `-simulated` if it is either.
    """

    BLANK = True  # its groups cover it

    def __init__(
        self,
        *,
        is_wall: bool,
        is_simulated: bool,
        on_panes: Callable[[tuple[str, ...]], None],
    ) -> None:
        """`on_panes` is told the names of the panes on screen, whenever they change."""
        super().__init__()
        screen_size = ScreenSize.of(self.app.size)
        states = size_classes(self.app.size) | {"-wall": is_wall, "-simulated": is_simulated}
        self.set_classes([name for name, is_so in states.items() if is_so])
        self.type_ahead = TypeAhead()
        self.snapshot: Snapshot | None = None
        self.is_stalled = False
        self.echo_bar = EchoBar()
        self.prompt_modal = PromptModal()
        self._input_line = InputLine()
        self._page_box = PageBox()
        self._words = _Group(ReadAloudBar(), self.echo_bar, id="words")
        self._pane_area = PaneArea(screen_size, is_wall=is_wall, is_simulated=is_simulated)
        self._on_panes = on_panes
        self._pane_names: tuple[str, ...] = ()
        self._model_widgets: list[ModelWidget[Any]] = []

    def compose(self) -> ComposeResult:
        """Yield the widgets, from the top down."""
        yield _Group(HeaderBar(), DirectorBar(), OutageBar(), ResourceBar(), AlertBar())
        with _Group(id="stage"):
            yield self._pane_area
            with _Group(id="over-panes"):
                with _Group(id="boxes"):
                    yield self._page_box
                    yield MapBox()
                    yield FormBox()
                    yield PaletteBox()
                    yield QuestionBox()
                    yield self.prompt_modal  # last, so that nothing ever covers it
                yield self._words
        yield _Group(self._input_line, HintLine(), FooterBar())

    def on_mount(self) -> None:
        """Give the widgets their first models."""
        self._find_widgets()
        self.screen_layout_refresh_signal.subscribe(self, self._keep_panes_clear, immediate=True)

    async def on_resize(self, event: events.Resize) -> None:
        """Change to another layout if the terminal has crossed a breakpoint."""
        classes = size_classes(event.size)
        if all(self.has_class(name) == applies for name, applies in classes.items()):
            return
        self._pane_area.screen_size = ScreenSize.of(event.size)
        self._model_widgets = [each for each in self._model_widgets if not isinstance(each, Pane)]
        with self.app.batch_update():
            self.update_classes(classes, animate=False)
            await self._pane_area.recompose()
            self._find_widgets()

    def show(self, snapshot: Snapshot) -> None:
        """Give every widget its model, and do the scrolling that was asked for."""
        self.snapshot = snapshot
        self.type_ahead.acknowledge(snapshot.keys_handled)
        self._show_models(snapshot)
        for request in snapshot.scrolls:
            self._scroll(request)

    def echo_typing(self) -> None:
        """Show the input line with the keys that the session has not yet handled."""
        if self.snapshot and self._model_widgets:
            self._input_line.show(self._model_for(InputModel, self.snapshot), self._input_line.now)

    def tick(self, *, is_stalled: bool) -> None:
        """Move every clock on. It needs nothing from the session, which may be held up."""
        if self.snapshot is None:
            return
        if is_stalled != self.is_stalled:
            self.is_stalled = is_stalled
            self._show_models(self.snapshot)
        now = self.snapshot.clock()
        for widget in self._model_widgets:
            widget.tick(now)

    def _keep_panes_clear(self, _: object) -> None:
        """Tell the panes what now floats over them."""
        boxes = [widget for widget in self._model_widgets if isinstance(widget, FloatingBox)]
        floating = [widget.region for widget in (*boxes, self._words) if widget.display]
        for widget in self._model_widgets:
            if isinstance(widget, Pane):
                widget.keep_clear_of(floating)

    def _find_widgets(self) -> None:
        self._model_widgets = list(self.query(ModelWidget))
        if self.snapshot:
            self._show_models(self.snapshot)

    def _show_models(self, snapshot: Snapshot) -> None:
        now = snapshot.clock()
        names = []
        for widget in self._model_widgets:
            widget.show(self._model_for(widget.MODEL, snapshot), now)
            if isinstance(widget, Pane) and widget.display:
                widget.set_focused(is_focused=snapshot.focused_pane == widget.NAME)
                names.append(widget.NAME)
        if tuple(names) != self._pane_names:
            self._pane_names = tuple(names)
            self._on_panes(self._pane_names)

    def _model_for(self, kind: type, snapshot: Snapshot) -> Any:
        """Return a widget's model, with what only this thread knows added to it."""
        model = snapshot.models[kind]
        if isinstance(model, InputModel):
            return self.type_ahead.applied_to(model)
        if isinstance(model, HeaderModel) and self.is_stalled:
            return replace(model, is_stalled=True)
        return model

    def _scroll(self, request: ScrollRequest) -> None:
        if request.pane is None:
            self._page_box.scroll_by(request)
        for widget in self._model_widgets:
            if isinstance(widget, Pane) and request.pane == widget.NAME:
                widget.scroll_by(request)
