"""Reports as PDFs, read back by another library."""

import io
import stat

from pypdf import PdfReader

from console.pages.page import Page
from console.reports.pdf.document import page_as_pdf

NAMES = "Łukasz Żółć, Nguyễn Thị Ánh, Şükrü Iş\u0131k, Ka\u02bbiulani, Ɗanjuma Ɔsɛe, Þórður, Ștefan"


def sheets_of(pdf):
    return [" ".join(sheet.extract_text().split()) for sheet in PdfReader(io.BytesIO(pdf)).pages]


def test_a_file_named_pdf_is_a_private_pdf_with_every_latin_letter(office, tmp_path):
    office.do("new EMS 4 Rue de l'Église", f"note #1 {NAMES}", "note #1 王 {nb} **x** Jose\u0301")
    file = tmp_path / "call.PDF"
    office.toneout("report", "incident", 1, "--out", file)
    [sheet] = sheets_of(file.read_bytes())
    assert NAMES in sheet
    assert "[U+738B] {nb} **x** José" in sheet
    assert "Page 1 of 1" in sheet
    assert stat.S_IMODE(file.stat().st_mode) == 0o600


def test_long_tables_and_cells_run_on_and_every_sheet_is_marked():
    page = Page("Drill")
    rows = [(f"row{number}", "short") for number in range(50)]
    rows.append(("last", " ".join(f"word{number}" for number in range(900))))
    page.add("Log", rows, "Name", "Entry")
    sheets = sheets_of(page_as_pdf(page, exercise=True))
    words = " ".join(sheets).split()
    assert {word for row in rows for cell in row for word in cell.split()} <= set(words)
    assert "Name Entry" in sheets[1]
    for number, sheet in enumerate(sheets, start=1):
        assert f"Page {number} of {len(sheets)}" in sheet
        assert sheet.endswith("EXERCISE")
