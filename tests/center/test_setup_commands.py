"""`toneout init` and `toneout check`, as a supervisor runs them."""

import os
import subprocess
import sys
from pathlib import Path

from tests.center.folders import UNITS


def toneout(*arguments, zone="America/Denver"):
    return subprocess.run(
        [sys.executable, "-c", "from screens.cli import main; main()", *map(str, arguments)],
        capture_output=True,
        text=True,
        cwd=Path(__file__).parents[2],
        env=os.environ | {"TZ": zone},
    )


def test_from_templates_to_a_center_that_passes(tmp_path):
    folder = tmp_path / "Millbrook"
    made = toneout("init", folder, "--profile", "lancaster")
    assert made.returncode == 0
    assert "named Millbrook, and its time zone is America/Denver" in made.stdout

    (folder / "units.csv").write_text(UNITS + "1-May,,Engine,50\nE8,,,50\n", "utf-8")
    failed = toneout("check", "--center", folder)
    assert (failed.returncode, failed.stdout) == (1, "")
    assert [line.partition(": ")[0] for line in failed.stderr.splitlines()] == [
        "units.csv, row 8, column A (unit)",
        "units.csv, row 9, column C (type)",
        "The center cannot be used as it is.",
    ]

    (folder / "units.csv").write_text(UNITS, "utf-8")
    passed = toneout("check", "--center", folder)
    assert passed.returncode == 0
    assert "6 units, 3 stations" in passed.stdout
    assert "Warning: contacts.csv: no phone number for police" in passed.stdout


def test_check_reads_the_features_own_settings(folder):
    result = toneout("check", "--center", folder.settings("[backup]\nkeeep = 3\n").path)
    assert (result.returncode, "backup.keeep" in result.stderr) == (1, True)


def test_a_sample_is_written_once(tmp_path):
    arguments = ("init", tmp_path, "--profile", "lancaster", "--sample", "--name", "Drill")
    assert "Drill: profile lancaster, time zone America/New_York" in toneout(*arguments).stdout
    again = toneout(*arguments)
    assert (again.returncode, "already holds a center" in again.stderr) == (1, True)


def test_a_computer_with_no_usable_zone(tmp_path):
    result = toneout("init", tmp_path / "new", "--profile", "lancaster", zone="EST")
    assert (result.returncode, "Add --timezone" in result.stderr) == (1, True)
    assert not (tmp_path / "new").exists()
