"""A pricer that knows only the columns that it was given."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from stochship.columns.listing import Listing, listings_of
from stochship.columns.problem import Array, Column, Pricing, PricingRequest, Problem
from stochship.runtime.clock import Clock


class PoolPricer:
    exact = False

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._best: dict[tuple, float] = {}
        self._columns: list[Column] = []
        self._covers = np.empty((2, 0), int)  # column, item
        self._terms = np.empty((0, 3))  # owner, end, profit

    def add(self, columns: Iterable[Column]) -> None:
        """Each sister gets the others' columns too."""
        for column in columns:
            eldest = self._problem.eldest(column.owner)
            if column.profit > self._best.get(key := (eldest, *column[1:3]), -np.inf) + 1e-6:
                self._best[key] = column.profit
                self._columns += [column._replace(owner=o) for o in self._problem.family(eldest)]

    def price(self, request: PricingRequest, clock: Clock) -> list[Pricing]:
        owners, net = self._net_profits(request)
        upper = np.full(self._problem.owners, -np.inf)
        np.maximum.at(upper, owners, net)
        wanted = np.flatnonzero(net > request.floor[owners])
        wanted = wanted[np.lexsort((-net[wanted], owners[wanted]))]
        groups = np.split(wanted, np.searchsorted(owners[wanted], np.arange(1, len(upper))))
        return [
            Pricing([self._columns[at] for at in group[: request.most]], best)
            for group, best in zip(groups, upper, strict=True)
        ]

    def list_columns(self, request: PricingRequest, clock: Clock) -> list[Listing]:
        owners, net = self._net_profits(request)
        wanted, omitted = net > request.floor[owners], np.full(self._problem.owners, -np.inf)
        np.maximum.at(omitted, owners[~wanted], net[~wanted])
        listings = listings_of(self._problem, (self._columns[at] for at in np.flatnonzero(wanted)))
        return [replace(each, omitted_bound=omitted[each.owner]) for each in listings]

    def _net_profits(self, request: PricingRequest) -> tuple[np.ndarray, Array]:
        self._index()
        owners, ends = self._terms[:, :2].T.astype(int)
        paid = request.end_duals[owners, ends]
        paid += np.bincount(self._covers[0], request.item_duals[self._covers[1]], len(owners))
        return owners, self._terms[:, 2] - paid

    def _index(self) -> None:
        if new := self._columns[len(self._terms) :]:
            items = [item for column in new for item in column.items]
            columns = np.repeat(len(self._terms) + np.arange(len(new)), [len(c.items) for c in new])
            self._covers = np.hstack([self._covers, np.array([columns, items], int)])
            self._terms = np.vstack([self._terms, [(c.owner, c.end, c.profit) for c in new]])
