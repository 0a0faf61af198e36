"""A store is opened on the main thread, and then used on the runner's."""

from concurrent.futures import ThreadPoolExecutor

from storage.verify import verify
from tests.storage.entries import entry, write


def test_a_store_passes_from_thread_to_thread(opened, target):
    store = opened(target)
    write(store, entry(1))
    with ThreadPoolExecutor(1) as other_thread:
        other_thread.submit(write, store, entry(2)).result()
        other_thread.submit(store.database.disconnect).result()
        other_thread.submit(write, store, entry(3)).result()
    write(store, entry(4))
    assert verify(store).seq == 4
