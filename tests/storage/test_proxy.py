"""The proxy fails in the ways that it says, since other tests rest on it."""

import time

import pytest

from tests.storage.proxy import Proxy

psycopg = pytest.importorskip("psycopg")


def test_a_delay_lengthens_each_round_trip(postgres_url):
    with Proxy(postgres_url) as proxy, psycopg.connect(proxy.url, autocommit=True) as connection:
        proxy.delay(0.1)
        began = time.monotonic()
        connection.execute("SELECT 1")
        assert time.monotonic() - began >= 0.1


def test_a_blackhole_answers_nothing_until_it_is_mended(postgres_url):
    with Proxy(postgres_url) as proxy:
        proxy.blackhole()
        with pytest.raises(psycopg.errors.ConnectionTimeout):
            psycopg.connect(proxy.url, connect_timeout=2)
        proxy.mend()
        psycopg.connect(proxy.url).close()


def test_a_cut_can_lose_the_answer_to_a_commit(postgres_url):
    with Proxy(postgres_url) as proxy:
        connection = psycopg.connect(proxy.url)
        connection.execute("SELECT pg_advisory_xact_lock(1); CREATE TABLE kept ()")
        proxy.cut_after(b"COMMIT")
        with pytest.raises(psycopg.OperationalError):
            connection.commit()
        connection.close()
        with pytest.raises(psycopg.OperationalError):
            psycopg.connect(proxy.url)
        proxy.mend()
        with psycopg.connect(proxy.url) as connection:
            connection.execute("SELECT pg_advisory_xact_lock(1)")
            connection.execute("SELECT * FROM kept")
