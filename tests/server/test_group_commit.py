import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from server.group_commit import GroupCommit
from tests.sample import eventually


def test_items_that_arrive_during_a_commit_share_the_next_and_its_failure():
    groups, disk = [], threading.Event()

    def commit_all(items):
        groups.append(sorted(items))
        disk.wait()
        return [10 / item for item in items]

    syncs = GroupCommit(commit_all)
    with ThreadPoolExecutor(3) as pool:
        first = pool.submit(syncs.commit, 5)
        eventually(lambda: groups)
        later = [pool.submit(syncs.commit, item) for item in (0, 1)]
        eventually(lambda: len(syncs._waiting) == 2)
        disk.set()
    assert (first.result(), groups) == (2, [[5], [0, 1]])
    for failed in later:
        with pytest.raises(ZeroDivisionError):
            failed.result()
    assert syncs.commit(2) == 5
