"""The demo and exercises. The trainer's other tools are in `trainer.py`.

The engine is imported inside each function, so that other subcommands do not wait for it to load.
"""

import json
import sys
import time
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from console.errors import StoreError, ToneoutError
from console.text import clean
from screens.cli.exercise_opening import (
    new_exercise,
    resumed_exercise,
    shipped_scenarios,
    unused_run_path,
)
from screens.cli.exercise_team import (
    CrewOption,
    ListenOption,
    SeatWord,
    TeamOption,
    hosting,
    played_crews,
)
from screens.cli.exercise_voices import VoiceOption, voices_for
from screens.cli.transcripts import (
    PlayOption,
    TranscriptOption,
    check_script_options,
    play_lines,
    read_lines,
    write_transcript,
)
from screens.cli.wiring import JsonOption

if TYPE_CHECKING:
    from collections.abc import Sequence

    from console.desk.director import Director
    from console.exercise.director import Exercise
    from console.exercise.saved_run import SavedRun
    from console.log.store import Row

MOST_NAME_CHARACTERS = 60

OtherCenter = Annotated[
    Path | None,
    typer.Option("--center", metavar="DIR", help="Play it on this center, not on its own."),
]
ReportOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write the debrief here, as HTML or a PDF.")
]


@dataclass(frozen=True, slots=True)
class _People:
    """Who takes part in an exercise on screen, and how."""

    name: str  # of the one at this terminal
    seat: SeatWord | None  # theirs, if there is a team
    listen: str
    crews: list[str]  # the units that people play
    voice: bool


# The terminal and the debrief


def has_terminal() -> bool:
    """Return whether both input and output are a terminal, as a full screen needs."""
    return sys.stdin.isatty() and sys.stdout.isatty()


def _require_terminal(cure: str) -> None:
    if not has_terminal():
        raise ToneoutError(f"The console needs a terminal. {cure}")


def _open_console(director: "Director") -> None:
    from screens.app import run_console

    run_console(director.desk, director.actor, director=director)


def print_cleanly(text: str) -> None:
    """Print lines of text without any control characters that they hold."""
    print("\n".join(clean(line) for line in text.splitlines()))


def check_report_path(path: Path | None) -> None:
    """Find out before the exercise, and not after it, that the debrief cannot be written."""
    if path is None:
        return
    if path.suffix.casefold() not in (".html", ".htm", ".pdf"):
        raise ToneoutError(f"Name the debrief like {path.stem}.html or {path.stem}.pdf.")
    if not path.absolute().parent.is_dir():
        raise ToneoutError(f"{path.parent} is not a folder. Make it, or name another.")


def print_debrief(
    run: "SavedRun", report: Path | None, *, as_json: bool, with_notes: bool = False
) -> None:
    """Print a run's debrief, and write it to `report` as HTML or a PDF if that is given."""
    from console.exercise.review.debrief import debrief_page
    from console.exercise.review.debrief_json import debrief_json
    from console.exercise.safe_writing import write_whole

    if report and report.suffix.casefold() == ".pdf":
        from console.exercise.review.printing import write_report

        write_report(debrief_page(run, with_notes=with_notes), report)
    elif report:
        from console.exercise.review.debrief_html import debrief_html

        html = debrief_html(run, with_notes=with_notes)
        write_whole(report, html.encode(errors="replace"))
    if as_json:
        print_cleanly(json.dumps(debrief_json(run)))
        return
    print_cleanly(debrief_page(run, with_timeline=False, with_notes=with_notes).as_text())


# The subcommands


def demo(
    profile: Annotated[
        str, typer.Option(metavar="NAME", help="Whose procedures the sample center follows.")
    ] = "lancaster",
    crews: Annotated[
        bool, typer.Option("--crews", help="Be one of the crews too, on the crew page.")
    ] = False,
) -> None:
    """Open a sample center in mid-shift, with simulated crews. It touches no live data."""
    from console.center import load_center
    from console.exercise.demo import Demo
    from fixtures import sample_center

    center = load_center(sample_center(profile))
    _require_terminal("Without one, try `toneout exercise first-shift --auto perfect`.")
    director = Demo(center, time.time())
    if not crews:
        _open_console(director)
        return
    from screens.app import run_console
    from screens.cli.simulated_crews import demo_crew

    run_console(director.desk, director.actor, director=director, beside=demo_crew(director))


def exercise(
    scenario: Annotated[str, typer.Argument(help="A shipped scenario's name, or a file.")] = "",
    list_them: Annotated[bool, typer.Option("--list", help="List the shipped scenarios.")] = False,
    seed: Annotated[int, typer.Option(metavar="N", help="Another gives other delays.")] = 1,
    auto: Annotated[
        Literal["perfect", "idle"] | None,
        typer.Option(help="Play it unseen, as a trainee who does everything right, or nothing."),
    ] = None,
    play: PlayOption = None,
    transcript: TranscriptOption = None,
    watch: Annotated[bool, typer.Option("--watch", help="Show --auto on the console.")] = False,
    trainee: Annotated[str, typer.Option(metavar="NAME", help="For the debrief.")] = "",
    test: Annotated[
        bool, typer.Option("--test", help="Hide prompts and timers, and lock the controls.")
    ] = False,
    pass_mark: Annotated[
        int | None, typer.Option("--pass", metavar="N", min=1, max=100, help="The pass mark.")
    ] = None,
    voice: VoiceOption = True,
    hide_text: Annotated[bool, typer.Option("--hide-text", help="Work by ear alone.")] = False,
    team: TeamOption = None,
    listen: ListenOption = "",
    crew: CrewOption = None,
    center: OtherCenter = None,
    profile: Annotated[str, typer.Option(metavar="P", help="Use other procedures.")] = "",
    save: Annotated[Path | None, typer.Option(metavar="FILE", help="Keep the run here.")] = None,
    resume: Annotated[Path | None, typer.Option(metavar="FILE", help="Go on with a run.")] = None,
    db: Annotated[str | None, typer.Option(help="Keep the final log here, as an exercise.")] = None,
    report: ReportOption = None,
    as_json: JsonOption = False,
) -> None:
    """Run a training exercise on the real console, and score it."""
    if list_them:
        _list_scenarios()
        return
    if bool(scenario) == bool(resume):
        raise typer.BadParameter(
            "Name one scenario, or --resume a run. --list shows the scenarios."
        )
    check_report_path(report)
    check_script_options(play, transcript, has_other_trainee=bool(auto or watch or resume))
    is_unattended = bool(auto or play)
    if resume:
        director = resumed_exercise(resume)
    else:
        director = new_exercise(
            scenario,
            center,
            profile=profile,
            seed=seed,
            trainee=trainee_name(trainee, auto),
            prompts_hidden=test,
        )
    if director.staged.is_endless and is_unattended and not watch:
        raise ToneoutError("That shift never ends, so it cannot be played unseen. Add --watch.")
    path = resume or _checked_save_path(save)
    on_screen = watch or not is_unattended
    people = _People(trainee_name(trainee, auto), team, listen, crew or [], voice)
    director.run.pass_mark = pass_mark or director.run.pass_mark
    director.run.text_hidden |= hide_text
    _check_terminal(people, on_screen=on_screen)
    _keep_log(db, rows=[])  # to find out now, and not at the end, if the database is unfit
    if path is None and not is_unattended:
        path = unused_run_path(director.run.scenario)
    if auto == "perfect":
        director.let_model_play(narrates=watch)
    if on_screen:
        _play_on_screen(director, path, people)
    else:
        _play_unseen(director, path, play)
    write_transcript(director, transcript)
    _keep_log(db, director.simulation.store.rows)
    _conclude(director, path, report, as_json=as_json)


def play_alone(
    director: "Exercise",
    *,
    auto: str | None,
    voice: bool,
    save: Path | None,
    report: Path | None,
    as_json: bool,
) -> None:
    """Have one trainee play a new exercise, or the model if `auto` is given, and debrief them."""
    check_report_path(report)
    path = _checked_save_path(save)
    if auto == "perfect":
        director.let_model_play()
    if auto:
        _play_unseen(director, path, script=None)
    else:
        people = _People(director.run.trainee, seat=None, listen="", crews=[], voice=voice)
        _check_terminal(people, on_screen=True)
        path = path or unused_run_path(director.run.scenario)
        _play_on_screen(director, path, people)
    _conclude(director, path, report, as_json=as_json)


def _conclude(
    director: "Exercise", path: Path | None, report: Path | None, *, as_json: bool
) -> None:
    _debrief_trainee(director.current_run(), report, as_json=as_json)
    if path and not as_json:
        _say_where_kept(director, path)


def _list_scenarios() -> None:
    from console.exercise.scenario_file import read_scenario

    for name, path in shipped_scenarios().items():
        scenario = read_scenario(path)
        print(f"{name:<16} {scenario.center:<13} {scenario.title}")


def trainee_name(typed: str, auto: str | None) -> str:
    """Return the name under which a run is kept. A model trainee has one of its own."""
    name = clean(typed).strip()[:MOST_NAME_CHARACTERS]
    if auto and not name:
        return f"auto {auto}"
    return name


def _checked_save_path(path: Path | None) -> Path | None:
    from console.exercise.safe_writing import refuse_to_overwrite

    if path:
        refuse_to_overwrite(path)
    return path


def _keep_run(director: "Exercise", path: Path | None) -> None:
    """Have the run kept in a file. A file that cannot be written stops it before it starts."""
    from console.exercise.saved_run import save_run

    if path:
        save_run(director.current_run(), path)
        director.keep_in(path)


def _keep_log(db: str | None, rows: "Sequence[Row]") -> None:
    """Store an exercise's log in an empty database, if one is named."""
    if not db:
        return
    from storage import open_store

    with closing(open_store(db, purpose="exercise")) as store, store.writing():
        if store.read(0, 1):
            raise StoreError("That database already holds records. Name a new one with --db.")
        if rows:
            store.append(rows)


def _check_terminal(people: _People, *, on_screen: bool) -> None:
    if on_screen:
        _require_terminal("Without one, add --auto perfect or --auto idle.")
    elif people.seat or people.crews:
        raise typer.BadParameter("--team and --crew are for people at terminals.")


def _debrief_trainee(run: "SavedRun", report: Path | None, *, as_json: bool) -> None:
    """Print the debrief, unless it would give away a test that can still be resumed."""
    if run.test and not run.finished:
        print("The test is not finished, so its debrief is for the trainer alone.", file=sys.stderr)
    else:
        print_debrief(run, report, as_json=as_json)


def _play_unseen(director: "Exercise", path: Path | None, script: Path | None) -> None:
    lines = read_lines(director, script)
    _keep_run(director, path)
    with closing(director):
        play_lines(director, lines)
        director.play_out()


def _play_on_screen(director: "Exercise", path: Path | None, people: _People) -> None:
    """All that can refuse comes before the run's file is made."""
    from screens.app import run_console

    is_by_ear = director.run.text_hidden and people.seat is not SeatWord.WATCH
    beside = played_crews(director, people.crews)
    with (
        hosting(director, people.seat, people.name, people.listen) as invitation,
        voices_for(
            director.earpiece, director.staged.center, wanted=people.voice, required=is_by_ear
        ),
    ):
        _keep_run(director, path)
        with closing(director):
            if invitation and director.keeper.mailbox:
                director.keeper.mailbox.invite(invitation)
            run_console(director.desk, director.actor, director=director, beside=beside)


def _say_where_kept(director: "Exercise", path: Path) -> None:
    subcommand = "trainer debrief" if director.run.finished else "exercise --resume"
    print()
    print(director.save_fault or f"The run is kept: toneout {subcommand} {clean(str(path))}")


COMMANDS = {"demo": demo, "exercise": exercise}
