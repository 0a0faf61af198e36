"""The file in which a console keeps the commands that the store has yet to take.

Each command is one line of JSON, and a zero byte follows the last. The file is given its room in
advance and is only ever overwritten, so it still takes commands when the disk is full.
"""

import os
from contextlib import suppress
from functools import cache
from pathlib import Path

from pydantic import TypeAdapter

from console.log.held_command import HeldCommand
from console.log.private_files import open_unbuffered, replace_whole, sync_folder, write_whole

RESERVED_BYTES = 1024 * 1024  # about a thousand commands; beyond that the file grows
_END = b"\0"


@cache
def _adapter() -> TypeAdapter[HeldCommand]:
    return TypeAdapter(HeldCommand)  # slow to build, and seldom needed


class HeldFile:
    """One console's held commands, in order. Only the holder of its lock may use it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.commands: list[HeldCommand] = []
        self.warning = ""  # about lines that could not be read
        self._saved = 0  # how many of the commands are on disk
        self._length = 0  # of their lines
        self._read()

    @property
    def is_all_on_disk(self) -> bool:
        """Whether every command would outlive the console."""
        return self._saved == len(self.commands)

    def reserve_room(self) -> None:
        """Take the disk space now that an outage will need, or as much of it as there is."""
        with suppress(OSError), open_unbuffered(self.path, "r+") as file:
            size = file.seek(0, os.SEEK_END)
            if size < RESERVED_BYTES:
                write_whole(file, _END * (RESERVED_BYTES - size))
                sync_folder(self.path.parent)

    def save(self) -> None:
        """Put on disk the commands that were added since the last call, or raise `OSError`."""
        if self.is_all_on_disk:
            return
        unsaved = self.commands[self._saved :]
        lines = b"".join(_adapter().dump_json(command) + b"\n" for command in unsaved)
        try:
            self._write_at(self._length, lines + _END)
        except OSError:
            with suppress(OSError):  # a command that is refused must not come back later
                self._write_at(self._length, _END)
            raise
        self._saved = len(self.commands)
        self._length += len(lines)

    def replace(self, commands: list[HeldCommand]) -> None:
        """Keep these commands in place of the present ones, or raise `OSError`."""
        lines = b"".join(_adapter().dump_json(command) + b"\n" for command in commands)
        replace_whole(self.path, lines.ljust(RESERVED_BYTES, _END))
        self.commands = commands
        self._saved = len(commands)
        self._length = len(lines)

    def clear(self) -> None:
        """Wipe every command. Any that a failure leaves behind is known by its token later."""
        with suppress(OSError):
            if self._length:
                self._write_at(0, _END * self._length)
        self.commands = []
        self._saved = 0
        self._length = 0

    def _write_at(self, offset: int, content: bytes) -> None:
        with open_unbuffered(self.path, "r+") as file:
            file.seek(offset)
            write_whole(file, content)
            os.fsync(file.fileno())

    def _read(self) -> None:
        """A last line with no end was never echoed, and is passed over."""
        try:
            content = self.path.read_bytes()
        except FileNotFoundError:
            return
        written = content.partition(_END)[0]
        *lines, unfinished = written.split(b"\n")
        for line in lines:
            with suppress(ValueError):
                self.commands.append(_adapter().validate_json(line))
        self._saved = len(self.commands)
        self._length = len(written) - len(unfinished)
        if len(self.commands) < len(lines):
            self._set_copy_aside(written)

    def _set_copy_aside(self, written: bytes) -> None:
        copy = self.path.with_suffix(f".{len(written)}.unreadable")
        self.warning = f"Some work from an outage cannot be read, and is NOT ENTERED. See {copy}"
        with suppress(OSError):
            replace_whole(copy, written)
            self.replace(self.commands)
