"""A console's writer, which goes on accepting commands while the store is lost.

The board is then the last stored one, with the held commands and the prompts on top of it in
memory. When the store returns all of that is taken back, and the commands are entered for real.
"""

import secrets
from contextlib import suppress
from dataclasses import replace

from console.center import Center
from console.commands import CommandContext
from console.desk.center_clock import STEP_S
from console.desk.log_writer import MILLISECONDS, Clock, Decision, LogWriter
from console.desk.outage.capture import Capture
from console.desk.outage.held_work import HeldWork
from console.desk.outage.references import Placements
from console.desk.outage.renumbering import new_prompt_ids, provisional_prompts
from console.desk.outage.reporting import new_numbers, summary
from console.desk.result import Result
from console.desk.schedule import PromptChange
from console.desk.store_probe import StoreProbe
from console.errors import Refused, StoreError
from console.log.center_cache import CachedCenter, keep_center
from console.log.held_command import HeldCommand
from console.log.replica import Replica
from console.log.store import Store
from console.log.workstation import Workstation
from console.model.actor import THE_DESK, Actor
from console.model.paged_events import may_call_for_a_page
from console.model.provisional import BEFORE_PROVISIONAL_ENTRIES, NOT_YET_STORED
from console.text import counted

COMMANDS_PER_COMMIT = 50  # so that a long outage's work never keeps the lock from the others
NEW_NUMBERS_STAY_S = 120
NO_TEXT_PAGE = "NO TEXT PAGE WENT. Use radio or phone."


class HoldingWriter(LogWriter):
    """Keeps a person's commands on the workstation's disk whenever the store cannot take them."""

    def __init__(
        self,
        center: Center,
        store: Store,
        clock: Clock,
        *,
        workstation: Workstation,
        read_only: bool = False,
        probe: StoreProbe | None = None,
        lost: StoreError | None = None,
    ) -> None:
        """`lost` says that the store could not be opened: the last known board is used instead."""
        self._file = workstation.held
        self._cache = workstation.board
        self._folder = workstation.folder
        self._stranded_count = workstation.stranded_count
        self._origin = secrets.token_hex(8)
        self._news: list[Result] = []
        self._new_numbers = ""
        self._returned_at = 0.0
        self._is_from_cache = lost is not None
        cached = workstation.require_board(lost) if lost else None
        super().__init__(center, cached.log if cached else store, clock, read_only=read_only)
        self.store = store
        self.probe = probe or self.probe
        self._work = HeldWork(self, self._file.commands)
        if lost and cached:
            self._work.placements.take_in(cached.held_rows, self._file.commands)
            self._work.placements.read_on(cached.log, self._file.commands)
            self._work.note_stored(self._work.placements)
            self.replica.store = store
            self.lose_store(lost)
            return
        self.replica.on_stored = self._cache.add
        if not self._file.commands:
            self._keep_board()

    def reconfigure(self, center: Center) -> None:
        """Work with another version of the center, and keep it for a start in an outage."""
        super().reconfigure(center)
        if center.version and center.files:
            keep_center(self._folder, CachedCenter(center.version, center.name, center.files))

    # What the screen shows

    @property
    def held_count(self) -> int:
        """How many commands have been accepted and are not yet stored."""
        return self._work.count

    @property
    def holds_work(self) -> bool:
        """Whether commands are accepted while the store is lost."""
        return not self.read_only

    @property
    def is_held_safely(self) -> bool:
        """Whether every held command would outlive the console."""
        return self._file.is_all_on_disk

    def take_news(self) -> list[Result]:
        """Return, once, what there is to say about held work that has been stored."""
        news = self._news
        self._news = []
        return news

    def warnings(self) -> list[str]:
        """Return the lasting warnings about the workstation's files, and about new numbers."""
        lines = [self._file.warning, self._cache.warning]
        if self._stranded_count:
            lines.append(
                f"NOT ENTERED: {counted(self._stranded_count, 'command')} held here in an outage "
                "of another database. Quit, and run `toneout held`."
            )
        if not self.is_held_safely:
            lines.append("An emergency is on no disk. Do not quit: write it down.")
        if abs(self.now() - self._returned_at) < NEW_NUMBERS_STAY_S:
            lines.append(self._new_numbers)
        return [line for line in lines if line]

    # Holding

    def tick(self) -> list[PromptChange]:
        """Take in other positions' work, raise whatever has fallen due, and see to the cache."""
        changes = self._enter_work_left_behind() + super().tick()
        if not self.store_fault and not self.replica.unsaved:
            self._keep_board()
        return changes

    def commit(
        self,
        line: str,
        actor: Actor,
        decide: Decision | None,
        *,
        raise_due: bool = True,
        may_hold: bool = True,
    ) -> Result:
        """Store a command, or else hold it. What nobody typed is not held, but tried again."""
        if self.read_only:
            return super().commit(line, actor, decide, raise_due=raise_due)
        self.check_clock()
        if may_hold:
            self._enter_work_left_behind()
        typed = self.now()
        token = self._uncertain_commits.new_token()
        if not self.store_fault:
            try:
                return self._transact(line, actor, decide, token=token, raise_due=raise_due)
            except StoreError as error:
                self._note_fault(error)
        self._go_ahead_of_store()
        if decide is None or actor == THE_DESK or not may_hold:
            return self._not_stored(line, self._advance_in_memory(self.now()))
        context = self.context(max(typed, self._work.latest_time()), line, actor)
        context.token = token  # that of the failed attempt, which the store may have taken
        earlier = self._advance_in_memory(context.now)
        result = self._hold(context, decide)
        result.earlier = earlier + self._advance_in_memory(self.now())
        return result

    def _hold(self, context: CommandContext, decide: Decision) -> Result:
        point = self.replica.savepoint()
        first = len(self.replica.unsaved)
        try:
            capture = Capture(context)
            decide(context)
            if context.batch:
                command = capture.finish(origin=self._origin, origins_seen=self._work.origins())
                self.settle(context)
                self._put_on_disk(command)
        except (Refused, StoreError) as error:
            self.take_back(point)
            return Result.refusal(context.line, error, context.now)
        except BaseException:
            self.take_back(point)
            raise
        self.replica.release(point)
        result = Result.of(context, self.schedule.take_changes())
        if not context.batch:
            return result
        entries = self.replica.unsaved[first:]
        self._work.note_held(command, entries)
        self.revision += 1
        message = result.message
        if self.center.sends_text_pages and any(map(may_call_for_a_page, entries)):
            message = f"{NO_TEXT_PAGE} {message}"
        return replace(result, is_held=True, message=f"{NOT_YET_STORED}: {message}")

    def _put_on_disk(self, command: HeldCommand) -> None:
        """Raise `StoreError` if the disk will not take it, unless someone is in danger."""
        self._file.commands.append(command)
        try:
            self._file.save()
        except OSError as error:
            if command.is_about_an_emergency:
                return
            self._file.commands.pop()
            raise StoreError(
                f"NOT STORED, and it cannot be held in {self._file.path.parent} either: "
                f"{error.strerror}. Work on paper."
            ) from None

    def _go_ahead_of_store(self) -> None:
        """Give out provisional numbers from here on, and put the held commands on the board."""
        if self._ahead_of_store is not None:
            return
        if not self._is_from_cache:
            self._keep_board()
        super()._go_ahead_of_store()
        if not self.read_only:
            self.replica.state.seq = BEFORE_PROVISIONAL_ENTRIES
            self._work.show_in_memory()
            self.revision += 1

    def lose_store(self, error: StoreError) -> list[PromptChange]:
        """Note that the store has failed, and keep the held commands and the clocks in memory."""
        self._go_ahead_of_store()
        return super().lose_store(error)

    # Returning

    def _enter_work_left_behind(self) -> list[PromptChange]:
        """Enter an earlier console's commands before anything else, if the store is there."""
        if self._file.commands and not self.store_fault:
            return self._return_to_store()
        return []

    def _return_to_store(self) -> list[PromptChange]:
        before = provisional_prompts(self.replica.state)
        stored = self.replica.stored_seq
        revision = self.revision
        changes = super()._return_to_store()
        if self.revision != revision:
            self.new_prompt_ids = new_prompt_ids(before, self.replica.state, stored)
        return changes

    def _set_the_clock(self) -> None:
        """Correct, too, the times that this console gave while it could only guess the time."""
        guessed = self.now()
        super()._set_the_clock()
        by_s = round(self.now() - guessed, MILLISECONDS)
        commands = self._file.commands
        if abs(by_s) < STEP_S or not commands:
            return
        for place, command in enumerate(commands):
            if command.origin == self._origin:
                commands[place] = command.moved(by_s)
        with suppress(OSError):
            self._file.replace(commands)

    def _rejoin(self) -> list[PromptChange]:
        """Enter the held commands, a few to a commit, and then whatever has fallen due."""
        if self._is_from_cache:
            self._read_afresh()
        work = self._work
        if work.commands:
            self._allow_for_a_shorter_log()
            work.placements.read_on(self.store, work.commands)  # mostly before the lock is taken
        if self._ahead_of_store is None:
            self._keep_board()
        while work.commands and not work.is_all_stored:
            self._enter_some()
        if work.commands:
            self._finish_held_work()
        if not self.read_only:  # a console that started in the outage has yet to look for one
            self._transact("", THE_DESK, self.note_restore, token="", raise_due=False)
        return super()._rejoin()

    def _enter_some(self) -> None:
        work = self._work
        entered: list[Placements] = []

        def enter(context: CommandContext) -> None:
            self.note_restore(context)  # or a held call could get a number that has been used
            work.placements.read_on(self.store, work.commands)
            work.note_stored(work.placements)
            entered.append(work.enter(COMMANDS_PER_COMMIT))

        self._transact("", THE_DESK, enter, token="", raise_due=False)
        work.note_stored(entered[0])
        self._keep_board()

    def _finish_held_work(self) -> None:
        self._catch_up()
        work = self._work
        work.note_stored(work.placements)
        conflicts = work.conflict_count()
        message = summary(len(work.commands) - conflicts, conflicts, work.renumbered)
        self._news.append(Result("", ok=True, message=message, at=self.now(), warns=conflicts > 0))
        self._new_numbers = new_numbers(work.renumbered) if work.renumbered else ""
        self._returned_at = self.now()
        self._keep_board()
        self._file.clear()
        self._work = HeldWork(self, self._file.commands)
        self.revision += 1

    def _read_afresh(self) -> None:
        """Read the board from the store, whose log may not be the one that the cache came from."""
        replica = Replica(self.store)
        self._read_the_log(replica, self.center)
        replica.on_stored = self._cache.add
        self.replica = replica
        self._ahead_of_store = None
        self._is_from_cache = False
        self._cache.start_again()
        self._work.forget_placements()
        self.reconfigure(self.center)

    def _allow_for_a_shorter_log(self) -> None:
        """After a restore, a command may be stored before the entry that it was based on."""
        commands = self._file.commands
        highest = max(command.base for command in commands)
        if not highest or self.store.read(highest - 1, 1):
            return
        head = self.replica.stored_seq
        commands[:] = [replace(command, base=min(command.base, head)) for command in commands]
        with suppress(OSError):
            self._file.replace(commands)
        self._work.forget_placements()

    def _keep_board(self) -> None:
        self._cache.renew_if_due(self.replica.state, self.now(), self._work.placements.rows)
