"""Operators' accounts. A change joins the transaction that is under way: use `store.writing()`."""

from sqlmodel import col, delete

from console.log.access import Account
from console.model.actor import Role
from storage import queries
from storage.database import Database
from storage.orm import orm_session
from storage.schema import AccountTable


def read_accounts(database: Database) -> list[Account]:
    """Return every account, by initials. Each start asks this, so it pays for no session."""
    if not database.has_access_tables():
        return []
    return [
        Account(initials, Role(role), password_hash, created, changed)
        for initials, role, password_hash, created, changed in database.run(queries.ACCOUNTS)
    ]


def save_account(database: Database, account: Account) -> None:
    """Add an account, or replace the one with its initials."""
    with orm_session(database) as session:
        session.merge(AccountTable(**account._asdict()))


def remove_account(database: Database, initials: str) -> None:
    """Remove an account, if there is one with these initials."""
    with orm_session(database) as session:
        session.connection().execute(
            delete(AccountTable).where(col(AccountTable.initials) == initials)
        )


def copy_accounts(source: Database, target: Database) -> None:
    """Give the target the source's accounts in place of its own, if the source's format has any."""
    if not source.has_access_tables():
        return
    accounts = read_accounts(source)
    for earlier in read_accounts(target):
        remove_account(target, earlier.initials)
    for account in accounts:
        save_account(target, account)
