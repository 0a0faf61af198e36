"""Sets up a center's folder, from the templates or from a sample."""

import json
import re
from pathlib import Path

from console.center.layouts import LAYOUTS
from console.center.loaded_center import SETTINGS_FILE
from console.center.sound_tables import TONES
from console.center.tables import files_of
from console.center.time_zones import find_zone
from console.errors import ToneoutError
from console.profiles import profile_names
from console.text import clean, did_you_mean, spoken_list
from fixtures import TEMPLATES, sample_center


def create_center(
    folder: Path, profile: str, *, name: str, timezone: str, sample: bool = False
) -> list[Path]:
    """Write a new center, and return the files written. Nothing is ever overwritten.

    Tables that are already in the folder are kept, in place of their templates. A sample keeps
    its own name or time zone where that argument is empty.
    """
    profile = profile.strip().lower()
    name = clean(name).strip()
    timezone = timezone.strip()
    if profile not in profile_names():
        hint = did_you_mean(profile, profile_names())
        raise ToneoutError(f"'{clean(profile)}' is not a profile.{hint}")
    if not name and not sample:
        raise ToneoutError("The center needs a name, such as Millbrook Dispatch.")
    if timezone or not sample:
        find_zone(timezone)

    source = sample_center(profile) if sample else TEMPLATES
    values = {"profile": profile, "name": name, "timezone": timezone}
    try:
        contents = _tables_to_write(folder, source, sample=sample)
        settings = (source / SETTINGS_FILE).read_text("utf-8")
        # The settings come last: without them, a folder left half-written can be set up again.
        contents[SETTINGS_FILE] = _fill_in(settings, values)
        return _write_all_or_none(folder, contents)
    except OSError as error:
        raise ToneoutError(
            f"Cannot write to {folder} ({error.strerror}). Choose a folder that you can write to."
        ) from None


def _tables_to_write(folder: Path, source: Path, *, sample: bool) -> dict[str, str]:
    """Return, by file name, the text of each table or map of the source that the folder lacks."""
    present = sorted(folder.iterdir()) if folder.exists() else []
    if any(path.name.lower() == SETTINGS_FILE for path in present):
        raise ToneoutError(
            f"{folder} already holds a center. Edit its files, or name a new folder."
        )
    own_files = {layout.name: files_of(layout, present) for layout in (*LAYOUTS, TONES)}
    own_names = [path.name for paths in own_files.values() for path in paths]
    if sample and own_names:
        raise ToneoutError(
            f"{folder} already holds {spoken_list(own_names)}, which a sample would not match. "
            "Name an empty folder."
        )
    tables = sorted(source.glob("*.csv"))
    lacking = [path for path in tables if not own_files[path.stem]]
    maps = [path for path in source.glob("*.geojson") if not (folder / path.name).exists()]
    return {path.name: path.read_text("utf-8") for path in lacking + maps}


def _fill_in(settings: str, values: dict[str, str]) -> str:
    """Return the text of center.toml with each value that is not empty in place of its own."""
    for key, value in values.items():
        old_line = re.search(rf"^{key} = .*$", settings, re.MULTILINE)
        if value and old_line:
            # On one clean line, a JSON string is also a TOML string.
            new_line = f"{key} = {json.dumps(value, ensure_ascii=False)}"
            settings = settings[: old_line.start()] + new_line + settings[old_line.end() :]
    return settings


def _write_all_or_none(folder: Path, contents: dict[str, str]) -> list[Path]:
    folder.mkdir(parents=True, exist_ok=True)
    written = []
    try:
        for file_name, text in contents.items():
            path = folder / file_name
            with path.open("x", encoding="utf-8") as file:
                written.append(path)
                file.write(text)
    except OSError:
        for path in written:
            path.unlink(missing_ok=True)
        raise
    return written
