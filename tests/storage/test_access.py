"""Accounts, tokens and receipts go wherever the log goes."""

from datetime import UTC, datetime

from console.log.access import AccessToken, Account, Receipt
from console.model.actor import Role
from storage import open_store
from storage.accounts import read_accounts, remove_account, save_account
from storage.backup import backup, move_log, restore
from storage.daily import daily_backup
from storage.tokens import SqlTokenStore
from tests.storage.entries import fill

ACCOUNT = Account("AB", Role.SUPERVISOR, "$argon2id$invented", 1.5, 2.5)
TOKEN = AccessToken("c0ffee", "ab" * 32, Role.CREW, "Engine 1", ("E1",), ("2",), 3.5, "AB")
RECEIPT = Receipt(TOKEN.id, "tap-1", 4.5, '{"ok": true}')
NOW = datetime(2026, 6, 10, tzinfo=UTC)


def grant(target):
    with open_store(target) as store:
        fill(store, 3)
        tokens = SqlTokenStore(store.database)
        with store.writing():
            save_account(store.database, ACCOUNT)
            tokens.save_token(TOKEN)
            tokens.add_receipt(RECEIPT)


def access_in(target):
    with open_store(target) as store:
        tokens = SqlTokenStore(store.database)
        return read_accounts(store.database), tokens.tokens(), tokens.receipt(TOKEN.id, "tap-1")


def test_a_backup_and_its_restore_carry_them(target, tmp_path):
    grant(target)
    backup(target, tmp_path / "backup.db")
    restore(tmp_path / "backup.db", tmp_path / "restored.db", NOW)
    assert access_in(tmp_path / "restored.db") == ([ACCOUNT], [TOKEN], RECEIPT)


def test_a_move_carries_them(target, tmp_path):
    grant(tmp_path / "old.db")
    move_log(tmp_path / "old.db", target)
    assert access_in(target) == ([ACCOUNT], [TOKEN], RECEIPT)


def test_the_next_daily_backup_has_lost_what_was_withdrawn(target, tmp_path):
    grant(target)
    daily_backup(target, tmp_path / "backups", NOW)
    revoked = TOKEN._replace(revoked=9.5)
    with open_store(target) as store, store.writing():
        remove_account(store.database, "AB")
        SqlTokenStore(store.database).save_token(revoked)
        SqlTokenStore(store.database).drop_receipts(before=5)
    second = daily_backup(target, tmp_path / "backups", NOW.replace(day=11))
    assert access_in(second) == ([], [revoked], None)
