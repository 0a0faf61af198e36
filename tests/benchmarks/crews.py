"""The real `toneout serve` on the full board, with phones on loopback."""

import json
import selectors
import socket
import sqlite3
import subprocess
import threading
import time
from contextlib import ExitStack, closing, contextmanager
from itertools import count, cycle
from random import Random
from statistics import median

from console.model.actor import Actor, Role
from console.service.crews.tokens import Grant, draft_token
from storage.tokens import SqlTokenStore
from tests.benchmarks import boards
from tests.benchmarks.console import ready
from tests.benchmarks.engine import timed_ms
from tests.benchmarks.figures import against, at_most, percentile
from tests.benchmarks.terminal import TONEOUT, console_on

STATIONS = range(boards.STATIONS)
# 300 phones: 200 of crews on the full board's calls, and 100 of the crews that are timed.
PHONES = [f"{kind}{station}" for kind in "EAW" for station in STATIONS]
_ids = count()


def give_tokens(desk):
    store, secrets = SqlTokenStore(desk.store.database), {}
    with desk.store.writing():
        for unit in PHONES:
            issued = draft_token(Grant(Role.CREW, unit, (unit,)), store, Actor.at(), desk.now())
            store.save_token(issued.token)
            secrets[unit] = issued.secret
    return secrets


@contextmanager
def server_on(folder):
    """Gives its address."""
    command = [TONEOUT, "serve", "--listen", "0", "--center", str(folder)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            started = next(line for line in process.stderr if line.startswith("Serving"))
            yield "127.0.0.1", int(started.rpartition(":")[2])
        finally:
            process.terminate()


def request(method, path, secret, body=""):
    return (
        f"{method} /api/v1/{path} HTTP/1.1\r\nHost: bench\r\nAuthorization: Bearer {secret}\r\n"
        f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n{body}"
    ).encode()


def command(secret, line):
    return request("POST", "commands", secret, json.dumps({"id": str(next(_ids)), "command": line}))


def exchange(connection, sent):
    """A plain socket, so that what is timed is the server and not a client library."""
    connection.sendall(sent)
    answer = b""
    while not answer.endswith(b"}"):
        received = connection.recv(65536)
        assert received, answer
        answer += received
    return answer


def stored(connection, sent):
    answer = exchange(connection, sent)
    assert b'"ok": true' in answer, answer


@contextmanager
def in_background(step):
    is_over = threading.Event()

    def repeat():
        while not is_over.is_set():
            step()

    thread = threading.Thread(target=repeat)
    thread.start()
    try:
        yield
    finally:
        is_over.set()
        thread.join()


@contextmanager
def phones_connected(address, secrets):
    with ExitStack() as stack, selectors.DefaultSelector() as streams:
        for secret in secrets.values():
            stream = stack.enter_context(socket.create_connection(address))
            stream.sendall(request("GET", "events", secret))
            assert b" 200 " in stream.recv(65536)
            streams.register(stream, selectors.EVENT_READ)

        def read():
            for key, _ in streams.select(0.1):
                assert key.fileobj.recv(65536), "a stream ended"

        with in_background(read):
            yield


def against_a_commit(folder, desk, address, secrets):
    for station in STATIONS:
        number = boards.do(desk, f"new ALARM {station} Bench Rd box={station}").incident
        boards.do(desk, f"disp #{number} W{station}")
    ours, raw = [], []
    with (
        closing(sqlite3.connect(folder / "raw.db", isolation_level=None)) as floor,
        socket.create_connection(address) as connection,
    ):
        floor.executescript("PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; CREATE TABLE t(x)")
        for verb in ("resp", "staged", "onscene", "avail"):
            for unit in PHONES[-len(STATIONS) :]:
                line = f"{verb} {unit}"
                ours.append(timed_ms(stored, connection, command(secrets[unit], line)))
                raw.append(timed_ms(floor.execute, "INSERT INTO t VALUES (?)", (line,)))
    what = "A crew's status through HTTP, p50, against a raw commit"
    return against(what, median(ours), median(raw), 4)


def until_on_the_desk(folder, address, secrets):
    """Each status has a size-up that can be told from the last, on the call that is selected."""
    taken, draw = [], Random(1)
    with (
        console_on(folder) as terminal,
        phones_connected(address, secrets),
        socket.create_connection(address) as connection,
    ):
        ready(terminal)
        for number in range(100):
            word = f"Ω{number}Ω"
            began = time.perf_counter()
            stored(connection, command(secrets["E0"], f"onscene E0 {word}"))
            taken.append((terminal.until(word) - began) * 1000)
            terminal.drain(draw.uniform(0.05, 0.15))
    return at_most("A crew's status on the desk, p99, 300 phones", percentile(taken, 99), 150)


def during_a_flood(desk, address, secrets):
    """Four clients send statuses as fast as they are answered, and a fifth never reads."""
    units = cycle(PHONES[: len(STATIONS)])
    taken = []
    with ExitStack() as stack:
        stalled = stack.enter_context(socket.create_connection(address))
        stalled.sendall(request("GET", "events", secrets["E1"]))
        for _ in range(4):
            connection = stack.enter_context(socket.create_connection(address))

            def flood(connection=connection):
                unit = next(units)
                exchange(connection, command(secrets[unit], f"ok {unit}"))

            stack.enter_context(in_background(flood))
        for number in range(200):
            desk.tick()
            taken.append(timed_ms(boards.do, desk, f"log line {number}"))
            time.sleep(0.02)
    return at_most("A desk's command while the server is flooded, p99", percentile(taken, 99), 50)


def crews(folder):
    desk = boards.full_board(folder)
    secrets = give_tokens(desk)
    with server_on(folder) as address:
        yield against_a_commit(folder, desk, address, secrets)
        yield until_on_the_desk(folder, address, secrets)
        yield during_a_flood(desk, address, secrets)
