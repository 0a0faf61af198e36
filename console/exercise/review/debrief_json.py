"""The debrief of one run, as a JSON record."""

from collections.abc import Iterable
from typing import Any

from console.exercise.review.debrief import local_time, say_agains
from console.exercise.review.plain_words import miss_in_words
from console.exercise.review.rulings import (
    result_of,
    reviewed_items,
    sheet_of,
)
from console.exercise.review.shares import TraineeShare, shares_of
from console.exercise.saved_run import SavedRun
from console.exercise.score_sheet import ScoredItem


def debrief_json(run: SavedRun) -> dict[str, Any]:
    """Return the JSON record that `--json` prints for a run."""
    items = reviewed_items(run)
    sheet = sheet_of(items)
    numbers = {id(each.item): each.number for each in items}

    def listed(misses: Iterable[ScoredItem]) -> list[dict[str, Any]]:
        return [_miss_json(run, item, numbers[id(item)]) for item in misses]

    return {
        "type": "debrief",
        "at": local_time(run, run.at).isoformat(timespec="seconds"),
        "scenario": run.scenario,
        "score": sheet.score,
        "misses": listed(sheet.misses),
        "house": listed(sheet.advice),
        "for_trainer": listed(item for item in sheet.marks if item.is_for_trainer),
        "points": round(sheet.earned, 2),
        "possible": sheet.possible,
        "version": run.version,
        "seed": run.seed,
        "trainee": run.trainee,
        "finished": run.finished,
        "result": result_of(run, sheet).value,
        "pass_mark": run.pass_mark,
        "say_again": say_agains(run),
        "pauses": len(run.pauses),
        "signature": run.signature_state.value,
        "team": [_share_json(share) for share in shares_of(run) if run.team],
    }


def _share_json(share: TraineeShare) -> dict[str, Any]:
    return {
        "trainee": share.seat.name,
        "position": share.seat.position,
        "score": share.sheet.score,
        "result": share.result.value,
        "say_again": share.say_agains,
    }


def _miss_json(run: SavedRun, item: ScoredItem, number: int) -> dict[str, Any]:
    heard = "Heard: " if item.what and not item.is_prompt else ""
    return {
        "item": number,
        "at": local_time(run, item.at).isoformat(timespec="seconds"),
        "what": f"{item.fault}. {heard}{item.what}",
        "words": miss_in_words(item, run.names),
        "skill": item.skill.value,
        "source": item.source,
        "safety": item.safety,
        "verdict": item.verdict.value,
        "points_lost": round(item.lost, 2),
    }
