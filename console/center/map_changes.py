"""Changes the imported map in a center's folder. Replacing its note is the one step that counts."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from filelock import FileLock, Timeout

from console.center.map_files import MAP_SUFFIX, MAPS_FOLDER, NOTE_FILE, MapNote, write_durably
from console.center.versions.stored_maps import sound_copy
from console.errors import ToneoutError
from console.geo.features import Layer, MapContents
from console.geo.stored.reader import StoredMap
from console.geo.stored.writer import pack_map
from console.log.upkeep import content_digest

MapSources = Mapping[str, Sequence[str]]  # the files that each layer was imported from


@contextmanager
def changing_map(folder: Path) -> Iterator[None]:
    """Keep any other import out meanwhile, since the later of two would undo the earlier."""
    try:
        with FileLock(folder / ".map.lock", timeout=0):
            yield
    except Timeout:
        raise ToneoutError(
            f"Another import is changing the map in {folder}. Wait for it."
        ) from None


def imported_map(folder: Path) -> tuple[MapContents, MapSources]:
    """Return all that has been imported into a folder, which may be nothing."""
    if not (folder / NOTE_FILE).exists():
        return MapContents(), {}
    note = MapNote.parse((folder / NOTE_FILE).read_bytes())
    content = sound_copy(note, folder)
    if content is None:
        raise ToneoutError(
            f"{note.path_in(folder)} is missing or damaged. `toneout center write` brings back "
            "the stored map, and `toneout map remove all` starts a new one."
        )
    return StoredMap(content).contents(), note.sources


def save_map(folder: Path, contents: MapContents, sources: MapSources) -> None:
    """Make this the folder's map, and delete the one that it had."""
    content = pack_map(contents)
    note = MapNote(content_digest(content), len(content), sources)
    write_durably(note.path_in(folder), content)
    write_durably(folder / NOTE_FILE, note.content)
    _delete_maps(folder, but=note.path_in(folder))


def remove_from_map(folder: Path, layer: Layer | None) -> None:
    """Take a layer off the imported map. With none named, or none left, remove the map."""
    if not (folder / NOTE_FILE).exists():
        raise ToneoutError(f"{folder} has no imported map.")
    if layer:
        contents, sources = imported_map(folder)
        if layer not in sources:
            raise ToneoutError(f"The map has no {layer}.")
        if others := {name: files for name, files in sources.items() if name != layer}:
            save_map(folder, replace(contents, **{str(layer): ()}), others)
            return
    (folder / NOTE_FILE).unlink()
    _delete_maps(folder, but=None)


def _delete_maps(folder: Path, but: Path | None) -> None:
    """A desk that has one open keeps it, and the database has each that was ever in force."""
    for path in (folder / MAPS_FOLDER).glob("[0-9a-f]" * 16 + MAP_SUFFIX):
        if path != but:
            with suppress(OSError):
                path.unlink()
