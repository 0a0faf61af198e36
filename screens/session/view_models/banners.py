"""The view model of the lines that stay above the input, whatever else is open."""

from collections.abc import Sequence
from dataclasses import dataclass

from console.desk.desk import Desk
from console.desk.director import Director, Heard
from console.model import events as ev
from console.model.statuses import NORMAL_MODE, EmergencyKind
from console.procedures.prompts import PromptView
from console.procedures.recommend import recommend
from console.service.runner import HeldMayday
from screens.session.board_view import BoardView
from screens.session.call_form import CallForm
from screens.session.overlays import Overlays
from screens.session.settings import ScreenSettings
from screens.session.view_models.bars import mode_label
from screens.session.view_models.lists import HOURS_AND_MINUTES

_EMERGENCY = "emergency"  # the highest urgency


@dataclass(frozen=True, slots=True)
class EmergencyBanner:
    """An open Mayday or emergency button."""

    kind: EmergencyKind
    raised: float
    unit: str
    where: str


@dataclass(frozen=True, slots=True, kw_only=True)
class NewCallBanner:
    """The first call that was entered elsewhere and has not been looked at here."""

    summary: str
    whereabouts: tuple[str, ...]
    hazards: tuple[str, ...]
    recommended: tuple[str, ...]
    others: int


@dataclass(frozen=True, slots=True)
class UnreadBanner:
    """The latest unread comment on the first incident that has one."""

    incident: int
    operator: str
    text: str
    others: int


@dataclass(frozen=True, slots=True)
class ModeBanner:
    """An overload mode that is in force, or whose end has still to be announced."""

    label: str
    since: str
    is_lifted: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class BannersModel:
    """Everything that is owed and is not in the modal, the most urgent first."""

    held_mayday_time: str
    emergencies: tuple[EmergencyBanner, ...]
    emergency_can_be_opened: bool
    due: tuple[PromptView, ...]
    due_can_be_opened: bool
    new_call: NewCallBanner | None
    unread: UnreadBanner | None
    heard_under_page: tuple[Heard, ...]
    set_aside: tuple[str, ...]
    warnings: tuple[str, ...]
    drafts: tuple[str, ...]
    mode: ModeBanner | None
    keys: ScreenSettings


def banners_model(
    board: BoardView,
    overlays: Overlays,
    keys: ScreenSettings,
    *,
    shown: PromptView | None,
    held_mayday: HeldMayday | None,
    director: Director | None,
    set_aside: Sequence[str],
    warnings: Sequence[str],
) -> BannersModel:
    """Return the banners. `shown` is the prompt that is open as a modal."""
    desk = board.desk
    can_open = bool(board.prompts) and not desk.read_only
    shows_emergency = shown is not None and shown.urgency == _EMERGENCY
    editing = overlays.dialog.draft if isinstance(overlays.dialog, CallForm) else None
    heard = director.heard[overlays.page.heard_before :] if director and overlays.page else ()
    return BannersModel(
        held_mayday_time=desk.board.clock(held_mayday.at) if held_mayday else "",
        emergencies=_emergencies(desk),
        emergency_can_be_opened=can_open and not shows_emergency,
        due=_due(board, shown),
        due_can_be_opened=can_open,
        new_call=_new_call(board),
        unread=_unread(board),
        heard_under_page=tuple(heard),
        set_aside=tuple(set_aside),
        warnings=tuple(warnings),
        drafts=tuple(draft.summary for draft in overlays.call_drafts if draft is not editing),
        mode=_mode(desk),
        keys=keys,
    )


def _emergencies(desk: Desk) -> tuple[EmergencyBanner, ...]:
    found = []
    for record in desk.state.records.values():
        for emergency in record.emergencies.values():
            parts = [record.label, record.location, record.talkgroup] if record.is_incident else []
            where = " ".join(filter(None, parts))
            found.append(EmergencyBanner(emergency.kind, emergency.at, emergency.unit, where))
    return tuple(found)


def _due(board: BoardView, shown: PromptView | None) -> tuple[PromptView, ...]:
    now = board.desk.now()
    return tuple(
        prompt
        for prompt in board.prompts
        if prompt.urgency != _EMERGENCY
        and not prompt.hushed
        and (prompt.held_until or 0) <= now
        and (shown is None or prompt.id != shown.id)
    )


def _new_call(board: BoardView) -> NewCallBanner | None:
    if not board.unread.calls:
        return None
    record = board.unread.calls[0]
    place = record.place
    box = f"box {place.box}" if place.box else ""
    return NewCallBanner(
        summary=f"{record.label} {record.kind.name}, {record.location}",
        whereabouts=tuple(filter(None, (box, place.cross_streets))),
        hazards=tuple(place.hazards),
        recommended=tuple(recommend(board.desk.board, record).units),
        others=len(board.unread.calls) - 1,
    )


def _unread(board: BoardView) -> UnreadBanner | None:
    comments = board.unread.comments
    if not comments:
        return None
    incident, notes = next(iter(comments.items()))
    others = sum(map(len, comments.values())) - 1
    return UnreadBanner(incident, notes[-1].operator, notes[-1].text, others)


def _mode(desk: Desk) -> ModeBanner | None:
    found = desk.state.latest(ev.ModeSet)
    if found is None or not (label := mode_label(desk)):
        return None
    entry, _ = found
    since = desk.board.clock(entry.at)[HOURS_AND_MINUTES]
    return ModeBanner(label, since, is_lifted=desk.state.mode == NORMAL_MODE)
