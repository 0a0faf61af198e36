"""What a replay found, as JSON records and as pages."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from console.desk.json_lines import Json, stamp
from console.log.codec import to_entry
from console.model import events as ev
from console.pages.page import Page
from console.replay.calls import Oddity
from console.replay.player import Player
from console.reports.intervals import figures

MOST_LISTED = 12  # of each kind, on a page; the JSON has them all
_ODDITIES = {
    "out-of-order": "Times out of order",
    "two-calls": "A unit on two calls",
    "unreadable-time": "Times left out",
    "refused": "Refused by the desk",
}


class Asked(NamedTuple):
    house: bool
    kind: str
    title: str


def _prompt_counts(player: Player) -> tuple[Counter[Asked], Counter[Asked]]:
    """Prompts raised, and the further marks that fell while they stood open, from the log."""
    rules = player.plan.center.profile.rules
    raised: dict[int, Asked] = {}
    further: Counter[Asked] = Counter()
    for row in player.store.rows:
        if row.type in (ev.PromptRaised.type, ev.PromptUpdated.type):
            match to_entry(row).event:
                case ev.PromptRaised(rule=rule, kind=kind, title=title):
                    raised[row.seq] = Asked(rules[rule].house, kind, title)
                case ev.PromptUpdated(prompt=prompt, missed=True):
                    further[raised[prompt]] += 1
    return Counter(raised.values()), further


def _by_kind(asked: Iterable[Asked]) -> dict[str, int]:
    return dict(Counter(each.kind for each in asked).most_common())


def _anomalies(player: Player) -> list[Oddity]:
    return sorted([*player.plan.reading.anomalies, *player.refused], key=lambda odd: odd.row)


def _flags(player: Player) -> dict[str, list[str]]:
    types = player.plan.center.roster.types.values()
    return {kind.name: [kind.service, *sorted(kind.flags)] for kind in types}


def mapping_json(player: Player) -> Json:
    plan = player.plan
    return {
        "type": "mapping",
        "at": stamp(player.desk, plan.steps[0].at),
        "columns": plan.mapping.named,
        "dates": plan.mapping.date_order or None,
        "timezone": plan.center.zone.key,
        "types": _flags(player),
        "units": {unit.id: unit.type for unit in plan.center.roster.units.values()},
        "doubts": plan.mapping.doubts,
    }


def summary_json(player: Player) -> Json:
    reading, anomalies = player.plan.reading, _anomalies(player)
    raised, further = _prompt_counts(player)
    return {
        "type": "summary",
        "at": stamp(player.desk, player.clock.now),
        "rows": reading.rows,
        "incidents": len(player.incidents),
        "unit_responses": player.unit_responses,
        "skipped": [{"row": row, "reason": reason} for row, reason in reading.skipped],
        "anomalies": len(anomalies),
        "prompts": _by_kind(raised.elements()),
        "turnout": figures(player.intervals.turnout),
        "travel": figures(player.intervals.travel),
        "house_prompts": _by_kind(each for each in raised.elements() if each.house),
        "further_marks": _by_kind(further.elements()),
        "anomaly_details": [{"row": a.row, "kind": a.kind, "reason": a.reason} for a in anomalies],
        "notes": reading.notes,
    }


def mapping_page(player: Player) -> Page:
    plan = player.plan
    page = Page(f"{plan.center.name}, in {plan.center.zone.key} time")
    page.add("Read as (in the form of a --map file)", [(line,) for line in plan.mapping.as_toml()])
    page.add("In doubt (--map settles it)", [(doubt,) for doubt in plan.mapping.doubts])
    flagged = [
        (name, ", ".join(words)) for name, words in _flags(player).items() if words != ["fire"]
    ]
    page.add("Types, other than plain fire calls", [*flagged[:60]])
    units = Counter((u.type, f"{u.service} {u.role}") for u in plan.center.roster.units.values())
    page.add("Units", [(f"{count:>4}", *kind) for kind, count in units.most_common(30)])
    return page


def summary_page(player: Player) -> Page:
    plan, local = player.plan, player.desk.board.local
    reading, anomalies = plan.reading, _anomalies(player)
    span = f"{local(plan.steps[0].at):%Y-%m-%d %H:%M} to {local(player.clock.now):%Y-%m-%d %H:%M}"
    page = Page(f"Under the procedures of {plan.center.profile.title}, {span}")
    counts = {
        "Rows": reading.rows,
        "Incidents": len(player.incidents),
        "Unit responses": player.unit_responses,
        "Skipped rows": len(reading.skipped),
        "Anomalies": len(anomalies),
    }
    page.add("", [(name, f"{count:>7,}") for name, count in counts.items()])
    times = {"Turnout": player.intervals.turnout, "Travel": player.intervals.travel}
    rows = [
        (name, *("-" if value is None else f"{value:,}" for value in figures(values).values()))
        for name, values in times.items()
    ]
    page.add("Seconds", rows, "", "Count", "p50", "p90")
    raised, further = _prompt_counts(player)
    for house, heading in (
        (False, "Prompts from the procedures"),
        (True, "Prompts from house rules"),
    ):
        rows = [
            (asked.kind, asked.title, f"{count:>6,}", f"{further[asked] or '':>6}")
            for asked, count in raised.most_common()
            if asked.house == house
        ]
        columns = ("Kind", "Title", "Raised", "Further marks") if rows else ()
        page.add(heading, rows or [("None.",)], *columns)
    _list(page, "Skipped rows", reading.skipped)
    for kind, heading in _ODDITIES.items():
        _list(page, heading, [(odd.row, odd.reason) for odd in anomalies if odd.kind == kind])
    always = [
        "Nobody answers a prompt. Each counts once, and its repeats count as further marks.",
        "Rules that start from a radio report, such as a working fire, have nothing to start from.",
    ]
    page.add("Assumed", [(note,) for note in (*always, *reading.notes)])
    return page


def _list(page: Page, heading: str, items: list[tuple[int, str]]) -> None:
    rows: list[tuple[str, ...]] = [(f"Row {row}", reason) for row, reason in items[:MOST_LISTED]]
    more = len(items) - MOST_LISTED
    page.add(f"{heading}: {len(items):,}", rows + [(f"and {more:,} more, in --json",)] * (more > 0))
