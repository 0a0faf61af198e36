"""Recasts a scenario that was written for one center, to be played on another."""

from dataclasses import replace

from console.center import Center
from console.errors import FileProblems
from console.exercise.recast import kinds, names, places
from console.exercise.recast.fitting import ScriptFitter
from console.exercise.recast.notices import notices_for
from console.exercise.recast.script import Script, ScriptLine
from console.exercise.scenario import Scenario
from console.exercise.scenario_file import LOCAL_KEYS, parse_scenario
from console.exercise.staging import stage_scenario
from console.language.times import on_day
from console.profiles import load_profile


def recast(scenario: Scenario, home: Center, center: Center, *, seed: int) -> Scenario:
    """Return the scenario in a center's own streets, types and units, under its procedures.

    One that does not fit `home`, the center that it names, comes back as it is. Its mistakes are
    then reported against the center, and are not quietly left out.
    """
    is_same = (home.roster, home.places, home.profile) == (
        center.roster,
        center.places,
        center.profile,
    )
    if is_same:
        return scenario
    try:
        home = stage_scenario(scenario, home, scenario.name).center
    except FileProblems:
        return scenario
    script = Script(scenario.text)
    center = _with_overlays(script, scenario, center)
    has_overlays = bool(script.heading.value_of("overlays"))
    is_same_profile = home.profile.name == center.profile.name
    _settle_local_words(script, still_hold=has_overlays if scenario.overlays else is_same_profile)
    names.rename_units(script, home, center)  # first, as a unit's ID can look like a house number
    places.move_calls(script, home, center)
    kinds.retype_calls(script, home, center)
    names.rename_stations(script, home, center)
    names.rename_unit_types(script, home, center)
    names.send_what_there_is(script, center)
    names.rename_talkgroups(script, home, center)
    names.rename_hospitals(script, home, center)
    names.rename_modes(script, home, center)
    if not is_same_profile:
        _drop_citations(script)
    start = on_day(scenario.day, scenario.start, center.zone)
    fitter = ScriptFitter(script, center, start, home.profile)
    fitter.fit_on_paper()
    fitter.fit_in_play(seed)
    for notice in notices_for(script, home, center):
        script.heading.lines.append(ScriptLine("brief", notice))
    return parse_scenario(script.text, scenario.name, f"{scenario.name}, as recast")


def _with_overlays(script: Script, scenario: Scenario, center: Center) -> Center:
    """Return the center under the scenario's overlays, or take them out if they do not fit."""
    if not scenario.overlays:
        return center
    try:
        profile = load_profile(
            center.profile.name, overlays=scenario.overlays, folder=center.folder
        )
    except FileProblems:
        script.heading.remove_all("overlays")
        return center
    return replace(center, profile=profile)


def _drop_citations(script: Script) -> None:
    """Take out the sources, which are another agency's. A house rule stays one."""
    for block, line in script.lines():
        if line.key == "source" and not line.value.casefold().startswith("house"):
            block.remove(line)


def _settle_local_words(script: Script, *, still_hold: bool) -> None:
    """Keep what is said of the story's own procedures only if they are still in force."""
    for block in (script.heading, *script.injects):
        if not still_hold:
            block.remove_all(*LOCAL_KEYS)
        for line in block.lines:
            line.key = LOCAL_KEYS.get(line.key, line.key)
