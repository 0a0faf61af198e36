"""A shipped announcement says whose words it has, until the center gives its own."""

from tests.support import Shift, center_for

OWN_WORDS = '[rules.announce-mode.steps.announce]\nsay = "All stations, we are swamped."'


def declared(settings=""):
    shift = Shift(center_for("westmoreland", settings))
    shift.do("15:00 mode critical")
    return shift


def test_a_shipped_announcement_says_that_its_wording_is_ours():
    assert declared().prompt("announce-mode").source.endswith("(wording by Toneout)")


def test_it_stops_saying_so_once_the_center_has_replaced_the_words():
    shift = declared(OWN_WORDS)
    assert shift.prompt("announce-mode").source.endswith("(changed locally)")
    shift.do("mode normal")
    assert "wording by Toneout" in shift.prompt("lift-mode").source


def test_another_change_to_the_rule_does_not_make_the_words_the_centers():
    shift = declared('[rules.announce-mode]\nurgency = "crew"')
    assert "wording by Toneout" in shift.prompt("announce-mode").source


def test_a_rule_with_only_some_words_replaced_says_so():
    profile = center_for("lancaster", '[rules.duration.steps.continue]\nsay = "More?"').profile
    assert "some wording by Toneout" in profile.citation("duration")


def test_the_rules_page_names_the_dispatch_scripts_that_are_still_ours():
    shift = Shift(center_for("lancaster", '[scripts]\ndispatch = "{unit}, go to {location}."'))
    text = " ".join(shift.do("rules dispatch scripts").page.as_text().split())
    assert "gives its own: pre-alert, talkgroup, time" in text


def test_an_agency_that_no_unit_has_is_reported():
    center = center_for("lancaster", 'policy.agency = ["50", "City"]')
    assert [str(warning) for warning in center.warnings if "policy.agency" in str(warning)] == [
        "units.csv: no unit has the company or station 'City', which policy.agency names."
    ]


def test_one_minute_is_said_in_the_singular():
    shift = Shift(center_for(settings='[rules.duration]\nafter = "1:00"\nevery = "1:00"'))
    shift.do("10:00 new STRUCT 12 Oak St box=50", "10:00 disp")
    shift.at("10:01")
    assert shift.prompt("duration").text.endswith("was dispatched 1 minute ago.")
    shift.at("10:02")
    assert shift.prompt("duration").text.endswith("was dispatched 2 minutes ago.")
