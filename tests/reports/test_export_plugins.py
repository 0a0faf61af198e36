"""Export formats from other packages, installed as real entry points."""

import dataclasses
import json
import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from console.reports.formats import protocol

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "export-plugins.md").read_text(encoding="utf-8")
EXAMPLE_FILES = dict(re.findall(r"^```\w+ (\S+)\n(.*?)^```", PAGE, re.S | re.M))
GROUP = "toneout.export_formats"

OTHER_FORMATS = """
import dataclasses, json, sys
from datetime import datetime

def check_plain(value):
    assert type(value) in (dict, tuple, str, int, bool, datetime, type(None)), type(value)
    if isinstance(value, dict):
        value = tuple(value.values())
    if isinstance(value, tuple):
        for part in value:
            check_plain(part)

class Everything:
    def write(self, center, incidents, out):
        for incident in incidents:
            data = dataclasses.asdict(incident)
            check_plain(data)
            data["lasted_s"] = (incident.closed - incident.received).total_seconds()
            out.write(json.dumps(data, default=str).encode())

class Raises:
    def write(self, center, incidents, out):
        out.write(b"half")
        out.flush()
        raise ValueError("no such county")

class Exits:
    def write(self, center, incidents, out):
        out.write(b"half")
        sys.exit(0)

class LacksItsTemplate:
    def write(self, center, incidents, out):
        open(__file__ + ".template")

class NeedsArguments:
    def __init__(self, county): ...

class HasNoMethod: ...
"""


class Site:
    """A folder of installed packages, and the program run with it on its path."""

    def __init__(self, folder, office):
        self.folder = folder
        self.office = office

    def install(self, package, module, source, entry_points):
        about = self.folder / f"{package.replace('-', '_')}-1.0.dist-info"
        about.mkdir(parents=True)
        (about / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {package}\nVersion: 1.0\n")
        lines = [f"{name} = {target}" for name, target in entry_points.items()]
        (about / "entry_points.txt").write_text("\n".join([f"[{GROUP}]", *lines]))
        (self.folder / module).write_text(source)

    def install_other(self, name, class_name):
        self.install("others", "others.py", OTHER_FORMATS, {name: f"others:{class_name}"})

    def export(self, name, out, *more):
        program = [sys.executable, "-c", "from screens.cli import main; main()"]
        words = ["export", "--format", name, "--out", out, "--center", self.office.folder, *more]
        path = os.pathsep.join([str(self.folder), str(ROOT)])
        return subprocess.run(
            program + words, env=os.environ | {"PYTHONPATH": path}, capture_output=True, text=True
        )


@pytest.fixture
def site(tmp_path, office):
    return Site(tmp_path / "site", office)


def test_the_documented_example_exports(site, office, tmp_path):
    project = tomllib.loads(EXAMPLE_FILES["pyproject.toml"])["project"]
    entry_points = project["entry-points"][GROUP]
    site.install(project["name"], "blotter.py", EXAMPLE_FILES["blotter.py"], entry_points)
    office.do("10:00 new STRUCT 1 Oak St", "disp #1 E50-1 R50", "11:00 new STRUCT 2 Elm St")
    out = tmp_path / "june.txt"
    run = site.export("blotter", out, "--month", "2026-06")
    assert (run.stdout, run.stderr) == (f"Wrote 2 incidents to {out}.\n", "")
    assert out.read_text().splitlines() == [
        "Test Center",
        "2026-06-10 10:00 Structure fire, 1 Oak St: E50-1, R50",
        "2026-06-10 11:00 Structure fire, 2 Elm St: nobody",
    ]


def test_every_public_field_is_explained():
    classes = [value for value in vars(protocol).values() if dataclasses.is_dataclass(value)]
    names = {field.name for each in classes for field in dataclasses.fields(each)}
    assert {"timezone", "on_scene", "struck"} < names
    assert [name for name in names if f"`{name}`" not in PAGE] == []


def test_a_format_gets_plain_data_with_callers_already_withheld(site, office):
    site.install_other("everything", "Everything")
    office.at("2026-11-01 01:50")
    office.do("new EMS 1 Oak St caller=Quillon note=Quillon is outside", "disp #1 A56-1")
    office.do("01:58 onscene A56-1", "01:10 avail A56-1")  # the clocks have gone back
    run = site.export("everything", "-", "--withhold-callers")
    assert run.stderr == ""
    assert "Quillon" not in run.stdout
    incident = json.loads(run.stdout)
    assert incident["comments"][0]["text"] == "[withheld] is outside"
    assert incident["lasted_s"] == 20 * 60


def test_a_wrong_name_lists_the_installed_formats(site):
    site.install_other("everything", "Everything")
    run = site.export("pdf", "-")
    assert run.returncode == 2
    assert "'pdf' is not one of 'csv', 'everything', 'json', 'neris', 'xlsx'." in run.stderr


@pytest.mark.parametrize(
    ("class_name", "complaint"),
    [
        ("Raises", "format 'county' failed: ValueError: no such county"),
        ("Exits", "format 'county' failed: SystemExit"),
        ("LacksItsTemplate", "format 'county' failed: FileNotFoundError.*others.py.template"),
        ("NeedsArguments", "format 'county' failed: TypeError"),
        ("HasNoMethod", "format 'county' failed: .*no attribute 'write'"),
        ("Misspelled", "'county' cannot be loaded: .*Misspelled"),
    ],
)
def test_a_format_that_fails_is_named_and_leaves_the_old_file(
    site, tmp_path, class_name, complaint
):
    site.install_other("county", class_name)
    out = tmp_path / "exports" / "june.txt"
    out.parent.mkdir()
    out.write_text("last month")
    run = site.export("county", out)
    assert run.returncode == 1
    [message] = run.stderr.splitlines()
    assert re.search(complaint, message)
    assert list(out.parent.iterdir()) == [out]
    assert out.read_text() == "last month"
