"""The trainer's judgement of a saved run, and the reports on it."""

import json
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import pytest
from pypdf import PdfReader

from console.errors import Refused
from console.exercise.review.after_action import objective_outcomes
from console.exercise.review.debrief_html import RIGHT_EDGE, DebriefTimeline
from console.exercise.review.debrief_json import debrief_json
from console.exercise.review.plain_words import in_words
from console.exercise.review.progress import runs_of, weak_points
from console.exercise.review.review_session import ReviewSession
from console.exercise.saved_run import load_run, save_run, seal_of
from console.exercise.score_sheet import ItemVerdict, Skill
from console.language.verbs import VERBS
from screens.cli.trainer_reports import open_run, signing_key_path
from screens.trainer import ReviewApp
from tests.exercise.story import STORY
from tests.exercise.table import Table
from tests.program import attempt, refusal, toneout
from tests.screens.compositor import screen_text

RUN = Path("run.json")


@pytest.fixture(scope="module")
def without_the_note():
    """A finished run: the call and the dispatch are right, and item 3, the dog, is missed."""
    table = Table(STORY, trainee="Trainee A")
    table.take_the_call("a56-1")
    return table.exercise.play_out()


@pytest.fixture(autouse=True)
def saved(monkeypatch, tmp_path, without_the_note):
    monkeypatch.chdir(tmp_path)
    save_run(without_the_note, RUN)


def review(*lines):
    session = ReviewSession(RUN, signing_key_path())
    return [session.command(line) for line in lines][-1]


def standing():
    record = debrief_json(open_run(RUN))
    return record["score"], record["result"]


def test_rulings_and_the_pass_mark_decide_the_result():
    assert standing() == (66, "failed")
    for line, expected in [
        ("half 3 warned them aloud", (83, "failed")),
        ("pass 80", (83, "passed")),
        ("comment 3 and in good time", (83, "passed")),
        ("waive 3 the fire alarm rang", (100, "passed")),
        ("wrong 2 a far unit", (50, "failed")),
        ("clear 2", (100, "passed")),
    ]:
        review(line)
        assert standing() == expected, line
    debrief = toneout("trainer", "debrief", RUN)
    assert "Not counted: the fire alarm rang (It was marked missed.)" in debrief
    assert "Before the trainer's rulings, the score was 66." in debrief


@pytest.mark.parametrize(
    ("line", "error"),
    [
        ("right 9 why", "from 1 to 3"),
        ("right 3", "Add your words"),
        ("rate radio 8", "from 1 to 7"),
        ("rate raido 5", "Name a category"),
        ("plan intake drill due=soon", "'soon' is not a date"),
        ("plan nothing drill", "The objectives are: intake, hazards"),
        ("sing Me", "Did you mean sign?"),
    ],
)
def test_a_bad_line_is_refused_and_changes_nothing(line, error):
    before = RUN.read_bytes()
    with pytest.raises(Refused, match=error):
        review(line)
    assert RUN.read_bytes() == before


def test_a_safety_miss_fails_at_any_mark_and_an_unjudged_item_blocks_signing():
    run = load_run(RUN)
    run.pass_mark = 1
    run.sheet.marks[2] = replace(run.sheet.marks[2], safety=True)
    save_run(run, RUN)
    assert standing() == (66, "failed")
    run.sheet.marks[2] = replace(run.sheet.marks[2], verdict=ItemVerdict.FOR_TRAINER)
    save_run(run, RUN)
    assert standing()[1] == "awaits the trainer"
    assert "First rule on 3" in refusal("trainer", "review", RUN, "sign Officer T")
    assert "100: passed" in review("right 3", "sign Officer T")


def test_a_signed_run_is_closed_until_it_is_amended_on_the_record():
    toneout("trainer", "review", RUN, "sign", "Officer", "T")
    assert "Signed by Officer T" in toneout("trainer", "verify", RUN)
    assert "The run is signed" in refusal("trainer", "review", RUN, "pass 10")
    assert "is signed" in refusal("exercise", "--resume", RUN, "--auto", "idle")
    review("amend a wrong mark", "pass 60", "sign Officer T")
    debrief = toneout("trainer", "debrief", RUN)
    assert "Amended after Officer T had signed" in debrief and "unchanged since" in debrief


@pytest.mark.parametrize(
    ("old", "new"),
    [('"pass_mark":85', '"pass_mark":5'), ("Trainee A", "Trainee B"), ("Officer T", "Officer U")],
)
def test_a_change_after_signing_shows_on_every_report(old, new):
    review("sign Officer T")
    RUN.write_text(RUN.read_text().replace(old, new))
    assert standing()[1] == "void" and attempt("trainer", "verify", RUN).status == 1
    for report in ("debrief", "observation", "after-action", "class", "compare", "review"):
        assert "CHANGED AFTER SIGNING" in toneout("trainer", report, RUN).upper(), report


def test_a_new_seal_does_not_hide_a_change_and_new_spacing_is_none():
    review("sign Officer T")
    RUN.write_text(json.dumps(json.loads(RUN.read_text()), indent=2))
    assert "unchanged since" in toneout("trainer", "verify", RUN)
    run = load_run(RUN)
    run.pass_mark = 5
    run.signature.seal = seal_of(run)
    save_run(run, RUN)
    assert standing()[1] == "void"


def test_an_objective_takes_in_the_checklist_that_its_inject_leads_to():
    text = STORY.replace("expect: note {call} loose dog", "expect: mayday {ambulance}")
    table = Table(text)
    table.take_the_call("a56-1")
    table.do("jump", "mayday a56-1")
    hazards = objective_outcomes(table.exercise.play_out())[1]
    assert [each.item.is_prompt for each in hazards.items] == [False, True]
    assert hazards.verdict == "not met"


async def test_the_review_screen_takes_rulings_and_ratings(tmp_path):
    app = ReviewApp(ReviewSession(RUN, tmp_path / "key"))
    async with app.run_test(size=(80, 24)) as pilot:
        await pilot.press(*"half 3 x", "enter")
        assert "EXERCISE review: 83, failed" in screen_text(app)
    assert standing() == (83, "failed")


def test_the_reports_give_ratings_objectives_and_the_plan():
    review("rate calls 6 Calm", "rate teamwork no", "remark A steady start.")
    words = " ".join(toneout("trainer", "observation", RUN).split())
    assert "Call taking 6 " in words and "Teamwork not observed" in words and "steady" in words
    review("plan hazards Drill on hazards owner=Officer T due=2026-07-01")
    toneout("trainer", "after-action", RUN, "--out", "report.pdf")
    words = " ".join(
        " ".join(page.extract_text() for page in PdfReader("report.pdf").pages).split()
    )
    assert "Objective intake: met" in words and "Objective hazards: not met" in words
    assert "hazards Officer T 2026-07-01 Drill on hazards" in words


def test_the_events_list_numbers_each_inject_and_replaces_no_scenario():
    Path("fall.txt").write_text(STORY)
    words = " ".join(toneout("trainer", "events", "fall.txt").split())
    assert "1 0:10 [fall: at 0:10] Phone: I fell" in words and "Objective: intake." in words
    assert "3 [nag: 0:05 after dog missed]" in words and "If asked about address" in words
    assert "not a report" in refusal("trainer", "events", "fall.txt", "--out", "fall.txt")


def test_a_class_and_a_trainees_progress_name_the_items_and_the_weak_points():
    save_run(replace(load_run(RUN), held_on="2099-01-01", trainee="trainee a"), Path("later.json"))
    toneout("trainer", "review", "later.json", "right 3 said it")
    missed = "1 of 2 A comment on call #1: loose dog"
    for report in ("compare", "class"):
        assert missed in " ".join(toneout("trainer", report, ".").split())
    [weak] = weak_points(runs_of("Trainee A", [Path()]))
    assert (weak.skill, weak.missed, weak.owed) == (Skill.INFORMATION, 1, 2)
    assert "Information 0% 100% +100" in " ".join(
        toneout("trainer", "progress", "Trainee A", ".").split()
    )
    assert "Did you mean" in refusal("trainer", "progress", "Trainee", ".")


def test_the_debrief_speaks_in_words_for_every_verb():
    assert "`" not in toneout("trainer", "debrief", RUN)
    names = load_run(RUN).names
    assert in_words("resp E50-1 with 4", names) == "Engine 50-1 responding with 4"
    assert in_words("trans a56-1 mgh", names).endswith("to Millbrook General Hospital")
    assert in_words("mayday <engine>", names) == "a Mayday from the engine"
    assert in_words("note #1 {x} [y]", names) == "a comment on call #1: {x} [y]"
    assert all("{" not in in_words(f"{verb} #1 E50-1 x", names) for verb in VERBS)


def test_no_two_labels_of_the_timeline_overlap():
    run = load_run(RUN)
    item = replace(run.sheet.marks[0], safety=True, finished=None)
    run.sheet.marks = [
        replace(item, at=run.start + 10 * step, expected=f"note #1 {step}") for step in range(31)
    ]
    bars = DebriefTimeline(run).lanes[0].bars
    spans = [(bar.y, bar.x + bar.label_x, bar.x + bar.label_x + bar.label_width) for bar in bars]
    assert all(bar.label for bar in bars) and max(span[2] for span in spans) <= RIGHT_EDGE
    for one, other in combinations(spans, 2):
        assert one[0] != other[0] or one[2] < other[1] or other[2] < one[1]


def test_a_signed_teams_run_in_format_2_still_opens():
    RUN.write_bytes((Path(__file__).with_name("formats") / "v2-run.json").read_bytes())
    debrief = " ".join(toneout("trainer", "debrief", RUN).split())
    assert "Signed by Officer T" in debrief and "on another account. Compare seal" in debrief
    assert "Trainee C (call taker) 100" in debrief and "Given half: said aloud" in debrief
    review("amend to go on")
    assert "with the model trainee at the desk" in toneout(
        "exercise", "--resume", RUN, "--auto", "perfect"
    )
