"""Scenarios and practice on a small center with its own units, types, streets and procedures."""

import json
from pathlib import Path

import pytest

from console.center import load_center
from console.exercise.practice.order import ShiftOrder
from console.exercise.practice.shift import practice_scenario
from console.exercise.review.debrief import debrief_page
from console.exercise.saved_run import save_run
from console.exercise.score_sheet import Skill
from screens.cli.exercise_opening import new_exercise, new_practice, resumed_exercise, runs_folder
from storage import open_store
from tests.program import attempt, refusal, toneout
from tests.support import Shift

FILES = {
    "center.toml": 'name = "Small"\nprofile = "westmoreland"\ntimezone = "America/New_York"\n',
    "units.csv": "unit,type,station\nP1,Engine,1\nP2,Engine,2\nSQ1,Ambulance,1\n",
    "streets.csv": "street,from,to,box\nPond Road,1000,1999,1\nAsh Court,1,40,2\n",
    "types.csv": (
        "code,name,service,flags,response\n"
        'F1,Building fire,fire,structure-fire life-threat,"2 Engine"\n'
        "SVC,Service call,fire,,1 Engine\nMED,Medical call,ems,life-threat,1 Ambulance\n"
    ),
}
FALL = """[at 0:01]
call: it
phone: I need help up, at 61 Orchard Lane.
expect: new ASSIST 61 Orchard Lane
expect: disp {call}
turnout: 0:10
travel: 0:20
stay: 0:30
"""
DOG_DRILL = """title: A dog
center: small
length: 3:00
[at 0:01]
call: it
phone: I am ill at 12 Ash Court, and my dog is loose.
expect: new MED 12 Ash Court
expect: note {call} loose dog
"""


@pytest.fixture
def center(tmp_path):
    folder = tmp_path / "small"
    folder.mkdir()
    for name, text in FILES.items():
        (folder / name).write_text(text)
    return folder


def test_a_shipped_scenario_is_played_on_the_centers_own_names(center, tmp_path):
    saved = tmp_path / "run.json"
    ran = attempt("exercise", "house-fire", "--center", center, "--auto=perfect", "--save", saved)
    assert "SCORE 100" in ran.out, ran
    run = json.loads(saved.read_text())
    heard = " ".join(each["text"] for each in run["heard"])
    calls = [move["text"].split()[1] for move in run["moves"] if move["text"].startswith("new")]
    assert calls == ["F1", "SVC"] and "Mayday" in heard
    assert "Lyndon" not in heard and "LCWC" not in run["text"]


def recast_drill(center, tmp_path, injects, heading=""):
    """Return the exercise of a few injects, written for one sample and played on `center`."""
    drill = tmp_path / "drill.txt"
    drill.write_text(f"title: T\ncenter: lancaster\nlength: 10:00\n{heading}{FALL}{injects}")
    return new_exercise(str(drill), center)


def commands_of(director):
    injects = director.staged.scenario.injects
    return [each.command for inject in injects for each in inject.expectations]


def test_the_opening_page_names_what_is_left_out_and_no_foreign_procedure(center, tmp_path):
    heading = "brief: It rains.\nlocal brief: Minor calls wait.\nlocal objective: list Send it.\n"
    storm_list = "[at 1:00]\nobjective: list\nphone: Send the list.\nexpect: sendlist\n"
    director = recast_drill(center, tmp_path, storm_list, heading)
    page = " ".join(director.command("brief").page.as_text().split())
    assert 'as your procedures keep no list for the utilities: "Send the list."' in page
    assert "It rains." in page and "Minor calls" not in page and not director.run.objectives


def test_another_profile_alone_also_leaves_the_storys_procedures_untold():
    def brief(profile):
        return " ".join(new_exercise("storm", None, profile=profile).staged.scenario.brief)

    assert "Storm Alert" in brief("") and "Storm Alert" not in brief("cumberland")


def test_an_inject_is_kept_with_the_centers_own_equivalent(center, tmp_path):
    injects = (
        "[at 0:30]\ncall: it\nphone: Make it priority 3.\nexpect: pri {call} 3\n"
        "[at 0:40]\ncall: it\nphone: Give us OPS 4.\nexpect: tg {call} OPS 4 for=lift\n"
    )
    (center / "types.csv").write_text(
        "code,name,service,priority,response\nMED,Medical call,ems,3,1 Ambulance\n"
    )
    (center / "units.csv").write_text("unit,type,station\nP1,Engine,1\n")
    director = recast_drill(center, tmp_path, injects)
    _, dispatch, priority, talkgroup = commands_of(director)
    assert (dispatch, priority) == ("send {call} engine", "pri {call} 2")
    assert talkgroup.startswith("tg {call} TAC ")
    assert "Type `send #N engine`" in director.run.text and "Left out" not in director.run.text


@pytest.mark.parametrize("layer", ["streets", "points"])
def test_a_center_with_only_a_map_gets_its_own_addresses(center, tmp_path, layer):
    line = {"type": "LineString", "coordinates": [[-77, 41], [-77, 41.01]]}
    ranges = {"FULLNAME": "Fox Street", "LFROMADD": 101, "LTOADD": 199}
    point = {"type": "Point", "coordinates": [-77, 41]}
    house = {"Add_Number": 150, "FULLNAME": "Fox Street"}
    geometry, properties = (line, ranges) if layer == "streets" else (point, house)
    feature = {"type": "Feature", "geometry": geometry, "properties": properties}
    source = tmp_path / "map.geojson"
    source.write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))
    (center / "streets.csv").unlink()
    toneout("map", "import", source, "--as", layer, "--center", center)
    address = commands_of(recast_drill(center, tmp_path, ""))[0].split(maxsplit=2)[2]
    assert address.endswith("Fox Street") and load_center(center).places.locate(address).is_found
    assert "Fox Street" in practice_scenario(load_center(center), ShiftOrder(1, 1, 60))


def test_a_scenarios_own_mistakes_are_reported_and_not_recast_away(center, tmp_path):
    drill = tmp_path / "drill.txt"
    drill.write_text("title: T\ncenter: lancaster\n[at 0:10]\nradio: Hi.\nexpect: oos ZZ9\n")
    assert "line 5" in refusal("exercise", drill, "--center", center, "--auto=perfect")


def test_practice_repeats_by_its_seed_keeps_its_load_and_leans_on_weak_points(center):
    def shift(seed=1, weak_points=()):
        return practice_scenario(loaded, ShiftOrder(seed, 12, 10 * 3600, weak_points))

    loaded = load_center(center)
    assert shift() == shift() != shift(seed=2)
    assert 100 <= shift().count("expect: new") <= 140
    leaning = shift(weak_points=(Skill.INFORMATION,))
    assert leaning.count("expect: note") > 3 * shift().count("expect: note") > 0


def test_practice_leans_on_what_that_trainee_missed_in_saved_runs(center, tmp_path, monkeypatch):
    def shift(name, *more):
        path = tmp_path / "shift.txt"
        path.unlink(missing_ok=True)
        options = ("--center", center, "--minutes=60", "--trainee", name, "--write", path)
        return attempt("practice", *options, *more).error + path.read_text()

    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    drill = tmp_path / "drill.txt"
    drill.write_text(DOG_DRILL)
    script = tmp_path / "script.txt"
    script.write_text("14:00:03 new MED 12 Ash Court\n14:00:05 note pizza\n")
    saved = tmp_path / "run.json"
    toneout("exercise", drill, "--play", script, "--trainee", "Pat", "--save", saved)
    assert "No run of pat was found" in shift("pat")
    assert "leans on information" in shift("pat", "--runs", saved)
    runs_folder().mkdir(parents=True)
    saved.rename(runs_folder() / saved.name)
    assert "leans on information" in shift("pat")
    assert "This shift leans" not in shift("Gil")


def played_for(director, hours):
    director.simulation.run_to(director.staged.start + hours * 3600)
    return director.current_run()


def calls_heard(run):
    return [(heard.at, heard.text) for heard in run.heard if heard.text.startswith("9-1-1:")]


def test_an_endless_shift_outlasts_any_scenario_and_keeps_its_old_misses(center):
    director = new_practice(center, ShiftOrder(seed=4, calls_an_hour=1), "Pat")
    run = played_for(director, hours=50)
    calls = calls_heard(run)
    assert calls[-1][0] > run.start + 45 * 3600 and not director.is_over()
    assert len(director.simulation.duties()) < 20  # all that it still watches
    assert sum(miss.expected.startswith("new") for miss in run.sheet.misses) == len(calls)
    assert len({item.id for item in run.sheet.marks}) == len(run.sheet.marks)


def test_a_played_shift_has_the_calls_of_the_written_one_even_after_a_rewind(center, tmp_path):
    order = ShiftOrder(seed=4, calls_an_hour=6)
    written = tmp_path / "shift.txt"
    written.write_text(practice_scenario(load_center(center), order))
    expected = calls_heard(played_for(new_exercise(str(written), center), hours=2))
    director = new_practice(center, order, "Pat")
    assert calls_heard(played_for(director, hours=2)) == expected
    assert director.command("rewind 90").ok
    assert calls_heard(played_for(director, hours=2)) == expected


def test_an_endless_shift_resumes_with_its_board_though_the_streets_have_changed(center, tmp_path):
    director = new_practice(center, ShiftOrder(seed=4, calls_an_hour=4), "Pat")
    director.let_model_play()
    saved = tmp_path / "run.json"
    before = played_for(director, hours=1)
    debrief = debrief_page(before).as_text()
    assert "neither passed nor failed" in debrief and "finished" not in debrief.casefold()
    save_run(before, saved)
    (center / "streets.csv").write_text(FILES["streets.csv"] + "New Street,1,90,2\n")
    resumed = resumed_exercise(saved)
    assert resumed.current_run().sheet == before.sheet and before.sheet.score == 100
    assert resumed.desk.state.records.keys() == director.desk.state.records.keys()
    assert len(calls_heard(played_for(resumed, hours=4))) > len(calls_heard(before)) + 5
    assert "never ends" in refusal("exercise", "--resume", saved, "--auto=perfect")


def test_a_stored_endless_shift_goes_on():
    resumed = resumed_exercise(Path(__file__).with_name("formats") / "v2-practice-run.json")
    assert resumed.desk.record(1).location == "635 Valley Avenue"
    assert len(calls_heard(played_for(resumed, hours=3))) > 6


def test_a_perfect_practice_shift_scores_100(center):
    words = ("practice", "--center", center, "--seed=4", "--load=8", "--minutes=20")
    assert "SCORE 100" in toneout(*words, "--auto=perfect")
    assert "Did you mean location?" in refusal(*words, "--lean=locaton")


def test_a_scenario_from_the_log_keeps_each_units_own_turnout(center, tmp_path):
    with open_store(center / "toneout.db") as store:
        Shift(load_center(center), store).do(
            *("10:00 new F1 1200 Pond Road", "10:01 disp #1 P1 P2"),
            *("10:02:10 resp P1", "10:03:50 resp P2", "10:20 allavail #1"),
        )
    day = tmp_path / "day.txt"
    script = tmp_path / "model.txt"
    toneout("trainer", "from-log", day, "--start", "2026-06-10 10:00", "--center", center)
    toneout("exercise", day, "--auto=perfect", "--transcript", script)
    typed = script.read_text()
    assert "10:00:04 disp" in typed and "10:01:16 resp P1" in typed and "10:02:56 resp P2" in typed


def test_no_engine_is_made_to_transport_a_patient(center, tmp_path):
    injects = (
        "[at 0:05]\ncall: fire\nphone: Fire at 45 Elm Street.\nexpect: new STRUCT 45 Elm Street\n"
        "expect: disp {call}\n[0:10 after fire arrived]\ncall: fire\n"
        "radio: {ambulance} is transporting.\nexpect: trans {ambulance} mgh\n"
    )
    director = recast_drill(center, tmp_path, injects)
    assert not any(command.startswith("trans") for command in commands_of(director))
    assert "none of your EMS units" in " ".join(director.command("brief").page.as_text().split())
