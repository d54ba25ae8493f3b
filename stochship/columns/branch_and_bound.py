"""Branch and bound (Land and Doig, 1960): best bound first, with plunging (Achterberg, 2007).

A tree that extends it supplies `branch`, which solves a node's relaxation and splits the node.
"""

import heapq
import itertools
import math
from abc import ABC, abstractmethod
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from stochship.columns.incumbent import Incumbent
from stochship.columns.problem import Array, Mask
from stochship.runtime.clock import Clock

State = TypeVar("State")
# In the queue: the negated bound, a tie-break, the packed mask and its length, and the state.
_Entry = tuple[float, int, NDArray[np.uint8], int, State]
Queue = list[_Entry[State]]


class Node(NamedTuple, Generic[State]):
    """The plans that use only the `allowed` variables. None of them beats `bound`."""

    allowed: Mask
    bound: float
    state: State


class BranchAndBound(ABC, Generic[State]):
    """Improves `incumbent`. No plan that the root leaves out beats `outside`."""

    plunge_share: float  # of the gap, by which a plunge may fall below the best bound

    def __init__(self, incumbent: Incumbent, clock: Clock, outside: float = -math.inf) -> None:
        self.incumbent, self.clock, self.outside = incumbent, clock, outside
        self.nodes, self.node_limit = 0, math.inf
        self.pruned = -math.inf  # the bound on what has been pruned
        self.open: Queue[State] = []
        self._order = itertools.count()

    @abstractmethod
    def branch(self, node: Node[State]) -> tuple[Node[State], Node[State]] | None:
        """The children, the more promising first. None once the node is closed or put back."""

    @abstractmethod
    def start_plunge(self, node: Node[State]) -> None:
        """Prepare for a node that comes from the queue."""

    @abstractmethod
    def may_plunge(self) -> bool:
        """May the search go straight on to a child?"""

    def at_limit(self) -> bool:
        return self.nodes >= self.node_limit

    @property
    def bound(self) -> float:
        """Over the open nodes, the pruned ones and the incumbent."""
        best_open = -self.open[0][0] if self.open else -math.inf
        return max(best_open, self.pruned, self.incumbent.value)

    def search(self, node_limit: float = math.inf) -> None:
        self.node_limit = node_limit
        while self.open and not (self.clock.expired or self.incumbent.solved or self.at_limit()):
            self.start_plunge(first := _node(heapq.heappop(self.open)))
            node: Node[State] | None = first
            while node:
                node = self._process(node)
                self.tighten(node.bound if node else -math.inf)
        self.tighten()

    def _process(self, node: Node[State]) -> Node[State] | None:
        """Return the child to go on with, if it stays near the best bound."""
        if node.bound <= self.incumbent.cutoff:
            self.prune(node.bound)
        elif children := self.branch(node):
            child, sibling = children
            self.push(sibling)
            floor = self.bound - self.plunge_share * (self.bound - self.incumbent.cutoff)
            if child.bound >= floor and self.may_plunge():
                return child
            self.push(child)
        return None

    def push(self, node: Node[State]) -> None:
        mask = np.packbits(node.allowed), len(node.allowed)
        heapq.heappush(self.open, (-node.bound, next(self._order), *mask, node.state))

    def deal(self, hands: int, each: int) -> list[Queue[State]]:
        """Take the best nodes out of the queue, for other trees to `take`."""
        best = [heapq.heappop(self.open) for _ in range(min(hands * each, len(self.open)))]
        return [best[hand::hands] for hand in range(min(hands, len(best)))]

    def take(self, nodes: Queue[State]) -> None:
        for priority, _, packed, count, state in sorted(nodes, key=lambda entry: entry[:2]):
            heapq.heappush(self.open, (priority, next(self._order), packed, count, state))

    def prune(self, bound: float) -> None:
        self.pruned = max(self.pruned, bound)

    def tighten(self, in_hand: float = -math.inf) -> None:
        """Report the global bound. `in_hand` is that of a node which is out of the queue."""
        self.incumbent.tighten(max(self.bound, self.outside, in_hand))

    def fix_by_reduced_cost(self, allowed: Mask, bounds: Array, unused: Mask) -> Mask:
        """What stays allowed, if no plan that takes a variable beats its entry in `bounds`."""
        fixed = allowed & unused & (bounds <= self.incumbent.cutoff)
        self.prune(bounds[fixed].max(initial=-math.inf))
        return allowed & ~fixed

    def remaining(self) -> tuple[list[Mask], float]:
        """What each node that can still beat the cut-off allows, and a bound on all the others."""
        nodes, cutoff = [_node(entry) for entry in self.open], self.incumbent.cutoff
        closed = max([self.pruned, *(node.bound for node in nodes if node.bound <= cutoff)])
        return [node.allowed for node in nodes if node.bound > cutoff], closed


def _node(entry: _Entry[State]) -> Node[State]:
    priority, _, packed, count, state = entry
    return Node(np.unpackbits(packed, count=count).astype(bool), -priority, state)
