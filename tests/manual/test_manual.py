"""The manual is true. Each page is read in a copy of the Lancaster sample center.

A fenced block that names a file is saved as that file. A `typed` block is typed at the console.
In a `console` block each `$` line is run, and the words of each line below it must be printed, in
order, on one line.
"""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from console.procedures.profile import Option, Rule, Step
from console.replay.headings import MEANINGS
from console.reports.responses import COLUMNS
from fixtures import sample_center
from screens.cli import build_app
from tests.manual.generate import DOCS, PAGES
from tests.program import toneout
from tests.screens.rig import Room

ROOT = DOCS.parent
MANUAL = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
each_page = pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page):
    return re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", text_of(page), re.S | re.M)


def save(name, body):
    if name != "center.toml":
        Path(name).write_text(body)
        return
    profile = "" if body.startswith("profile") else 'profile = "lancaster"\n'
    Path(name).write_text(f'timezone = "America/New_York"\n{profile}{body}')
    toneout("check")


def run(session):
    for command, *expected in (part.splitlines() for part in session.split("$ toneout ")[1:]):
        printed = toneout(*shlex.split(command))
        for line in expected:
            assert re.search(".*".join(map(re.escape, line.split())), printed), (line, printed)


@pytest.mark.parametrize("page", [p for p in MANUAL if blocks(p)], ids=lambda page: page.name)
async def test_the_examples_work(page, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(sample_center("lancaster"), tmp_path / "center"))
    monkeypatch.setenv("TONEOUT_CENTER", ".")
    for language, name, body in blocks(page):
        if name == "typed":
            async with Room() as room:
                await (await room.open()).do(*body.splitlines())
        elif name:
            save(name, body)
        elif language == "console":
            run(body)
        else:
            assert language == "sh", f"This {language} example is never tried."


@pytest.mark.parametrize("name", PAGES)
def test_a_generated_page_is_current(name):
    assert text_of(DOCS / name) == PAGES[name](), "Run `make docs`."


@each_page
def test_links_and_named_tests_exist(page):
    for target, anchor in re.findall(r"\]\(([^#):]*)(?:#([\w-]+))?\)", text_of(page)):
        linked = page.parent / target if target else page
        assert linked.is_file()
        if not anchor:
            continue
        headings = re.findall(r"^#+ (.*)", text_of(linked).lower(), re.M)
        assert anchor in [heading.replace(" ", "-") for heading in headings]
    for name in re.findall(r"`(test_\w+)`", text_of(page)):
        assert any(f"def {name}(" in text_of(path) for path in ROOT.glob("tests/*/test_*.py"))


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("profiles.md", [*Rule.model_fields, *Step.model_fields, *Option.model_fields]),
        ("records.md", COLUMNS),
        ("replay.md", MEANINGS),
    ],
)
def test_every_key_and_column_is_explained(page, names):
    assert [name for name in names if not re.search(rf"`{name}[`.]", text_of(DOCS / page))] == []


def test_every_subcommand_and_page_is_mentioned():
    whole = "".join(map(text_of, MANUAL))
    names = [command.name for command in build_app().registered_commands]
    assert [name for name in names if not re.search(f"(toneout |`){name}", whole)] == []
    assert all(f"docs/{page.name}" in text_of(MANUAL[0]) for page in MANUAL[1:])
