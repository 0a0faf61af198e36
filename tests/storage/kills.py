"""Kill writers in mid-write, then check that nothing acknowledged was lost or doubled.

python -m tests.storage.kills store 1000 [EMPTY_DATABASE]   writers that use the store directly
python -m tests.storage.kills send 1000 [EMPTY_DATABASE]    writers that run `toneout send -`

Two writers compete at a time. They are forked, which saves importing the program for each.
"""

import io
import json
import os
import random
import signal
import sys
import tempfile
import time
import traceback
from collections import Counter
from contextlib import redirect_stdout, suppress
from itertools import count
from pathlib import Path

from console.log.store import LogSnapshot
from screens.cli import main
from storage import open_store
from storage.verify import checked_chunks, verify
from tests.storage.entries import ROOT, entry


def toneout_send(target, lines):
    center = ROOT / "fixtures" / "centers" / "lancaster"
    sys.argv = ["toneout", "send", "-", "--json", "--center", str(center), "--db", target]
    sys.stdin = io.TextIOWrapper(io.BytesIO("\n".join(lines).encode()))
    with suppress(SystemExit):
        main()


def send_writer(target, incident, name):
    toneout_send(target, (f"note #{incident} {name}-{n}" for n in range(5000)))


def store_writer(target, incident, name):
    store = open_store(target)
    for n in count():
        command = f"{incident} {name}-{n}"
        with store.writing():
            first = store.head().seq + 1
            rows = [entry(first + i, batch=first, record=incident, words=name) for i in range(3)]
            store.append([rows[0]._replace(command=command), *rows[1:]])
            if n % 7 == 0:
                store.save_snapshot(LogSnapshot(first + 2, name * 2000))
        print(json.dumps({"type": "result", "ok": True, "command": command}), flush=True)


def fork(writer, *arguments):
    heard, said = os.pipe()
    if (pid := os.fork()) == 0:
        try:
            sys.stdout = os.fdopen(said, "w")
            writer(*arguments)
        except BaseException:
            traceback.print_exc()
        os._exit(1)
    os.close(said)
    return pid, os.fdopen(heard)


def acknowledged_in(lines):
    records = [json.loads(line) for line in lines if line.endswith("\n")]
    results = [record for record in records if record["type"] == "result"]
    assert all(result["ok"] for result in results), results
    return [result["command"] for result in results]


def kill_two(writer, target, incident, draw):
    writers = [fork(writer, target, incident, name) for name in "ab"]
    lines = [heard.readline() for _, heard in writers]  # both are writing now
    for pid, heard in writers:
        time.sleep(draw.random() * 0.01)  # moves the kill about within the write
        os.kill(pid, signal.SIGKILL)
        assert os.waitpid(pid, 0)[1] == signal.SIGKILL, "a writer ended by itself"
        with heard:
            lines += heard.readlines()
    return acknowledged_in(lines)


def next_call(target, incident):
    """Also shows that the desk starts again after each pair of kills."""
    closing = [f"close #{incident - 1} cancelled"] if incident > 1 else []
    with redirect_stdout(io.StringIO()) as output:
        toneout_send(target, [*closing, f"new VEHFIRE {incident} Mill Rd"])
    acknowledged = acknowledged_in(output.getvalue().splitlines(keepends=True))
    assert acknowledged, "the desk did not start"
    return acknowledged


def run(way, kills, target):
    writer = {"send": send_writer, "store": store_writer}[way]
    draw, acknowledged = random.Random(9), []
    open_store(target).close()
    for incident in range(1, kills // 2 + 1):
        if way == "send":
            acknowledged += next_call(target, incident)
        acknowledged += kill_two(writer, target, incident, draw)
    with open_store(target) as store:
        verify(store)
        rows = [row for chunk in checked_chunks(store) for row in chunk.rows]
    stored = Counter(row.command for row in rows if row.command)
    assert not [command for command in acknowledged if command not in stored], "lost"
    assert max(stored.values()) == 1, "doubled"
    if way == "store":
        assert set(Counter(row.batch for row in rows).values()) == {3}, "half a command"
    print(f"{kills} kills: {len(acknowledged)} commands acknowledged, none lost or doubled.")
    print(f"{len(stored) - len(acknowledged)} more were stored, but not yet acknowledged.")


if __name__ == "__main__":
    way, kills, *given = sys.argv[1:]
    with tempfile.TemporaryDirectory() as folder:
        run(way, int(kills), given[0] if given else str(Path(folder) / "toneout.db"))
