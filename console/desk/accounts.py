"""The center's accounts as one position knows them, even while the store is lost."""

import json
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from console.desk.desk import Desk
from console.desk.passwords import SHORTEST_PASSWORD, is_right_password
from console.errors import Refused, StoreError
from console.log.access import Account
from console.log.private_files import replace_whole
from console.model.actor import Actor, Role

COPY_NAME = "accounts.json"
READ_EVERY_S = 5
FREE_TRIES = 5  # after so many wrong passwords in a row, each further try has to wait
WAIT_S = 5  # short, since a dispatcher who is shut out is worse than a slow guess


class AccountBook:
    """Checks passwords. While it is empty, accounts are off."""

    def __init__(
        self, desk: Desk, read: Callable[[], list[Account]], copy_path: Path | None = None
    ) -> None:
        """`read` asks the store. A console keeps a copy, from which it can start in an outage."""
        self._desk = desk
        self._read = read
        self._copy_path = copy_path
        self._accounts = _read_copy(copy_path) if copy_path else {}
        self._read_at = desk.now()
        self._wrong_tries: dict[str, list[float]] = {}  # their times, by initials
        self.refresh()

    @property
    def is_on(self) -> bool:
        """Whether the center has any account."""
        return bool(self._accounts)

    def find(self, initials: str) -> Account | None:
        """Return the account with these initials, in any letter case."""
        return self._accounts.get(initials.strip().upper())

    def refresh(self) -> None:
        """Read the accounts again. Without the store, those last read stay in force."""
        self._read_at = self._desk.now()
        if self._desk.store_fault:
            return
        try:
            accounts = {account.initials: account for account in self._read()}
        except StoreError as error:
            self._desk.writer.lose_store(error)
            return
        if accounts != self._accounts and self._copy_path:
            with suppress(OSError):  # the console says so itself when its folder cannot be written
                replace_whole(self._copy_path, json.dumps(list(accounts.values())).encode())
        self._accounts = accounts

    def keep_fresh(self) -> None:
        """Read the accounts again, unless that was done in the last few seconds."""
        if abs(self._desk.now() - self._read_at) >= READ_EVERY_S:
            self.refresh()

    def verify(self, initials: str, password: str) -> Account:
        """Return the account whose password this is. The refusal quotes nothing that was typed."""
        self.refresh()
        account = self.find(initials)
        if account is None:
            raise Refused("No account has those initials.")
        now = self._desk.now()
        wrong_tries = self._wrong_tries.setdefault(account.initials, [])
        if len(wrong_tries) >= FREE_TRIES and abs(now - wrong_tries[-1]) < WAIT_S:
            raise Refused(f"Too many wrong passwords. Wait {WAIT_S} seconds, and try again.")
        if not is_right_password(account.password_hash, password):
            wrong_tries.append(now)
            raise Refused(f"That is not {account.initials}'s password.")
        wrong_tries.clear()
        return account

    def with_password(self, initials: str, text: str) -> Account | None:
        """Return the account if a text that was not asked for is its password. It is no try."""
        account = self.find(initials)
        if account is None or len(text) < SHORTEST_PASSWORD:
            return None
        return account if is_right_password(account.password_hash, text) else None


def actor_for(account: Account, position: str) -> Actor:
    """Return the actor of someone who has given an account's password at a position."""
    return Actor(account.initials, position, account.role, under_accounts=True)


def _read_copy(path: Path) -> dict[str, Account]:
    with suppress(OSError, ValueError, TypeError):
        return {
            initials: Account(initials, Role(role), password_hash, created, changed)
            for initials, role, password_hash, created, changed in json.loads(path.read_bytes())
        }
    return {}
