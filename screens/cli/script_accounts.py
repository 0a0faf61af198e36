"""Who a script acts as, once the center has accounts."""

import os
import sys
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from console.errors import Refused
from console.model.actor import Actor, Role

if TYPE_CHECKING:
    from console.log.access import Account
    from console.log.store import Store

PASSWORD_VARIABLE = "TONEOUT_PASSWORD"


def accounts_in(store: "Store") -> "list[Account]":
    """Return a store's accounts. One in memory has none."""
    from storage import SqlStore
    from storage.accounts import read_accounts

    return read_accounts(store.database) if isinstance(store, SqlStore) else []


def proven_actor(store: "Store", claimed: Actor, password: str | None = None) -> Actor:
    """Return the actor for a script, or raise `Refused` if it cannot be who it claims to be.

    With no initials it is a nameless dispatcher, so that a script works on once accounts are added.
    """
    accounts = {account.initials: account for account in accounts_in(store)}
    if not accounts:
        return claimed
    if not claimed.operator:
        return replace(claimed, under_accounts=True)
    from console.desk.accounts import actor_for
    from console.desk.passwords import is_right_password

    account = accounts.get(claimed.operator.strip())
    if account is None:
        raise Refused(f"{claimed.operator} has no account. `toneout user list` shows them.")
    if not is_right_password(account.password_hash, password or _password_of(account)):
        raise Refused(f"That is not {account.initials}'s password.")
    return actor_for(account, claimed.position)


def named_actor(store: "Store", claimed: Actor) -> Actor:
    """As `proven_actor`, for a change that the log must put a name to once there are accounts.

    With no initials it is the center's supervisor, if there is only one.
    """
    accounts = accounts_in(store)
    if accounts and not claimed.operator:
        supervisors = [account.initials for account in accounts if account.role is Role.SUPERVISOR]
        if len(supervisors) != 1:
            raise Refused("Say who is doing this: add --operator and your initials.")
        claimed = replace(claimed, operator=supervisors[0])
    return proven_actor(store, claimed)


def _password_of(account: "Account") -> str:
    from getpass import getpass

    if password := os.environ.get(PASSWORD_VARIABLE):
        return password
    if sys.stdin and sys.stdin.isatty():
        with suppress(EOFError):
            return getpass(f"Password for {account.initials}: ")
    raise Refused(
        f"Acting as {account.initials} needs their password. Put it in {PASSWORD_VARIABLE}."
    )
