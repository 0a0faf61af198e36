"""A center's own fact cannot take a name of the engine's, and such a center still opens."""

import pytest

from console.model.facts import Fact
from console.profiles import assemble_profile, overlay_names, profile_names
from console.profiles.references import broken_references
from tests.center.folders import SETTINGS
from tests.program import refusal, toneout
from tests.support import Shift, center_for

OWN_ALARM = '[facts.alarm]\nlabel = "Alarm sounding"\n'
CITY_ICS = 'overlays = ["city-ics"]\n'


def own_rule(more):
    return f'[rules.own]\ntitle = "Own"\ntext = "Own"\nsource = "House"\n{more}\n'


def test_check_names_the_file_the_key_and_the_cure(folder):
    assert refusal("check", "--center", folder.settings(OWN_ALARM).path).splitlines() == [
        "center.toml: facts.alarm: the name is taken by Toneout's own fact 'alarm', so this fact "
        "is left out. Rename it, here and in your rules, to something like local-alarm.",
        "Until this is mended, the desk opens without what is left out.",
    ]
    folder.settings(OWN_ALARM.replace("facts.alarm", "facts.local-alarm"))
    assert "No problems" in toneout("check", "--center", folder.path)


@pytest.mark.parametrize("other_mistake", ["[backup]\nkeeep = 3\n", "[keeep]\n"])
def test_check_lists_a_collision_beside_other_problems(folder, other_mistake):
    said = refusal("check", "--center", folder.settings(OWN_ALARM + other_mistake).path)
    assert "facts.alarm" in said
    assert "keeep" in said
    assert "cannot be used" in said


def test_every_fact_of_the_engine_is_kept_from_names_and_from_aliases():
    named = {fact.value: {"label": "Own"} for fact in Fact}
    aliased = {f"own-{fact}": {"label": "Own", "aliases": [fact.value, "x"]} for fact in Fact}
    profile, problems = assemble_profile("lancaster", overrides={"facts": named | aliased})
    assert len(problems) == 2 * len(Fact)
    assert set(profile.facts).isdisjoint(Fact)
    assert {profile.facts[name].aliases for name in aliased} == {("x",)}
    assert list(broken_references(profile)) == []


@pytest.mark.parametrize(
    ("settings", "key"),
    [
        ('[facts.Alarm]\nlabel = "Own"', "facts.Alarm"),
        ('[facts.page_sending]\nlabel = "Own"', "facts.page_sending"),
        ('[facts.alarm]\nlabel = "Own"\nverb = "alarm"', "facts.alarm"),
        ('[facts.command]\nlabel = "Own"', "facts.command"),
        (CITY_ICS + '[facts.command]\nverb = ""', "facts.command"),
        (CITY_ICS + '[facts.command]\naliases = "mayday"', "facts.command.aliases"),
        ('[facts.complex]\naliases = ["On Scene"]', "facts.complex.aliases"),
    ],
)
def test_other_ways_to_collide(folder, settings, key):
    center = folder.settings(settings).load()
    [problem] = center.tolerated_problems
    assert problem.startswith(f"center.toml: {key}: ")
    assert problem in center.warnings
    assert list(broken_references(center.profile)) == []


@pytest.mark.parametrize(
    "settings",
    [SETTINGS + 'overlays = ["ours"]\n', SETTINGS.replace("lancaster", "ours.toml")],
    ids=["overlay", "profile"],
)
def test_a_centers_own_file_is_the_one_named(folder, settings):
    (folder.path / "ours.toml").write_text('title = "Ours"\n' + OWN_ALARM)
    [problem] = folder.settings(base=settings).load().tolerated_problems
    assert problem.startswith("ours.toml: facts.alarm: ")


@pytest.mark.parametrize("name", profile_names())
def test_nothing_that_is_shipped_collides(name):
    profile, problems = assemble_profile(name, overlays=overlay_names())
    assert problems == ()
    assert profile.facts["command"].verb == "cmd"


def test_a_shipped_pointer_to_a_verb_can_be_relabelled(folder):
    center = folder.settings(CITY_ICS + '[facts.command]\nlabel = "IC named"').load()
    assert center.tolerated_problems == ()
    assert center.profile.facts["command"].label == "IC named"


@pytest.mark.parametrize("line", ["mark alarm", "unmark alarm", "mark bells"])
def test_the_desk_opens_and_mark_cannot_record_the_engines_fact(line):
    shift = Shift(center_for(settings=OWN_ALARM + 'aliases = ["bells"]'))
    shift.do("new alarm 50 elm st")
    shift.refused(line)
    assert shift.incident().last(Fact.ALARM) is None


def test_a_checklist_that_marked_the_fact_can_still_be_answered():
    rule = own_rule(
        'anchor = "received"\non_raise = "mark alarm"\n'
        'steps.ask = { ask = "Sounding?", run = ["mark alarm", "mark complex"] }'
    )
    shift = Shift(center_for(settings=OWN_ALARM + rule))
    shift.do("new alarm 50 elm st")
    assert shift.desk.answer(shift.prompt("own").id, "ask", "done").ok
    assert shift.incident().holds("complex")
    assert shift.incident().last(Fact.ALARM) is None


def test_a_fact_that_loses_an_alias_keeps_its_rules():
    fact = '[facts.bells]\nlabel = "Bells"\naliases = ["alarm"]\n'
    shift = Shift(
        center_for(settings=fact + own_rule('anchor = "received"\non_raise = "mark alarm"'))
    )
    shift.do("new alarm 50 elm st")
    assert shift.incident().holds("bells")
    shift.refused("mark alarm")
    assert shift.incident().last(Fact.ALARM) is None


@pytest.mark.parametrize(
    ("rule", "is_raised"),
    [
        ('anchor = "unattended"', False),
        ('anchor = ["unattended", "received"]', True),
        ('anchor = "received"\nwhen = "is:unattended"', False),
        ('anchor = "received"\nwhen = "is:unattended | incident"', True),
        ('anchor = "received"\nwhen = "not is:unattended"', True),
        ('anchor = "received"\nswitch = "unattended"\nrestart_on = "unattended"', True),
    ],
)
def test_rules_behave_as_if_the_fact_were_never_marked(rule, is_raised):
    shift = Shift(center_for(settings='[facts.unattended]\nlabel = "Own"\n' + own_rule(rule)))
    shift.do("new alarm 50 elm st", "rules", "rules own")
    assert any(prompt.kind == "own" for prompt in shift.desk.prompts()) is is_raised
