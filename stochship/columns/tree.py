"""Branch and cut over a pool: the work of one thread, on the nodes that it is dealt."""

import math
from typing import NamedTuple

import numpy as np

from stochship.columns.branch_and_bound import BranchAndBound, Node
from stochship.columns.branching import Scores, choose_sides
from stochship.columns.incumbent import Incumbent
from stochship.columns.node_program import Start
from stochship.columns.params import PARAMS
from stochship.columns.pool import Pool
from stochship.columns.problem import INTEGRALITY
from stochship.columns.sifting import Sifter
from stochship.runtime.clock import Clock

ROOT, LATER = 0, 1  # in the parameters that have a value for each


class State(NamedTuple):
    start: Start
    depth: int = 0


class BranchAndCut(BranchAndBound[State]):
    """`work` counts steps of the simplex and their like, so that it stops where it did before."""

    plunge_share = PARAMS.plunge_share

    def __init__(
        self,
        pool: Pool,
        incumbent: Incumbent,
        clock: Clock,
        scores: Scores,
        outside: float = -math.inf,
    ) -> None:
        super().__init__(incumbent, clock, outside)
        self.pool, self.scores, self.work, self.dive_due = pool, scores, 0.0, False

    def at_limit(self) -> bool:
        return self.work >= PARAMS.round_steps

    def start_plunge(self, node: Node[State]) -> None:
        """Each node brings its own start."""

    def may_plunge(self) -> bool:
        return not self.at_limit()

    def branch(self, node: Node[State]) -> tuple[Node[State], Node[State]] | None:
        sifter, depth = (
            Sifter(self.pool, node.allowed, node.bound, node.state.start),
            node.state.depth,
        )
        sides = None
        if self.relax(sifter, node.state) and self.cut(sifter, node.state, LATER):
            self.nodes += 1
            probes = PARAMS.probes[depth >= PARAMS.early_depth]
            if not (sides := choose_sides(sifter, self.incumbent.cutoff, probes, self.scores)):
                self.prune(sifter.bound)
            if self.dive_due:
                self.dive_due = False
                self.dive(sifter)
        self.work += sifter.work
        if not sides:
            return None
        first, second = (Node(s.allowed, sifter.bound, State(s.start, depth + 1)) for s in sides)
        return first, second

    def relax(self, sifter: Sifter, state: State) -> bool:
        """Solve the node. False once it is closed or put back."""
        incumbent = self.incumbent
        finished = sifter.solve(incumbent.cutoff, PARAMS.node_slack, self.clock)
        self.prune(sifter.pruned)
        if not finished:
            self.push(Node(sifter.allowed, sifter.bound, state))
            return False
        if sifter.bound > incumbent.cutoff and sifter.whole and (plan := sifter.plan()):
            incumbent.update(plan)
        rounding = len(self.pool.sums) * incumbent.problem.tolerance
        if closed := sifter.bound <= max(incumbent.cutoff, incumbent.value + rounding):
            self.prune(min(sifter.bound, incumbent.cutoff))
        return not closed

    def cut(self, sifter: Sifter, state: State, stage: int) -> bool:
        """Add cuts while they pay. False once the node is closed or put back."""
        bounds = [sifter.bound]
        while len(bounds) <= PARAMS.cut_rounds[stage] and sifter.cut(PARAMS.zero_half_cuts[stage]):
            if not self.relax(sifter, state):
                return False
            bounds.append(sifter.bound)
            gap = min(
                sifter.gap(self.incumbent.cutoff), bounds[0] - bounds[-1] if not stage else math.inf
            )
            recent = bounds[-4 if stage == ROOT else -2 :]
            if len(bounds) > 3 * (stage == ROOT) and (
                recent[0] - recent[-1] <= PARAMS.tailing_off[stage] * gap * (len(recent) - 1)
            ):
                break
            if stage == ROOT:
                self.tighten(sifter.bound)
                sifter.tidy()
                if not self.relax(sifter, state):
                    return False
        return True

    def dive(self, node: Sifter) -> None:
        """Look for a plan: take the choice with the largest share, or drop it if that fails."""
        incumbent, retries = self.incumbent, PARAMS.dive_backtracks
        sifter = Sifter(self.pool, node.allowed, node.bound, node.start())
        fallback: Sifter | None = None
        while sifter.solve(incumbent.value, PARAMS.dive_node_slack, self.clock):
            self.work, sifter.work = self.work + sifter.work, 0.0
            if sifter.bound <= incumbent.value or not sifter.value > incumbent.value:
                if fallback is None or not retries:
                    return
                sifter, fallback, retries = fallback, None, retries - 1
                continue
            if sifter.whole:
                if plan := sifter.plan():
                    incumbent.update(plan)
                return
            shares, start = sifter.program.shares, sifter.start()
            split = np.abs(shares - shares.round()) >= INTEGRALITY
            choice = int(sifter.program.choices[np.where(split, shares % 1, 0.0).argmax()])
            fallback = Sifter(self.pool, sifter.allowed, sifter.bound, start)
            fallback.forbid(fallback.choices == choice)
            if (rivals := sifter.rivals(choice)).any():
                sifter.forbid(rivals)
                sifter.tidy()
            else:
                sifter, fallback = fallback, None
