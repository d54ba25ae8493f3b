"""The restricted master, warm in HiGHS, with the second stage as Benders cuts (1962)."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import highspy
import numpy as np

from stochship.columns.benders import PARTS, Cut, optimality_cuts
from stochship.columns.lp import Lp
from stochship.columns.params import PARAMS
from stochship.columns.problem import INTEGRALITY, Array, Column, Problem
from stochship.runtime.clock import Clock

_FEASIBILITY = 1e-7


class Duals(NamedTuple):
    """No plan beats `constant` + the sum over the owners of their best column's net profit."""

    owner: Array
    item: Array
    end: Array
    constant: float

    def net_profit(self, column: Column) -> float:
        items = sum(self.item[item] for item in column.items)
        return column.profit - items - self.end[column.owner, column.end]


class Master:
    """Rows: owners, items, then links and cuts as they come. A link sums the columns at an end.

    An item that must be covered may be left at `penalty`, so that the master always solves.
    """

    def __init__(self, problem: Problem, penalty: float = math.inf) -> None:
        self.problem, self.unit = problem, problem.unit
        self.tolerance = problem.tolerance
        self.lp = Lp()
        self.columns: list[Column] = []
        self.positions = np.empty(0, np.int32)
        self.cuts: dict[int, Cut] = {}  # by row id
        self._known: dict[tuple, float] = {}
        self._links: dict[tuple[int, int], tuple[int, int]] = {}  # row id and variable
        self._link_table = np.empty((3, 0), np.int32)  # owner, end, variable
        items = len(problem.left)
        self.lp.add_rows([([], [])] * (problem.owners + items), 1.0, 1.0)
        self.lp.add_variables(
            np.zeros(items), [([problem.owners + i], [1.0]) for i in range(items)]
        )
        self._parts = self.lp.add_variables(np.ones(PARTS), [([], [])] * PARTS)
        self._floor = problem.recourse.floor if problem.recourse else 0.0
        if self._floor:  # a variable that rests on its bound, as the objective's constant
            self.lp.add_variables(np.ones(1), [([], [])], self._floor / self.unit)
        self.penalise(penalty)

    def penalise(self, penalty: float) -> None:
        self.left = np.maximum(self.problem.left, -penalty)
        allowed = np.isfinite(self.left)
        items = np.arange(len(allowed), dtype=np.int32)
        self.lp.set_costs(items, np.where(allowed, -self.left / self.unit, 0.0))
        self.lp.allow(items, allowed)

    def add_columns(self, columns: Iterable[Column]) -> int:
        """Add those that beat what it has for the same items and end. Return how many."""
        new = []
        for column in columns:
            if column.profit > self._known.get(key := self._key(column), -math.inf):
                self._known[key] = column.profit
                new.append(column)
        if self.problem.recourse:
            self._add_links(sorted({(c.owner, c.end) for c in new} - self._links.keys()))
        entries = [self._entry(column) for column in new]
        costs = np.array([-column.profit / self.unit for column in new])
        self.positions = np.append(self.positions, self.lp.add_variables(costs, entries))
        self.columns += new
        return len(new)

    def _key(self, column: Column) -> tuple:
        """Columns with the same key differ only in profit."""
        return column[:3]

    def _entry(self, column: Column) -> tuple[list[int], list[float]]:
        rows = [column.owner, *(self.problem.owners + item for item in column.items)]
        if self.problem.recourse:
            rows.append(self._links[column.owner, column.end][0])
        return rows, [1.0] * len(rows)

    def _add_links(self, pairs: list[tuple[int, int]]) -> None:
        if not pairs:
            return
        rows = self.lp.add_rows([([], [])] * len(pairs), 0.0, 0.0)
        entries = [
            (
                [row, *self.cuts],
                [-1.0, *(-c.end_cost[pair] / self.unit for c in self.cuts.values())],
            )
            for row, pair in zip(rows, pairs, strict=True)
        ]
        # A free variable stays in the basis, so an end's dual comes from the cuts alone.
        variables = self.lp.add_variables(np.zeros(len(pairs)), entries, -highspy.kHighsInf)
        self._links.update(zip(pairs, zip(rows, variables.tolist(), strict=True), strict=True))
        added = np.vstack([np.array(pairs, np.int32).T, variables])
        self._link_table = np.hstack([self._link_table, added])

    def add_cuts(self, cuts: Sequence[Cut]) -> None:
        owners, ends, variables = self._link_table
        entries = [
            (
                np.append(variables, self._parts[cut.part]),
                np.append(-cut.end_cost[owners, ends] / self.unit, 1.0),
            )
            for cut in cuts
        ]
        rows = self.lp.add_rows(entries, np.array([c.constant / self.unit for c in cuts]), math.inf)
        self.cuts.update(zip(rows, cuts, strict=True))

    def drop_idle_rows(self, age: int) -> list[int]:
        dropped = self.lp.drop_idle_rows(age)
        for row in dropped:
            self.cuts.pop(row, None)
        return dropped

    def solve(self, clock: Clock, slack: float, cutoff: float = -math.inf) -> float | None:
        """The relaxation's value, with the second stage cut to within `slack`.

        It is −∞ if that is below `cutoff`, and None if time ran out.
        """
        while True:
            cost = self.lp.solve(clock, -cutoff / self.unit)
            if cost is None or cost == math.inf:
                return cost and -math.inf
            if not self._separate(slack):
                return -cost * self.unit

    def _separate(self, slack: float) -> bool:
        if not (recourse := self.problem.recourse):
            return False
        owners, ends, variables = self._link_table
        shares = np.zeros((self.problem.owners, self.problem.ends))
        shares[owners, ends] = self.lp.x[variables]
        parts = self.lp.x[self._parts] * self.unit
        cuts = optimality_cuts(recourse, shares, np.ones(len(shares)), parts, slack, self.tolerance)
        if cuts:
            self.add_cuts(cuts)
        return bool(cuts)

    def duals(self) -> Duals:
        owners, items = self.problem.owners, len(self.left)
        duals = -self.lp.duals(range(owners + items)) * self.unit
        item = np.maximum(duals[owners:], self.left)
        end, constant = np.zeros((owners, self.problem.ends)), float(item.sum()) - self._floor
        cuts, weights = list(self.cuts.values()), self.lp.duals(self.cuts).clip(0.0)
        totals = np.bincount([cut.part for cut in cuts], weights) if cuts else ()
        for at in np.flatnonzero(weights):
            weight = weights[at] / max(totals[cuts[at].part], 1.0)
            end += weight * cuts[at].end_cost
            constant -= weight * cuts[at].constant
        return Duals(duals[:owners], item, end, constant)

    def binding_cuts(self) -> list[Cut]:
        duals = self.lp.duals(self.cuts)
        return [cut for cut, dual in zip(self.cuts.values(), duals, strict=True) if dual > 0]

    def promising_columns(self, each: int = PARAMS.kept_columns) -> list[Column]:
        """About `each` columns an owner: those with the least reduced costs at the last solve."""
        reduced = self.lp.reduced_costs()
        solved = self.positions[self.positions < len(reduced)]
        best = np.argsort(reduced[solved], kind="stable")[: each * self.problem.owners]
        return [self.columns[at] for at in best] + self.columns[len(solved) :]

    @property
    def shares(self) -> Array:
        """How much of each column the relaxation takes."""
        return self.lp.x[self.positions]

    def plan(self) -> list[Column] | None:
        """The last relaxation's columns, if it is integer."""
        shares = self.shares
        if ((shares > INTEGRALITY) & (shares < 1 - INTEGRALITY)).any():
            return None
        return [self.columns[at] for at in np.flatnonzero(shares > 0.5)]

    @property
    def penalised(self) -> bool:
        return bool((self.lp.x[: len(self.left)][np.isinf(self.problem.left)] > _FEASIBILITY).any())
