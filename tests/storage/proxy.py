"""A network between a console and its PostgreSQL server, on loopback, that can be made to fail.

with Proxy(postgres_url) as proxy:
    store = open_store(proxy.url)
    proxy.delay(0.3)
    proxy.blackhole()
    proxy.mend()
"""

import asyncio
import threading
from contextlib import suppress
from urllib.parse import urlsplit

LOOPBACK = "127.0.0.1"
CHUNK_BYTES = 65536


class Proxy:
    """Passes on every connection to the server that `server_url` names. `url` goes through it."""

    def __init__(self, server_url):
        self._server = urlsplit(server_url)
        if self._server.hostname not in (LOOPBACK, "localhost"):
            raise ValueError("The proxy leads only to a server on loopback.")
        self.url = ""
        self._one_way_s = 0.0
        self._is_cut = False
        self._first_words = self._last_words = b""
        self._flowing = asyncio.Event()
        self._flowing.set()
        self._writers = set()
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)

    def __enter__(self):
        self._thread.start()
        self._listener = self._wait_for(asyncio.start_server(self._serve, LOOPBACK, 0))
        port = self._listener.sockets[0].getsockname()[1]
        account, at_sign, _ = self._server.netloc.rpartition("@")
        self.url = self._server._replace(netloc=f"{account}{at_sign}{LOOPBACK}:{port}").geturl()
        return self

    def __exit__(self, *_):
        self._wait_for(self._close())
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    def delay(self, round_trip_s):
        """Make each round trip this much longer, half of it each way."""
        self._one_way_s = round_trip_s / 2

    def blackhole(self):
        """Pass nothing on, and close nothing. What was sent arrives after `mend`, as with TCP."""
        self._do(self._flowing.clear)

    def cut(self):
        """Break every connection, and each new one as soon as it is made."""
        self._do(self._cut)

    def cut_after(self, words, following=b""):
        """Let the next message with these bytes reach the server, and cut before it can answer.

        It waits first for a message that holds `following`.
        """
        self._first_words, self._last_words = following, words

    def mend(self):
        """End the delay, the blackhole or the cut."""
        self._one_way_s = 0.0
        self._is_cut = False
        self._do(self._flowing.set)

    def _wait_for(self, work):
        return asyncio.run_coroutine_threadsafe(work, self._loop).result()

    def _do(self, change):
        async def make_change():
            change()

        self._wait_for(make_change())

    def _cut(self, spared=None):
        self._is_cut = True
        for writer in self._writers - {spared}:
            writer.transport.abort()

    async def _close(self):
        self._listener.close()
        self._cut()
        others = asyncio.all_tasks() - {asyncio.current_task()}
        for task in others:
            task.cancel()
        await asyncio.gather(*others, return_exceptions=True)

    async def _serve(self, from_client, to_client):
        ends = {to_client}
        self._writers.add(to_client)
        with suppress(OSError, asyncio.CancelledError):
            await self._flowing.wait()
            if not self._is_cut:
                from_server, to_server = await asyncio.open_connection(LOOPBACK, self._server.port)
                ends.add(to_server)
                self._writers.add(to_server)
                await asyncio.gather(
                    self._carry(from_client, to_server), self._carry(from_server, to_client)
                )
        self._writers -= ends
        for writer in ends:
            writer.close()

    async def _carry(self, reader, writer):
        """Carry one direction. Reading goes on meanwhile, so that delays do not add up."""
        in_flight = asyncio.Queue()
        delivery = asyncio.create_task(self._deliver(in_flight, writer))
        with suppress(OSError):
            while chunk := await reader.read(CHUNK_BYTES):
                in_flight.put_nowait((self._loop.time() + self._one_way_s, chunk))
        in_flight.put_nowait((0, b""))
        await delivery

    async def _deliver(self, in_flight, writer):
        while True:
            arrives_at, chunk = await in_flight.get()
            await asyncio.sleep(max(0, arrives_at - self._loop.time()))
            await self._flowing.wait()
            if not chunk or writer.is_closing():
                writer.close()
                return
            writer.write(chunk)
            if self._first_words in chunk:
                self._first_words = b""
            if self._last_words and self._last_words in chunk and not self._first_words:
                self._last_words = b""
                self._cut(spared=writer)
