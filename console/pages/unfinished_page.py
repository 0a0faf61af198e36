"""A page whose last sections are too slow to work out where they could hold up a timer."""

from collections.abc import Callable
from dataclasses import dataclass

from console.pages.page import Page, Section


@dataclass(slots=True, kw_only=True)
class UnfinishedPage(Page):
    """A console finishes it in another process, so it must pickle. Anywhere else, it is text."""

    write_the_rest: Callable[[], list[Section]]

    def finished(self) -> Page:
        """Return the whole page, which takes time."""
        return Page(self.title, [*self.sections, *self.write_the_rest()])

    def as_text(self) -> str:
        return self.finished().as_text()
