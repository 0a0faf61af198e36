"""The subcommands that concern records, each run by itself in this process."""

from typer import Typer
from typer.testing import CliRunner

from screens.cli import month_end, record_upkeep, reports, upkeep

COMMANDS = month_end.COMMANDS | record_upkeep.COMMANDS | reports.COMMANDS | upkeep.COMMANDS


def toneout(name, *words):
    """What one subcommand prints. An error that is written for users is raised."""
    program = COMMANDS[name]
    if not isinstance(program, Typer):  # the whole program is slow to put together
        program = Typer()
        program.command()(COMMANDS[name])
    result = CliRunner().invoke(program, list(map(str, words)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout
