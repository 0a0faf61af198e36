"""Replays of small exports, through the command line."""

import json
from pathlib import Path

from typer import Typer
from typer.testing import CliRunner

import fixtures
from screens.cli import replay, reports

EXPORTS = Path(fixtures.__file__).parent / "exports"
HEADINGS = "Incident,Unit,Type,Received,Dispatched,Responding,On Scene,Available"

app = Typer()
app.command()(replay.replay)
app.command()(reports.export)
app.add_typer(reports.report, name="report")


def toneout(*words):
    """What a command prints. Its refusal is raised."""
    result = CliRunner().invoke(app, [str(word) for word in words], catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


def replay_text(path, *more, zone="America/New_York", profile="lancaster"):
    return toneout("replay", path, "--profile", profile, "--timezone", zone, *more)


class Replayed:
    def __init__(self, path, *more, **named):
        self.records = [*map(json.loads, replay_text(path, "--json", *more, **named).splitlines())]
        self.mapping, self.summary = self.records[0], self.records[-1]

    def prompts(self, kind):
        found = [r for r in self.records if r["type"] == "prompt" and r["kind"] == kind]
        return [(prompt["at"][11:19], *prompt["units"]) for prompt in found]

    def oddities(self):
        return [(odd["row"], odd["kind"]) for odd in self.summary["anomaly_details"]]


def write(folder, *rows, headings=HEADINGS, name="export.csv"):
    path = folder / name
    path.write_text("\n".join([headings, *rows]) + "\n", encoding="utf-8")
    return path


def day(folder, *rows, date="2026-06-13"):
    """An export whose rows give only times of day."""
    return write(folder, *(f"{date},{row}" for row in rows), headings=f"Date,{HEADINGS}")
