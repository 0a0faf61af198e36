"""A loopback server that does as each test scripts, and desks that share a live database."""

import asyncio
import sys
import tempfile
from dataclasses import dataclass
from functools import cache
from http import HTTPStatus

import pytest

from console import plugins
from console.center import load_center
from console.service.links import links_for
from storage import open_store
from tests.support import Shift, write_center


@dataclass
class Request:
    line: str
    headers: dict
    body: bytes


class Server:
    """Each reply is `(status, body, headers)`, raw bytes, or an event to wait for first. The last
    one repeats."""

    def __init__(self):
        self.replies, self.requests = [(200, b"ok")], []
        self.asked = asyncio.Event()
        self.handlers = set()

    async def serve(self, reader, writer):
        self.handlers.add(asyncio.current_task())
        try:
            line, *fields = (await reader.readuntil(b"\r\n\r\n")).decode().strip().split("\r\n")
            headers = {k.lower(): v for k, _, v in (field.partition(": ") for field in fields)}
            body = await reader.readexactly(int(headers.get("content-length", 0)))
            self.requests.append(Request(line, headers, body))
            self.asked.set()
            reply = self.replies.pop(0) if len(self.replies) > 1 else self.replies[0]
            if isinstance(reply, asyncio.Event):
                await reply.wait()
                reply = (200, b"ok")
            writer.write(reply if isinstance(reply, bytes) else _response(*reply))
            await writer.drain()
        except (ConnectionError, asyncio.IncompleteReadError, asyncio.CancelledError):
            pass  # the client gave up, or the test is over
        finally:
            writer.close()


def _response(status, body=b"", headers=""):
    lines = [f"HTTP/1.1 {status} {HTTPStatus(status).phrase}", "Connection: close"]
    lines += [f"Content-Length: {len(body)}", *filter(None, [headers]), "", ""]
    return "\r\n".join(lines).encode() + body


@pytest.fixture
async def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    scripted = Server()
    scripted.listener = await asyncio.start_server(scripted.serve, "127.0.0.1", 0)
    scripted.url = f"http://127.0.0.1:{scripted.listener.sockets[0].getsockname()[1]}"
    yield scripted
    scripted.listener.close()
    for handler in scripted.handlers:
        handler.cancel()
    await asyncio.gather(*scripted.handlers)


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Installs a package of one module as pip would, with its entry points in a dist-info."""
    site = tmp_path / "site-packages"
    modules = []

    def install_package(module, source, group, entry_points):
        info = site / f"{module}-1.0.dist-info"
        info.mkdir(parents=True)
        (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {module}\nVersion: 1.0\n")
        lines = [f"{name} = {target}" for name, target in entry_points.items()]
        (info / "entry_points.txt").write_text("\n".join([f"[{group}]", *lines]))
        (site / f"{module}.py").write_text(source)
        modules.append(module)
        monkeypatch.syspath_prepend(site)
        plugins._installed.cache_clear()

    yield install_package
    plugins._installed.cache_clear()
    for module in modules:
        sys.modules.pop(module, None)


@cache
def center_with_pagers(profile, settings, pagers):
    with tempfile.TemporaryDirectory() as name:
        folder = write_center(name, profile, settings, False)
        if pagers:
            (folder / "pagers.csv").write_text(pagers, encoding="utf-8")
        return load_center(folder)


class Linked(Shift):
    async def pump(self, after_s=0):
        """Let time pass, run the link's job, and wait for what it started."""
        self.clock.now += after_s
        self.desk.tick()
        await self.link.run_due()
        await self.link.tasks.wait()

    def marks(self, prefix):
        rows = self.desk.store.read(0)
        found = (self.desk.record(n) for n in dict.fromkeys(row.record for row in rows) if n)
        events = [entry.event for record in found for entry in record.entries]
        return [e.name for e in events if e.type == "marked" and e.name.startswith(prefix)]


@pytest.fixture
async def position(tmp_path):
    """Opens one more position, or the same one again, with these settings."""
    opened = []

    def open_position(settings, name="desk 1", profile="lancaster", pagers=""):
        store, clock = open_store(tmp_path / "live.db"), opened[0].clock if opened else None
        center = center_with_pagers(profile, settings, pagers)
        shift = Linked(center, store, clock, position=name)
        [shift.link] = links_for(shift.desk, shift.desk.actor.position)
        opened.append(shift)
        return shift

    yield open_position
    for shift in opened:
        await shift.link.stop()
        shift.desk.store.close()
