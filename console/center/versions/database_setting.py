"""`database` in center.toml, which is read before the rest, and whatever is wrong with the rest."""

import re
from pathlib import Path

from console.center.loaded_center import SETTINGS_FILE
from console.center.versions import toml_text
from console.center.versions.packing import settings_file_in
from console.center.versions.settings_secrets import DATABASE_PATH
from console.errors import FileProblems
from console.sheets.grid import UnreadableFile, decode, read_bytes

_DATABASE_LINE = re.compile(r"""^\s*["']?database["']?\s*=""", re.MULTILINE)


def database_setting(folder: Path) -> str:
    """Return `database` as a folder's center.toml gives it, or nothing if it does not.

    Raises `FileProblems` if it cannot be told, since a guess could start a desk of its own.
    """
    path = settings_file_in(folder)
    try:
        text = decode(read_bytes(path)) if path else ""
    except UnreadableFile as error:
        raise FileProblems([f"{SETTINGS_FILE}: {error}"]) from None
    if not _DATABASE_LINE.search(text):
        return ""
    values = toml_text.find_values(toml_text.without_faulty_lines(text))
    named = [value for value in values if value.path[-1:] == DATABASE_PATH]
    for value in named:
        if value.path == DATABASE_PATH and not value.written.isdecimal():
            return value.text.strip()
    is_another_tables_key = named and all(
        value.path != DATABASE_PATH and not value.text.startswith("postgres") for value in named
    )
    if is_another_tables_key:
        return ""
    cure = 'Write it above every [table], like database = "postgresql://USER@HOST/NAME"'
    raise FileProblems([f"{SETTINGS_FILE}, database: cannot be read. {cure}"])


def with_database(settings: bytes, database: str) -> bytes:
    """Return center.toml with `database` as its first line. Raises `ValueError` unless TOML."""
    text = decode(settings)
    old_lines = {
        toml_text.whole_lines(text, value.span): ""
        for value in toml_text.find_values(text)
        if value.path == DATABASE_PATH
    }
    line_end = "\r\n" if "\r\n" in text else "\n"
    new_line = f"database = {toml_text.quote(database)}{line_end}"
    return (new_line + toml_text.replace_spans(text, old_lines)).encode()
