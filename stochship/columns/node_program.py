"""The linear program at a node: a few of a pool's choices, with cuts and tallies as more rows."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from stochship.columns.benders import PARTS, Cut
from stochship.columns.dense_simplex import (
    UNFINISHED,
    Indices,
    Matrix,
    Solution,
    dual_simplex,
    invert,
)
from stochship.columns.pool import Pool, PoolDuals, write_matrix
from stochship.columns.problem import Array, Mask, Problem

TALLY = -1
_ROOM = 0.1  # above the most of a choice, so that no optimum rests on that bound
_FRESH_STEPS = 1000  # after which the inverse is worked out again
_MOST_STEPS = 50  # for each row, in one solve
_NOISE = 1e-7  # units of cost, to break ties


class LinkRow(NamedTuple):
    """A sum over the links, from `low` to `high`. A Benders cut adds a part of the second stage."""

    table: Array
    low: float
    high: float
    part: int = TALLY

    @classmethod
    def of(cls, cut: Cut, unit: float) -> "LinkRow":
        return cls(np.append(-cut.end_cost / unit, 0.0), cut.constant / unit, math.inf, cut.part)


class Start(NamedTuple):
    """Variables are the parts, the `choices`, the pool's rows, `link_rows` and then `sets`."""

    link_rows: tuple[LinkRow, ...]
    sets: Mask
    choices: Indices = np.empty(0, np.int64)
    basis: Indices | None = None


def first_start(pool: Pool, cuts: Sequence[Cut]) -> Start:
    """With a tally of the items left, and of each zone's owners if the second stage has zones."""
    problem, rows = pool.problem, []
    leaving = np.append(np.zeros(problem.owners * problem.ends), 1.0)
    rows.append(LinkRow(leaving, -1.0, len(problem.left) + 1.0))
    if problem.recourse and (zones := problem.recourse.zones()) is not None:
        for zone in range(zones.max() + 1):
            rows.append(LinkRow(np.append(zones == zone, 0.0), -1.0, problem.owners + 1.0))
    rows += [LinkRow.of(_for_elders(problem, cut), problem.unit) for cut in cuts]
    return Start(tuple(rows), np.empty((0, pool.nobody), bool))


def _for_elders(problem: Problem, cut: Cut) -> Cut:
    elders = cut.end_cost[[problem.eldest(owner) for owner in range(problem.owners)]]
    return cut._replace(constant=cut.constant + float((cut.end_cost - elders).min(axis=1).sum()))


class NodeProgram:
    """Rows and choices are only added. `start` leaves out those that are idle."""

    def __init__(self, pool: Pool, start: Start) -> None:
        self.pool, self.unit, self.steps = pool, pool.problem.unit, 0
        self.link_rows, self.sets, self.choices = list(start.link_rows), start.sets, start.choices
        self._is_set = np.repeat([False, True], [len(start.link_rows), len(start.sets)])
        self._first = PARTS + len(self.choices)
        self._basis = self._first + np.arange(self.rows) if start.basis is None else start.basis
        self._inverse, self._age = np.empty((0, 0)), 0
        self._matrix: Matrix | None = None

    @property
    def rows(self) -> int:
        return self.pool.nobody + len(self._is_set)

    def add_choices(self, choices: Indices) -> None:
        self._basis = self._basis + len(choices) * (self._basis >= self._first)
        self.choices, self._first = np.append(self.choices, choices), self._first + len(choices)
        self._matrix = None

    def add_link_rows(self, rows: Sequence[LinkRow]) -> None:
        self.link_rows += rows
        self._add_rows(np.zeros(len(rows), bool))

    def add_sets(self, sets: Mask) -> None:
        self.sets = np.vstack([self.sets, sets])
        self._add_rows(np.ones(len(sets), bool))

    def _add_rows(self, is_set: Mask) -> None:
        self._basis = np.append(self._basis, self._first + self.rows + np.arange(len(is_set)))
        self._is_set, self._matrix = np.append(self._is_set, is_set), None

    def solve(self, allowed: Mask, cutoff: float) -> float:
        """The greatest profit, or a bound on it below `cutoff`. It is NaN if the simplex fails."""
        matrix = self._matrix = self._matrix or self._write()
        self._high[PARTS : self._first] = self._most * allowed[self.choices]
        for _ in range(_MOST_STEPS * self.rows // _FRESH_STEPS + 2):
            if self._age >= _FRESH_STEPS:
                self._inverse, self._age = np.empty((0, 0)), 0
            if len(self._inverse) < self.rows:
                self._basis, self._inverse = invert(matrix, self._basis, self._inverse)
            found = self._run(self._low, self._high, cutoff, _FRESH_STEPS, keep=True)
            self._solution, self._age = found, self._age + found.steps
            if found.status != UNFINISHED:
                return self._profit(found)
        return math.nan

    def probe(
        self, shut: Mask, tally: tuple[int, LinkRow] | None, cutoff: float, steps: int
    ) -> float:
        """An estimate of the profit without these of its choices, and with a link row replaced."""
        low, high = self._low.copy(), self._high.copy()
        high[PARTS : self._first][shut] = 0.0
        if tally:
            at = self._first + self._link_places[tally[0]]
            low[at], high[at] = tally[1].low, tally[1].high
        return self._profit(self._run(low, high, cutoff, steps, keep=False))

    def _run(self, low: Array, high: Array, cutoff: float, steps: int, keep: bool) -> Solution:
        assert self._matrix
        state = (self._basis, self._inverse) if keep else (self._basis.copy(), self._inverse.copy())
        most = -(cutoff + self._floor) / self.unit
        found = dual_simplex(self._matrix, self._cost, low, high, *state, most, steps)
        self.steps += found.steps + 10
        return found

    def _profit(self, solution: Solution) -> float:
        return -solution.cost * self.unit - self._floor

    @property
    def _floor(self) -> float:
        return self.pool.problem.recourse.floor if self.pool.problem.recourse else 0.0

    def _write(self) -> Matrix:
        pool, choices = self.pool, self.choices
        rows, self._link_places = pool.rows[choices], pool.nobody + np.flatnonzero(~self._is_set)
        self._set_places = pool.nobody + np.flatnonzero(self._is_set)
        self._most = np.where(rows[:, 1] < pool.nobody, 1.0, np.append(pool.sums, 1)[rows[:, 0]])
        self._most += _ROOM
        self._tables, lows, highs, self._parts = map(np.array, zip(*self.link_rows, strict=True))
        low, high = np.full((2, self.rows), -1.0)
        low[: pool.nobody] = high[: pool.nobody] = pool.sums
        low[self._link_places], high[self._link_places] = lows, highs
        high[self._set_places] = self.sets @ pool.sums // 2
        self._low = np.append(np.zeros(self._first), low)
        self._high = np.append(np.full(self._first, math.inf), high)
        costs = _NOISE * (choices * math.pi % 1) - pool.profits[choices] / self.unit
        self._cost = np.concatenate([np.ones(PARTS), costs, np.zeros(self.rows)])
        members = np.zeros((pool.nobody + 1, len(self.sets)), np.uint8)
        members[:-1] = self.sets.T
        links = self._tables, self._link_places, self._parts
        return write_matrix(rows, pool.links[choices], members, self._set_places, *links, PARTS)

    @property
    def shares(self) -> Array:
        return self._solution.x[PARTS : self._first]

    @property
    def parts(self) -> Array:
        return self._solution.x[:PARTS] * self.unit

    @property
    def link_sums(self) -> Array:
        return self._solution.x[self._first + self._link_places]

    def duals(self) -> tuple[PoolDuals, float]:
        """With the constant of their Lagrangian bound, which holds however inexact they are."""
        duals, nobody = -np.nan_to_num(self._solution.duals) * self.unit, self.pool.nobody
        of_links, cuts = duals[self._link_places], self._parts != TALLY
        weights = -of_links[cuts].clip(max=0.0)
        totals = np.bincount(self._parts[cuts], weights / self.unit, PARTS).clip(1.0)
        duals[self._link_places[cuts]] = -weights / totals[self._parts[cuts]]
        duals[self._set_places] = of_sets = duals[self._set_places].clip(0.0)
        limits = np.where(duals > 0, self._high[self._first :], self._low[self._first :])
        used, links = of_sets > self.pool.problem.tolerance * 1e-6, duals[self._link_places]
        found = PoolDuals(duals[:nobody], links @ self._tables, self.sets[used], of_sets[used])
        return found, float(duals @ limits) - self._floor

    def start(self, wanted: Mask) -> Start:
        """With the cuts that bind and the tallies, and with these of its choices and the basic."""
        nobody, kept = self.pool.nobody, np.zeros(self._first + self.rows, bool)
        kept[self._basis] = True
        basic, rows = kept.copy(), kept[self._first :]
        rows[nobody:] = ~rows[nobody:]
        rows[:nobody] = rows[self._link_places[self._parts == TALLY]] = kept[:PARTS] = True
        kept[PARTS : self._first] |= wanted
        places = np.concatenate([np.arange(nobody), self._link_places, self._set_places])
        order = np.append(np.arange(self._first), self._first + places)
        links = (
            row for row, keep in zip(self.link_rows, rows[self._link_places], strict=True) if keep
        )
        choices, basis = self.choices[kept[PARTS : self._first]], basic[order][kept[order]]
        return Start(
            tuple(links), self.sets[rows[self._set_places]], choices, np.flatnonzero(basis)
        )
