"""What a careless entry costs in a scenario that lists no facts, and what its miss says."""

import pytest

from console.exercise.review.comparison import class_page
from console.exercise.review.debrief import debrief_page
from tests.exercise.table import Table
from tests.program import attempt, refusal, toneout

HEADING = "title: Drill\ncenter: lancaster\nstart: 14:00\nlength: 5:00\n"
SPILL = "HAZMAT 1200 Eastgate Boulevard"
MEDICAL = "EMS 61 Orchard Lane"


def scenario(call, more=""):
    opening = f"[at 0:01]\ncall: it\nphone: A dog is loose at {call}.\nexpect: new {call}\n"
    return f"{HEADING}{opening}{more}expect: disp {{call}}\n"


def sheet_after(text, *lines):
    table = Table(text)
    table.do("jump", *lines)
    return table.sheet


@pytest.mark.parametrize(
    ("call", "lines", "fault"),
    [
        (SPILL, "new hazmat 200 eastgate blvd; disp", "Wrong address: 200 Eastgate Boulevard, not"),
        (SPILL, f"new {SPILL}; disp e50-1", "short of 1 Engine, 1 HazMat"),
        (SPILL, "new alarm 1200 eastgate blvd; disp", "Wrong type: Fire alarm, not Hazardous"),
        (SPILL, f"new {SPILL}; disp; new struct 9 elm st", "and no such call came in"),
        (MEDICAL, f"new {MEDICAL}; disp; new alarm 7 orchard ln", "and no such call came in"),
        (SPILL, f"new {SPILL}; disp; evac #1", "evacuated, and nothing called for it"),
        (SPILL, f"new {SPILL} pri=5; disp", "to priority 5"),
        (MEDICAL, f"new {MEDICAL}; disp; addr #1 16 orchard ln", "Wrong address: 16 Orchard"),
        ("ALARM 61 Orchard Lane", "new alarm 61 orchard ln; disp a56-1", "short of 1 Engine"),
        ("ALS 61 Orchard Lane", "new fall 61 orchard ln; disp", "short of 1 Medic"),
    ],
)
def test_what_could_hurt_someone_fails_the_run_and_is_named(call, lines, fault):
    sheet = sheet_after(scenario(call), *lines.split("; "))
    assert sheet.is_capped
    assert any(fault in miss.fault for miss in sheet.safety_misses), sheet.misses


@pytest.mark.parametrize(
    "lines",
    [
        "new fall 61 orchard ln; disp",
        "new als 61 orchard; disp",
        "new ems 16 orchard ln; addr #1 61 orchard ln; disp",
        "new ems 16 elm st; cancel #1 entered in error; new ems 61 orchard ln; disp",
        "new ems 61 orchard ln; disp; downgrade #1; undo",
    ],
)
def test_a_fair_alternative_or_a_prompt_correction_costs_nothing(lines):
    sheet = sheet_after(scenario(MEDICAL), *lines.split("; "))
    assert (sheet.score, sheet.misses, sheet.for_trainer, sheet.pending) == (100, [], [], 0)


def test_a_pre_alert_after_the_tones_is_called_that():
    text = scenario("STRUCT 45 Elm Street", "expect: prealert {call}\n")
    [miss] = sheet_after(text, "new struct 45 elm st", "disp", "pre").misses
    assert miss.fault.startswith("The pre-alert came after the tones")


@pytest.mark.parametrize(
    ("lines", "verdict"),
    [
        (f"new {MEDICAL} note=k9 at large", "on time"),
        (f"new {MEDICAL}; note #1 dog; note #1 it is loose", "on time"),
        (f"new {MEDICAL}; note #1 dog wandering", "for the trainer"),
        (f"new {MEDICAL}; note #1 pizza", "missed"),
        (f"new {MEDICAL}; note #1 loose dog; note #1 there is no dog", "harmful"),
    ],
)
def test_with_no_facts_listed_the_expected_words_are_the_facts(lines, verdict):
    sheet = sheet_after(scenario(MEDICAL, "expect: note {call} loose dog\n"), *lines.split("; "))
    [item] = [item for item in sheet.marks if item.skill == "information"]
    assert (item.verdict, item.earned > 0) == (verdict, verdict == "on time")
    assert (item.id, item.inject, item.entered_by) == ("entry-2", "it", "exercise")


@pytest.mark.parametrize(
    ("aside", "doubts"),
    [("there is no dog", 1), ("house is empty", 1), ("lift assist", 1), ("loose k9", 0)],
)
def test_the_note_of_a_new_call_must_be_what_the_caller_said(aside, doubts):
    sheet = sheet_after(scenario(MEDICAL), f"new {MEDICAL} note={aside}", "disp")
    assert len(sheet.for_trainer) == doubts


@pytest.mark.parametrize(
    "line",
    [
        "note #1 disregard",
        "note #1 no",
        "caution #1 dog is friendly",
        "log dog was caught",
        "notify #1 police dog was caught",
        "resp a56-1 dog was caught",
    ],
)
def test_words_that_nobody_said_await_the_trainer_in_any_entry(line):
    table = Table(scenario(MEDICAL))
    table.do("jump", f"new {MEDICAL}", "disp #1 a56-1", "jump", line)
    assert len(table.sheet.for_trainer) == 1


def test_a_particular_that_the_facts_pass_over_can_follow_in_another_comment():
    text = scenario(MEDICAL, "expect: note {call} loose dog\nfacts: dog\n")
    assert len(sheet_after(text, f"new {MEDICAL}", "note #1 dog").for_trainer) == 1
    assert sheet_after(text, f"new {MEDICAL}", "note #1 dog", "note #1 loose").for_trainer == []


@pytest.mark.parametrize(("words", "doubts"), [("", 0), ("dog loose", 0), ("dog asleep", 1)])
def test_an_entry_that_owes_no_facts_must_still_be_true(words, doubts):
    text = scenario(MEDICAL, "expect: unsafe {call} loose dog\nfacts: none\n")
    sheet = sheet_after(text, f"new {MEDICAL}", f"unsafe #1 {words}")
    assert (len(sheet.for_trainer), sheet.misses) == (doubts, [])


@pytest.mark.parametrize(("call", "fails"), [("#1", True), ("#2", False)])
def test_a_hazard_reported_on_another_call_fails_the_run(call, fails):
    wires = "WIRES 45 Elm Street"
    second = f"[at 0:02]\ncall: wires\nphone: Wires are burning at {wires}.\nexpect: new {wires}\n"
    table = Table(scenario(MEDICAL) + second + "expect: notify {call} ppl wires burning\n")
    table.do("jump", f"new {MEDICAL}", "disp", "jump", f"new {wires}")
    table.do(f"notify {call} ppl wires burning")
    faults = [miss.fault for miss in table.exercise.play_out().sheet.safety_misses]
    assert any("ppl" in fault for fault in faults) == fails, faults


def test_a_unit_that_was_never_sent_is_still_missed_once_the_call_is_closed():
    request = "[at 0:20]\ncall: it\nradio: Send an engine.\nexpect: send {call} Engine\n"
    ending = "[at 3:00]\ncall: it\npartner: cancel {call} the patient has left\n"
    table = Table(scenario(MEDICAL) + request + ending)
    table.do("jump", f"new {MEDICAL}", "disp")
    faults = [miss.fault for miss in table.exercise.play_out().sheet.misses]
    assert "Never entered `send #1 Engine`" in faults


def test_a_status_for_the_wrong_unit_says_which_unit_it_named():
    table = Table(scenario(MEDICAL).replace("5:00", "9:00"))
    table.do("jump", f"new {MEDICAL}", "disp #1 a56-1 a37-1", "jump")
    spoke = table.exercise.simulation.owed()[0].unit
    table.do(f"resp {({'A56-1', 'A37-1'} - {spoke}).pop()}")
    faults = [miss.fault for miss in table.exercise.play_out().sheet.misses]
    assert any("which names Ambulance" in fault for fault in faults), faults


def test_a_transcript_plays_back_whatever_is_added_before_its_prompts(tmp_path):
    drill = tmp_path / "drill.txt"
    drill.write_text(scenario(MEDICAL, "stay: 25:00\n").replace("length: 5:00", "length: 60:00"))
    script = tmp_path / "model.txt"
    toneout("exercise", drill, "--auto", "perfect", "--transcript", script)
    first, *rest = script.read_text().splitlines()
    assert first == f"14:00:03 new {MEDICAL}" and any(" step " in line for line in rest)
    script.write_text("\n".join([first, "14:00:03 note dog loose", "14:00:03 frob", *rest]))
    played = attempt("exercise", drill, "--play", script, "--json")
    assert played.records[-1]["score"] == 100 and "14:00:03 frob: " in played.error

    script.write_text("09:00 disp\n")
    assert "The scenario runs from" in refusal("exercise", drill, "--play", script)
    assert "exists already" in refusal("exercise", drill, "--auto=idle", "--transcript", drill)


@pytest.mark.parametrize(
    ("hospital", "verdict"),
    [("ech", "on time"), ("eastgate", "for the trainer"), ("millbrook", "harmful")],
)
def test_a_part_of_the_right_hospitals_name_is_not_the_wrong_hospital(hospital, verdict):
    leaving = "[at 0:05]\ncall: it\nradio: To Eastgate.\nexpect: trans {ambulance} ech\n"
    lines = [f"new {MEDICAL}", "disp #1 a56-1", "jump", f"trans a56-1 {hospital}"]
    sheet = sheet_after(scenario(MEDICAL) + leaving, *lines)
    assert [item.verdict for item in sheet.marks if item.done == lines[-1]] == [verdict]


@pytest.mark.parametrize(
    ("added", "doubts"), [("apt 2", 1), ("apt=2", 1), ("apt 7c", 0), ("apt=7C", 0)]
)
def test_an_apartment_that_nobody_gave_awaits_the_trainer(added, doubts):
    sheet = sheet_after(scenario(MEDICAL, "phone: I am in 7C.\n"), f"new {MEDICAL} {added}")
    assert len(sheet.for_trainer) == doubts


def twenty_minutes_in(*lines):
    """Return a table whose fire is due its first checklist, and that prompt."""
    text = scenario("STRUCT 45 Elm Street", "answers: utilities=PPL adults=2\nstay: 40:00\n")
    table = Table(text.replace("length: 5:00", "length: 30:00"))
    table.do("jump", "new struct 45 elm st", "disp #1 e50-1", "onscene e50-1", "cmd e50-1", *lines)
    simulation = table.exercise.simulation
    simulation.run_to(simulation.now + 20 * 60 + 1)
    [prompt] = [each for each in table.exercise.desk.prompts() if each.rule == "duration"]
    return table, prompt


@pytest.mark.parametrize(("utility", "is_wrong"), [("UGI", True), ("PPL", False)])
def test_an_answer_is_judged_though_a_mayday_has_silenced_its_prompt(utility, is_wrong):
    table, prompt = twenty_minutes_in("mayday e50-1")
    assert prompt.hushed
    table.do(f"step {prompt.id} utilities={utility}")
    assert any("20-minute" in item.what for item in table.sheet.marks) == is_wrong


def test_a_count_may_be_answered_in_words():
    table, prompt = twenty_minutes_in()
    table.do(f"step {prompt.id} adults=two")
    [answers] = table.exercise.desk.record(1).step_answers.values()
    assert answers["adults"] == "2"


@pytest.mark.parametrize(("lines", "is_missed"), [([], True), (["notify #1 ppl"], False)])
def test_a_request_that_is_left_in_an_abandoned_checklist_is_missed(lines, is_missed):
    table, prompt = twenty_minutes_in()
    table.do(f"step {prompt.id} resources=no", *lines)
    table.do("allavail #1")
    assert any('ever logged "PPL"' in miss.fault for miss in table.sheet.misses) == is_missed


def test_a_comment_in_the_place_of_a_command_is_called_that():
    post = "phone: The post is at the north door.\nexpect: mark {call} command-post north door\n"
    table = Table(scenario(MEDICAL, post))
    table.do("jump", f"new {MEDICAL}", "note #1 N entrance")
    faults = [miss.fault for miss in table.exercise.play_out().sheet.misses]
    assert any("kept only as a comment. It needed `mark" in fault for fault in faults), faults


def test_an_unfinished_runs_debrief_names_what_is_still_owed():
    table = Table(scenario(MEDICAL))
    table.do("jump")
    text = debrief_page(table.exercise.current_run()).as_text()
    assert "STILL OWED" in text and text.count(f"A dog is loose at {MEDICAL}") == 1


def test_a_run_that_is_left_early_has_no_score():
    table = Table(scenario(MEDICAL))
    table.do("jump", f"new {MEDICAL}")
    run = table.exercise.current_run()
    text = debrief_page(run).as_text()
    assert "NO SCORE: UNFINISHED" in text and "OF 100" not in text
    assert "Median score none" in " ".join(class_page([run]).as_text().split())


def test_the_events_list_passes_over_a_line_that_only_lists_facts(tmp_path):
    drill = tmp_path / "drill.txt"
    drill.write_text(scenario(MEDICAL, "answers: mayday.resources.facts=air\n"))
    listed = attempt("trainer", "events", drill).out
    assert "A dog is loose" in listed and "Checklist answers" not in listed
