"""`toneout calibrate`, which fits the map's travel times to the center's own runs."""

from contextlib import closing
from typing import Annotated

import typer

from console.errors import Refused
from console.model.actor import Actor
from screens.cli.wiring import CenterOption, DbOption, OperatorOption, open_desk_as, tell


def calibrate(
    center: CenterOption = None,
    db: DbOption = None,
    operator: OperatorOption = "",
    days: Annotated[int, typer.Option(min=1, max=3650, help="How far back to look.")] = 365,
) -> None:
    """Fit the map's travel times to this center's own runs."""
    from console.desk import calibrating

    desk, actor = open_desk_as(center, db, Actor.at("calibrate", operator=operator))
    tell(desk.keeper.notice)
    with closing(desk.store):
        result = calibrating.calibrate(desk, actor, days)
    if not result.ok:
        raise Refused(result.message)
    print(result.message)


COMMANDS = {"calibrate": calibrate}
