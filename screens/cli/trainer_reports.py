"""`toneout trainer`'s subcommands for saved runs: review, sign, and report.

The engine is imported inside each function, so that other subcommands do not wait for it to load.
"""

import json
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from console.errors import ToneoutError
from console.text import clean, did_you_mean
from screens.cli.exercise_opening import new_exercise, runs_folder
from screens.cli.training import (
    OtherCenter,
    ReportOption,
    check_report_path,
    has_terminal,
    print_cleanly,
    print_debrief,
)
from screens.cli.wiring import JsonOption

if TYPE_CHECKING:
    from console.exercise.review.shares import TraineeShare
    from console.exercise.saved_run import SavedRun
    from console.pages.page import Page

OutOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write it to a .pdf or a .txt file.")
]
RunsArgument = Annotated[
    list[Path] | None, typer.Argument(help="Files or folders. Default: all the runs that are kept.")
]


def signing_key_path() -> Path:
    """Return the file of the key with which this account signs runs."""
    return runs_folder().parent / "signing.key"


def open_run(path: Path) -> "SavedRun":
    """Return the run in a file, with its signature checked."""
    from console.exercise.review.signing import check_proof
    from console.exercise.saved_run import load_run

    run = load_run(path)
    check_proof(run, signing_key_path())
    return run


def _run_files(paths: list[Path] | None) -> list[Path]:
    """Return the files named and those in the folders named, or else all that are kept."""
    if not paths and runs_folder().is_dir():
        paths = [runs_folder()]
    files = []
    for path in paths or []:
        files += sorted(path.glob("*.json")) if path.is_dir() else [path]
    if not files:
        raise ToneoutError("There are no saved runs. Name their files, or a folder of them.")
    return list({file.resolve(): file for file in files}.values())


def _open_runs(paths: list[Path] | None) -> list["SavedRun"]:
    return [open_run(file) for file in _run_files(paths)]


def _deliver(page: "Page", out: Path | None) -> None:
    """Print a report, or write it in the format that the file's name asks for."""
    from console.exercise.review.printing import as_text, write_report

    if out is None:
        print_cleanly(as_text(page))
    else:
        write_report(page, out)
        print(clean(f"Wrote {out}."))


def debrief(
    run: Path,
    report: ReportOption = None,
    notes: Annotated[bool, typer.Option("--notes", help="Include your private notes.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Print a saved run's debrief."""
    check_report_path(report)
    print_debrief(open_run(run), report, as_json=as_json, with_notes=notes)


def review(
    run: Path,
    line: Annotated[
        list[str] | None, typer.Argument(help="One line of the review, such as: right 12 WHY")
    ] = None,
) -> None:
    """Overrule and comment on a run's items, rate the trainee, plan improvements, and sign."""
    from console.exercise.review.review_page import review_page
    from console.exercise.review.review_session import ReviewSession

    session = ReviewSession(run, signing_key_path())
    if line:
        print(clean(session.command(" ".join(line))))
    elif has_terminal():
        from screens.trainer import ReviewApp

        ReviewApp(session).run()
    else:
        print_cleanly(review_page(session.run).as_text())


def verify(runs: RunsArgument = None) -> None:
    """Say who signed each run, and fail if any was changed afterwards."""
    from console.exercise.judgement import SignatureState
    from console.exercise.review.signing import signature_line

    opened = {file: open_run(file) for file in _run_files(runs)}
    for file, run in opened.items():
        print(clean(f"{file}: {signature_line(run)}"))
    if any(run.signature_state is SignatureState.CHANGED for run in opened.values()):
        raise ToneoutError("A run was changed after it was signed.")


def observation(
    run: Path,
    trainee: Annotated[str, typer.Option(metavar="NAME", help="Only this one of a team.")] = "",
    out: OutOption = None,
) -> None:
    """Print a run's daily observation report."""
    from console.exercise.review.observation import observation_page

    opened = open_run(run)
    _deliver(observation_page(opened, _shares_of(trainee, [opened]) if trainee else None), out)


def after_action(run: Path, out: OutOption = None) -> None:
    """Print a run's after-action report, by objective, with its improvement plan."""
    from console.exercise.review.after_action import after_action_page

    _deliver(after_action_page(open_run(run)), out)


def events(scenario: str, center: OtherCenter = None, out: OutOption = None) -> None:
    """Print a scenario's master events list: each inject, its objective and what it expects."""
    from console.exercise.review.events_list import events_page

    director = new_exercise(scenario, center)
    director.let_model_play()
    run = director.play_out()
    cues = director.simulation.injects.cues
    _deliver(events_page(director.staged.scenario, cues, run.start, run.names), out)


def compare(runs: RunsArgument = None, as_json: JsonOption = False, out: OutOption = None) -> None:
    """Compare saved runs in one table."""
    from console.exercise.review.comparison import comparison_page
    from console.exercise.review.debrief_json import debrief_json

    opened = _open_runs(runs)
    if as_json:
        for run in opened:
            print_cleanly(json.dumps(debrief_json(run)))
    else:
        _deliver(comparison_page(opened), out)


def class_report(runs: RunsArgument = None, out: OutOption = None) -> None:
    """Print the report on a class: who passed, the weak points, and what was most missed."""
    from console.exercise.review.comparison import class_page

    _deliver(class_page(_open_runs(runs)), out)


def progress(trainee: str, runs: RunsArgument = None, out: OutOption = None) -> None:
    """Print one trainee's progress over time, and their weak points."""
    from console.exercise.review.progress import progress_page

    _deliver(progress_page(_shares_of(trainee, _open_runs(runs))), out)


def _shares_of(trainee: str, runs: list["SavedRun"]) -> list["TraineeShare"]:
    from console.exercise.review.progress import name_key, shares_by_trainee

    by_trainee = shares_by_trainee(runs)
    if shares := by_trainee.get(name_key(trainee)):
        return shares
    hint = did_you_mean(trainee, [own[-1].name for own in by_trainee.values()])
    raise ToneoutError(f"No run has a trainee named '{clean(trainee)}'.{hint}")


REPORT_COMMANDS: dict[str, Callable[..., None]] = {
    "events": events,
    "debrief": debrief,
    "review": review,
    "verify": verify,
    "observation": observation,
    "after-action": after_action,
    "compare": compare,
    "class": class_report,
    "progress": progress,
}
