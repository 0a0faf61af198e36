"""`toneout user`: the operators' accounts.

The engine is imported inside each command, so that `toneout --help` starts quickly.
"""

import json
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from console.errors import Refused
from console.model.actor import LONGEST_INITIALS, Actor, Role
from console.text import clean
from screens.cli import wiring
from screens.cli.script_accounts import named_actor
from screens.cli.wiring import CenterOption, DbOption, JsonOption, OperatorOption

if TYPE_CHECKING:
    from console.log.access import Account
    from storage import SqlStore


class AccountRole(StrEnum):
    """The roles that a person's account can have."""

    DISPATCHER = Role.DISPATCHER.value
    SUPERVISOR = Role.SUPERVISOR.value
    VIEWER = Role.VIEWER.value


_POSITION = "command line"

InitialsArgument = Annotated[str, typer.Argument(help="The operator's initials.")]

user_app = typer.Typer(
    help="Operators' accounts. Once there is one, every console asks for a password, "
    "and a change here asks for a supervisor's.",
    no_args_is_help=True,
    rich_markup_mode=None,
)


@user_app.command("add")
def add(
    initials: InitialsArgument,
    role: Annotated[AccountRole, typer.Option(case_sensitive=False)] = AccountRole.DISPATCHER,
    center: CenterOption = None,
    db: DbOption = None,
    operator: OperatorOption = "",
) -> None:
    """Add an account. Its password is asked for, or else read from standard input."""
    from console.log.access import Account
    from storage.accounts import save_account

    initials = initials.strip().upper()
    if not initials.isalnum() or len(initials) > LONGEST_INITIALS:
        raise Refused(f"Initials are up to {LONGEST_INITIALS} letters and digits.")

    def refuse_if_unfit() -> None:
        accounts = _accounts(store)
        if initials in accounts:
            raise Refused(f"{initials} has an account. `toneout user passwd` changes its password.")
        if not accounts and role is not AccountRole.SUPERVISOR:
            raise Refused("The first account must be a supervisor's. Add --role supervisor.")
        if accounts and not actor.under_accounts:
            raise Refused("Someone else has just added the first account. Try again.")

    with _live_store(center, db) as store:
        actor = _supervisor(store, operator)
        refuse_if_unfit()
        password_hash = _hash_of_new_password(initials)
        with store.writing():
            refuse_if_unfit()
            is_first = not _accounts(store)
            now = time.time()
            save_account(store.database, Account(initials, Role(role), password_hash, now, now))
            _log(store, actor, f"Account {initials} was added, as a {role}.")
    print(f"{initials} is added, as a {role}.")
    if is_first:
        print("Accounts are now on. Add one for each operator before their next shift.")


@user_app.command("list")
def list_accounts(
    center: CenterOption = None, db: DbOption = None, as_json: JsonOption = False
) -> None:
    """List the accounts, with their roles."""
    with _live_store(center, db) as store:
        accounts = _accounts(store)
    if not accounts:
        wiring.tell("There are no accounts, so operators sign in with their initials alone.")
    for account in accounts.values():
        changed = datetime.fromtimestamp(account.changed).astimezone()
        if as_json:
            fields = {"type": "user", "initials": account.initials, "role": account.role}
            print(json.dumps(fields | {"changed": changed.isoformat(timespec="seconds")}))
        else:
            print(clean(f"{account.initials:<9}{account.role:<12}changed {changed:%Y-%m-%d %H:%M}"))


@user_app.command("passwd")
def change_password(
    initials: InitialsArgument,
    center: CenterOption = None,
    db: DbOption = None,
    operator: OperatorOption = "",
) -> None:
    """Give an account a new password. A console at which it is signed in locks.

    Anyone may change their own, with --operator and their present password.
    """
    with _live_store(center, db) as store:
        initials = _account(store, initials).initials
        actor = _supervisor(store, operator, or_else=initials)
        _set_password(store, actor, initials, f"Account {initials} was given a new password.")


@user_app.command("recover")
def recover(initials: InitialsArgument, center: CenterOption = None, db: DbOption = None) -> None:
    """Replace a supervisor's lost password. Only this computer's administrator may."""
    administrator = _administrator()
    if not administrator:
        raise Refused(
            "Only this computer's administrator recovers a password. "
            "Use sudo, or on Windows a terminal that is run as administrator."
        )
    with _live_store(center, db) as store:
        account = _account(store, initials)
        if account.role is not Role.SUPERVISOR:
            raise Refused(f"{account.initials} is no supervisor. Use `toneout user passwd`.")
        change = (
            f"Account {account.initials} was RECOVERED: it was given a new password "
            f"by the computer's administrator ({administrator}), with no sign-in."
        )
        _set_password(store, Actor.at(_POSITION), account.initials, change)


@user_app.command("role")
def change_role(
    initials: InitialsArgument,
    role: Annotated[AccountRole, typer.Argument(case_sensitive=False)],
    center: CenterOption = None,
    db: DbOption = None,
    operator: OperatorOption = "",
) -> None:
    """Give an account another role. Open consoles follow within seconds."""
    from storage.accounts import save_account

    with _live_store(center, db) as store:
        actor = _supervisor(store, operator)
        with store.writing():
            account = _account(store, initials)
            if role is not AccountRole.SUPERVISOR:
                _refuse_if_last_supervisor(store, account)
            save_account(store.database, account._replace(role=Role(role), changed=time.time()))
            change = f"Account {account.initials} was changed from {account.role} to {role}."
            _log(store, actor, change)
    print(f"{account.initials} is now a {role}.")


@user_app.command("remove")
def remove(
    initials: InitialsArgument,
    center: CenterOption = None,
    db: DbOption = None,
    operator: OperatorOption = "",
) -> None:
    """Remove an account. What it entered stays in the log, under its initials."""
    from storage.accounts import remove_account

    with _live_store(center, db) as store:
        actor = _supervisor(store, operator)
        with store.writing():
            account = _account(store, initials)
            _refuse_if_last_supervisor(store, account)
            remove_account(store.database, account.initials)
            _log(store, actor, f"Account {account.initials} was removed.")
    print(f"{account.initials} is removed.")


@contextmanager
def _live_store(center: Path | None, db: str | None) -> "Iterator[SqlStore]":
    from console.center.versions.choosing import FolderReading

    with wiring.open_live_store(FolderReading.of(wiring.center_folder(center)), db) as store:
        yield store


def _supervisor(store: "SqlStore", operator: str, *, or_else: str = "") -> Actor:
    """Return who is making a change: once there are accounts, a supervisor or the one named.

    It may wait for a password to be typed, so never call it while writing.
    """
    actor = named_actor(store, Actor.at(_POSITION, operator=operator))
    if actor.under_accounts and actor.role is not Role.SUPERVISOR and actor.operator != or_else:
        raise Refused("Only a supervisor changes accounts. Give their initials as --operator.")
    return actor


def _administrator() -> str:
    """Return the login of whoever runs this with the system's full authority, or else nothing."""
    from getpass import getuser

    if sys.platform == "win32":
        import ctypes

        is_administrator = ctypes.windll.shell32.IsUserAnAdmin()
    else:
        is_administrator = os.geteuid() == 0
    return clean(os.environ.get("SUDO_USER") or getuser()) if is_administrator else ""


def _set_password(store: "SqlStore", actor: Actor, initials: str, change: str) -> None:
    from storage.accounts import save_account

    password_hash = _hash_of_new_password(initials)
    with store.writing():
        account = _account(store, initials)
        changed = account._replace(password_hash=password_hash, changed=time.time())
        save_account(store.database, changed)
        _log(store, actor, change)
    print(f"{initials} has a new password.")


def _log(store: "SqlStore", actor: Actor, change: str) -> None:
    """Add a line to the shift log, in the transaction that makes the change."""
    from console.log.codec import to_row
    from console.model.events import Entry
    from console.model.shift_events import ShiftNoted
    from console.model.state import STANDING

    seq = store.head().seq + 1
    now = wiring.center_clock(store)()
    entry = Entry(
        seq,
        seq,
        STANDING,
        "",
        ShiftNoted(change),
        at=now,
        entered=now,
        operator=actor.operator,
        position=actor.position,
    )
    store.append([to_row(entry)])


def _accounts(store: "SqlStore") -> "dict[str, Account]":
    from storage.accounts import read_accounts

    return {account.initials: account for account in read_accounts(store.database)}


def _account(store: "SqlStore", initials: str) -> "Account":
    account = _accounts(store).get(initials.strip().upper())
    if account is None:
        raise Refused("No account has those initials. `toneout user list` shows them all.")
    return account


def _refuse_if_last_supervisor(store: "SqlStore", account: "Account") -> None:
    supervisors = [each for each in _accounts(store).values() if each.role is Role.SUPERVISOR]
    if supervisors == [account]:
        raise Refused(f"{account.initials} is the last supervisor. Make someone else one first.")


def _hash_of_new_password(initials: str) -> str:
    """A password is never an argument, which other users of the machine could read."""
    from getpass import getpass

    from console.desk.passwords import hash_password

    if not sys.stdin.isatty():
        return hash_password(sys.stdin.readline().removeprefix("\ufeff").rstrip("\r\n"))
    try:
        password = getpass(f"New password for {initials}: ")
        password_hash = hash_password(password)
        is_confirmed = getpass("The same again: ") == password
    except EOFError:
        raise typer.Abort from None
    if not is_confirmed:
        raise Refused("The two passwords differ. Nothing has changed.")
    return password_hash


COMMANDS = {"user": user_app}
