"""Everything that a replay needs, worked out from the source before anything is played."""

from dataclasses import dataclass
from pathlib import Path
from zoneinfo import ZoneInfo

from console.center import Center
from console.errors import FileProblems
from console.procedures.profile import Profile
from console.profiles import load_profile
from console.replay.column_mapping import ColumnMapping, choose_mapping
from console.replay.continued_rows import with_calls_continued
from console.replay.headings import ColumnMeaning
from console.replay.implied_roster import build_roster
from console.replay.map_file import MapFile
from console.replay.packed_times import unpack_unit_times
from console.replay.source_calls import ParsedSource, read_calls
from console.replay.source_table import read_source_table
from console.replay.status_log import join_status_log
from console.replay.steps import ReplayStep, lay_out_steps

# No source says who had command or how many rode, so a rule about their absence would always fire.
_CONDITIONS_NEVER_RECORDED = frozenset({"not has-command", "not staffed"})
# By the times that would end them: the conditions that hold for ever in a source with none.
_CONDITIONS_ENDED_BY = {
    (ColumnMeaning.RESPONDING,): {"status:dispatched", "any-status:dispatched"},
    (ColumnMeaning.ON_SCENE, ColumnMeaning.STAGED): {
        "not anyone-arrived",
        "status:responding",
        "not units>=1",  # every unit has cleared, and the call is still open
    },
}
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
    whole_profile = _load_procedures(profile, safety_nets=safety_nets)
    file_name, mapping, source = read_export(path, zone, map_file)
    steps = lay_out_steps(source)
    roster = build_roster(source, map_file)
    procedures = whole_profile
    if left_out := _rules_beyond_judging(whole_profile, source):
        procedures = _load_procedures(profile, safety_nets=safety_nets, rules_off=list(left_out))
        titles = ", ".join(f"'{title}'" for title in left_out.values())
        source.assumptions.append(f"Left out, since this export does not tell: {titles}.")
    center = Center(f"Replay of {file_name}", zone, procedures, roster)
    return ReplayPlan(center=center, mapping=mapping, source=source, steps=steps)


def read_export(
    path: Path, zone: ZoneInfo, map_file: MapFile
) -> tuple[str, ColumnMapping, ParsedSource]:
    """Return a file's name, how it is read, and its calls. Raises `FileProblems` if it has none."""
    table = unpack_unit_times(read_source_table(path))
    table = join_status_log(table)
    mapping = choose_mapping(table, map_file)
    table = with_calls_continued(table, mapping)
    source = read_calls(table, mapping, zone)
    if not source.calls:
        raise FileProblems(_why_nothing_plays(path, source, mapping))
    return table.file_name, mapping, source


def _load_procedures(
    profile: str, *, safety_nets: bool, rules_off: list[str] | None = None
) -> Profile:
    return load_profile(
        profile,
        overrides={"off": rules_off} if rules_off else None,
        safety_nets=safety_nets,
        origin="--profile",
        folder=Path(),
    )


def _rules_beyond_judging(profile: Profile, source: ParsedSource) -> dict[str, str]:
    """Return the title of each rule that waits for something which the source never records."""
    recorded = {meaning for call in source.calls for row in call.rows for meaning in row.times}
    endless = set(_CONDITIONS_NEVER_RECORDED)
    for meanings, conditions in _CONDITIONS_ENDED_BY.items():
        if recorded.isdisjoint(meanings):
            endless |= conditions
    return {
        name: rule.title
        for name, rule in profile.rules.items()
        if rule.enabled and endless.intersection(rule.when)
    }


def _why_nothing_plays(path: Path, source: ParsedSource, mapping: ColumnMapping) -> list[str]:
    lines = [f"{path}: no row can be played."]
    for skipped in source.skipped[:_MOST_SKIPS_EXPLAINED]:
        lines.append(f"Row {skipped.row}: {skipped.reason}.")
    lines.append("If this reading of the columns is wrong, correct it in a file for --map:")
    return lines + mapping.as_toml()
