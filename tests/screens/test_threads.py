"""The real runner, on its own thread: the store is never on the thread that echoes keys."""

import asyncio
import threading
from contextlib import asynccontextmanager, contextmanager

from textual import events

from console.log.memory_store import MemoryStore
from console.service.runner import Runner
from screens.app import DeskApp, open_session
from screens.session import drafts, host
from screens.session.host import ConsoleOptions
from tests.screens.compositor import screen_text
from tests.screens.rig import Room, key_events, spaced

PATIENCE_S = 30


class WatchedStore:
    """Records the thread of every use of the store."""

    def __init__(self):
        self.store, self.threads = MemoryStore(), set()

    def __getattr__(self, name):
        self.threads.add(threading.current_thread().name)
        return getattr(self.store, name)


class SlowStore(MemoryStore):
    """While `may_write` is clear, a write waits."""

    def __init__(self):
        super().__init__()
        self.may_write, self.is_waiting = threading.Event(), threading.Event()
        self.may_write.set()

    @contextmanager
    def writing(self):
        if not self.may_write.is_set():
            self.is_waiting.set()
            assert self.may_write.wait(PATIENCE_S)
        with super().writing():
            yield


class ThreadedConsole:
    def __init__(self, app, runner):
        self.app, self.runner = app, runner

    async def press(self, keys):
        for event in list(key_events(keys)):
            await self.app.on_event(event)

    async def catch_up(self):
        """Wait until the session has handled every key, and the screen has drawn the result."""
        self.app.typing_paused()
        await asyncio.wait_for(asyncio.wrap_future(self.runner.call(self.runner.check)), PATIENCE_S)
        self.app.show_snapshots()
        return self.screen

    @property
    def screen(self):
        return spaced(screen_text(self.app))


@asynccontextmanager
async def threaded(desk, **options):
    runner = Runner(desk)
    try:
        app = DeskApp(open_session(runner, desk.actor, ConsoleOptions(**options)))
        async with app.run_test(size=(120, 35)):
            yield ThreadedConsole(app, runner)
    finally:
        runner.stop()


async def test_the_store_and_the_files_are_touched_only_on_the_runners_thread(
    tmp_path, monkeypatch
):
    store = WatchedStore()
    desk = Room(store=store).desk()
    store.threads.clear()
    file_threads, open_private = set(), drafts.open_private

    def note_thread():
        file_threads.add(threading.current_thread().name)

    monkeypatch.setattr(drafts, "open_private", lambda *how: note_thread() or open_private(*how))
    async with threaded(desk, drafts_path=tmp_path / "d.json", renew_lease=note_thread) as console:
        await console.press("new alarm 1 oak st\ncancel false alarm\nnew smoke 1 oak st\ndisp\n")
        assert "Earlier #1 ALARM" in await console.catch_up()
        await console.press("find oak\n<escape><f2>ems\t5 elm<f4>#99\n<ctrl+u><f8>half")
        assert "MAYDAY +0:00" in await console.catch_up()
    assert store.threads == file_threads == {"toneout runner"}


async def test_keys_echo_and_clocks_run_while_the_store_hangs(monkeypatch):
    store = SlowStore()
    room = Room(store=store)
    async with threaded(room.desk()) as console:
        await console.press("new alarm 1 oak st\n")
        await console.catch_up()
        store.may_write.clear()
        await console.press("note first\n")
        assert await asyncio.to_thread(store.is_waiting.wait, PATIENCE_S)
        await console.press("note secx<backspace>ond\nnote thid<left>r")
        await console.app.on_event(events.Paste("\x1b[31m"))
        room.clock.now += 7
        monkeypatch.setattr(host, "STALLED_AFTER_S", -1)
        console.app.tick()
        screen = console.screen
        assert "> note first ↵ note second ↵ note third" in screen
        assert "PEND 0:07" in screen and "16:40:07" in screen
        assert "WAITING FOR THE STORE" in screen and "● live" not in screen
        assert "Comment 1" not in screen

        monkeypatch.undo()
        store.may_write.set()
        screen = await console.catch_up()
        assert "> note third" in screen and "↵" not in screen and "● live" in screen
    assert [row.command for row in store.rows if row.command][1:] == ["note first", "note second"]


async def test_a_modal_that_the_screen_has_not_painted_takes_no_answer():
    room = Room()
    desk = room.desk()
    async with threaded(desk) as console:
        await console.press("new ems 1 oak st\ndisp a56-1\no a56-1\n")
        await console.catch_up()
        room.clock.now += 20 * 60
        console.runner.call(console.runner.check).result(PATIENCE_S)  # the screen is kept waiting
        assert console.app.host.session.queue.shown
        await console.press("1\n")
        assert "begun before this question appeared" in await console.catch_up()
        await console.press("<ctrl+u>1\n")
        assert "begun before" not in await console.catch_up()
    assert not desk.prompts()


async def test_a_long_burst_loses_nothing():
    room = Room()
    notes = [f"note number {number}" for number in range(40)]
    async with threaded(room.desk()) as console:
        await console.press("\n".join(["new alarm 1 oak st", *notes, "note unfini"]))
        assert "> note unfini" in await console.catch_up()
    assert [row.command for row in room.store.rows if row.command][1:] == notes
