"""Recasts a scenario that was written for one center, to be played on another."""

from dataclasses import replace

from console.center import Center
from console.errors import FileProblems
from console.exercise.recast import kinds, names, places
from console.exercise.recast.fitting import ScriptFitter
from console.exercise.recast.script import Script, ScriptLine
from console.exercise.scenario import Scenario
from console.exercise.scenario_file import parse_scenario
from console.exercise.staging import stage_scenario
from console.language.times import on_day
from console.profiles import load_profile
from console.text import counted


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
    names.rename_units(script, home, center)  # first, as a unit's ID can look like a house number
    places.move_calls(script, home, center)
    kinds.retype_calls(script, home, center)
    names.rename_stations(script, home, center)
    names.rename_unit_types(script, home, center)
    names.rename_hospitals(script, home, center)
    names.rename_modes(script, home, center)
    if home.profile.name != center.profile.name:
        _drop_citations(script)
    start = on_day(scenario.day, scenario.start, center.zone)
    fitter = ScriptFitter(script, center, start, home.profile)
    fitter.fit_on_paper()
    fitter.fit_in_play(seed)
    left_out = len(scenario.injects) - len(script.injects)
    script.heading.lines.append(ScriptLine("brief", _notice(home, center, left_out)))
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
        script.heading.lines = [line for line in script.heading.lines if line.key != "overlays"]
        return center
    return replace(center, profile=profile)


def _drop_citations(script: Script) -> None:
    """Take out the sources, which are another agency's. A house rule stays one."""
    for block, line in script.lines():
        if line.key == "source" and not line.value.casefold().startswith("house"):
            block.remove(line)


def _notice(home: Center, center: Center, left_out: int) -> str:
    sentences = [f"This story has been moved to the streets and units of {center.name}."]
    if home.profile.name != center.profile.name:
        sentences.append(
            f"It was written for the procedures of {home.profile.title}. Where yours differ "
            "from what is said above, follow your own prompts."
        )
    if left_out:
        sentences.append(f"It leaves out {counted(left_out, 'event')} that could not happen here.")
    return " ".join(sentences)
