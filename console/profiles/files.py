"""Finds and reads the files of profiles and overlays, whether shipped or a center's own."""

from functools import cache
from pathlib import Path

from console.errors import FileProblems
from console.profiles.layers import Layer
from console.profiles.toml_text import parse_toml
from console.text import clean, did_you_mean

PROFILES_FOLDER = Path(__file__).parent
OVERLAYS_FOLDER = PROFILES_FOLDER / "overlays"
BASE_FILE = PROFILES_FOLDER / "base.toml"
MAX_FILE_BYTES = 2_000_000


def shipped_profiles() -> dict[str, Path]:
    """Return the file of each profile that comes with Toneout, by name."""
    return _files_by_name(PROFILES_FOLDER)


def shipped_overlays() -> dict[str, Path]:
    """Return the file of each overlay that comes with Toneout, by name."""
    return _files_by_name(OVERLAYS_FOLDER)


def profile_names() -> list[str]:
    """Return the names that `profile` can take in center.toml, in alphabetical order."""
    return list(shipped_profiles())


def overlay_names() -> list[str]:
    """Return the names that `overlays` can list in center.toml, in alphabetical order."""
    return list(shipped_overlays())


def find_file(name: str, shipped: dict[str, Path], folder: Path | None, where: str) -> Path:
    """Return the shipped file of that name, or else the center's own from its `folder`.

    Raises `FileProblems` if there is neither. `where` is the setting that gave the name.
    """
    if name.casefold() in shipped:
        return shipped[name.casefold()]
    file_name = name if name.endswith(".toml") else f"{name}.toml"
    own_file = (folder or Path()) / file_name
    if own_file.is_file():
        return own_file
    raise FileProblems([f"{where}: there is no '{clean(name)}'.{did_you_mean(name, shipped)}"])


def is_shipped(path: Path) -> bool:
    """Return whether a file comes with Toneout, and is not a center's own."""
    return path.is_relative_to(PROFILES_FOLDER)


def read_layer(path: Path) -> Layer:
    """Return a file's tables, unchecked. Raises `FileProblems` if it cannot be read as TOML.

    A shipped file is read once and its tables are shared, so the caller must not change them.
    """
    return _shipped_layer(path) if is_shipped(path) else _parse_layer(path)


@cache
def _shipped_layer(path: Path) -> Layer:
    return _parse_layer(path)


def _parse_layer(path: Path) -> Layer:
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise FileProblems([f"{path.name}: a profile cannot be larger than 2 MB."])
        return parse_toml(path.read_text(encoding="utf-8-sig"))
    except UnicodeDecodeError as error:
        raise FileProblems([f"{path.name}: save this file as UTF-8."]) from error
    except (OSError, ValueError) as error:
        raise FileProblems([f"{path.name}: {error}"]) from error


def _files_by_name(folder: Path) -> dict[str, Path]:
    paths = sorted(folder.glob("*.toml"), key=lambda path: path.stem)
    return {path.stem: path for path in paths if path != BASE_FILE}
