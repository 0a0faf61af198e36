"""Everything that a replay needs, worked out from the file before anything is played."""

from dataclasses import dataclass
from pathlib import Path
from zoneinfo import ZoneInfo

from console.center import Center
from console.errors import FileProblems
from console.procedures.profile import Profile
from console.profiles import load_profile
from console.replay.calls import Reading, read_calls
from console.replay.map_file import MapFile
from console.replay.mapping import Mapping, choose_mapping
from console.replay.roster import build_roster
from console.replay.sheet import read_sheet
from console.replay.timeline import Step, lay_out

# No export says who had command or how many rode, so a rule about their absence would always fire.
_NEVER_RECORDED = {"not has-command", "not staffed"}


@dataclass(frozen=True)
class Plan:
    center: Center
    mapping: Mapping
    reading: Reading
    steps: list[Step]


def plan_replay(
    path: Path,
    profile: str,
    zone: ZoneInfo,
    settled: MapFile | None = None,
    safety_nets: bool = True,
) -> Plan:
    settled = settled or MapFile()
    procedures, left_out = _procedures(profile, safety_nets)
    sheet = read_sheet(path)
    mapping = choose_mapping(sheet, settled)
    mapping.date_order = settled.dates or ""
    reading = read_calls(sheet, mapping, zone)
    if not reading.calls:
        raise FileProblems(
            [
                f"{path}: no row can be played.",
                *(f"Row {row}: {reason}." for row, reason in reading.skipped[:5]),
                "If this reading of the columns is wrong, correct it in a file for --map:",
                *mapping.as_toml(),
            ]
        )
    steps = lay_out(reading)
    roster = build_roster(reading, settled)
    if left_out:
        reading.notes.append(f"Left out, since an export does not tell: {', '.join(left_out)}.")
    return Plan(
        Center(f"Replay of {sheet.name}", zone, procedures, roster), mapping, reading, steps
    )


def _procedures(name: str, safety_nets: bool) -> tuple[Profile, list[str]]:
    def load(off: list[str]) -> Profile:
        overrides = {"off": off} if off else None
        return load_profile(
            name, overrides=overrides, safety_nets=safety_nets, origin="--profile", folder=Path()
        )

    whole = load([])
    blind = {n: r for n, r in whole.rules.items() if r.enabled and _NEVER_RECORDED & set(r.when)}
    return load([*blind]) if blind else whole, [f"'{rule.title}'" for rule in blind.values()]
