"""What keeps the screen's parts apart."""

import ast
import re
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

import textual

import screens
from screens.widgets.theming import ROLES

SCREENS = Path(screens.__file__).parent
SOURCES = {path: ast.parse(path.read_text("utf-8")) for path in SCREENS.rglob("*.py")}


def module_name(path):
    return ".".join(path.relative_to(SCREENS.parent).with_suffix("").parts)


def imports(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@cache
def textuals_private_names():
    """Those of the classes that we subclass."""
    folder = Path(textual.__file__).parent
    files = ("app", "screen", "widget", "dom", "message_pump", "driver", "drivers/linux_driver")
    source = "".join((folder / f"{name}.py").read_text("utf-8") for name in files)
    return set(re.findall(r"(?:def |self\.)(_[a-z]\w*)", source))


def private_uses(tree):
    """Private modules imported, and private names used, or overridden by accident."""
    modules = {
        name for name in imports(tree) if re.match(r"textual\.(.*\b_\w+|drivers\.\w+)$", name)
    }
    if not any(re.match(r"textual|screens\.(widgets|terminal)", name) for name in imports(tree)):
        return modules
    names = {node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute)}
    names |= {
        method.name
        for node in ast.walk(tree)
        if isinstance(node, ast.ClassDef)
        for method in node.body
        if isinstance(method, ast.FunctionDef | ast.AsyncFunctionDef)
    }
    return modules | (names & textuals_private_names())


def test_private_textual_is_used_only_in_the_terminal_package_and_each_use_has_its_reason():
    explained = set()
    for path, tree in SOURCES.items():
        for name in private_uses(tree):
            assert path.parent.name == "terminal", f"{path} uses Textual's private {name}"
            assert f"`{name}`" in ast.get_docstring(tree), f"{path} gives no reason for {name}"
            explained.add(name)
    assert {"_handle_exception", "textual._xterm_parser"} <= explained


def test_the_session_needs_no_textual_and_the_widgets_no_desk():
    for path, tree in SOURCES.items():
        if "session" in path.relative_to(SCREENS).parts:
            forbidden = ("textual", "rich", "screens.widgets", "screens.terminal", "screens.app")
        elif path.parent.name == "widgets":
            forbidden = ("console.desk.desk", "console.service", "console.model.record")
            forbidden += ("screens.session.session", "screens.session.host")
        else:
            continue
        assert not [name for name in imports(tree) if name.startswith(forbidden)], path


def test_no_import_goes_round_in_a_circle():
    graph = {
        module_name(path): set(imports(tree))
        for path, tree in SOURCES.items()
        if path.parent.name != "cli"
    }
    TopologicalSorter(graph).prepare()


def test_the_stylesheet_has_every_role():
    in_stylesheet = re.findall(r"\.role--([\w-]+)", (SCREENS / "app.tcss").read_text("utf-8"))
    assert set(in_stylesheet) == set(ROLES)
