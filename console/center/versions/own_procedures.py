"""The profile and the overlays that are a center's own files, and not shipped with Toneout."""

from pathlib import Path

from console.center.loaded_center import SETTINGS_FILE
from console.center.versions import toml_text
from console.profiles.files import find_file, is_shipped, shipped_overlays, shipped_profiles
from console.sheets.grid import decode

_SHIPPED_BY_KEY = {"profile": shipped_profiles, "overlays": shipped_overlays}
_OUTSIDE_FOLDER = "outside"


def with_own_procedures(settings: bytes, folder: Path) -> dict[str, bytes]:
    """Return center.toml and the files that it names, by their paths within a center's folder.

    A file from outside the folder is given a place inside it, which center.toml then names.
    """
    text = decode(settings)
    files = {}
    renamed = {}
    for value in toml_text.find_values(text):
        key = value.path[0]
        if key not in _SHIPPED_BY_KEY:
            continue
        path = find_file(value.text.strip(), _SHIPPED_BY_KEY[key](), folder, SETTINGS_FILE)
        if is_shipped(path):
            continue
        name = name_within(folder, path) or "/".join([_OUTSIDE_FOLDER, *value.path, path.name])
        files[name] = path.read_bytes()
        if value.text.strip() not in (name, name.removesuffix(".toml")):
            renamed[value.span] = toml_text.quote(name)
    files[SETTINGS_FILE] = toml_text.replace_spans(text, renamed).encode()
    return files


def name_within(folder: Path, path: Path) -> str:
    """Return a file's path from a folder, as a version names it, or nothing if it is outside."""
    if not path.is_relative_to(folder) or ".." in path.relative_to(folder).parts:
        folder = folder.resolve()
        path = path.parent.resolve() / path.name
    return path.relative_to(folder).as_posix() if path.is_relative_to(folder) else ""
