"""From a folder to a center that carries its own files, and from stored files back to a center.

A version holds whatever loading read. So a feature that reads a new file while the center is
loaded, through `console.sheets`, has that file stored with no more work.
"""

import tempfile
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePosixPath, PureWindowsPath

from console.center.loaded_center import SETTINGS_FILE, Center
from console.center.loader import load_center
from console.center.secret_marks import Secrets, with_environment
from console.center.versions import toml_text
from console.center.versions.own_procedures import name_within, with_own_procedures
from console.center.versions.packed_file import PackedFile
from console.center.versions.pager_secrets import fill_pagers, pack_pagers
from console.center.versions.settings_secrets import fill_settings, pack_settings
from console.errors import FileProblems
from console.log.upkeep import CenterFiles, CenterVersion
from console.sheets.grid import TEXT_SUFFIXES, WORKBOOK_SUFFIXES, UnreadableFile, decode, read_bytes
from console.sheets.read_filter import filtering_reads
from console.text import clean, squeeze

_PAGERS = "pagers"
LINK_TABLES = ("tones", _PAGERS)  # stored whether or not loading reads them


def read_folder(folder: Path) -> Center:
    """Return the center in a folder, with its files as they may be stored.

    Raises `FileProblems`.
    """
    return _load_and_pack(folder, secrets={}, is_stored=False)


def load_version(
    version: CenterVersion, files: CenterFiles, folder: Path | None, secrets: Secrets
) -> Center:
    """Return the center that a stored version describes. Raises `FileProblems`.

    `folder` is this workstation's own, if it has one. Its secrets come before those given.
    """
    center = load_files(files, folder, secrets)
    return replace(center, name=version.name, version=version.number)


def load_files(files: CenterFiles, folder: Path | None, secrets: Secrets) -> Center:
    """Return the center that some stored files describe, as `load_version` does."""
    own_secrets = dict(secrets) | dict(secrets_in(folder))
    try:
        with tempfile.TemporaryDirectory(prefix="toneout-center-") as unpacked:
            for name, content in files.items():
                path = place_of(name, Path(unpacked))
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(content)
            center = _load_and_pack(Path(unpacked), own_secrets, is_stored=True, home=folder)
    except OSError as error:
        cause = error.strerror or error
        raise FileProblems([f"It cannot be unpacked in a temporary folder: {cause}."]) from None
    return replace(center, folder=folder, files=files)


def place_of(name: str, folder: Path) -> Path:
    """Return where a stored file belongs in a folder. A name that would lead out is refused."""
    for path in (PurePosixPath(name), PureWindowsPath(name)):
        if path.anchor or ".." in path.parts or not path.parts:
            raise FileProblems([f"'{clean(name)}' cannot be the name of a center's file."])
    return folder / name


def secrets_in(folder: Path | None) -> Secrets:
    """Return the secrets in a folder's files, even if those are stale or have problems."""
    secrets: dict[str, str] = {}
    for path in files_in(folder):
        with suppress(UnreadableFile, ValueError):
            if _is_settings(path.name):
                usable_lines = toml_text.without_faulty_lines(decode(read_bytes(path)))
                secrets |= pack_settings(usable_lines.encode()).secrets
            elif table_in(path.name) == _PAGERS:
                secrets |= pack_pagers(path.name, read_bytes(path)).secrets
    return secrets


def with_secrets(name: str, content: bytes, secrets: Secrets) -> bytes:
    """Return a stored file as a workstation keeps it: with those of its secrets that are given."""
    if not secrets.keys() & _pack(name, content).marked:
        return content
    if _is_settings(name):
        return fill_settings(content, secrets)
    return fill_pagers(content, secrets)


def files_in(folder: Path | None) -> list[Path]:
    """Return what a folder holds, which is nothing if it is absent or cannot be read."""
    try:
        return sorted(folder.iterdir()) if folder else []
    except OSError:
        return []


def settings_file_in(folder: Path | None) -> Path | None:
    """Return a folder's center.toml, in whatever letter case, if it has one."""
    return next((path for path in files_in(folder) if _is_settings(path.name)), None)


def table_in(name: str) -> str:
    """Return the table that a file is named for, such as `runcards`, if it is a spreadsheet."""
    stem, *suffixes = name.lower().split(".")
    readable = TEXT_SUFFIXES + WORKBOOK_SUFFIXES
    is_spreadsheet = suffixes and all(f".{suffix}" in readable for suffix in suffixes)
    return squeeze(stem) if is_spreadsheet and not name.startswith("~") else ""


def _is_settings(name: str) -> bool:
    return name.lower() == SETTINGS_FILE


def _pack(name: str, content: bytes) -> PackedFile:
    if _is_settings(name):
        return pack_settings(content)
    if table_in(name) == _PAGERS:
        return pack_pagers(name, content)
    return PackedFile(name, content)


class _Packer:
    """Sees each file that loading reads: keeps it without secrets, and fills in marked ones."""

    def __init__(self, folder: Path, secrets: Secrets) -> None:
        self.files: dict[str, bytes] = {}
        self.secrets: dict[str, str] = {}  # those that the files call for, and that were found
        self.missing: set[str] = set()
        self._folder = folder
        self._known_secrets = secrets

    def filter(self, path: Path, content: bytes) -> bytes:
        name = name_within(self._folder, path)
        if not name:
            return content
        try:
            packed = _pack(name, content)
        except ValueError:  # the loader will say what is wrong with it
            return content
        self.files[packed.name] = packed.content
        known = with_environment({**self._known_secrets, **packed.secrets}, packed.marked)
        self.secrets |= {secret: known[secret] for secret in packed.marked if secret in known}
        self.missing.update(secret for secret in packed.marked if secret not in known)
        if len(packed.secrets) == len(packed.marked):
            return content
        if _is_settings(name):
            return fill_settings(content, known)
        return fill_pagers(packed.content, known)


def _load_and_pack(
    folder: Path, secrets: Secrets, *, is_stored: bool, home: Path | None = None
) -> Center:
    packer = _Packer(folder, secrets)
    with filtering_reads(packer.filter):
        center = load_center(folder, from_another_workstation=is_stored, home=home)
        for path in files_in(folder):
            if table_in(path.name) in LINK_TABLES and path.name not in packer.files:
                _read_or_explain(path)
    try:
        files = packer.files | with_own_procedures(packer.files[SETTINGS_FILE], folder)
    except OSError as error:
        raise FileProblems([clean(f"{error.filename}: {error.strerror}.")]) from None
    return replace(
        center, files=files, secrets=packer.secrets, missing_secrets=tuple(sorted(packer.missing))
    )


def _read_or_explain(path: Path) -> None:
    try:
        read_bytes(path)
    except UnreadableFile as error:
        raise FileProblems([clean(f"{path.name}: {error}")]) from None
