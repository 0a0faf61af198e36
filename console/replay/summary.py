"""How the source was read and what its replay found, as JSON lines and as pages."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from console.desk.json_lines import Json, change_json, stamp
from console.desk.schedule import PromptChange
from console.model import events as ev
from console.model.roster import Service
from console.pages.page import Page
from console.replay.player import Player
from console.replay.source_calls import AnomalyKind, RowAnomaly, SkippedRow
from console.reports.intervals import count_and_percentiles

# A page lists only so many of each. The JSON has them all.
_MOST_ROWS_LISTED = 12
_MOST_INCIDENT_TYPES_LISTED = 60
_MOST_UNIT_TYPES_LISTED = 30

_ANOMALY_HEADINGS = {
    AnomalyKind.OUT_OF_ORDER: "Times out of order",
    AnomalyKind.TWO_CALLS: "A unit on two calls",
    AnomalyKind.UNREADABLE_TIME: "Times left out",
    AnomalyKind.REFUSED: "Refused by the desk",
}
_ALWAYS_ASSUMED = (
    "Nobody answers a prompt. Each counts once, and its repeats count as further marks.",
    "Rules that start from a radio report, such as a working fire, have nothing to start from.",
)


class _PromptLabel(NamedTuple):
    """What prompts are counted by."""

    is_house_rule: bool
    kind: str
    title: str


class _PromptCounts(NamedTuple):
    """The prompts raised, and the further marks that fell while they stood open."""

    raised: Counter[_PromptLabel]
    further_marks: Counter[_PromptLabel]


def mapping_json(player: Player) -> Json:
    """Return the first JSON line, which says how the source was read."""
    plan = player.plan
    return {
        "type": "mapping",
        "at": stamp(player.desk, plan.steps[0].at),
        "columns": plan.mapping.heading_by_meaning,
        "ignored": plan.mapping.ignored,
        "lengths": plan.mapping.lengths,
        "dates": plan.mapping.date_order,
        "timezone": plan.center.zone.key,
        "types": _service_and_flags_by_type(player),
        "units": {unit.id: unit.type for unit in plan.center.roster.units.values()},
        "doubts": plan.mapping.doubts,
    }


def prompt_change_json(player: Player, change: PromptChange) -> Json:
    """Return the desk's JSON line for a change to a prompt, with the source's own call number."""
    line = change_json(player.desk, change)
    if change.prompt and change.prompt.record in player.call_names:
        line["call"] = player.call_names[change.prompt.record]
    return line


def summary_json(player: Player) -> Json:
    """Return the last JSON line, with the figures of all that has been played."""
    source = player.plan.source
    anomalies = _anomalies(player)
    prompts = _count_prompts(player)
    house_prompts = [label for label in prompts.raised.elements() if label.is_house_rule]
    return {
        "type": "summary",
        "at": stamp(player.desk, player.clock.now),
        "rows": source.row_count,
        "incidents": len(player.call_names),
        "unit_responses": player.unit_responses,
        "skipped": [{"row": row, "reason": reason} for row, reason in source.skipped],
        "anomalies": len(anomalies),
        "prompts": _count_by_kind(prompts.raised.elements()),
        "turnout": count_and_percentiles(player.intervals.turnout),
        "travel": count_and_percentiles(player.intervals.travel),
        "house_prompts": _count_by_kind(house_prompts),
        "further_marks": _count_by_kind(prompts.further_marks.elements()),
        "anomaly_details": [
            {"row": row, "kind": kind, "reason": reason} for row, kind, reason in anomalies
        ],
        "notes": source.assumptions,
    }


def mapping_page(player: Player) -> Page:
    """Return the page that says how the source was read, and what is in doubt."""
    plan = player.plan
    page = Page(f"{plan.center.name}, in {plan.center.zone.key} time")
    page.add("Read as (in the form of a --map file)", _paragraphs(plan.mapping.as_toml()))
    if ignored := plan.mapping.ignored:
        page.add("Columns ignored", _paragraphs([", ".join(ignored)]))
    page.add("In doubt (--map settles it)", _paragraphs(plan.mapping.doubts))
    type_rows: list[tuple[str, ...]] = []
    for name, words in _service_and_flags_by_type(player).items():
        if words != [Service.FIRE]:
            type_rows.append((name, ", ".join(words)))
    page.add("Types, other than plain fire calls", type_rows[:_MOST_INCIDENT_TYPES_LISTED])
    units = plan.center.roster.units.values()
    unit_counts = Counter((unit.type, unit.service, unit.role) for unit in units)
    unit_rows: list[tuple[str, ...]] = []
    for (unit_type, service, role), count in unit_counts.most_common(_MOST_UNIT_TYPES_LISTED):
        unit_rows.append((f"{count:>4}", unit_type, f"{service} {role}"))
    page.add("Units", unit_rows)
    return page


def summary_page(player: Player) -> Page:
    """Return the page with the figures of all that has been played so far."""
    plan = player.plan
    source = plan.source
    anomalies = _anomalies(player)
    start = player.desk.board.local(plan.steps[0].at)
    end = player.desk.board.local(player.clock.now)
    span = f"{start:%Y-%m-%d %H:%M} to {end:%Y-%m-%d %H:%M}"
    page = Page(f"Under the procedures of {plan.center.profile.title}, {span}")
    totals = {
        "Rows": source.row_count,
        "Incidents": len(player.call_names),
        "Unit responses": player.unit_responses,
        "Skipped rows": len(source.skipped),
        "Anomalies": len(anomalies),
    }
    page.add("", [(name, f"{count:>7,}") for name, count in totals.items()])
    interval_rows = [
        _interval_row("Turnout", player.intervals.turnout),
        _interval_row("Travel", player.intervals.travel),
    ]
    page.add("Seconds", interval_rows, "", "Count", "p50", "p90")
    prompts = _count_prompts(player)
    _add_prompts(page, "Prompts from the procedures", prompts, house_rules=False)
    _add_prompts(page, "Prompts from house rules", prompts, house_rules=True)
    _add_source_rows(page, "Skipped rows", source.skipped)
    for kind, heading in _ANOMALY_HEADINGS.items():
        _add_source_rows(page, heading, [anomaly for anomaly in anomalies if anomaly.kind is kind])
    page.add("Assumed", _paragraphs([*_ALWAYS_ASSUMED, *source.assumptions]))
    return page


def _count_prompts(player: Player) -> _PromptCounts:
    """Count from the log, so that the figures are the same however the replay was driven."""
    rules = player.plan.center.profile.rules
    label_by_prompt: dict[int, _PromptLabel] = {}
    further_marks: Counter[_PromptLabel] = Counter()
    for entry in player.store.entries:
        match entry.event:
            case ev.PromptRaised(rule=rule, kind=kind, title=title):
                label_by_prompt[entry.seq] = _PromptLabel(rules[rule].house, kind, title)
            case ev.PromptUpdated(prompt=prompt, missed=True, also_missed=more):
                further_marks[label_by_prompt[prompt]] += 1 + more
    return _PromptCounts(Counter(label_by_prompt.values()), further_marks)


def _count_by_kind(labels: Iterable[_PromptLabel]) -> dict[str, int]:
    return dict(Counter(label.kind for label in labels).most_common())


def _anomalies(player: Player) -> list[RowAnomaly]:
    anomalies = player.plan.source.anomalies + player.refusals
    return sorted(anomalies, key=lambda anomaly: anomaly.row)


def _service_and_flags_by_type(player: Player) -> dict[str, list[str]]:
    types = player.plan.center.roster.types.values()
    return {kind.name: [kind.service, *sorted(kind.flags)] for kind in types}


def _paragraphs(lines: Iterable[str]) -> list[tuple[str, ...]]:
    return [(line,) for line in lines]


def _interval_row(name: str, seconds: list[int]) -> tuple[str, ...]:
    cells = [name]
    for figure in count_and_percentiles(seconds).values():
        cells.append("-" if figure is None else f"{figure:,}")
    return tuple(cells)


def _add_prompts(page: Page, heading: str, prompts: _PromptCounts, *, house_rules: bool) -> None:
    rows: list[tuple[str, ...]] = []
    for label, count in prompts.raised.most_common():
        if label.is_house_rule == house_rules:
            further_marks = prompts.further_marks[label] or ""
            rows.append((label.kind, label.title, f"{count:>6,}", f"{further_marks:>6}"))
    if rows:
        page.add(heading, rows, "Kind", "Title", "Raised", "Further marks")
    else:
        page.add(heading, [("None.",)])


def _add_source_rows(page: Page, heading: str, items: Sequence[SkippedRow | RowAnomaly]) -> None:
    listed = items[:_MOST_ROWS_LISTED]
    rows: list[tuple[str, ...]] = [(f"Row {item.row}", item.reason) for item in listed]
    if unlisted := len(items) - len(listed):
        rows.append((f"and {unlisted:,} more, in --json",))
    page.add(f"{heading}: {len(items):,}", rows)
