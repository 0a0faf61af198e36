"""A small center on disk, whose files a test replaces."""

import pytest
import xlsxwriter

from console.center import load_center
from console.errors import FileProblems

SETTINGS = 'name = "Test"\nprofile = "lancaster"\ntimezone = "America/New_York"\n'
UNITS = """unit,name,type,station
E50-1,Engine 50-1,Engine,50
TK50,Truck 50,Truck,50
R50,Rescue 50,Rescue,50
E07,Engine 07,Engine,07
A56,Ambulance Zoë,Ambulance,56
M56,Medic 56,Medic,56
"""
AREAS = "box,municipality,stations\n50,Millbrook,50 07 56\n07-01,Harlow,07 50 56\n"


class Folder:
    def __init__(self, path):
        self.path = path
        self.settings()
        self.write(units=UNITS, areas=AREAS)

    def settings(self, more="", base=SETTINGS):
        (self.path / "center.toml").write_text(base + more, "utf-8")
        return self

    def write(self, **tables):
        for name, content in tables.items():
            data = content if isinstance(content, bytes) else content.encode()
            (self.path / f"{name}.csv").write_bytes(data)
        return self

    def workbook(self, name, **sheets):
        (self.path / f"{name}.csv").unlink(missing_ok=True)
        options = {"default_date_format": "d-mmm"}
        with xlsxwriter.Workbook(self.path / f"{name}.xlsx", options) as book:
            for title, rows in sheets.items():
                sheet = book.add_worksheet(title)
                for at, row in rows.items() if isinstance(rows, dict) else enumerate(rows):
                    sheet.write_row(at, 0, row)
        return self

    def load(self, **tables):
        return load_center(self.write(**tables).path)

    def problems(self, **tables):
        with pytest.raises(FileProblems) as raised:
            self.load(**tables)
        return raised.value.problems

    def problem(self, **tables):
        [only] = self.problems(**tables)
        return only

    def warnings(self, **tables):
        return "\n".join(self.load(**tables).warnings)
