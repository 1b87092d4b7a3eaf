"""Work on several threads. The kernels and NumPy's transforms release the interpreter's lock."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

_Item = TypeVar("_Item")
_Answer = TypeVar("_Answer")


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def on_threads(work: Callable[[_Item], _Answer], items: Iterable[_Item], jobs: int) -> Iterator[_Answer]:
    """`map`, in order. What has not started is dropped on an error or an interrupt."""
    if jobs == 1:
        yield from map(work, items)
        return
    pool = ThreadPoolExecutor(jobs)
    try:
        yield from pool.map(work, items)
    finally:
        pool.shutdown(cancel_futures=True)


def each_on_threads(work: Callable[[_Item], None], items: Iterable[_Item], jobs: int) -> None:
    """For many short pieces of work: the threads help themselves, and this one is not woken for each."""
    # Taking from a list's iterator is safe among threads.
    waiting = iter(list(items))

    def drain() -> None:
        try:
            for item in waiting:
                work(item)
        finally:
            deque(waiting, maxlen=0)

    with ThreadPoolExecutor(max(jobs - 1, 1)) as pool:
        others = [pool.submit(drain) for _ in range(jobs - 1)]
        drain()
    for other in others:
        other.result()
