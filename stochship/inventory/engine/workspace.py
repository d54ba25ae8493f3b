"""The kernels' working space: set it up, run a kernel in it, and read the result."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stochship.inventory.engine.network import Array, Indices, Leg, Network
from stochship.inventory.engine.params import PARAMS
from stochship.inventory.engine.program import EACH, Calls
from stochship.inventory.engine.propagation import Domains, new_domains
from stochship.inventory.engine.simplex import Stack, new_stack
from stochship.inventory.engine.solution import PRECISION, Schedule, Visit, cutoff
from stochship.runtime.clock import Clock
from stochship.runtime.compiling import prepare
from stochship.runtime.untyped import NumbaObject

COST, CUTOFF, PRUNED, GAP, BUDGET = range(5)
_POLL_SECONDS = 0.05


class Nodes(NamedTuple):
    """For each depth: its `bound`, its `branches` and how many are `tried` of their `size`.

    Calls that share no vessel and no port can swap places to no effect. So a call that an earlier
    branch tried is `asleep` until its vessel or its port has had another.
    """

    bound: Array
    size: Indices
    tried: Indices
    branches: Indices
    asleep: NDArray[np.bool_]


class Workspace(NamedTuple):
    """`incumbent` has `incumbent_size[0]` rows, each a `Visit`. The size is −1 until there is one.

    `figures` holds its COST, the CUTOFF that this and the GAP give, the least bound of what was
    PRUNED, and the BUDGET of work. Another thread may end the search by clearing the budget.
    """

    calls: Calls
    stack: Stack
    nodes: Nodes
    domains: Domains
    figures: Array
    incumbent: Array
    incumbent_size: Indices

    def run(
        self, kernel: NumbaObject, arguments: tuple, clock: Clock, tick: Callable[[], None]
    ) -> float:
        """In a thread, so that this one can watch the clock and hear signals."""
        prepare(kernel, *arguments)
        with ThreadPoolExecutor(1) as pool:
            running = pool.submit(kernel, *arguments)
            try:
                while not clock.expired and wait([running], _POLL_SECONDS).not_done:
                    tick()
            finally:
                if not running.done():
                    self.figures[BUDGET] = -1
        return float(running.result())

    def bounds(self, unexplored: float) -> tuple[float, float]:
        """The incumbent's cost and the lower bound, given a bound on what is still to search."""
        cost, pruned = self.figures[[COST, PRUNED]].tolist()
        return cost, min(unexplored, pruned, cost)

    def solution(self, start: Schedule, unexplored: float) -> Schedule:
        rows = self.incumbent[: self.incumbent_size[0]].tolist()
        visits = tuple(Visit(int(v), int(i), int(p), t, days) for v, i, p, t, days in rows)
        improved = self.incumbent_size[0] >= 0
        return Schedule(visits if improved else start.visits, *self.bounds(unexplored))


def new_workspace(
    net: Network, kept: Sequence[Leg], size: int, cost: float, gap: float, budget: float
) -> Workspace:
    """For plans of up to `size` calls that open with `kept`, and that cost less than `cost`."""
    vessels, ports = net.lot.shape
    size, depths = size + 1, size - len(kept) + PARAMS.load_splits
    vessel, source, port, order = np.zeros((4, size), np.int64)
    calls = Calls(np.array([len(kept)]), vessel, source, port, order)
    for c, leg in enumerate(kept):
        vessel[c], source[c], port[c] = leg
    rows = size * (12 + ports) + 2 * ports + 1
    stack = new_stack(depths, EACH * size, rows, size * (40 + 3 * size) + 3)
    count, tried = np.zeros((2, depths + 1), np.int64)
    branches = np.zeros((depths + 1, size), np.int64)
    nodes = Nodes(np.zeros(depths + 1), count, tried, branches, np.zeros_like(branches, bool))
    domains, gap = new_domains(size, vessels, ports), min(max(gap, PRECISION / 2), 1.0)
    figures = np.array([cost, cutoff(cost, gap), math.inf, gap, budget])
    return Workspace(calls, stack, nodes, domains, figures, np.zeros((size, 5)), np.array([-1]))
