"""One contract, three stores."""

import random

import pytest

from console.log.memory_store import MemoryStore
from console.log.store import LogSnapshot, Presence
from tests.storage.entries import entry, fill, write


@pytest.fixture(params=[None, "path", "postgres_url"], ids=["memory", "sqlite", "postgres"])
def store(request):
    if request.param is None:
        return MemoryStore()
    target = request.getfixturevalue(request.param)
    return request.getfixturevalue("opened")(target)


def test_a_new_store_is_empty(store):
    assert (store.read(0), store.snapshot(), store.positions()) == ([], None, [])
    assert store.search("mill", 5) == store.record_rows(1) == store.record_rows(10**30) == []


def test_entries_come_back_exactly(store):
    text = 'O\'Hara; DROP TABLE entries -- ? %s \\ "[/b]" Żółć 火 🚒'
    odd = entry(1, record=-3, at=0.1 + 0.2, data=text, words=text, command=text, unit=text)
    assert write(store, odd, entry(2, at=1_800_000_000.1234567)) == store.read(0)


def test_reading_goes_by_pages(store):
    rows = fill(store, 9)
    assert store.read(2, limit=3) == rows[2:5]
    assert store.read(9) == store.read(50) == []


def test_a_write_sees_its_own_entries(store):
    with store.writing():
        store.append([entry(1)])
        store.append([])
        assert store.read(0) == [entry(1)]


def test_a_failed_write_leaves_nothing(store):
    rows = fill(store, 2)
    with pytest.raises(KeyError), store.writing():
        store.append([entry(n, record=7, words="ghost") for n in range(3, 300)])
        store.save_snapshot(LogSnapshot(3, "ghost"))
        raise KeyError
    rows += fill(store, 300, after=2)
    assert store.read(0) == rows
    assert (store.snapshot(), store.search("ghost", 5)) == (None, [])


def test_the_latest_snapshot_is_kept(store):
    fill(store, 3)
    for seq in (0, 2, 3, 3):
        with store.writing():
            store.save_snapshot(LogSnapshot(seq, f"state {seq}"))
        assert store.snapshot() == LogSnapshot(seq, f"state {seq}")


def test_entries_are_found_by_record_and_by_unit(store):
    rows = write(store, *(entry(n, record=n % 2, unit=f"E{n % 3}") for n in range(1, 11)))
    assert store.record_rows(1) == rows[::2]
    assert [row.seq for row in store.unit_rows("E1", 3)] == [10, 7, 4]


def test_incidents_between_includes_the_start_only(store):
    calls = enumerate([30.0, 10.0, 20.0, 9.0, 15.0], 1)
    write(store, *(entry(n, record=n, type="call-received", at=at) for n, at in calls))
    write(store, entry(6, record=4, at=12.0))
    assert store.incidents_between(10, 30) == [2, 3, 5]


def test_a_position_has_one_beat(store):
    for presence in [("EMS", "AB", 1.5), ("Fire", "CD", 2.5), ("EMS", "EF", 3.5)]:
        store.beat(Presence(*presence))
    assert sorted(store.positions()) == [("EMS", "EF", 3.5), ("Fire", "CD", 2.5)]


@pytest.mark.parametrize("later_entries", [0, 300], ids=["fresh", "indexed"])
def test_search(store, later_entries):
    texts = [(1, "12 Main St."), (2, "O'Hara, MAIN Straße"), (1, "oak"), (0, "main"), (-1, "main")]
    texts += [(3, "Żółć NOT near " + "x" * 3000)]
    write(store, *(entry(n, record=r, words=words) for n, (r, words) in enumerate(texts, 1)))
    write(store, *(entry(7 + n) for n in range(later_entries)))
    expected = {
        "main": [2, 1],
        "ST, ma!": [2, 1],
        "o'har strasse": [2],
        "main oak": [],  # in two entries
        "ain": [],
        "żó": [3],
        'NOT "near* & (': [3],
        "x" * 3000: [3],
        "%": [],
        "": [],
    }
    assert {text: store.search(text, 10) for text in expected} == expected
    assert store.search("main", 1) == [2]


def test_search_agrees_with_the_reference(store):
    draw, reference = random.Random(5), MemoryStore()

    def words(most):
        lengths = [draw.randint(1, 5) for _ in range(draw.randint(0, most))]
        return " ".join("".join(draw.choices("abÉ1_", k=length)) for length in lengths)

    for _ in range(25):
        numbers = range(len(reference.rows) + 1, len(reference.rows) + draw.randint(1, 70))
        rows = [entry(n, record=draw.randint(-1, 90), words=words(4)) for n in numbers]
        reference.append(write(store, *rows))
        for text, limit in [(words(2), draw.choice([1, 5, 100])) for _ in range(6)]:
            assert store.search(text, limit) == reference.search(text, limit), text
