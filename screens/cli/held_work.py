"""`toneout held`: work from an outage of a database that never came back at its address."""

from contextlib import closing
from datetime import datetime
from typing import Annotated

import typer

from console.errors import ToneoutError
from console.text import clean, counted
from screens.cli import wiring
from screens.cli.wiring import CenterOption, DbOption


def held(
    center: CenterOption = None,
    db: DbOption = None,
    enter: Annotated[
        bool, typer.Option("--enter", help="Have this center's next console enter them.")
    ] = False,
    discard: Annotated[bool, typer.Option("--discard", help="Wipe them.")] = False,
) -> None:
    """List the commands that this workstation holds from an outage of another database."""
    from console.log.workstation import held_for_other_databases
    from screens.cli.holding_desk import workstation_for

    if enter and discard:
        raise ToneoutError("Give --enter or --discard, but not both.")
    database = wiring.database_of(center, db)
    with closing(workstation_for(database, read_only=False)) as workstation:
        for file in held_for_other_databases(workstation.folder):
            for command in file.commands:
                when = datetime.fromtimestamp(command.typed).astimezone()
                row = command.entries[0].row
                who = row.operator or row.position
                typer.echo(clean(f"{when:%Y-%m-%d %H:%M:%S}  {who}  {command.line}"))
            if discard:
                file.clear()
        if enter:
            try:
                workstation.take_over_other_databases_work()
            except OSError as error:
                raise ToneoutError(f"They could not be moved: {error.strerror}.") from None
        typer.echo(_outcome(workstation.stranded_count, enter=enter, discard=discard))


def _outcome(count: int, *, enter: bool, discard: bool) -> str:
    commands = counted(count, "command")
    if not count:
        return "Nothing is held here for another database."
    if enter:
        return f"The next console that opens here will enter {commands}."
    if discard:
        return f"{commands} wiped."
    return f"{commands} not entered. If this center was restored from that one, add --enter."


COMMANDS = {"held": held}
