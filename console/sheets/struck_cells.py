"""Finds the cells of an xlsx workbook that are struck out, which its values do not show."""

import io
import posixpath
import re
import zipfile
from xml.etree import ElementTree

from console.sheets.column_letters import columns_through

CellPlace = tuple[int, int]  # the row's number from 1, and the column's index from 0

_STYLES = "xl/styles.xml"
_WORKBOOK = "xl/workbook.xml"
_WORKBOOK_LINKS = "xl/_rels/workbook.xml.rels"
_REFERENCE = re.compile(r"(?P<column>[A-Z]{1,3})(?P<row>\d{1,9})")


def struck_cells(data: bytes) -> dict[str, set[CellPlace]]:
    """Return the struck-out cells by sheet. A workbook whose styles cannot be read has none."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            styles = _struck_styles(archive.read(_STYLES))
            if not styles:
                return {}
            parts = _part_of_each_sheet(archive)
            return {name: _cells_in(archive.read(part), styles) for name, part in parts.items()}
    except (KeyError, zipfile.BadZipFile, ElementTree.ParseError):
        return {}


def _struck_styles(styles_xml: bytes) -> set[str]:
    """Return the number of each cell style whose font is struck out."""
    root = ElementTree.fromstring(styles_xml)
    struck_fonts = set()
    for number, font in enumerate(root.iterfind("{*}fonts/{*}font")):
        strike = font.find("{*}strike")
        if strike is not None and strike.get("val") not in ("0", "false"):
            struck_fonts.add(str(number))
    styles = enumerate(root.iterfind("{*}cellXfs/{*}xf"))
    return {str(number) for number, style in styles if style.get("fontId") in struck_fonts}


def _part_of_each_sheet(archive: zipfile.ZipFile) -> dict[str, str]:
    links = ElementTree.fromstring(archive.read(_WORKBOOK_LINKS))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    parts = {}
    for sheet in ElementTree.fromstring(archive.read(_WORKBOOK)).iterfind("{*}sheets/{*}sheet"):
        for attribute, link_id in sheet.items():
            if attribute.endswith("}id"):
                parts[sheet.attrib["name"]] = posixpath.join("xl", targets[link_id]).lstrip("/")
    return parts


def _cells_in(sheet_xml: bytes, styles: set[str]) -> set[CellPlace]:
    places = set()
    for _, element in ElementTree.iterparse(io.BytesIO(sheet_xml)):
        reference = _REFERENCE.fullmatch(element.get("r", ""))
        if reference and element.get("s") in styles:
            places.add((int(reference["row"]), columns_through(reference["column"]) - 1))
        element.clear()
    return places
