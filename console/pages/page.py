"""A page of text and tables, with no styling, for the console and the command line alike."""

from dataclasses import dataclass, field

Rows = list[tuple[str, ...]]

_COLUMN_GAP = "  "


@dataclass(slots=True)
class Section:
    """A table or some paragraphs, under a heading if it has one."""

    heading: str = ""
    columns: tuple[str, ...] = ()  # none: the rows are not a table with a header
    rows: Rows = field(default_factory=list)  # a row of one cell is a paragraph

    def as_lines(self) -> list[str]:
        """Return the heading in capitals, and then the rows with their columns lined up."""
        rows = [self.columns, *self.rows] if self.columns else self.rows
        widths = _column_widths(rows)
        lines = [self.heading.upper()] if self.heading else []
        for row in rows:
            cells = map(str.ljust, row, widths)
            lines.append(_COLUMN_GAP.join(cells).rstrip())
        return lines


def _column_widths(rows: Rows) -> list[int]:
    """Return each column's width. A row's last cell may run on, so it widens no column."""
    widths = [0] * max(map(len, rows), default=0)
    for row in rows:
        for column, cell in enumerate(row[:-1]):
            widths[column] = max(widths[column], len(cell))
    return widths


@dataclass(slots=True)
class Page:
    """What a command that only reads has to show."""

    title: str
    sections: list[Section] = field(default_factory=list)

    def add(self, heading: str, rows: Rows, *columns: str) -> None:
        """Add a section, unless it has no rows."""
        if rows:
            self.sections.append(Section(heading, columns, rows))

    def add_paragraph(self, text: str) -> None:
        """Add a section that is one paragraph, with no heading."""
        self.add("", [(text,)])

    def as_text(self) -> str:
        """Return the page as plain text, with a blank line before each section."""
        lines = [self.title]
        for section in self.sections:
            lines += ["", *section.as_lines()]
        if not self.sections:
            lines += ["", "Nothing to show."]
        return "\n".join(lines)


def mentions_all(search: str, *cells: str) -> bool:
    """Return whether every word of a search is found somewhere in the cells, in either case."""
    searched = " ".join(cells).casefold()
    return all(word in searched for word in search.casefold().split())
