"""What `toneout check` tests of a map, which is more than a start has time for."""

from console.center.loaded_center import Center
from console.center.map_files import note_among
from console.center.versions.stored_maps import sound_copy


def map_problems(center: Center) -> list[str]:
    """Return why the center's map cannot be relied on, if it cannot."""
    source = center.places.map_source
    if source is None:
        return []
    note = note_among(center.files)
    if note and center.folder and sound_copy(note, center.folder) is None:
        return [
            f"{note.path_in(center.folder)} is missing or damaged. `toneout center write` brings "
            "back the stored map, and `toneout map remove all` starts a new one."
        ]
    return [source.problem] if source.problem else []
