"""Where a patient was taken. Anything but a listed hospital was typed, and may be a home."""

from dataclasses import replace

from console.model.events import Event, StatusChanged
from console.model.transport import LANDING_ZONE
from console.reports.archive import Archive


class DestinationCensor:
    """Hides the unlisted destinations of one incident."""

    def __init__(self, archive: Archive, mark: str) -> None:
        self._mark = mark
        self._listed = {name.casefold() for name in (*archive.own_words, LANDING_ZONE)}
        self._hidden: list[str] = []

    def is_listed(self, name: str) -> bool:
        """Return whether a destination is one of the center's own."""
        return name.casefold() in self._listed

    def event(self, event: Event) -> Event:
        """Return an event, with a mark in place of any unlisted destination."""
        if isinstance(event, StatusChanged) and event.detail and not self.is_listed(event.detail):
            return replace(event, detail=self._in_place_of(event.detail))
        return event

    def _in_place_of(self, name: str) -> str:
        """Return a destination's mark. Two stay two, since a change of hospital starts a leg."""
        if name.casefold() not in self._hidden:
            self._hidden.append(name.casefold())
        earlier = self._hidden.index(name.casefold())
        return f"{self._mark} {earlier + 1}" if earlier else self._mark
