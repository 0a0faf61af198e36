"""Each subcommand loads only what it uses, since every module costs start time and memory."""

import pkgutil
import shutil
import subprocess
import sys
from importlib import import_module

import pytest

import screens.cli
from fixtures import sample_center

CTRL_Q = "\x11"
# Prints the modules that are loaded when the program ends, however it ends.
LISTING_MODULES = """
import atexit, sys
atexit.register(lambda: print(*sys.modules, file=sys.stderr, flush=True))
from screens.cli import main
main()
"""
ENGINE_AND_STORAGE = (
    "console.center",
    "console.commands",
    "console.desk",
    "console.language",
    "console.log",
    "console.procedures",
    "pydantic",
    "sqlalchemy",
    "storage",
    "textual",
)
NOT_FOR_A_PLAIN_DESK = (
    "aiohttp",
    "alembic",
    "argon2",
    "console.center.map_import",
    "console.exercise",
    "console.geo.routing",
    "console.replay",
    "console.reports",
    "console.service.audio",
    "console.service.crews",
    "console.service.paging",
    "console.service.weather",
    "fpdf",
    "httpx",
    "miniaudio",
    "numpy",
    "psycopg",
    "rapidfuzz",
    "screens.cli.training",
    "sqlalchemy.dialects.postgresql",
)


def among(modules, packages):
    """Those of the packages of which some module is loaded."""
    return [name for name in packages if any(f"{each}.".startswith(f"{name}.") for each in modules)]


def test_the_help_loads_no_engine_and_no_storage():
    command = [sys.executable, "-c", LISTING_MODULES, "--help"]
    ran = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "replay" in ran.stdout
    assert among(ran.stderr.split(), ["screens.cli.replay"])
    assert among(ran.stderr.split(), ENGINE_AND_STORAGE) == []


def test_a_plain_desk_loads_no_feature_that_it_has_not_set_up(tmp_path):
    pytest.importorskip("termios")
    from tests.terminal.terminal import Terminal

    folder = shutil.copytree(sample_center("lancaster"), tmp_path / "center")
    listing = tmp_path / "modules.txt"
    program = f"import sys; sys.stderr = open({str(listing)!r}, 'w'){LISTING_MODULES}"
    command = [sys.executable, "-c", program, "desk", "--center", str(folder), "--operator", "AB"]
    with Terminal(command, {"XDG_STATE_HOME": str(tmp_path), "TONEOUT_DB": ""}) as terminal:
        terminal.sees("AB")
        terminal.send(f"{CTRL_Q}y\r")
        assert terminal.ends() == 0
    modules = listing.read_text().split()
    assert "screens.app" in modules
    assert among(modules, NOT_FOR_A_PLAIN_DESK) == []


def test_every_subcommand_is_listed_under_its_module():
    found = {}
    for module in pkgutil.iter_modules(screens.cli.__path__):
        commands = getattr(import_module(f"screens.cli.{module.name}"), "COMMANDS", None)
        if commands:
            found[module.name] = tuple(commands)
    assert found == screens.cli.SUBCOMMANDS


def test_a_subcommand_is_built_without_the_other_modules():
    app = screens.cli.build_app("check")
    assert [command.name for command in app.registered_commands] == ["init", "check"]
