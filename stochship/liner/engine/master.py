"""The shared master, with rows that space a trade's voyages and cap its spot voyages.

A voyage that starts at step t or later makes the next start at t + gap or later. There is one such
row for each pair and step. They are far tighter than a row on mean start times, and few are needed.
"""

import math
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from stochship.columns.master import Master
from stochship.columns.problem import Offer, Problem
from stochship.liner.engine.grid import down
from stochship.liner.engine.pricing import Pricer, Prices
from stochship.liner.network import Mask
from stochship.liner.pace import Array


class Row(NamedTuple):
    """The slots in `more`, less those in `fewer`, sum to `limit` at most, or pay `penalty` each."""

    more: tuple[slice, ...]
    fewer: slice
    limit: float
    penalty: float


class GridMaster(Master):
    """Each ship also has a ruinous route, so that the master always solves."""

    def __init__(self, problem: Problem, pricer: Pricer) -> None:
        super().__init__(problem, 4 * problem.worst_loss)
        self.pricer, self.slots, self.case = pricer, pricer.slots, pricer.network.case
        self.rows: dict[tuple[int, int], Row] = {}  # by pair and step; a cap's pair is -1
        self._ids = np.empty(0, np.int64)
        self._signs = np.empty((self.slots.count, 0), np.int8)  # by slot and row
        self._visits = np.empty((3, 0), np.int64)  # column, slot, arc
        ships = range(problem.owners)
        self.add_columns(Offer(ship, (), 0, -4 * problem.worst_loss, ()) for ship in ships)
        self.add_rows(dict(self._caps()))

    def add_columns(self, offers: Iterable[Offer]) -> int:
        first, count = len(self.columns), super().add_columns(offers)
        visits = [
            (at, *visit)
            for at, column in enumerate(self.columns[first:], first)
            for visit in zip(column.items, column.route, strict=True)
        ]
        self._visits = np.hstack([self._visits, np.array(visits, np.int64).reshape(-1, 3).T])
        return count

    def add_rows(self, rows: dict[tuple[int, int], Row]) -> None:
        if not rows:
            return
        signs, entries = np.zeros((len(rows), self.slots.count), np.int8), []
        for sign, row in zip(signs, rows.values(), strict=True):
            sign[np.r_[row.more]], sign[row.fewer] = 1, -1
            values = np.bincount(self._visits[0], sign[self._visits[1]], len(self.columns))
            entries.append((self.positions[values != 0], values[values != 0]))
        limits, penalties = np.array([row[2:] for row in rows.values()]).T
        ids = np.array(self.lp.add_rows(entries, -math.inf, limits))
        soft = np.isfinite(penalties)
        self.lp.add_variables(penalties[soft] / self.unit, [([at], [-1.0]) for at in ids[soft]])
        self.rows |= rows
        self._ids, self._signs = np.append(self._ids, ids), np.hstack([self._signs, signs.T])

    def separate(self) -> bool:
        """Add the most broken spacing row of each pair. Say whether there was any."""
        slots, step, found = self.slots, self.pricer.grid.step, {}
        taken = np.bincount(self._visits[1], self.shares[self._visits[0]], slots.count)
        later = np.append(np.cumsum(taken[::-1])[::-1], 0.0)
        for number, (trade, before, after) in enumerate(self.case.pairs):
            gap = int(down(trade.min_gap_days, step))
            steps = np.arange(slots.low[after] - gap + 1, slots.low[before] + slots.width[before])
            excess = self._since(later, before, steps) - self._since(later, after, steps + gap)
            penalty = math.inf if trade.gap_penalty is None else trade.gap_penalty * step
            broken = np.flatnonzero(excess > 1e-6)
            worst = steps[broken[np.argsort(-excess[broken].round(6), kind="stable")]].tolist()
            new = [at for at in worst if (number, at) not in self.rows]
            # A row with a penalty prices one step only, so many are needed together.
            for at in new[: 1 if penalty == math.inf else 10]:
                more, fewer = slots.since(before, at), slots.since(after, at + gap)
                found[number, at] = Row((more,), fewer, 0.0, penalty)
        self.add_rows(found)
        return bool(found)

    def restrict(self, allowed: Mask) -> None:
        """Hold every column that uses an arc which is not allowed at 0."""
        barred = np.bincount(self._visits[0], ~allowed[self._visits[2]], len(self.columns))
        self.lp.allow(self.positions, barred == 0)

    def flows(self) -> Array:
        """How much of each arc the relaxation takes."""
        arcs = len(self.pricer.network.head)
        return np.bincount(self._visits[2], self.shares[self._visits[0]], arcs)

    def slot_prices(self) -> tuple[Prices, Array]:
        """The prices at the last solve, and what each ship's route must be worth to enter."""
        shared = self.prices()
        limits, penalties = np.array([row[2:] for row in self.rows.values()]).reshape(-1, 2).T
        duals = np.clip(-self.lp.duals(self._ids) * self.unit, 0.0, penalties)
        used = np.flatnonzero(duals)
        slot = np.append(shared.item, 0.0)[self.slots.voyage] + self._signs[:, used] @ duals[used]
        return Prices(slot, shared.end, shared.constant + duals @ limits), shared.owner

    @property
    def crowded(self) -> bool:
        rows = self.problem.owners + len(self.problem.left)
        return len(self.columns) > 15 * rows + 200 or len(self.cuts) > 300

    def renewed(self) -> "GridMaster":
        """A master with only the promising columns, and the rows and cuts that bind."""
        master = GridMaster(self.problem, self.pricer)
        master.add_columns(self.promising_columns(each=8))
        binding = zip(self.rows.items(), self.lp.duals(self._ids), strict=True)
        master.add_rows({key: row for (key, row), dual in binding if dual and key[0] >= 0})
        if cuts := self.binding_cuts():
            master.add_cuts(cuts)
        return master

    def _since(self, later: Array, voyage: int, steps: np.ndarray) -> Array:
        slots = self.slots
        first = slots.first[voyage] + (steps - slots.low[voyage]).clip(0, slots.width[voyage])
        return later[first] - later[slots.first[voyage + 1]]

    def _caps(self) -> Iterable[tuple[tuple[int, int], Row]]:
        for number, trade in enumerate(self.case.trades):
            series = self.case.series(trade)
            if trade.max_voyages is not None and trade.max_voyages < len(series):
                sailed = tuple(self.slots.since(at, self.slots.low[at]) for at in series)
                yield (-1, number), Row(sailed, slice(0), trade.max_voyages, math.inf)

    def _key(self, offer: Offer) -> tuple:
        return offer.owner, offer.items, offer.route

    def _entry(self, column: Offer) -> tuple[list[int], list[float]]:
        # Within very wide windows a route may sail a voyage twice, and then counts twice.
        voyages = Counter(v for v in self.slots.voyage[list(column.items)].tolist() if v >= 0)
        rows, values = super()._entry(column._replace(items=tuple(voyages)))
        values[1 : 1 + len(voyages)] = voyages.values()
        signs = self._signs[list(column.items)].sum(axis=0)
        used = np.flatnonzero(signs)
        return rows + self._ids[used].tolist(), values + signs[used].tolist()
