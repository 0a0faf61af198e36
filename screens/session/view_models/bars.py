"""The view models of the header, the footer, and the bars that come and go."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import tzinfo

from console.desk.alerting import Sound
from console.desk.desk import Desk
from console.desk.director import Control, Director
from console.model.actor import Actor, Role
from console.procedures.prompts import PromptView
from screens.session.actions import ACTIONS, key_name
from screens.session.board_view import BoardView
from screens.session.feedback import Feedback
from screens.session.settings import ScreenSettings

_PLACE_OF_SELECT = 3  # among the footer's keys


@dataclass(frozen=True, slots=True, kw_only=True)
class HeaderModel:
    """Who is here, and whether the board can be trusted."""

    who: str
    center_name: str
    zone: tzinfo
    other_positions: tuple[str, ...]
    mode: str
    unread_messages: int
    last_bell: Sound | None
    bell_is_silent: bool
    is_store_lost: bool
    held_count: int
    is_simulated: bool
    is_on_air: bool = False
    is_stalled: bool = False  # set by the screen, when the runner has gone quiet


@dataclass(frozen=True, slots=True)
class DirectorModel:
    """The line that marks every screen of an exercise or a replay."""

    banner: str


@dataclass(frozen=True, slots=True)
class OutageModel:
    """Why the store cannot be reached."""

    cause: str
    holds_work: bool
    rows_are_wanted: bool  # by a prompt, or by words to read aloud


@dataclass(frozen=True, slots=True)
class ReadAloudModel:
    """Words for the dispatcher to say, and what else needs the rows on a small screen."""

    text: str
    is_prompting: bool
    is_voiced: bool = False  # the transmitter's voice says them, so the dispatcher need not


@dataclass(frozen=True, slots=True)
class FooterKey:
    """A key and its label."""

    key: str
    label: str
    is_preferred: bool = False  # it keeps its place when there is not room for all


@dataclass(frozen=True, slots=True)
class FooterModel:
    """The keys to name, in order. The Mayday key is empty where there is none."""

    keys: tuple[FooterKey, ...]
    mayday_key: str


def header_model(
    board: BoardView,
    actor: Actor,
    feedback: Feedback,
    *,
    alive: Collection[str],
    is_wall: bool,
    is_simulated: bool,
    is_on_air: bool,
) -> HeaderModel:
    """Return the header."""
    desk = board.desk
    operator = actor.operator or "not signed in"
    if actor.role is Role.LOCKED:
        operator = "LOCKED"
    elif actor.role is Role.VIEWER and actor.under_accounts:
        operator += " (viewer)"
    return HeaderModel(
        who="wall display" if is_wall else f"{actor.position} · {operator}",
        center_name=desk.center.name,
        zone=desk.center.zone,
        other_positions=tuple(sorted(set(alive) - {actor.position})),
        mode=board.mode_label,
        unread_messages=len(board.unread.messages),
        last_bell=feedback.last_bell,
        bell_is_silent=feedback.bell_is_silent,
        is_store_lost=bool(desk.store_fault),
        held_count=desk.held_count,
        is_simulated=is_simulated,
        is_on_air=is_on_air,
    )


def director_model(director: Director | None) -> DirectorModel | None:
    """Return the director's banner, or None at a live desk."""
    return DirectorModel(director.banner) if director else None


def outage_model(desk: Desk, feedback: Feedback, shown: PromptView | None) -> OutageModel | None:
    """Return the warning of a lost store, or None while it can be reached."""
    if not desk.store_fault:
        return None
    rows_are_wanted = shown is not None or bool(feedback.read_aloud)
    return OutageModel(desk.store_fault, desk.writer.holds_work, rows_are_wanted)


def read_aloud_model(
    feedback: Feedback, shown: PromptView | None, *, is_voiced: bool
) -> ReadAloudModel | None:
    """Return the words to read aloud, if there are any."""
    if not feedback.read_aloud:
        return None
    return ReadAloudModel(feedback.read_aloud, shown is not None, is_voiced)


def footer_model(
    settings: ScreenSettings, controls: Sequence[Control], *, is_wall: bool
) -> FooterModel:
    """Return the footer, from the action table and the director's controls."""
    key_for = settings.key_for
    if is_wall:
        return FooterModel((FooterKey(key_for("quit"), "Quit"),), "")
    keys = [
        FooterKey(key_for(action.name), action.label, is_preferred=action.name == "help")
        for action in ACTIONS.values()
        if action.label and action.name != "mayday"
    ]
    keys.insert(_PLACE_OF_SELECT, FooterKey(f"{key_for('above')}/{key_for('below')}", "Select"))
    for control in controls:
        if control.key and not control.is_locked:
            label = control.command.split()[0].capitalize()
            keys.append(FooterKey(key_name(control.key), label, is_preferred=True))
    return FooterModel(tuple(keys), key_for("mayday"))
