"""`toneout trainer`: write and check scenarios, and steer a run. `trainer_reports` has the rest.

The engine is imported inside each function, so that other subcommands do not wait for it to load.
"""

import time
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from console.errors import Refused, ToneoutError
from console.text import clean, counted
from screens.cli.exercise_opening import find_scenario, new_exercise, restage, runs_folder
from screens.cli.exercise_team import SeatWord, read_address
from screens.cli.exercise_voices import VoiceOption, voices_for
from screens.cli.trainer_reports import REPORT_COMMANDS
from screens.cli.training import OtherCenter, has_terminal, print_cleanly
from screens.cli.wiring import (
    CenterOption,
    DbOption,
    center_folder,
    database_of,
    open_center,
)

if TYPE_CHECKING:
    from zoneinfo import ZoneInfo

    from console.exercise.trainer_mailbox import TrainerMailbox
    from console.log.store import Store

REPLY_WAIT_S = 10
LOOK_FOR_REPLY_EVERY_S = 0.05
REPLAY_BEYOND_S = 4 * 3600  # so that the last calls of a stretch run to their close

trainer = typer.Typer(
    help="Write and check scenarios, steer an exercise, and review and sign it.",
    no_args_is_help=True,
    rich_markup_mode=None,
)
RunOption = Annotated[
    Path | None,
    typer.Option("--run", metavar="FILE", help="As given to --save. Default: the one running."),
]


@trainer.command()
def copy(scenario: str, file: Path) -> None:
    """Copy a shipped scenario to a file of your own, to edit."""
    from console.exercise.safe_writing import refuse_to_overwrite

    refuse_to_overwrite(file)
    file.write_bytes(find_scenario(scenario).read_bytes())
    print(clean(f"Edit {file}, then run: toneout trainer check {file}"))


@trainer.command()
def check(scenario: str, center: OtherCenter = None) -> None:
    """Check a scenario line by line, then have the model trainee play it through."""
    from console.exercise.scenario import raise_problems
    from console.exercise.scenario_checks import problems_in_play
    from console.procedures.phrases import minutes_and_seconds

    director = new_exercise(scenario, center)
    director.let_model_play()
    run = director.play_out()
    raise_problems(str(find_scenario(scenario)), problems_in_play(director.simulation.injects))
    prompt_items = [item for item in run.sheet.marks if item.is_prompt]
    injects = counted(len(director.staged.scenario.injects), "inject")
    prompts = counted(len(prompt_items), "prompt")
    length = minutes_and_seconds(run.at - run.start)
    print(
        f"{run.title}: no problems. {injects} and {prompts} in {length}. "
        f"The model trainee scores {run.sheet.score}, of {run.sheet.possible:g} points."
    )


def _running_mailbox(run_path: Path | None) -> "TrainerMailbox":
    """Return the mailbox of the run in that file, or else of the one run that is going on."""
    from console.exercise.trainer_mailbox import FOLDER_SUFFIX, TrainerMailbox

    if run_path:
        run_paths = [run_path]
    else:
        folders = runs_folder().glob(f"*.json{FOLDER_SUFFIX}")
        run_paths = [folder.with_suffix("") for folder in folders]
    running = [mailbox for mailbox in map(TrainerMailbox, run_paths) if mailbox.running]
    if len(running) > 1:
        names = " or ".join(str(mailbox.run_path) for mailbox in running)
        raise ToneoutError(f"Several exercises are running. Name one with --run: {names}.")
    if not running:
        where = f" in {run_path}" if run_path else ""
        cure = "Start one with `toneout exercise`. If it has --save FILE, add --run FILE here."
        raise ToneoutError(f"No exercise is running{where}. {cure}")
    return running[0]


@trainer.command()
def view(run: RunOption = None) -> None:
    """Follow and steer a running exercise from a second terminal."""
    mailbox = _running_mailbox(run)
    if has_terminal():
        from screens.trainer import TrainerApp

        TrainerApp(mailbox).run()
    elif page := mailbox.view():
        print_cleanly(page.as_text())


@trainer.command()
def send(control: list[str], run: RunOption = None) -> None:
    """Give a running exercise one control, such as `pause` or `inject button E50-1`."""
    mailbox = _running_mailbox(run)
    order_path = mailbox.send(" ".join(control))
    deadline = time.monotonic() + REPLY_WAIT_S
    while (outcome := mailbox.answer_to(order_path)) is None:
        if time.monotonic() > deadline:
            order_path.unlink(missing_ok=True)
            raise ToneoutError("The exercise did not answer. Look at its terminal.")
        time.sleep(LOOK_FOR_REPLY_EVERY_S)
    if not outcome.ok:
        raise Refused(outcome.message)
    print(clean(outcome.message))


@trainer.command()
def join(
    seat: SeatWord,
    trainee: Annotated[str, typer.Option(metavar="NAME", help="For the debrief.")] = "",
    run: RunOption = None,
    at: Annotated[str, typer.Option(metavar="HOST:PORT", help="On another computer.")] = "",
    code: Annotated[str, typer.Option(help="Goes with --at.")] = "",
    center: Annotated[
        Path | None, typer.Option(metavar="DIR", help="This computer's copy of its center.")
    ] = None,
    voice: VoiceOption = True,
) -> None:
    """Take a seat in a team's exercise: the calls, the radio, or only to watch."""
    from concurrent.futures import ThreadPoolExecutor

    from console.exercise.seats import Seat
    from console.exercise.team.connection import HostConnection
    from console.exercise.team.guest import TeamGuest
    from console.exercise.team.messages import SeatRequest
    from screens.app import run_console

    if not has_terminal():
        raise ToneoutError("The console needs a terminal.")
    host, port, code = (*read_address(at), code) if at else _running_mailbox(run).invitation()
    joining = SeatRequest(code=code, seat=Seat(seat.role, trainee))
    with closing(HostConnection(host, port)) as line, ThreadPoolExecutor(1) as executor:
        guest = TeamGuest(
            line.exchange, executor, joining, lambda run: restage(run, run.scenario, center).center
        )
        with (
            closing(guest),
            voices_for(
                guest.earpiece,
                guest.center,
                wanted=voice,
                required=guest.hides_text and guest.seat.is_trainee,
            ),
        ):
            run_console(guest.desk, guest.actor, director=guest)
    print("You have left the exercise. The terminal that started it keeps the run.")


for _name, _command in REPORT_COMMANDS.items():
    trainer.command(_name)(_command)


@trainer.command("from-log")
def from_log(
    file: Annotated[Path, typer.Argument(help="The scenario file to write.")],
    start: Annotated[str, typer.Option(metavar="TIME", help="17:00, or '2026-06-10 17:00'.")],
    minutes: Annotated[int, typer.Option(min=1, max=720, help="How long a stretch.")] = 30,
    center: CenterOption = None,
    db: DbOption = None,
    export: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Read another system's records instead.")
    ] = None,
    profile: Annotated[
        str, typer.Option(metavar="P", help="For records that have no center of their own.")
    ] = "",
    timezone: Annotated[str, typer.Option(metavar="Z", help="Goes with --profile.")] = "",
    map_file: Annotated[Path | None, typer.Option("--map", help="As for `replay`.")] = None,
) -> None:
    """Make a scenario from a stretch of real records, with callers' details left out."""
    from console.center.time_zones import find_zone, local_zone_name
    from console.exercise.center_from_log import can_play, center_files
    from console.exercise.safe_writing import refuse_to_overwrite
    from console.exercise.scenario_from_log import read_stretch, scenario_text
    from console.language.times import latest
    from console.profiles import load_profile
    from storage.opening import open_existing

    if export and not profile:
        raise typer.BadParameter("--export needs --profile, and --timezone if it is not yours.")
    if profile:
        own_center = None
        zone = find_zone(timezone or local_zone_name() or "UTC")
        profile = load_profile(profile, origin="--profile").name
    else:
        own_center = open_center(center, db)
        zone = own_center.zone
        profile = own_center.profile.name
    began = latest(start, time.time(), zone)
    ended = began + 60 * minutes
    refuse_to_overwrite(file)

    if export:
        store = _replayed_log(export, profile, zone, map_file, until=ended + REPLAY_BEYOND_S)
    else:
        store = open_existing(database_of(center, db))
    with closing(store):
        stretch = read_stretch(store, began, ended)
    if not any(record.assignments for record in stretch.calls):
        raise ToneoutError(f"No call was dispatched in the {minutes} minutes from {clean(start)}.")

    calls = counted(len(stretch.calls), "call")
    written = f"{calls} in {file}"
    has_own_files = (center_folder(center) / "center.toml").exists()
    if own_center and has_own_files and can_play(own_center, stretch.calls):
        own_folder = str(center_folder(center).resolve())
        text = scenario_text(stretch, zone, own_folder, with_boxes=True)
    else:
        folder = file.with_name(f"{file.stem}-center")
        _write_new_folder(folder, center_files(stretch.calls, profile, zone.key))
        text = scenario_text(stretch, zone, folder.name, with_boxes=False)
        written += f", and their units in {folder}"
    file.write_text(text, encoding="utf-8")
    print(clean(f"Wrote {written}. Read it through, then:"))
    print(clean(f"toneout trainer check {file}"))


def _replayed_log(
    export: Path, profile: str, zone: "ZoneInfo", map_file: Path | None, *, until: float
) -> "Store":
    """Return the log that another system's records make, when replayed up to a time."""
    from console.replay.map_file import read_map
    from console.replay.plan import plan_replay
    from console.replay.player import Player

    mapping = read_map(map_file) if map_file else None
    player = Player(plan_replay(export, profile, zone, mapping, True))
    while player.next_at <= until:
        player.play_step()
    return player.store


def _write_new_folder(folder: Path, texts: dict[str, str]) -> None:
    from console.exercise.safe_writing import refuse_to_overwrite

    refuse_to_overwrite(folder)
    folder.mkdir()
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8", newline="")


COMMANDS = {"trainer": trainer}
