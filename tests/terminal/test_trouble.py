"""What a real terminal can do to a console: odd characters, a signal, and going silent."""

import os
import signal
import termios
import time

from textual import events

from screens.terminal import keyboard
from tests.terminal.test_desk import center  # noqa: F401  (a fixture)


def test_every_kind_of_space_and_a_joiner_is_kept(center):  # noqa: F811
    line = "new alarm 10\u00a0Main\u3000St note=\u0645\u200c\u06cc"
    with center.run("desk", "--operator", "AB", answers=True) as desk:
        desk.sees("F8")
        desk.send(f"{line}\r")
        desk.sees("10 Main Street")
    assert line in center.commands()


def test_sigterm_leaves_the_terminal_as_it_was(center):  # noqa: F811
    with center.run("desk", "--operator", "AB", answers=True) as desk:
        desk.sees("F8")
        assert not desk.modes() & termios.ECHO
        desk.process.send_signal(signal.SIGTERM)
        desk.until(lambda: desk.modes() & termios.ECHO, "the terminal restored")
        assert desk.ends() == 1
        assert "All that it confirmed is stored" in desk.text


def test_a_terminal_that_stops_answering_is_not_being_read(monkeypatch):

    reader, writer = os.pipe()
    now, asked = [time.monotonic()], []
    monkeypatch.setattr(keyboard, "monotonic", lambda: now[0])
    driver = keyboard.KeyboardDriver.__new__(keyboard.KeyboardDriver)
    driver._file, driver.write = writer, asked.append

    assert driver.is_being_read()
    now[0] += 60
    assert driver.is_being_read(), "a terminal that cannot answer is not taken for a dead one"
    driver.process_message(events.CursorPosition(0, 0))
    assert driver.is_being_read()
    now[0] += keyboard.SILENT_AFTER_S
    assert not driver.is_being_read()
    driver.process_message(events.CursorPosition(0, 0))
    assert driver.is_being_read()
    assert len(asked) == 4

    os.set_blocking(writer, False)
    while os.write(writer, b"x" * 1_000_000) == 1_000_000:
        pass
    assert not driver.is_being_read(), "its buffer is full"
    os.close(reader), os.close(writer)
