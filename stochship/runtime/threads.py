"""Run kernels on other threads, so that this one stays free to notice Ctrl-C."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from stochship.runtime.clock import Clock

Flags = NDArray[np.bool_]
Item = TypeVar("Item")
Result = TypeVar("Result")


def map_until(
    clock: Clock, work: Callable[[Item, Flags], Result], items: Iterable[Item], threads: int
) -> list[Result]:
    """`work(item, halt)` for each item. `halt[0]` is set when time runs out."""
    halt = np.zeros(1, np.bool_)
    with ThreadPoolExecutor(threads) as pool:
        try:
            jobs = [pool.submit(work, item, halt) for item in items]
            while wait(jobs, timeout=min(max(clock.left, 0.005), 0.05)).not_done:
                halt[0] |= clock.expired
        finally:
            halt[0] = True
    return [job.result() for job in jobs]
