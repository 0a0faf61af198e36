"""A player's own process. It ends, unkeyed, as soon as the console that started it has gone."""

import os
import queue
import sys
import threading
import time
from pathlib import Path
from typing import BinaryIO

from console.service.audio.devices import RtsLine, SoundCard, output_devices
from console.service.audio.player import Player
from console.service.audio.player_messages import (
    REPORTS,
    REQUESTS,
    SETUPS,
    STOPPED,
    PlayerReport,
    PlayerRequest,
    PlayerSetup,
)
from console.service.audio.programme import AudioError
from console.service.audio.voices import Renderer

CONFIRM_EVERY_S = 15
_ENDS_WITHIN_S = 2
_THREAD_TURN_S = 0.001  # the longest that making samples keeps the device waiting

_Jobs = queue.SimpleQueue[tuple[PlayerRequest, threading.Event] | None]


def main() -> None:
    """Read the setup and then the requests from standard input, and report on standard output."""
    reports = os.fdopen(os.dup(sys.stdout.fileno()), "wb", buffering=0)
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # whatever a library prints is no report
    sys.setswitchinterval(_THREAD_TURN_S)
    setup = SETUPS.validate_json(sys.stdin.buffer.readline())
    player = Player(
        output=SoundCard(setup.device, never=setup.never_device),
        renderer=Renderer(Path(setup.voices_folder) if setup.voices_folder else None),
        key_line=RtsLine(setup.key_port) if setup.key_port else None,
        lead_in_s=setup.lead_in_s,
        time_limit_s=setup.time_limit_s,
    )
    jobs: _Jobs = queue.SimpleQueue()
    threading.Thread(target=_read_requests, args=(jobs,), daemon=True).start()
    try:
        _serve(player, setup, jobs, reports)
    finally:
        os._exit(0)  # without waiting for a voice that is still at work


def _serve(player: Player, setup: PlayerSetup, jobs: _Jobs, reports: BinaryIO) -> None:
    def send(report: PlayerReport) -> None:
        reports.write(REPORTS.dump_json(report) + b"\n")

    warning = _warm_up(player.renderer, setup.voice)
    standing = _standing(player, warning, by_opening=True)
    send(standing)
    while True:
        try:
            job = jobs.get(timeout=CONFIRM_EVERY_S)
        except queue.Empty:
            standing = _standing(player, warning, by_opening=bool(standing.failure))
            send(standing)
            continue
        if job is None:
            return
        report = _play(player, *job)
        send(report)
        if standing.failure or report.failure not in ("", STOPPED):
            standing = _standing(player, warning, by_opening=True)
            send(standing)


def _play(player: Player, request: PlayerRequest, stop: threading.Event) -> PlayerReport:
    if stop.is_set():
        return PlayerReport(number=request.number, failure=STOPPED)
    outcome = player.play(request.programme, stop)
    return PlayerReport(
        number=request.number,
        failure=outcome.failure,
        first_sound_at=outcome.first_sound_at,
        waited_s=outcome.waited_s,
    )


def _read_requests(jobs: _Jobs) -> None:
    stop = threading.Event()  # shared by all that has been asked for since the last stop
    try:
        for line in sys.stdin.buffer:
            request = REQUESTS.validate_json(line)
            if request.stop:
                stop.set()
                stop = threading.Event()
            else:
                jobs.put((request, stop))
    finally:
        stop.set()
        jobs.put(None)
        time.sleep(_ENDS_WITHIN_S)
        os._exit(1)  # a device has hung, and ending closes the keying port


def _warm_up(renderer: Renderer, voice: str) -> str:
    """Load the voice and try it. Return what is wrong with it, if anything."""
    if not voice:
        return ""
    try:
        renderer.voice(voice).speak("Test.")
    except AudioError as error:
        return f"{error} Read the words yourself."
    return renderer.stand_ins.get(voice, "")


def _standing(player: Player, warning: str, *, by_opening: bool) -> PlayerReport:
    devices = tuple(device["name"] for device in output_devices())
    try:
        player.confirm(by_opening=by_opening)
    except AudioError as error:
        return PlayerReport(failure=str(error), warning=warning, devices=devices)
    return PlayerReport(warning=warning, devices=devices)


if __name__ == "__main__":
    main()
