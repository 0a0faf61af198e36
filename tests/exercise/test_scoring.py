"""One mistake at a time, and what it costs."""

from tests.exercise.table import DRILL, Table


def lost(sheet):
    return [(mark.verdict, mark.lost, mark.safety) for mark in sheet.misses]


def until_heard(table, words):
    while words not in " ".join(table.heard()):
        table.do("jump")
        for duty in list(table.exercise.simulation.owed()):
            if duty.unit:  # a crew's own report
                table.do(duty.line)


def test_a_late_entry_costs_half_its_points():
    table = Table()
    table.take_the_call()
    until_heard(table, "loose dog")
    table.do("pause")
    table.wait(91)
    table.do("note #1 a loose dog")
    sheet = table.finish_well()
    assert lost(sheet) == [("late", 1.5, False)]
    assert (sheet.earned, sheet.possible, sheet.score) == (12.5, 14, 89)


def test_a_forbidden_command_costs_its_points_and_cites_its_rule():
    table = Table()
    table.take_the_call("a56-1")
    until_heard(table, "loose dog")
    table.do("note #1 loose dog", "avail a56-1")
    [slip] = table.finish_well().misses
    assert (slip.verdict, slip.lost, slip.source) == ("slip", 1, "Local order 7")


def test_a_missed_safety_item_holds_the_score_at_69():
    routine = "".join(
        f"\n[at {n + 1}:00]\nphone: Call {n}.\nexpect: new ALARM {n + 1} Oak Street\n"
        f"expect: close #{n + 1} false\n"
        for n in range(6)
    )
    heading = DRILL.partition("[")[0]
    table = Table(f"{heading}[at 0:05]\nradio: A button!\nexpect: button E50-1\n{routine}")
    table.do("pause")
    for n in range(6):
        table.wait(60)
        table.do(f"new alarm {n + 1} oak street", f"close #{n + 1} false")
    assert lost(table.sheet) == [("missed", 5, True)]
    assert (table.sheet.earned, table.sheet.possible, table.sheet.score) == (36, 41, 69)


def test_a_wrong_answer_costs_its_share_of_the_prompt():
    table = Table(
        DRILL.partition("[")[0] + "[19:30 before]\ncall: fire\npartner: new STRUCT 1 Oak St\n"
        "partner: disp {call} E50-1\nanswers: utilities=no resources=no continue=yes\n"
    )
    table.do("jump", "answer duration #1 utilities=no resources=no continue=no")
    [miss] = table.sheet.misses
    assert (miss.points, miss.lost) == (3, 1) and "with no, not yes" in miss.fault
    assert "LCWC manual" in miss.source


def test_a_house_rule_is_listed_and_not_scored():
    table = Table()
    table.do("jump", "new fall 61 orchard lane", "pause")
    table.wait(200)
    assert [(mark.what.split(":")[0], mark.points) for mark in table.sheet.advice] == [
        ("Not dispatched", 0)
    ]
    assert not any(mark.house for mark in table.sheet.misses)


def test_time_that_is_skipped_or_sped_up_is_not_held_against_the_trainee():
    table = Table()
    table.do("jump", "speed 60", "pause")
    table.wait(4)
    table.do("speed 1", "new fall 61 orchard lane", "disp #1")
    assert table.elapsed_s > 240 and not table.sheet.misses


def test_running_out_the_clock_excuses_nothing():
    table = Table()
    table.take_the_call("a56-1")
    while not table.exercise.run.finished:
        table.do("jump")
        table.exercise.advance()
    missed = [mark.expected for mark in table.sheet.misses if mark.verdict == "missed"]
    assert "resp A56-1" in missed and table.sheet.score < 50


def test_crews_follow_what_was_really_sent():
    table = Table()
    table.take_the_call("a37-1")
    assert table.finish_well().score == 100
    assert "Ambulance 37-1: there is a loose dog here." in table.heard()
