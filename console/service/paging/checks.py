"""What `toneout check` finds wrong with a center's paging addresses. Nothing is sent."""

from console.center import Center
from console.center.pagers import Pager
from console.plugins import PluginGroup, plugin_names
from console.service.paging.channel_calls import check_channel
from console.service.paging.routes import TABLE_ROUTE
from console.service.paging.settings import (
    UNSENDABLE_TOKEN,
    can_be_sent,
    destination_for,
    paging_problem,
    problem_line,
    read_paging_settings,
)
from console.text import did_you_mean, spoken_list

CHECK_WAIT_S = 10.0  # how long a channel may take to accept an address


def paging_problems(center: Center) -> list[str]:
    """Return a line for each wrong address. Raises `FileProblems` if the table itself is wrong."""
    problems = []
    if own := read_paging_settings(center).routes.get(TABLE_ROUTE):
        failure = check_channel(own.channel, own.destination, CHECK_WAIT_S)
        if failure is not None:
            problems.append(paging_problem(own.channel, str(failure)))
    problems += [_problem_of(pager, center) for pager in center.pagers]
    return list(dict.fromkeys(filter(None, problems)))


def _problem_of(pager: Pager, center: Center) -> str:
    installed = plugin_names(PluginGroup.PAGING_CHANNELS)
    if pager.channel not in installed:
        hint = did_you_mean(pager.channel, installed) or f" There are {spoken_list(installed)}."
        return problem_line(pager.kind_cell, f"no paging channel of that name is installed.{hint}")
    if not can_be_sent(pager.token):
        return problem_line(pager.token_cell, UNSENDABLE_TOKEN)
    destination = destination_for(center, pager.channel, pager.address, pager.token)
    failure = check_channel(pager.channel, destination, CHECK_WAIT_S)
    return problem_line(pager.address_cell, str(failure)) if failure else ""
