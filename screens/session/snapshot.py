"""All that the screen needs in order to draw one moment of a session."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from console.desk.alerting import Sound
from console.model.actor import Actor
from screens.session.pane_focus import ScrollRequest


@dataclass(frozen=True, slots=True)
class ModelFault:
    """Stands in for a view model that could not be built."""

    error_name: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Snapshot:
    """Made on the runner's thread and read on the screen's. Nothing in it ever changes."""

    # By each view model's class: the model, a `ModelFault`, or None if there is nothing to show.
    models: Mapping[type, object]
    keys_handled: int
    clock: Callable[[], float]  # the desk's, which any thread may read
    simulated_second: int | None  # a simulated clock has no steady pace, so each second is sent
    actor: Actor
    theme: str
    focused_pane: str | None
    is_finished: bool
    # These happen once, so a snapshot that has either must not be skipped.
    bells: tuple[Sound, ...] = ()
    scrolls: tuple[ScrollRequest, ...] = ()
