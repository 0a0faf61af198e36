"""Invented entries, and ways to reach a database behind the store's back."""

import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path
from textwrap import dedent

from console.log.store import Row

ROOT = Path(__file__).parents[2]


def entry(seq, **fields):
    at = 1_800_000_000.125 + seq
    row = Row(seq, seq, 1, "E1", "note-added", 1, at, at, "AB", "Fire 1", "{}", "", "", f"t{seq}")
    return row._replace(**fields)


def write(store, *rows):
    with store.writing():
        store.append(rows)
    return list(rows)


def fill(store, count, after=0):
    numbers = range(after + 1, after + count + 1)
    return write(store, *(entry(n, record=n, words=f"{n} Mill Road") for n in numbers))


@contextmanager
def outsider(target):
    if isinstance(target, Path):
        connection = sqlite3.connect(target, isolation_level=None)
    else:
        import psycopg

        connection = psycopg.connect(target, autocommit=True)
    with closing(connection):
        yield connection


def tamper(target, *statements):
    with outsider(target) as connection:
        if isinstance(target, Path):
            connection.execute("DROP TRIGGER IF EXISTS entries_never_change")
            connection.execute("DROP TRIGGER IF EXISTS entries_never_go")
        else:
            connection.execute("ALTER TABLE entries DISABLE TRIGGER USER")
        for statement in statements:
            connection.execute(statement)


@contextmanager
def python(code, *arguments):
    """Another process, with `store` open on its first argument. It is killed afterwards."""
    start = "import os, signal, sys; from storage import open_store; "
    start += "from tests.storage.entries import *; store = open_store(sys.argv[1])\n"
    command = [sys.executable, "-u", "-c", start + dedent(code), *map(str, arguments)]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.kill()
