"""Keeps a desk on the version of the center that is in force, and puts new versions in force."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from console.center import Center
from console.center.versions.choosing import CenterChoice, load_stored
from console.center.versions.standing import FilesStanding, note_version, source_of
from console.center.versions.stored_maps import store_map
from console.center.versions.stored_streets import store_streets
from console.commands import CommandContext
from console.desk.log_writer import LogWriter
from console.desk.result import Result
from console.errors import Refused, StoreError
from console.log.upkeep import CenterVersion, Restoration, files_digest
from console.model import events as ev
from console.model.actor import THE_DESK, Actor
from console.model.state import STANDING


class CenterKeeper:
    """An entry in the log puts a version in force, so a desk that has caught up knows of it.

    Every command is decided after catching up under the write lock, and so with that version.
    """

    def __init__(self, writer: LogWriter) -> None:
        self.notice = ""  # why this workstation's files were passed over, if they were
        self.listeners: list[Callable[[], None]] = []  # called when the desk has another center
        self._writer = writer
        writer.follow_center = self.follow
        writer.note_restore = self._note_restore
        if not writer.store_fault:  # or else it has started on the last known center
            self.follow()

    def follow(self) -> None:
        """Load the version that the log has in force, unless the desk has it already."""
        center = self._writer.center
        adopted = self._writer.replica.state.latest(ev.CenterAdopted)
        if adopted is None or adopted[1].number == center.version:
            return
        version = self._version(adopted[1].number)
        self._work_with(load_stored(self._writer.store, version, center.folder, center.secrets))

    def start(self, choice: CenterChoice, actor: Actor) -> None:
        """Do what opening a live desk calls for: log a restore, and put newer files in force."""
        self.notice = choice.notice
        if self._writer.read_only:
            return
        self._log_restore()
        if choice.standing is FilesStanding.SAME and choice.in_force:
            note_version(choice.center.folder, choice.in_force)
            with suppress(StoreError):  # it may have been missing when its version was stored
                store_map(self._writer.store, choice.center.files, choice.center.folder)
        elif choice.standing is FilesStanding.NEWER:
            self._start_with_newer_files(choice.center, actor)

    def put_in_force(
        self, center: Center, actor: Actor, *, replacing: int, line: str = ""
    ) -> Result:
        """Store a center that was read from its folder as the next version, for every position.

        It is refused if the version in force is no longer the one numbered `replacing`.
        `line` is what was typed to ask for it, if anything was.
        """
        writer = self._writer
        digest = files_digest(center.files)
        stored: list[CenterVersion] = []
        with suppress(StoreError):  # the commit then fails too, and says why
            store_map(writer.store, center.files, center.folder)
        store_streets(writer.store, center)

        def store_version(context: CommandContext) -> None:
            if context.center.version != replacing:
                raise Refused(
                    f"Version {context.center.version} of the center has just been put in force "
                    "by another position. Compare the files with it first."
                )
            board = context.board
            marks = {
                unit: board.marked_out_after.get(unit, board.state.seq)
                for unit in center.roster.out_of_service
            }
            entry = context.emit(STANDING, ev.CenterAdopted(replacing + 1, digest, marks))
            version = CenterVersion(
                number=replacing + 1,
                seq=entry.seq,
                digest=digest,
                name=center.name,
                at=context.now,
                operator=actor.operator,
                position=actor.position,
                source=source_of(center.folder),
            )
            writer.store.add_center_version(version, center.files)
            stored.append(version)
            context.say(f"The changes are in force at every position, as version {version.number}.")

        result = writer.commit(line, actor, store_version, raise_due=False, may_hold=False)
        if result.ok and stored:
            self._work_with(replace(center, version=stored[0].number))
            note_version(center.folder, stored[0])
        return result

    def _start_with_newer_files(self, center: Center, actor: Actor) -> None:
        writer = self._writer
        result = self.put_in_force(center, actor, replacing=center.version)
        if result.ok:
            return
        if writer.center is center:  # which is not in force after all
            writer.reconfigure(replace(center, version=0))
            self.follow()
        if writer.center.files != center.files:
            self.notice = f"The files in {center.folder} are not in force. {result.message}"
        elif writer.center.version:  # another position started with the same files
            note_version(center.folder, self._version(writer.center.version))

    def _log_restore(self) -> None:
        """Enter a restore in the log. A call that came first would get a number already used."""
        writer = self._writer
        if self._unlogged_restore() is None:
            return
        line = "the log was restored"
        result = writer.commit(line, THE_DESK, self._note_restore, raise_due=False, may_hold=False)
        if not result.ok:
            raise StoreError(writer.store_fault)

    def _note_restore(self, context: CommandContext) -> None:
        if restore := self._unlogged_restore():
            event = ev.LogRestored(restore.mark, restore.next_incident, restore.next_by_year)
            context.emit(STANDING, event, at=min(restore.at, context.now))

    def _unlogged_restore(self) -> Restoration | None:
        restore = self._writer.store.restoration()
        if restore and not self._writer.replica.state.latest(ev.LogRestored, restore.mark):
            return restore
        return None

    def _version(self, number: int) -> CenterVersion:
        for version in self._writer.store.center_versions():
            if version.number == number:
                return version
        raise StoreError(f"Version {number} of the center is missing. Run `toneout verify`.")

    def _work_with(self, center: Center) -> None:
        self._writer.reconfigure(center)
        self.notice = ""
        for listener in self.listeners:
            listener()
