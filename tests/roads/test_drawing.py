"""The picture of a map, as text."""

from rich.cells import cell_len

from console.geo.drawing.canvas import Ink
from console.geo.drawing.picture import Mark, draw_map
from console.geo.drawing.view import MapView
from console.geo.features import Marker, RoadClass
from tests.roads.maps import at, grid, map_of, road


def drawn(ground, span_m, marks=(), middle=(0, 0), size=(40, 11)):
    picture = draw_map(ground, MapView(at(*middle), span_m), marks, *size)
    return ["".join(run.text for run in row) for row in picture.rows], picture.out_of_view


def test_north_is_up_and_each_thing_is_in_its_place():
    ground = map_of(
        road((-9000, 0), (9000, 0), name="NORTH KING STREET"), hydrants=[Marker("", at(-90, -80))]
    )
    near = Mark(at(105, 160), "▲", "#1", Ink.CALL)
    far = Mark(at(5000, 0), "!", "#2", Ink.WAITING_CALL)
    rows, out_of_view = drawn(ground, 440, [near, far])
    assert "N King St" in rows[5] and " " not in rows[5].replace("N King St", "")
    assert rows[1].index("▲#1") == 25
    assert rows[7].index("•") == 15
    assert rows[-1].startswith("├───────┤ 500 ft")
    assert out_of_view == [far]


def test_marks_at_one_place_are_all_shown_and_odd_letters_keep_the_rows_even():
    ground = map_of(road((-900, 150), (900, 150), name="東 Ca\u0301lle\x1b[2J"))
    marks = [Mark(at(0, -50), "●", label, Ink.FREE_UNIT) for label in ("E1", "救2", "E3")]
    rows, out_of_view = drawn(ground, 440, marks)
    text = "\n".join(rows)
    assert not out_of_view and all(words in text for words in ("●E1", "●?2", "●E3", "? Cálle"))
    assert "\x1b" not in text and {cell_len(row) for row in rows} == {40}


def test_a_wide_view_keeps_the_chief_roads_and_drops_what_would_run_together():
    chief = road((0, 950), (1900, 950), name="Chief Road", road_class=RoadClass.ARTERIAL)
    ground = map_of(chief, *grid(20))
    wide, _ = drawn(ground, 2000, middle=(950, 950))
    dots = sum((ord(cell) - 0x2800).bit_count() for row in wide for cell in row if cell > "\u2800")
    assert "Chief Rd" in "".join(wide) and dots < 0.35 * 42 * 42
    close, _ = drawn(ground, 250, middle=(500, 500))
    assert "Row 5 St" in "".join(close) or "Column 5 Av" in "".join(close)
