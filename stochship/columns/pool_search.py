"""Search a pool on every core. Nodes are dealt out in rounds, so no result depends on timing."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from stochship.columns.benders import Cut
from stochship.columns.branch_and_bound import Node, Queue
from stochship.columns.branching import Scores
from stochship.columns.incumbent import Incumbent
from stochship.columns.listing import Valued
from stochship.columns.master import Duals
from stochship.columns.node_program import Start, first_start
from stochship.columns.params import PARAMS
from stochship.columns.pool import Pool, PoolDuals
from stochship.columns.problem import Column
from stochship.columns.sifting import Sifter
from stochship.columns.tree import ROOT, BranchAndCut, State
from stochship.runtime.clock import Clock
from stochship.runtime.crew import Shared
from stochship.runtime.threads import Flags


class _Hand(NamedTuple):
    """What one thread is dealt."""

    nodes: Queue[State]
    plan: tuple[Column, ...]
    value: float
    gap: float
    scores: Scores
    dive: bool
    clock: Clock


class _Played(NamedTuple):
    nodes: Queue[State]
    pruned: float
    plan: tuple[Column, ...]
    scores: Scores
    news: dict[int, Valued]


class PoolSearch:
    """No plan with a column from beyond the pool beats `outside`."""

    def __init__(
        self, pool: Pool, shared: Shared[Pool], incumbent: Incumbent, outside: float, clock: Clock
    ) -> None:
        self._shared, self._rounds = shared, 0
        self.tree = BranchAndCut(pool, incumbent, clock, {}, outside)
        self.root: Start | None = None

    def solve_root(self, cuts: Sequence[Cut], duals: Duals | None, before: Start | None) -> None:
        """`before` is the root of a narrower pool, whose cuts hold here too."""
        tree, pool = self.tree, self.tree.pool
        start = Start(before.link_rows, before.sets) if before else first_start(pool, cuts)
        sifter, state = Sifter(pool, np.isfinite(pool.profits), math.inf, start), State(start)
        rows, links = np.zeros(pool.nobody), np.zeros(len(start.link_rows[0].table))
        if duals:
            rows[pool.problem.owners :], links[:-1] = duals.item, duals.end.ravel()
        sifter.seed(PoolDuals(rows, links, start.sets[:0], np.empty(0)), tree.clock)
        if tree.relax(sifter, state) and tree.cut(sifter, state, ROOT):
            self.root = sifter.start()
            tree.push(Node(sifter.allowed, sifter.bound, State(self.root)))
            tree.tighten()
            tree.dive(sifter)
        tree.tighten()

    def search(self, rounds: float = math.inf) -> None:
        """A round is one thread's turn. It takes more while the pool holds the bound up."""
        tree, incumbent = self.tree, self.tree.incumbent
        while tree.open and not (tree.clock.expired or incumbent.solved):
            if self._rounds >= rounds and tree.bound <= tree.outside:
                return
            known = incumbent.plan, incumbent.value, incumbent.gap, tree.scores
            hands = [
                _Hand(
                    nodes, *known, (self._rounds + at + 1) % PARAMS.rounds_per_dive == 0, tree.clock
                )
                for at, nodes in enumerate(tree.deal(self._shared.crew.size, PARAMS.dealt_nodes))
            ]
            self._rounds += len(hands)
            news: dict[int, Valued] = {}
            for played in self._shared.map(_play, hands, tree.clock):
                tree.take(played.nodes)
                tree.prune(played.pruned)
                tree.scores, news = tree.scores | played.scores, news | played.news
                if played.plan:
                    incumbent.update(played.plan)
            self._shared.update(Pool.learn, news)
            tree.tighten()


def _play(pool: Pool, hand: _Hand, _: Flags) -> _Played:
    own = Incumbent(pool.problem, hand.gap, hand.clock)
    own.plan, own.value = hand.plan, hand.value
    tree = BranchAndCut(pool.private(), own, hand.clock, hand.scores.copy())
    tree.dive_due = hand.dive
    tree.take(hand.nodes)
    tree.search()
    scores = {b: score for b, score in tree.scores.items() if score != hand.scores.get(b)}
    plan = own.plan if own.value > hand.value else ()
    return _Played(tree.open, tree.pruned, plan, scores, tree.pool.news)
