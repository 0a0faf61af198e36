"""The cases reach every rule, and the engine knows no jurisdiction."""

import re
from pathlib import Path

import pytest

from console.log.codec import to_entry
from console.model import events as ev
from console.profiles import load_profile, overlay_names, profile_names
from tests.timelines.test_timelines import all_cases, play

ROOT = Path(__file__).parents[2]
# No command raises these: see tests/links, tests/audio and tests/outage.
FROM_A_LINK = ("weather", "page-failed", "not-played", "held-conflict")


def test_every_rule_is_raised_by_a_case():
    raised = {}
    for case in all_cases():
        desk = play(case)
        rows = (row for row in desk.store.rows if row.type == ev.PromptRaised.type)
        for name in {to_entry(row).event.rule for row in rows}:
            raised.setdefault(name, set()).add(desk.center.profile.rules[name].source)
    profiles = [load_profile(name) for name in profile_names()]
    profiles.append(load_profile(profile_names()[0], overlays=overlay_names()))
    untried = {
        f"{name} ({rule.source})"
        for profile in profiles
        for name, rule in profile.in_force.items()
        if rule.source not in raised.get(name, ()) and name not in FROM_A_LINK
    }
    assert untried == set()


@pytest.mark.parametrize("package", ["console", "storage"])
def test_no_engine_code_names_a_jurisdiction(package):
    names = re.compile("|".join([*profile_names(), *overlay_names()]), re.IGNORECASE)
    files = (ROOT / package).rglob("*.py")
    assert [f.name for f in files if names.search(f.read_text(encoding="utf-8"))] == []
