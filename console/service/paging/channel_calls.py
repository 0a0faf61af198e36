"""Calls into a paging channel, which is anyone's code and may raise, block or never return.

Loading a channel, making it and delivering through it all happen on a thread that nothing
has to wait for, not even the program's exit.
"""

import asyncio
import inspect
import threading
from collections.abc import Callable
from concurrent.futures import Future

from console.plugins import PluginError, PluginGroup, load_plugin
from console.service.paging.channel import DeliveryError, PagingChannel, PagingDestination, TextPage
from console.text import clean

MAX_CAUSE_CHARS = 200


class ChannelFault(DeliveryError):
    """The channel itself went wrong, and did not say that anything is wrong with the address."""


def check_channel(name: str, destination: PagingDestination, wait_s: float) -> DeliveryError | None:
    """Make the channel and send nothing. Return what went wrong, if anything did."""
    outcome = _start_call(name, lambda: _make_channel(name, destination))
    try:
        return outcome.result(wait_s)
    except TimeoutError:
        return ChannelFault(f"the {name} channel did not start in {wait_s:g} s")


async def deliver_through(
    name: str, destination: PagingDestination, page: TextPage
) -> DeliveryError | None:
    """Try once to deliver a page, within the time-out. Return the failure, or None for success."""
    outcome = _start_call(name, lambda: _deliver(name, destination, page))
    try:
        return await asyncio.wait_for(asyncio.wrap_future(outcome), destination.timeout_s)
    except TimeoutError:
        return DeliveryError(f"no answer in {destination.timeout_s:g} s")


def _make_channel(name: str, destination: PagingDestination) -> PagingChannel:
    channel_class: type[PagingChannel] = load_plugin(PluginGroup.PAGING_CHANNELS, name)
    channel = channel_class(destination)
    if inspect.iscoroutinefunction(channel.deliver):  # calling it would succeed, and send nothing
        raise ChannelFault(f"the {name} channel's deliver must not be async", lasting=True)
    return channel


def _deliver(name: str, destination: PagingDestination, page: TextPage) -> None:
    _make_channel(name, destination).deliver(page)


def _start_call(name: str, call: Callable[[], object]) -> Future[DeliveryError | None]:
    """Run a call on a thread of its own. The future holds its failure, or None for success."""
    outcome: Future[DeliveryError | None] = Future()
    outcome.set_running_or_notify_cancel()  # a thread cannot be called back

    def run() -> None:
        try:
            call()
        except BaseException as error:  # even `sys.exit` is only a page that failed
            outcome.set_result(_as_failure(name, error))
        else:
            outcome.set_result(None)

    threading.Thread(target=run, name=f"toneout {name} channel", daemon=True).start()
    return outcome


def _as_failure(name: str, error: BaseException) -> DeliveryError:
    """Return whatever a channel raised as a failure whose text is safe to show and to store."""
    if isinstance(error, ChannelFault):
        return error
    if isinstance(error, DeliveryError):
        cause = clean(str(error))[:MAX_CAUSE_CHARS].strip()
        return DeliveryError(cause or f"the {name} channel gave no cause", lasting=error.lasting)
    # Another error's text may quote the address or the token.
    if isinstance(error, PluginError):
        fault = type(error.__cause__ or error).__name__
        return ChannelFault(f"the {name} channel cannot be loaded ({fault})", lasting=True)
    return ChannelFault(f"the {name} channel had a fault ({type(error).__name__})")
