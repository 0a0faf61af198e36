import pytest

from console.errors import StoreError
from console.log.store import LogSnapshot, Row
from storage.chain import EMPTY_HEAD, chain_hash
from storage.verify import BrokenChain, verify
from tests.storage.entries import entry, fill, tamper, write

SWAP = [f"UPDATE entries SET seq = {to} WHERE seq = {seq}" for seq, to in [(2, 9), (4, 2), (9, 4)]]


def test_a_sound_log_gives_its_head(opened, target):
    store = opened(target)
    assert verify(store) == EMPTY_HEAD
    fill(store, 3)
    noted = verify(store)
    fill(store, 2, after=3)
    assert (noted.seq, verify(store, noted)) == (3, store.head())


@pytest.mark.parametrize(
    ("statements", "finding"),
    [
        (["UPDATE entries SET data = 'x' WHERE seq >= 3"], "Entry 3 .* altered"),
        (["DELETE FROM entries WHERE seq = 1"], "Entry 1 .* missing"),
        (["DELETE FROM entries WHERE seq IN (3, 4)"], "Entry 3 .* missing"),
        (SWAP, "Entry 2 .* out of order: it now stands as entry 4"),
        (["DELETE FROM entries WHERE seq = 5"], "Entry 5 .* cut off"),
    ],
)
def test_the_first_bad_entry_is_named(opened, target, statements, finding):
    store = opened(target)
    fill(store, 5)
    with store.writing():
        store.save_snapshot(LogSnapshot(5, "state"))
    tamper(target, *statements)
    with pytest.raises(BrokenChain, match=finding):
        verify(store)


@pytest.mark.parametrize("value", ["7", "x'00'"])
@pytest.mark.parametrize("column", [*Row._fields[1:], "hash"])
def test_every_column_is_covered(opened, path, column, value):
    store = opened(path)
    fill(store, 3)
    tamper(path, f"UPDATE entries SET {column} = {value} WHERE seq = 2")
    with pytest.raises(BrokenChain, match=r"Entry 2 .* altered"):
        verify(store)


def test_text_cannot_slide_between_columns():
    one, other = entry(1, operator="AB", position="C"), entry(1, operator="A", position="BC")
    assert chain_hash(EMPTY_HEAD.hash, one) != chain_hash(EMPTY_HEAD.hash, other)


def test_only_a_noted_head_shows_a_cut_or_rewritten_log(opened, path):
    fill(opened(path), 3)
    noted = verify(opened(path))
    tamper(path, "DELETE FROM entries WHERE seq = 3")
    store = opened(path)
    assert verify(store).seq == 2
    with pytest.raises(BrokenChain, match="cut off"):
        verify(store, noted)
    write(store, entry(3, data="rewritten"))
    assert verify(store).seq == 3
    with pytest.raises(StoreError, match="rewritten"):
        verify(store, noted)
