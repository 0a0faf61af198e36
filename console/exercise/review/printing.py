"""Writes a trainer's report as text or as a PDF."""

from pathlib import Path

from console.errors import ToneoutError
from console.exercise.safe_writing import write_whole
from console.pages.page import Page
from console.reports.sections import Chart
from console.text import clean


def as_text(page: Page) -> str:
    """Return a report as plain text, with any chart drawn in it."""
    sections = [
        section.with_text_bars() if isinstance(section, Chart) else section
        for section in page.sections
    ]
    return "\n".join(map(clean, Page(page.title, sections).as_text().splitlines()))


def write_report(page: Page, path: Path) -> None:
    """Write a report to a .pdf or a .txt file. A scenario is a .txt too, so none is replaced."""
    suffix = path.suffix.casefold()
    if suffix == ".pdf":
        from console.reports.pdf.document import page_as_pdf  # slow to import

        write_whole(path, page_as_pdf(page, exercise=True))
    elif suffix != ".txt":
        raise ToneoutError(f"Name the report like {path.stem}.pdf or {path.stem}.txt.")
    elif path.is_file() and not path.read_bytes().startswith(b"EXERCISE"):
        raise ToneoutError(f"{path} exists already, and is not a report. Name a new file.")
    else:
        write_whole(path, f"{as_text(page)}\n".encode(errors="replace"))
