"""The live console."""

import sys
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from console.errors import ToneoutError
from console.model.actor import Actor, Role
from screens.cli import wiring
from screens.cli.record_services import open_log
from screens.cli.wiring import CenterOption, DbOption, OperatorOption


def desk(
    center: CenterOption = None,
    db: DbOption = None,
    operator: OperatorOption = "",
    position: Annotated[
        str, typer.Option(metavar="NAME", help="Default: the first free of desk 1, desk 2...")
    ] = "",
    wall: Annotated[bool, typer.Option("--wall", help="A read-only wall display.")] = False,
) -> None:
    """Open the live console. With --operator, it opens straight on the board."""
    from screens.app import run_console
    from screens.cli.holding_desk import account_book, holding_desk
    from screens.fault_log import state_folder
    from screens.session.host import ConsoleOptions
    from screens.session.position_lease import lease_position

    database = wiring.database_of(center, db)
    on_server = "://" in database
    starter = Actor.at(position or "desk", operator=operator)
    if on_server and sys.stderr.isatty():
        wiring.tell("Reaching the database...")  # a silent server takes some seconds to give up on
    with ExitStack() as stack:
        opened = stack.enter_context(holding_desk(center, db, actor=starter, read_only=wall))
        if wall:
            viewer = Actor.at("wall", role=Role.VIEWER)
            services = wiring.live_services(opened, database, viewer.position)
            run_console(opened, viewer, services=services)
            return
        name = database if on_server else str(Path(database).resolve())
        lease = lease_position(opened, name, state_folder(), position)
        stack.callback(lease.release, for_good=False)
        actor = Actor.at(lease.name)
        accounts = account_book(opened, database)
        if accounts.is_on:  # the console asks for the password
            actor = actor.signed_in_as(operator.strip())
        elif operator and sys.stdin.isatty():
            result = opened.submit(f"signin {operator}", actor)
            if not result.ok and not opened.store_fault:
                raise ToneoutError(f"--operator: {result.message}")
            actor = actor.signed_in_as(operator.strip())
        options = ConsoleOptions(
            sign_in=not operator,
            accounts=accounts,
            drafts_path=lease.drafts_path,
            renew_lease=lease.renew,
            open_log=partial(open_log, name),
        )
        run_console(
            opened,
            actor,
            services=wiring.live_services(opened, database, lease.name),
            options=options,
        )
        lease.release(for_good=True)


COMMANDS = {"desk": desk}
