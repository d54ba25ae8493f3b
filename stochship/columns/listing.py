"""Columns that are listed with a bound on their profit, and valued only if they are wanted."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from stochship.columns.problem import Array, Column, Problem
from stochship.runtime.clock import Clock


class Valued(NamedTuple):
    """A `settled` bound is as low as it will get: `column`'s profit, unless the valuer gave up."""

    bound: float
    settled: bool = False
    column: Column | None = None


class Valuer(Protocol):
    def value(self, candidate: int, floor: float, clock: Clock) -> Valued:
        """Settle it, or bound it at no more than `floor`."""


@dataclass(frozen=True, eq=False)
class Listing:
    """One owner's candidates. `items` is padded with −1, and no two are alike but for profit.

    No column that it leaves out has a net profit above `omitted_bound`.
    """

    owner: int
    items: NDArray[np.int16]
    ends: NDArray[np.int64]
    bounds: Array
    valuer: Valuer
    omitted_bound: float = -np.inf


@dataclass(frozen=True, eq=False)
class _Known:
    columns: list[Column]

    def value(self, candidate: int, floor: float, clock: Clock) -> Valued:
        return Valued(self.columns[candidate].profit, True, self.columns[candidate])


def listings_of(problem: Problem, columns: Iterable[Column]) -> list[Listing]:
    """Of columns that are valued already."""
    best: dict[int, dict[tuple, Column]] = {}
    for column in sorted(columns, key=lambda column: column.profit):
        key = column.items, column.end if problem.recourse else 0
        best.setdefault(problem.eldest(column.owner), {})[key] = column
    listings = []
    for owner in sorted({problem.eldest(owner) for owner in range(problem.owners)}):
        mine = list(best.get(owner, {}).values())
        items = np.full((len(mine), max([0, *(len(c.items) for c in mine)])), -1, np.int16)
        for row, column in zip(items, mine, strict=True):
            row[: len(column.items)] = column.items
        ends, profits = (
            np.array([c.end for c in mine], int),
            np.array([c.profit for c in mine], float),
        )
        listings.append(Listing(owner, items, ends, profits, _Known(mine)))
    return listings
