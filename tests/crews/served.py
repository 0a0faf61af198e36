"""A served center on a virtual clock: a real store and real HTTP, all on the test's own loop."""

import json
from contextlib import AsyncExitStack
from datetime import datetime
from itertools import count
from pathlib import Path

import aiohttp

from console.desk.desk import Desk
from console.desk.timed_script import VirtualClock
from console.model.actor import Actor, Role
from console.service.crews.listening import open_listener
from console.service.crews.settings import CrewSettings
from console.service.crews.tokens import TokenIssuer
from console.service.runner import Runner
from screens.cli.crew import grant_for
from screens.cli.serve import crew_server
from storage import open_store
from storage.tokens import SqlTokenStore
from tests.screens.rig import InlineWorker, sample
from tests.support import Shift

_ids = count()


class Served(AsyncExitStack):
    """`shift` is a dispatcher's position, with a connection of its own to the same store."""

    def __init__(self, target, settings=None):
        super().__init__()
        self.target = target
        self.settings = settings or CrewSettings()
        self.clock = VirtualClock(datetime(2026, 6, 10, 12, tzinfo=sample().zone).timestamp())

    async def __aenter__(self):
        self.shift = Shift(sample(), self.enter_context(open_store(self.target)), self.clock)
        desk = self.shift.desk
        self.issuer = TokenIssuer(desk, SqlTokenStore(desk.store.database), Actor.at("office"))
        self.http = await self.enter_async_context(aiohttp.ClientSession())
        self._serving = await self.enter_async_context(AsyncExitStack())
        await self.restart()
        return self

    async def restart(self):
        await self._serving.aclose()
        store = self._serving.enter_context(open_store(self.target))
        self.runner = Runner(Desk(sample(), store, self.clock), worker=InlineWorker())
        self.listener = open_listener(self.settings, "127.0.0.1:0", Path())
        self.server = crew_server(self.runner, SqlTokenStore(store.database), self.listener)
        self._serving.push_async_callback(await self.server.start())
        self.url = self.listener.page_url

    def do(self, *lines):
        """The dispatcher types these, and the server notices."""
        result = self.shift.do(*lines)
        self.runner.check()
        return result

    def phone(self, *names, role=Role.CREW):
        return Phone(self, self.issuer.add(grant_for(self.shift.desk, role, list(names))))

    def status(self, unit):
        self.shift.desk.tick()
        return self.shift.status(unit)

    def incident(self, number=1):
        self.shift.desk.tick()
        return self.shift.incident(number)


class Phone:
    def __init__(self, served, issued):
        self.served = served
        self.token, self.secret = issued
        self.link = issued.link(served.url)

    def open(self, method, path, **options):
        headers = {"Authorization": f"Bearer {self.secret}"}
        url = f"{self.served.url}/api/v1/{path}"
        return self.served.http.request(method, url, headers=headers, **options)

    async def ask(self, method, path, **options):
        """Gives the answer's record, with its HTTP status as `http`."""
        async with self.open(method, path, **options) as response:
            is_json = response.content_type == "application/json"
            return (await response.json() if is_json else {}) | {"http": response.status}

    async def send(self, command, id=None):
        body = {"id": id or f"line-{next(_ids)}", "command": command}
        return await self.ask("POST", "commands", json=body)

    async def tap(self, verb, **fields):
        body = {"id": f"tap-{next(_ids)}", "verb": verb, "unit": self.token.units[0], **fields}
        return await self.ask("POST", "taps", json=body)

    async def board(self):
        return await self.ask("GET", "board")


async def next_event(response, kind):
    """The stream's next record of this type, or None if the stream ends first."""
    async for line in response.content:
        if line.startswith(b"data: ") and (record := json.loads(line[6:]))["type"] == kind:
            return record
    return None
