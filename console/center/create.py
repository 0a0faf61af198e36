"""Sets up a center's folder, from the templates or from a sample."""

import json
import re
from pathlib import Path

from console.center.center import SETTINGS_FILE
from console.center.layouts import LAYOUTS
from console.center.settings import find_zone
from console.center.tables import files_of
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
    if profile not in profile_names():
        hint = did_you_mean(profile, profile_names())
        raise ToneoutError(f"'{clean(profile)}' is not a profile.{hint}")
    values = {"profile": profile, "name": clean(name).strip(), "timezone": timezone.strip()}
    if not sample and not values["name"]:
        raise ToneoutError("The center needs a name, such as Millbrook Dispatch.")
    if not sample or values["timezone"]:
        find_zone(values["timezone"])
    source = sample_center(profile) if sample else TEMPLATES
    written: list[Path] = []
    try:
        contents = _tables_to_write(folder, source, sample)
        # The settings come last: without them, a folder left half-written can be set up again.
        contents[SETTINGS_FILE] = _filled((source / SETTINGS_FILE).read_text("utf-8"), values)
        folder.mkdir(parents=True, exist_ok=True)
        for file_name, text in contents.items():
            with (folder / file_name).open("x", encoding="utf-8") as file:
                written.append(folder / file_name)
                file.write(text)
    except OSError as error:
        for path in written:
            path.unlink(missing_ok=True)
        raise ToneoutError(
            f"Cannot write to {folder} ({error.strerror}). Choose a folder that you can write to."
        ) from None
    return written


def _tables_to_write(folder: Path, source: Path, sample: bool) -> dict[str, str]:
    present = sorted(folder.iterdir()) if folder.exists() else []
    if any(path.name.lower() == SETTINGS_FILE for path in present):
        raise ToneoutError(
            f"{folder} already holds a center. Edit its files, or name a new folder."
        )
    own = {layout.name: files_of(layout, present) for layout in LAYOUTS}
    if sample and (names := [path.name for paths in own.values() for path in paths]):
        raise ToneoutError(
            f"{folder} already holds {spoken_list(names)}, which a sample would not match. "
            "Name an empty folder."
        )
    tables = sorted(source.glob("*.csv"))
    return {path.name: path.read_text("utf-8") for path in tables if not own[path.stem]}


def _filled(text: str, values: dict[str, str]) -> str:
    for key, value in values.items():
        if value and (line := re.search(rf"^{key} = .*$", text, re.MULTILINE)):
            # On one clean line, a JSON string is also a TOML string.
            setting = f"{key} = {json.dumps(value, ensure_ascii=False)}"
            text = text[: line.start()] + setting + text[line.end() :]
    return text
