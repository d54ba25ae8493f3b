"""Solve a node's relaxation over a whole pool by sifting (Bixby and others, 1992).

The program holds a few choices, and its duals price the rest. Every bound is the Lagrangian one at
those duals, so none rests on the simplex having been exact.
"""

import math

import numpy as np

from stochship.columns.benders import optimality_cuts
from stochship.columns.dense_simplex import Indices
from stochship.columns.node_program import LinkRow, NodeProgram, Start
from stochship.columns.params import PARAMS
from stochship.columns.pool import Pool, PoolDuals
from stochship.columns.problem import INTEGRALITY, ZERO, Array, Column, Mask
from stochship.columns.zero_half import violated_sets
from stochship.runtime.clock import Clock

_FAR = 1e9  # of the problem's scale, for a finite cut-off


class Sifter:
    """No plan of the `allowed` choices beats `bound`, and none that it ruled out beats `pruned`."""

    def __init__(self, pool: Pool, allowed: Mask, bound: float, start: Start) -> None:
        self.pool, self.program = pool, NodeProgram(pool, start)
        self.allowed, self.choices = allowed.copy(), np.flatnonzero(allowed)
        self.bound, self.pruned, self.value = bound, -math.inf, math.inf
        self.duals: PoolDuals | None = None
        self.work = 0.0  # in steps of the simplex

    def solve(self, cutoff: float, precision: float, clock: Clock) -> bool:
        """To within this share of the gap, and exactly at a plan. False if time ran out."""
        problem, valued = self.pool.problem, -math.inf
        while self.bound > cutoff:
            if clock.expired:
                return False
            program, gap = self.program, self.gap(cutoff)
            lowest = max(cutoff - PARAMS.overshoot * gap, -_FAR * problem.scale)
            steps = program.steps
            self.value = program.solve(self.allowed, lowest)
            self.work += program.steps - steps
            slack = 0.0 if self.whole else precision * gap
            if self.value > cutoff and self._add_benders_cuts(slack):
                continue
            entering = self._price(cutoff, slack, clock)
            if not len(entering):
                return not clock.expired
            crowded = len(program.choices) > 2 * PARAMS.working_columns * program.rows
            if crowded and self.value > max(valued, cutoff) + problem.tolerance:
                valued = self.value  # Without a gain in between, it could go round in circles.
                self.tidy()
            self.program.add_choices(entering)
        return True

    def gap(self, cutoff: float) -> float:
        return min(self.bound - cutoff, PARAMS.widest_gap * self.pool.problem.scale)

    @property
    def whole(self) -> bool:
        shares = self.program.shares
        return bool((np.abs(shares - shares.round()) < INTEGRALITY).all())

    def plan(self) -> list[Column] | None:
        """Of a whole solution."""
        counts = self.program.shares.round().astype(np.int64).clip(0)
        choices = np.repeat(self.program.choices, counts)
        covered = self.pool.covers(choices).sum(axis=1)
        return self.pool.plan(choices) if np.array_equal(covered, self.pool.sums) else None

    def _add_benders_cuts(self, slack: float) -> bool:
        problem, program = self.pool.problem, self.program
        if not problem.recourse or len(program.link_rows) > PARAMS.most_link_rows:
            return False
        links = self.pool.links[program.choices]
        shares = np.bincount(links, program.shares, problem.owners * problem.ends + 1)[:-1]
        by_end = shares.astype(float).reshape(problem.owners, -1)
        point = by_end, self.pool.sums[: problem.owners], program.parts
        cuts = optimality_cuts(problem.recourse, *point, slack, problem.tolerance)
        if cuts:
            program.add_link_rows([LinkRow.of(cut, problem.unit) for cut in cuts])
        return bool(cuts)

    def _price(self, cutoff: float, slack: float, clock: Clock) -> Indices:
        """Tighten the bound, rule choices out, and return those that the program should have."""
        pool = self.pool
        self.duals, constant = self.program.duals()
        while True:
            net, total, _, last = pool.net_profits(self.choices, self.duals)
            self.work += len(net) / PARAMS.choices_per_step
            bound = constant + total
            self.bound = min(self.bound, bound)
            if self.bound <= cutoff:
                return self.choices[:0]
            net = self._fix(net, bound + net - last[pool.rows[self.choices, 0]], cutoff)
            if self.value > cutoff and self.bound <= self.value + slack:
                return self.choices[:0]
            entering, more = self._entering(net, self.gap(cutoff), clock)
            if len(entering) or not more or clock.expired:
                return entering

    def _fix(self, net: Array, bounds: Array, cutoff: float) -> Array:
        if (fixed := bounds <= cutoff).any():
            self.pruned = max(self.pruned, float(bounds[fixed].max()))
            self.allowed[self.choices[fixed]] = False
            self.choices, net = self.choices[~fixed], net[~fixed]
        return net

    def _entering(self, net: Array, gap: float, clock: Clock) -> tuple[Indices, bool]:
        """The best choices, if any is a gain once it is valued, and whether any seemed to be."""
        pool, program = self.pool, self.program
        held = np.zeros(len(pool), bool)
        held[program.choices] = True
        margin, tolerance = PARAMS.undercut * gap, pool.problem.tolerance / 10
        near = np.flatnonzero(net > -margin)
        near = near[~held[self.choices[near]]]
        near = near[(net[near] > tolerance) | pool.settled[self.choices[near]]]
        if len(near) > (most := int(PARAMS.entering_columns * program.rows) + 1):
            near = near[np.argpartition(-net[near], most)[:most]]
        choices = self.choices[near]
        needed = pool.profits[choices] - net[near]
        for at in np.flatnonzero(~pool.settled[choices]).tolist():
            if not clock.expired:
                pool.value(int(choices[at]), float(needed[at] - margin), clock)
                self.work += PARAMS.steps_per_value
        choices, needed = choices[pool.settled[choices]], needed[pool.settled[choices]]
        gains = (pool.profits[choices] > needed + tolerance).any()
        return choices if gains else choices[:0], bool((net[near] > tolerance).any())

    def seed(self, duals: PoolDuals, clock: Clock) -> None:
        """Start an empty program with the choices that are best at these duals."""
        pool = self.pool
        net, _, best, _ = pool.net_profits(self.choices, duals)
        net -= best[pool.rows[self.choices, 0]]
        near = np.argsort(-net)[: int(PARAMS.working_columns * self.program.rows)]
        for choice, loss in zip(self.choices[near].tolist(), -net[near], strict=True):
            if not (pool.settled[choice] or clock.expired):
                floor = pool.profits[choice] + loss + net[near[-1]] - pool.problem.unit
                pool.value(choice, floor, clock)
        self.program.add_choices(self.choices[near][pool.settled[self.choices[near]]])

    def cut(self, most: int) -> bool:
        """Add zero-half cuts that the last solution violates. Say if there were any."""
        program = self.program
        taken = program.shares > ZERO
        covers = self.pool.covers(program.choices[taken])
        sets = violated_sets(covers, program.shares[taken], self.pool.sums, most, program.steps)
        self.work += PARAMS.steps_per_separation
        if len(sets):
            program.add_sets(sets)
        return bool(len(sets))

    def start(self) -> Start:
        """For a program like this one, with only its most promising choices."""
        program = self.program
        wanted = self.allowed[program.choices]
        if self.duals and wanted.sum() > (most := int(PARAMS.working_columns * program.rows)):
            net = self.pool.net_profits(program.choices, self.duals).each
            wanted[np.argsort(np.where(wanted, -net, math.inf))[most:]] = False
        return program.start(wanted)

    def tidy(self) -> None:
        self.program = NodeProgram(self.pool, self.start())

    def forbid(self, shut: Mask) -> None:
        """`shut` is over `choices`."""
        self.allowed[self.choices[shut]] = False
        self.choices = self.choices[~shut]

    def rivals(self, choice: int) -> Mask:
        """Over `choices`: those that no plan has beside this one."""
        rows = self.pool.rows[choice]
        rows = rows[rows < self.pool.nobody]
        return (self.pool.meets(self.choices, rows[self.pool.sums[rows] == 1]) > 0) & (
            self.choices != choice
        )
