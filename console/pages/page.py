"""A page of text and tables, with no styling, for the console and the command line alike."""

from dataclasses import dataclass, field


@dataclass(slots=True)
class Section:
    heading: str = ""
    columns: tuple[str, ...] = ()  # none: the rows are not a table with a header
    rows: list[tuple[str, ...]] = field(default_factory=list)  # a row of one cell is a paragraph


@dataclass(slots=True)
class Page:
    title: str
    sections: list[Section] = field(default_factory=list)

    def add(self, heading: str, rows: list[tuple[str, ...]], *columns: str) -> None:
        """Add a section, unless it has no rows."""
        if rows:
            self.sections.append(Section(heading, columns, rows))

    def as_text(self) -> str:
        lines = [self.title]
        for section in self.sections:
            lines += ["", *([section.heading.upper()] if section.heading else [])]
            rows = [section.columns, *section.rows] if section.columns else section.rows
            count = max(map(len, rows))
            widths = [
                max((len(r[n]) for r in rows if n < len(r) - 1), default=0) for n in range(count)
            ]
            lines += ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join(lines if self.sections else [self.title, "", "Nothing to show."])
