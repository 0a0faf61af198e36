"""The facts that carry data of their own.

Each is stored as a `marked` entry, as it always was. Its `detail` is words for people, and its
other fields are for the program. The first release stored only the words, so each class can also
read its fields out of them.
"""

import re
from collections.abc import Iterable
from typing import Self

from console.model.events import Marked, StoredFields
from console.model.facts import Fact
from console.model.text_pages import Briefing, TextPageKind

_PAGE_LABEL = re.compile(r"P([0-9]+)(?: |$)")
_ALARM_LEVEL = re.compile(r"[1-9]")


class UnitsMarked(Marked):
    """Several units were toned out, paged again or released, all at once."""

    units: tuple[str, ...] = ()

    @classmethod
    def of(cls, fact: Fact, units: Iterable[str]) -> Self:
        """Return the fact about these units, given by ID."""
        listed = tuple(units)
        return cls(fact, " ".join(listed), units=listed)

    @classmethod
    def upcast(cls, fields: StoredFields) -> StoredFields:
        """The detail lists the units' IDs."""
        return {"units": str(fields.get("detail", "")).split()} | fields


class AlarmStruck(Marked):
    """A further alarm was struck."""

    level: int = 1

    @classmethod
    def of(cls, level: int) -> Self:
        """Return the striking of this alarm."""
        return cls(Fact.ALARM, str(level), level=level)

    @classmethod
    def upcast(cls, fields: StoredFields) -> StoredFields:
        """The detail is the level, unless a center had a fact of its own under this name."""
        if level := _ALARM_LEVEL.fullmatch(str(fields.get("detail", ""))):
            return {"level": int(level[0])} | fields
        return fields


class PageProgressed(Marked):
    """A text page was claimed, delivered, put off or given up. The fact says which."""

    order: int = 0  # the seq of the tone-out, second page or `TextOrdered` that it carries
    route: str = ""  # the key of its address, which is empty for the one in `[paging]`
    kind: TextPageKind | None = None  # a claim alone has this and what follows
    units: tuple[str, ...] = ()
    briefing: Briefing | None = None

    @classmethod
    def of(cls, fact: Fact, order: int, remark: str) -> Self:
        """Return a step in the sending of the page for entry `order`."""
        return cls(fact, f"P{order} {remark}", order=order)

    @classmethod
    def upcast(cls, fields: StoredFields) -> StoredFields:
        """The detail starts with the page's label, such as `P41`."""
        if label := _PAGE_LABEL.match(str(fields.get("detail", ""))):
            return {"order": int(label[1])} | fields
        return fields


class TextOrdered(UnitsMarked):
    """A text page is called for that is neither a dispatch nor a second page."""

    kind: TextPageKind = TextPageKind.MESSAGE
    title: str = ""
    text: str = ""
    holders: tuple[str, ...] = ()  # the keys of those who get it, besides all who page its units
    route: str | None = None  # it is for this one address
    cause: str = ""  # the step of a checklist, or the cover, that called for it
    listed: tuple[int, ...] = ()  # the records whose part of the storm list it carries

    @classmethod
    def saying(
        cls,
        kind: TextPageKind,
        *,
        title: str,
        text: str = "",
        units: Iterable[str] = (),
        holders: Iterable[str] = (),
    ) -> Self:
        """Return the order for a page with these words."""
        return cls(
            Fact.TEXT_ORDERED,
            title,
            units=tuple(units),
            kind=kind,
            title=title,
            text=text,
            holders=tuple(holders),
        )


MARK_CLASSES: dict[str, type[Marked]] = {
    Fact.TONED: UnitsMarked,
    Fact.PAGED: UnitsMarked,
    Fact.RECALLED: UnitsMarked,
    Fact.ALARM: AlarmStruck,
    Fact.TEXT_ORDERED: TextOrdered,
    Fact.PAGE_SENDING: PageProgressed,
    Fact.PAGE_WILL_RETRY: PageProgressed,
    Fact.PAGE_DELIVERED: PageProgressed,
    Fact.PAGE_ABANDONED: PageProgressed,
}
