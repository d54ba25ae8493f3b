"""Value a vessel's orders exactly, only when that is wanted, and remember what was found."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stochship.columns.listing import Valued
from stochship.columns.problem import Column
from stochship.runtime.clock import Clock
from stochship.tramp.engine.bunkering import place_bunkers
from stochship.tramp.engine.records import BETTER, Fleet, Stops
from stochship.tramp.engine.routes import make_column
from stochship.tramp.pace import Array
from stochship.tramp.params import PricingParams


class _Known(NamedTuple):
    bound: float = math.inf
    column: Column | None = None
    nodes: int = 0  # that were spent, and were not enough


class RouteValues:
    """An order ends at its last call (ending 0), or with a call at a bunker port."""

    def __init__(self, fleet: Fleet, vessel: int, params: PricingParams) -> None:
        self.fleet, self.vessel, self.params = fleet, vessel, params
        self.searches = 0
        self._known: dict[tuple[int, int], _Known] = {}

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_known": {}}

    def nodes_within(self, clock: Clock) -> int:
        """A search for bunker calls cannot be stopped, so it gets only what there is time for."""
        return int(min(self.params.node_limit, self.params.nodes_per_second * (clock.left + 0.5)))

    def value(
        self, order: Stops, key: int, ending: int, bound: float, needed: float, nodes: int
    ) -> tuple[float, Column | None]:
        """A lower `bound`, and the best route known. Look only for one that beats `needed`."""
        known, params = self._known.get((key, ending), _Known()), self.params
        bound, have = min(bound, known.bound), known.column.profit if known.column else -math.inf
        if bound <= max(needed, have) or nodes <= known.nodes:
            return max(bound, have), known.column
        # Look a little lower than needed, or each small change of duals would ask again.
        lower = needed - params.undercut * (bound - needed)
        floor = max(lower - params.least_undercut * abs(needed), have)
        profit, found, route = place_bunkers(self.fleet, self.vessel, order, ending, floor, nodes)
        column = known.column
        if profit > -math.inf:
            column = make_column(self.fleet, self.vessel, route.tolist(), profit)
        spent = nodes if found > max(floor, profit) else 0
        known = self._known[key, ending] = _Known(min(found, bound + BETTER), column, spent)
        self.searches += 1
        return max(known.bound, profit), column


class Members(NamedTuple):
    """Orders with endings. Candidate c has those from `starts[c]` to the next, the best first."""

    starts: NDArray[np.int64]
    orders: NDArray[np.int32]  # rows of `stops` and `keys`
    endings: NDArray[np.int16]
    bounds: Array
    stops: NDArray[np.int16]
    keys: NDArray[np.uint64]


@dataclass(frozen=True, eq=False)
class CandidateValuer:
    """A candidate is a set of cargoes with a last port, and is worth its best member."""

    members: Members
    values: RouteValues

    def value(self, candidate: int, floor: float, clock: Clock) -> Valued:
        members = self.members
        best: Column | None = None
        needed = most = floor
        for at in range(*members.starts[candidate : candidate + 2]):
            if (bound := float(members.bounds[at])) <= needed + BETTER * (best is not None):
                break
            if clock.expired:
                return Valued(max(most, bound), False)
            nodes = self.values.nodes_within(clock)
            row, ending = members.orders[at], int(members.endings[at])
            order, key = members.stops[row].astype(np.int32), int(members.keys[row])
            bound, column = self.values.value(order, key, ending, bound, needed, nodes)
            if column and column.profit > needed:
                best, needed = column, column.profit
            most = max(most, bound)
        return Valued(most, most > floor or floor == -math.inf, best)
