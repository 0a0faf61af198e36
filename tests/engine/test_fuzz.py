"""No line and no script gets an exception out, or changes the board when it is refused."""

from datetime import date

from hypothesis import given, settings
from hypothesis import strategies as st

from console.desk.json_lines import command_output
from console.desk.timed_script import read_script
from console.errors import FileProblems
from console.language.verbs import BY_WORD
from tests.support import Shift, center_for

WORDS = """E50-1 e501 A56-1 Engine 50-1 50 #1 #2 #0 #-1 #99999999999 # STRUCT with 4 4+1 plus and ,
    box=50 box= with= with=E55-1 id=5 id=² for=x continue=no adults=x =  @10:00 @9 @2026-02-30T10:00
    @0001-01-01T00:00 anyway start stop ok missing replace duration storm County, is responding to
    ² ١٢ İ ß {unit} {contact:x} [/b] 99999999999999999999 0 2h 1:99 none off all
    ppl out=E9 alarm=x"""
words = st.sampled_from(WORDS.split()) | st.text(max_size=6)
lines = st.builds(
    lambda verb, rest: " ".join([verb, *rest]),
    st.sampled_from(sorted(BY_WORD)) | words,
    st.lists(words, max_size=5),
)
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=300)


def busy_shift():
    shift = Shift(center_for(nets=True))
    shift.do("10:00 new STRUCT 9 Mill Rd box=50", "disp", "new EMS 4 Orchard Ln", "disp #2")
    shift.do("10:05 onscene E50-1 A56-1", "10:26 wait")
    return shift


@seeded
@given(st.lists(lines, min_size=8, max_size=16))
def test_any_line_is_accepted_or_refused_in_words(typed):
    desk = busy_shift().desk
    for line in typed:
        stored = len(desk.store.rows)
        desk.complete(line)
        foreseen = desk.preview(line, selected=1)
        result = desk.submit(line, selected=1)
        assert result.message
        assert not desk.writer.schedule.faults
        assert "\x1b" not in result.message
        assert list(command_output(desk, result))
        assert result.ok or len(desk.store.rows) == stored
        assert foreseen.ok or not result.ok


stamps = st.from_regex(r"([0-9]{4}-[01][0-9]-[0-3][0-9] )?[0-2]?[0-9]:[0-6][0-9]", fullmatch=True)


@seeded
@given(st.lists(st.text(max_size=20) | st.builds("{} wait".format, stamps), max_size=5))
def test_any_script_is_read_in_order_or_refused_by_line(script):
    try:
        read = read_script("\n".join(script), "drill.txt", center_for().zone, date(2026, 3, 8))
    except FileProblems as error:
        assert all(problem.startswith("drill.txt, line ") for problem in error.problems)
    else:
        assert [line.at for line in read] == sorted(line.at for line in read)
