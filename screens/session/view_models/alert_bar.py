"""The view model of the alert bar, and the page that lists every alert."""

from collections.abc import Sequence
from dataclasses import dataclass

from console.desk.desk import Desk
from console.pages.page import Page
from screens.session.alerts import Alert, AlertSource
from screens.session.settings import ScreenSettings


@dataclass(frozen=True, slots=True)
class AlertsModel:
    """Every alert, the worst first."""

    alerts: tuple[Alert, ...]
    keys: ScreenSettings


def alerts_model(source: AlertSource, keys: ScreenSettings) -> AlertsModel:
    """Return the alert bar."""
    return AlertsModel(tuple(source.worst_first()), keys)


def alerts_page(alerts: Sequence[Alert], desk: Desk, keys: ScreenSettings) -> Page:
    """Return the alerts in full, each with the key that deals with it."""
    rows: list[tuple[str, ...]] = []
    for alert in alerts:
        since = "" if alert.since is None else desk.board.clock(alert.since)
        words = " · ".join(filter(None, [alert.text, alert.advice, *alert.hazards, *alert.details]))
        key = keys.key_for(alert.action) if alert.action else ""
        rows.append((alert.tag, words, since, key))
    page = Page(f"Alerts at {desk.board.clock(desk.now())}, worst first")
    page.add("", rows, "Alert", "About", "Since", "Key")
    return page
