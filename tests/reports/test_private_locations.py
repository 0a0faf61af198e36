"""A release copy and retention keep a call's address, and not who lives there."""

import pytest

from console.model import events as ev
from console.model.fold import build
from console.reports.archive import Archive
from console.reports.detail_removal import with_details_removed
from console.reports.release import release_copy
from tests.support import Shift, center_for


@pytest.mark.parametrize(
    ("typed", "left"),
    [
        ("101 Elm Ave apt 4b", "101 Elm Ave, ~"),
        ("Quimby residence 40 Birch St", "40 Birch St, ~"),
        ("40 Birch St, near the Quimby house", "40 Birch St, ~"),
        ("Quimby residence behind the mill caller=Quimby", "~"),
        ("40 Birch St Quimby caller=Quimby", "40 Birch St, ~"),
        ("40.12345, -76.12345", "GPS 40.12345, -76.12345"),
        ("40 Birch St rear", "40 Birch St rear"),
        ("Birch St & Elm Ave", "Birch St & Elm Ave"),
        ("Route 30 WB MM 12", "Route 30 WB MM 12"),
    ],
)
def test_only_the_address_is_left(typed, left):
    center = center_for("cumberland")
    shift = Shift(center)
    shift.do(f"new STRUCT {typed}", "disp #1 E50-1", "onscene E50-1", "cmd E50-1")
    archive = Archive(shift.desk.store, "Test", center.zone)
    record = archive.record(1)
    assert any(isinstance(entry.event, ev.CommandSet) for entry in record.entries)
    released = release_copy(archive, record)
    retained = build(1, with_details_removed(archive, record))
    assert released.location == left.replace("~", "[withheld]")
    assert retained.location == left.replace("~", "[removed]")
    for private in ("quimby", "4b'", "4b "):
        assert private not in repr([*released.entries, *retained.entries]).casefold()
    assert with_details_removed(archive, retained) == list(retained.entries)


@pytest.mark.parametrize(
    ("typed", "kept"),
    [
        ("Broadway", "Broadway"),
        ("the old quarry behind the mill", "the old quarry behind the mill"),
        ("40 Birch St, New Holland", "40 Birch St, New Holland"),
        ("40 Birch St apt 4b, New Holland", "40 Birch St, New Holland, [removed]"),
    ],
)
def test_retention_never_takes_the_only_word_of_where_a_call_was(typed, kept):
    center = center_for("cumberland")
    shift = Shift(center)
    shift.do(f"new STRUCT {typed}")
    archive = Archive(shift.desk.store, "Test", center.zone)
    retained = build(1, with_details_removed(archive, archive.record(1)))
    assert retained.location == kept
    assert with_details_removed(archive, retained) == list(retained.entries)
