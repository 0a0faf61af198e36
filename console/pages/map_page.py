"""The page that is a map. A console draws it live; anywhere else it is its text."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from console.geo.points import Bounds
from console.model.record import Record
from console.pages.page import Page

if TYPE_CHECKING:
    from console.geo.drawing.view import MapView


@dataclass(slots=True, kw_only=True)
class MapPage(Page):
    """Its sections hold a picture of the first view, for scripts and for printing."""

    first_view: "MapView"
    view: "MapView"  # as the operator has moved it
    whole: Bounds
    call: Record | None  # the one that it was opened on
