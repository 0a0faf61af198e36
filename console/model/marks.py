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

    order: int = 0  # the seq of the tone-out or second page that it carries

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


MARK_CLASSES: dict[str, type[Marked]] = {
    Fact.TONED: UnitsMarked,
    Fact.PAGED: UnitsMarked,
    Fact.RECALLED: UnitsMarked,
    Fact.ALARM: AlarmStruck,
    Fact.PAGE_SENDING: PageProgressed,
    Fact.PAGE_WILL_RETRY: PageProgressed,
    Fact.PAGE_DELIVERED: PageProgressed,
    Fact.PAGE_ABANDONED: PageProgressed,
}
