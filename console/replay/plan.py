"""Everything that a replay needs, worked out from the source before anything is played."""

from dataclasses import dataclass
from pathlib import Path
from zoneinfo import ZoneInfo

from console.center import Center
from console.errors import FileProblems
from console.procedures.profile import Profile
from console.profiles import load_profile
from console.replay.column_mapping import ColumnMapping, choose_mapping
from console.replay.implied_roster import build_roster
from console.replay.map_file import MapFile
from console.replay.source_calls import ParsedSource, read_calls
from console.replay.source_table import read_source_table
from console.replay.steps import ReplayStep, lay_out_steps

# No source says who had command or how many rode, so a rule about their absence would always fire.
_CONDITIONS_NEVER_RECORDED = frozenset({"not has-command", "not staffed"})
_MOST_SKIPS_EXPLAINED = 5


@dataclass(frozen=True)
class ReplayPlan:
    """A center made up for the source, how the source was read, and the steps to play."""

    center: Center
    mapping: ColumnMapping
    source: ParsedSource
    steps: list[ReplayStep]


def plan_replay(
    path: Path,
    profile: str,
    zone: ZoneInfo,
    map_file: MapFile | None = None,
    safety_nets: bool = True,
) -> ReplayPlan:
    """Return the plan for playing a file under a profile, which is given by name or by path.

    Raises `FileProblems` if the file cannot be read, or none of its rows can be played.
    """
    map_file = map_file or MapFile()
    procedures, titles_left_out = _playable_procedures(profile, safety_nets=safety_nets)
    table = read_source_table(path)
    mapping = choose_mapping(table, map_file)
    source = read_calls(table, mapping, zone)
    if not source.calls:
        raise FileProblems(_why_nothing_plays(path, source, mapping))
    steps = lay_out_steps(source)
    roster = build_roster(source, map_file)
    if titles_left_out:
        titles = ", ".join(f"'{title}'" for title in titles_left_out)
        source.assumptions.append(f"Left out, since an export does not tell: {titles}.")
    center = Center(f"Replay of {table.file_name}", zone, procedures, roster)
    return ReplayPlan(center=center, mapping=mapping, source=source, steps=steps)


def _playable_procedures(profile: str, *, safety_nets: bool) -> tuple[Profile, list[str]]:
    """Return the profile less the rules that no source can satisfy, and those rules' titles."""

    def load(rules_off: list[str]) -> Profile:
        return load_profile(
            profile,
            overrides={"off": rules_off} if rules_off else None,
            safety_nets=safety_nets,
            origin="--profile",
            folder=Path(),
        )

    whole = load(rules_off=[])
    unplayable = {
        name: rule.title
        for name, rule in whole.rules.items()
        if rule.enabled and _CONDITIONS_NEVER_RECORDED.intersection(rule.when)
    }
    if not unplayable:
        return whole, []
    return load(rules_off=list(unplayable)), list(unplayable.values())


def _why_nothing_plays(path: Path, source: ParsedSource, mapping: ColumnMapping) -> list[str]:
    lines = [f"{path}: no row can be played."]
    for skipped in source.skipped[:_MOST_SKIPS_EXPLAINED]:
        lines.append(f"Row {skipped.row}: {skipped.reason}.")
    lines.append("If this reading of the columns is wrong, correct it in a file for --map:")
    return lines + mapping.as_toml()
