"""Words that could be taken for something else are read rightly, or queried."""

import pytest

from tests.language.scenes import lancaster
from tests.support import Shift


def typed(shift, line, selected=4):
    return shift.desk.submit(line, selected=selected)


def legs(shift):
    return shift.incident(2).assignment_of("A56-1").legs


@pytest.mark.parametrize(
    ("line", "said", "fix"),
    [
        ("cancel 4, 2, 3 road crew", "`cancel #4 #2 #3: road crew`", ""),
        ("cancel 4 and 3", "`cancel #4 #3: REASON`", ""),
        ("cx 4,3", "`cancel #4 #3: REASON`", ""),
        ("cancel #4, 3 road crew", "`cancel #4 #3: road crew`", ""),
        ("cancel 4 #3 road crew", "#3", ""),
        ("close 4 & 3", "`close #4 #3: REASON`", ""),
        ("handoff 4 3", "`handoff #4 #3: REASON`", ""),
        ("cancel 3 road crew", "Which call: #3", ""),
        ("hold 3", "Which call: #3", ""),
        ("caution 2 aggressive dog", "Which call: #2", "caution #2 aggressive dog"),
        ("caution 4 aggressive dog", "as #4", "caution #4 aggressive dog"),
        ("caution 2 dogs", "Which call: #2", ""),
        ("note 3 tree is on the car", "Which call: #3", "note #3 tree is on the car"),
        ("note 3 tree on the road", "Which call: #3", "note #3 tree on the road"),
        ("unsafe 2 man with a knife", "Which call: #2", "unsafe #2 man with a knife"),
    ],
)
def test_a_calls_number_without_its_mark_is_queried(shift, line, said, fix):
    result = typed(shift, line)
    assert not result.ok
    assert said in result.message
    assert result.fix == fix


@pytest.mark.parametrize(
    "words", ["2 patients", "1 patient", "3 oak st has no power", "2 story frame", "3 year old"]
)
def test_a_count_or_a_house_number_begins_a_note_whose_echo_names_the_call(shift, words):
    assert "on #4, Tree down at 600 Hollow Road" in typed(shift, f"note {words}").message


@pytest.mark.parametrize(
    "line",
    [
        "cancel 4 road crew",
        "cancel #4 2 cars moved it",
        "cancel #4: 3 has it",
        "caution #4 2 dogs",
        "note #4 3 tree",
        "note 40 feet long",
        "unsafe 2 men with knives",
    ],
)
def test_a_number_that_leaves_no_doubt_is_not_queried(shift, line):
    assert typed(shift, line).ok


@pytest.mark.parametrize(
    ("line", "priority"),
    [
        ("new wires 120 elm st on car occupied pri 1", 1),
        ("new flood 88 school ln p2", 2),
        ("new flood priority two 88 school ln", 2),
        ("new flood 88 school ln apt p2", 5),
        ("new flood 88 school ln not priority 1", 5),
    ],
)
def test_a_priority_among_a_new_calls_words_is_read(shift, line, priority):
    shift.do(line)
    assert shift.incident(5).priority == priority


def test_two_priorities_are_queried(shift):
    assert "two priorities" in shift.refused("new flood 88 school ln p2 pri=3").message


def test_a_priority_is_read_before_a_mileage(shift):
    shift.do("a56-1 transporting 1 to mgh pri 2 mileage 48210")
    [leg] = legs(shift)
    assert (leg.patients, leg.priority, leg.start_miles) == (1, 2, 48210)


@pytest.mark.parametrize("name", ["general", "mhg", "millbrook", "milbrook gen"])
def test_a_nearly_listed_hospital_warns_and_is_corrected_in_the_same_leg(shift, name):
    result = shift.do("divert mgh 2h", f"10:10 trans a56-1 {name}")
    assert "Did you mean MGH, which IS ON DIVERT" in result.message
    assert "leg 2" not in shift.do(f"10:15 {result.suggestion}").message
    [leg] = legs(shift)
    assert leg.hospital == "MGH"
    assert shift.desk.board.clock(leg.left) == "10:10:00"


def test_a_hospital_like_none_that_is_listed_is_taken_as_typed(shift):
    assert "not a listed" not in shift.do("trans a56-1 Fairmount General").message


def test_a_hospital_retyped_at_once_is_a_correction_and_later_is_a_new_leg(shift):
    shift.do("10:10 trans a56-1 mgh", "10:10:20 trans a56-1 rmc", "10:14 trans a56-1 ech")
    assert [leg.hospital for leg in legs(shift)] == ["RMC", "ECH"]


@pytest.mark.parametrize(
    ("words", "option"),
    [("for 30 days", "for=30d"), ("for a month", "for=30d"), ("until 0600", "until=0600")],
)
def test_a_cautions_lifetime_in_words_is_queried(shift, words, option):
    assert f"`{option}`" in shift.refused(f"caution #2 pt has guns {words}").message
    assert "until 2026-" in shift.do(f"caution #2 pt has guns {option}").message
    assert "until it is removed" in shift.do(f"caution #2 violent {words} for=ever").message


@pytest.mark.parametrize(
    "line", ["new ems 77 mill rd for=10:00", "hold #4 until 0900", "divert rmc until 10:03"]
)
def test_a_time_that_has_just_passed_is_queried(shift, line):
    assert "has just passed" in shift.refused(line).message
    shift.do(f"{line} anyway")


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("hold 30", "#4 waits until 10:34"),
        ("hold #4 until 0600", "#4 waits until 06:00"),
        ("hold till 14:30", "#4 waits until 14:30"),
        ("divert rmc until 0600 no beds", "06:00: no beds"),
        ("new assist 40 oak st for=0600 to=mgh", "#5 waits until 06:00"),
    ],
)
def test_a_wait_is_given_as_minutes_or_as_a_time(shift, line, said):
    result = typed(shift, line)
    assert result.ok
    assert said in result.message


@pytest.mark.parametrize(
    "line", ["hold #4 0600", "hold #4 14:30", "divert rmc 0600", "remind #4 0600 call back"]
)
def test_a_time_is_never_taken_for_minutes(shift, line):
    assert "a time of day?" in shift.refused(line).message


def test_an_operators_initials_name_their_desk():
    here = Shift(lancaster())
    there = Shift(lancaster(), here.desk.store, here.clock, operator="CD", position="desk 2")
    there.do("signin AA")
    assert "For desk 2" in here.do("tell aa call ppl").message
    there.do("signin EF")
    here.refused("tell aa call ppl")


@pytest.mark.parametrize(
    ("line", "miles"),
    [
        ("a56-1 at rmc ending mileage 48216", 48216),
        ("a56-1 at hosp 1190", 1190),
        ("a56-1 at hosp 1130", 1130),
        ("athosp a56-1 1130.5", 1130.5),
    ],
)
def test_an_arrival_at_hospital_takes_its_mileage(shift, line, miles):
    shift.do("trans a56-1 rmc miles=1122", line)
    [leg] = legs(shift)
    assert leg.arrived is not None
    assert leg.end_miles == miles


def test_a_figure_that_may_be_the_time_of_arrival_is_queried(shift):
    shift.do("trans a56-1 rmc")
    assert "mileage or the time" in shift.refused("a56-1 at hosp 1003").message


def test_a_word_of_a_hospitals_name_is_offered_as_a_transport(shift):
    shift.do(shift.refused("a56-1 to riverside with 2").fix)
    [leg] = legs(shift)
    assert (leg.hospital, leg.patients) == ("RMC", 2)


@pytest.mark.parametrize("place", ["lz", "the landing zone with 1"])
def test_a_transport_to_the_landing_zone_is_understood_once_there_is_one(shift, place):
    line = f"a56-1 transporting to {place}"
    assert shift.refused(line).fix.startswith("trans A56-1 LZ")
    shift.do("mark #2 lz school field", line)
    assert legs(shift)[0].hospital == "LZ"


def test_quarters_may_be_shortened(shift):
    shift.do("e53-1 avail in qtrs")
    assert "E53-1" not in shift.incident(1).units


def test_a_diversion_until_a_time_is_understood_in_plain_words(shift):
    assert "06:00: no beds" in shift.do("rmc on divert until 0600 no beds").message


@pytest.mark.parametrize(
    ("words", "warns"),
    [
        ("on a house person trapped", True),
        ("on car with entrapment", True),
        ("on car occupied", True),
        ("note=person inside", True),
        ("on car no one trapped", False),
        ("on car nobody trapped", False),
        ("on car not occupied", False),
        ("on car occupied pri 1", False),
    ],
)
def test_someone_trapped_at_a_lesser_call_is_warned_of(shift, words, warns):
    result = shift.do(f"new tree 500 oak st {words}")
    assert ("is only priority 5" in result.message) == warns
