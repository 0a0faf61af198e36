"""Builds every view model of a session, each under its own guard and only when it is stale."""

import logging
from collections.abc import Callable
from dataclasses import dataclass

from console.procedures.hospitals import diversions
from console.procedures.triage import is_waiting
from screens.session.record_cache import RecordCache
from screens.session.session import Session
from screens.session.snapshot import ModelFault
from screens.session.view_models import (
    alert_bar,
    bars,
    boxes,
    detail,
    entry,
    incidents,
    lists,
    maps,
    phone_queue,
    timers,
    units,
)

log = logging.getLogger("toneout")


@dataclass(slots=True)
class _Recipe:
    """How one view model is built. It is stale once `inputs` returns something different."""

    inputs: Callable[[], object]
    build: Callable[[], object]
    built_for: object = None
    model: object = None


class ModelBuilder:
    """The one place that reads the whole session. Each builder is given only what it shows."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._recipes = self._pane_recipes() | self._bar_recipes() | self._box_recipes()
        self._recipes |= self._map_recipes()

    def models(self) -> dict[type, object]:
        """Return every view model, by its class. One that has not changed is the same object."""
        return {kind: self._current(kind, recipe) for kind, recipe in self._recipes.items()}

    def _current(self, kind: type, recipe: _Recipe) -> object:
        try:
            inputs = recipe.inputs()
            if isinstance(recipe.model, ModelFault):
                inputs = (inputs, self._session.version)  # so it is tried again each second
            if inputs == recipe.built_for:
                return recipe.model
            recipe.built_for = inputs
            model = recipe.build()
        except Exception as error:
            log.exception("%s could not be built", kind.__name__)
            model = ModelFault(type(error).__name__)
        if model != recipe.model:
            recipe.model = model
        return recipe.model

    def _pane_recipes(self) -> dict[type, _Recipe]:
        session = self._session
        board = session.board
        selection = session.selection
        director = session.runner.director
        rows = RecordCache(incidents.incident_row)

        def board_changes() -> object:
            return board.version

        def selection_changes() -> object:
            return board.version, selection.number

        def advice_changes() -> object:
            record = selection.record
            is_advised = record is not None and is_waiting(record)
            return selection_changes(), is_advised and maps.where_units_are(board.desk)

        def notices_change() -> object:
            return board.version, lists.next_notice_expiry(board.desk)

        def diversions_change() -> object:
            return board.version, diversions(board.desk.state, board.desk.now())

        def more_is_heard() -> object:
            heard = director.heard if director else ()
            return board.version, len(heard), list(heard[-1:])  # its text can be hidden

        def incident_list() -> incidents.IncidentsModel:
            marked = None if session.is_wall else selection.number
            queue_key = "" if session.is_wall else session.preferences.settings.key_for("queue")
            return incidents.incidents_model(board, rows, marked, queue_key)

        return {
            incidents.IncidentsModel: _Recipe(selection_changes, incident_list),
            units.ResourcesModel: _Recipe(diversions_change, lambda: units.resources_model(board)),
            units.UnitsModel: _Recipe(
                selection_changes, lambda: units.units_model(board, selection.number)
            ),
            phone_queue.PhoneQueueModel: _Recipe(
                lambda: (board.version, session.alive),
                lambda: phone_queue.phone_queue_model(
                    board, session.gateway.actor.position, session.alive
                ),
            ),
            timers.TimersModel: _Recipe(board_changes, lambda: timers.timers_model(board)),
            detail.DetailModel: _Recipe(
                advice_changes,
                lambda: detail.detail_model(board, selection.record, session.preferences.settings),
            ),
            lists.TasksModel: _Recipe(board_changes, lambda: lists.tasks_model(board.desk)),
            lists.TalkgroupsModel: _Recipe(
                board_changes, lambda: lists.talkgroups_model(board.desk)
            ),
            lists.NoticesModel: _Recipe(notices_change, lambda: lists.notices_model(board.desk)),
            lists.BriefModel: _Recipe(notices_change, lambda: lists.brief_model(board.desk)),
            lists.RadioModel: _Recipe(
                more_is_heard, lambda: lists.radio_model(board.desk, director)
            ),
        }

    def _bar_recipes(self) -> dict[type, _Recipe]:
        session = self._session
        board = session.board
        feedback = session.feedback
        preferences = session.preferences
        director = session.runner.director

        def typing_goes_on() -> object:
            editor = session.keys.editor
            return session.version, editor.text, editor.cursor, editor.cycle, session.hint

        def alerts_change() -> object:
            heard = len(director.heard) if director else 0
            return session.version, heard, tuple(session.alerts.warnings())

        return {
            bars.HeaderModel: _Recipe(self._anything_changes, self._header),
            bars.DirectorModel: _Recipe(
                lambda: director and director.banner, lambda: bars.director_model(director)
            ),
            bars.OutageModel: _Recipe(
                self._anything_changes,
                lambda: bars.outage_model(board.desk, feedback, session.queue.shown),
            ),
            alert_bar.AlertsModel: _Recipe(
                alerts_change, lambda: alert_bar.alerts_model(session.alerts, preferences.settings)
            ),
            bars.ReadAloudModel: _Recipe(
                self._anything_changes,
                lambda: bars.read_aloud_model(
                    feedback,
                    session.queue.shown,
                    is_voiced=session.on_air.voices(feedback.read_aloud_result),
                ),
            ),
            entry.EchoModel: _Recipe(
                self._anything_changes,
                lambda: entry.echo_model(feedback.echo, preferences.settings),
            ),
            entry.InputModel: _Recipe(typing_goes_on, self._input),
            entry.HintModel: _Recipe(typing_goes_on, self._hint),
            bars.FooterModel: _Recipe(
                self._anything_changes,
                lambda: bars.footer_model(
                    preferences.settings, session.gateway.controls, is_wall=session.is_wall
                ),
            ),
        }

    def _box_recipes(self) -> dict[type, _Recipe]:
        session = self._session
        board = session.board
        overlays = session.overlays
        preferences = session.preferences
        builders: dict[type, Callable[[], object]] = {
            boxes.PromptModel: lambda: boxes.prompt_model(
                session.queue,
                board,
                preferences.settings,
                session.selection.number,
                session.lock.why_no_emergency_is_taken,
            ),
            boxes.PageModel: lambda: boxes.page_model(overlays.page, preferences.settings),
            boxes.FormModel: lambda: boxes.form_model(
                overlays.dialog, board.desk, preferences.settings
            ),
            boxes.PaletteModel: lambda: boxes.palette_model(overlays.dialog, preferences.settings),
            boxes.QuestionModel: lambda: boxes.question_model(
                None if session.queue.shown else overlays.dialog,  # a lock gives way to a prompt
                board,
                preferences.settings,
                position=session.gateway.actor.position,
                is_live=session.runner.director is None,
            ),
        }
        return {kind: _Recipe(self._anything_changes, build) for kind, build in builders.items()}

    def _map_recipes(self) -> dict[type, _Recipe]:
        session = self._session
        board = session.board
        selection = session.selection

        def is_on_screen() -> bool:
            return session.focus.is_on_screen(maps.MAP_PANE)

        def pane_changes() -> object:
            if not is_on_screen():
                return (board.desk.center.places.map_source,)
            return board.version, selection.number, maps.where_units_are(board.desk)

        def pane() -> maps.MapPaneModel | None:
            return maps.map_pane_model(board.desk, selection.record, is_on_screen=is_on_screen())

        def page() -> maps.MapPageModel | None:
            keys = session.preferences.settings
            return maps.map_page_model(board.desk, session.overlays.page, keys)

        return {
            maps.MapPaneModel: _Recipe(pane_changes, pane),
            maps.MapPageModel: _Recipe(self._anything_changes, page),
        }

    def _anything_changes(self) -> object:
        return self._session.version

    @property
    def _takes_typing(self) -> bool:
        return not self._session.is_wall or self._session.overlays.dialog is not None

    def _header(self) -> bars.HeaderModel:
        session = self._session
        return bars.header_model(
            session.board,
            session.gateway.actor,
            session.feedback,
            alive=session.alive,
            is_wall=session.is_wall,
            is_on_air=session.on_air.is_transmitting,
            is_simulated=session.runner.director is not None,
        )

    def _input(self) -> entry.InputModel | None:
        session = self._session
        if not self._takes_typing:
            return None
        return entry.input_model(
            session.keys.editor,
            session.overlays.dialog,
            call=session.hint.call,
            is_prompting=session.queue.shown is not None,
        )

    def _hint(self) -> entry.HintModel | None:
        if not self._takes_typing:
            return None
        return entry.hint_model(self._session.hint, self._session.keys.editor)
