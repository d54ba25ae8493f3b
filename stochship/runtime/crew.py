"""Every thread of every rank, for work that is dealt out again and again on the same data."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Generic, TypeVar, cast

from threadpoolctl import ThreadpoolController

from stochship.runtime.clock import Clock
from stochship.runtime.dispatch import Item, Result
from stochship.runtime.ranks import Ranks
from stochship.runtime.threads import Flags, map_until

Data = TypeVar("Data")

_keys = itertools.count()
_held: dict[int, object] = {}  # this rank's copy of each thing that is shared


@dataclass(frozen=True)
class Crew:
    ranks: Ranks = field(default_factory=Ranks)
    threads: int = 1

    @property
    def size(self) -> int:
        return self.ranks.size * self.threads

    @contextmanager
    def sharing(self, data: Data) -> Iterator["Shared[Data]"]:
        """The other ranks get a copy when they first need one."""
        shared = Shared(self, data)
        try:
            with one_blas_thread():
                yield shared
        finally:
            _held.pop(shared.key, None)


class Shared(Generic[Data]):
    def __init__(self, crew: Crew, data: Data) -> None:
        self.crew, self.key, self._sent = crew, next(_keys), False
        self._data = _held[self.key] = data

    def update(self, method: Callable[..., object], *args: object) -> None:
        """Call `method(data, *args)` on every copy."""
        if self._sent:
            self.crew.ranks.each(_update, self.key, method, args)
        else:
            method(self._data, *args)

    def map(
        self, work: Callable[[Data, Item, Flags], Result], items: Sequence[Item], clock: Clock
    ) -> list[Result]:
        """`work(data, item, halt)` for each item. It must leave the data as it is."""
        ranks, threads = self.crew.ranks, self.crew.threads
        count = min(ranks.size, -(-len(items) // threads))
        if count < 2:
            return _work((self.key, work, items, threads, clock))
        if not self._sent:
            ranks.each(_hold, self.key, self._data)
            self._sent = True
        tasks = [(self.key, work, items[rank::count], threads, clock) for rank in range(count)]
        shares = ranks.map(_work, tasks)
        return [shares[at % count][at // count] for at in range(len(items))]


def _hold(rank: int, _size: int, key: int, data: object) -> None:
    if rank:
        _held.clear()
        _held[key] = data


def _update(_rank: int, _size: int, key: int, method: Callable[..., object], args: tuple) -> None:
    method(_held[key], *args)


def _work(
    task: tuple[int, Callable[[Data, Item, Flags], Result], Sequence[Item], int, Clock],
) -> list[Result]:
    key, work, items, threads, clock = task
    with one_blas_thread():
        return map_until(clock, partial(work, cast(Data, _held[key])), items, threads)


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """NumPy's own threads spin between small products, and so take the cores from ours."""
    with _controller().limit(limits=1):
        yield


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()
