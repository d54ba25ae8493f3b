"""Price one vessel's routes: bounded first, valued exactly only when wanted, and remembered."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stochship.columns.problem import Column, Pricing, PricingRequest
from stochship.runtime.clock import Clock
from stochship.runtime.threads import Flags
from stochship.tramp.engine.bunkering import bound_endings
from stochship.tramp.engine.completion import Prices, best_endings
from stochship.tramp.engine.graph import Graph
from stochship.tramp.engine.lister import Lister
from stochship.tramp.engine.orders import Orders
from stochship.tramp.engine.stops import NONE
from stochship.tramp.engine.values import Members, RouteValues
from stochship.tramp.pace import Array


class Candidates(NamedTuple):
    """A `Listing`, with its members in place of a valuer."""

    items: NDArray[np.int16]
    ends: NDArray[np.int64]
    members: Members
    omitted_bound: float


class _Endings(NamedTuple):
    """By order and ending: its last port, the duals that it pays, and a bound on its profit."""

    ports: NDArray[np.int64]
    paid: Array
    bounds: Array


class VesselPricer:
    """It answers for any sister of its vessel, as the owner that a method is given."""

    def __init__(self, values: RouteValues, graph: Graph) -> None:
        self.fleet, self.vessel, self._params = values.fleet, values.vessel, values.params
        self.graph, self._values = graph, values
        bunkers = self.fleet.stops[self.vessel, self.fleet.bunker_stops]
        self._bunker_ports, self._buys = bunkers["port"], bool(bunkers["allowed"].any())
        self._lister = Lister(self.fleet, self.vessel, graph, self._params)
        self._rows: dict[int, int] = {}
        self._bounds = np.empty((0, len(bunkers) + 1))

    def price(
        self, request: PricingRequest, owner: int, floor: float, clock: Clock, halt: Flags
    ) -> Pricing:
        """A few good routes above the floor."""
        prices, params = self._prices(request, owner), self._params
        deepest = int(min(request.depth, params.most_orders))
        most = min(params.order_growth * request.most, deepest)
        for orders in self._lister.listings(prices, floor, most, request.depth, halt):
            pricing = self._select(orders, request, prices, floor, clock)
            if pricing.columns or len(orders.key) >= deepest or clock.expired:
                break
        return pricing

    def list_candidates(
        self, request: PricingRequest, owner: int, clock: Clock, halt: Flags
    ) -> Candidates:
        """All that may be above the floor, none of them valued."""
        prices, floor = self._prices(request, owner), float(request.floor[owner])
        most = self._params.most_orders
        orders = next(self._lister.listings(prices, floor, most, request.depth, halt))
        ports, paid, bounds = self._endings(orders, prices, clock)
        wanted = bounds - paid > floor
        omitted = (bounds - paid)[~wanted].max(initial=orders.omitted_bound)
        rows, endings = np.nonzero(wanted)
        cargoes, ends = orders.cargo_key[rows], ports[wanted] * request.by_end
        ranks = np.lexsort((-bounds[wanted], ends, cargoes))
        rows, endings, cargoes, ends = rows[ranks], endings[ranks], cargoes[ranks], ends[ranks]
        differs = (cargoes[1:] != cargoes[:-1]) | (ends[1:] != ends[:-1])
        firsts = np.flatnonzero(np.append(True, differs)[: len(rows)])
        members = Members(
            np.append(firsts, len(rows)),
            rows.astype(np.int32),
            endings.astype(np.int16),
            bounds[rows, endings],
            orders.stops.astype(np.int16),
            orders.key,
        )
        return Candidates(self._items(members.stops[rows[firsts]]), ends[firsts], members, omitted)

    def _items(self, orders: NDArray[np.int16]) -> NDArray[np.int16]:
        cargo_of = np.full(self.fleet.stops.shape[1], NONE, np.int16)
        cargo_of[self.fleet.first_stops] = range(len(self.fleet.first_stops))
        items = np.sort(cargo_of[orders], axis=1)[:, ::-1]
        return items[:, : (items != NONE).any(axis=0).sum()].copy()

    def _prices(self, request: PricingRequest, owner: int) -> Prices:
        duals, ends = np.zeros(self.fleet.stops.shape[1]), request.end_duals[owner]
        duals[self.fleet.first_stops] = request.item_duals
        return Prices(duals, ends, best_endings(self.fleet, self.vessel, ends))

    def _select(
        self, orders: Orders, request: PricingRequest, prices: Prices, floor: float, clock: Clock
    ) -> Pricing:
        (_, paid, bounds), params, values = (
            self._endings(orders, prices, clock),
            self._params,
            self._values,
        )
        by_cargoes: dict[int, Column] = {}
        last_search = values.searches + request.depth * params.tries_per_depth
        for at, ending in _descending(bounds - paid, floor):
            if len(by_cargoes) == request.most or values.searches >= last_search or clock.expired:
                break
            if (cargoes := int(orders.cargo_key[at])) not in by_cargoes:
                order, needed = (orders.stops[at], int(orders.key[at])), floor + paid[at, ending]
                nodes = int(min(request.depth * params.nodes_per_depth, values.nodes_within(clock)))
                bounds[at, ending], column = values.value(
                    *order, ending, bounds[at, ending], needed, nodes
                )
                if column and column.profit > needed:
                    by_cargoes[cargoes] = column
        return Pricing(list(by_cargoes.values()), (bounds - paid).max(initial=orders.omitted_bound))

    def _endings(self, orders: Orders, prices: Prices, clock: Clock) -> _Endings:
        ports = np.empty((len(orders.key), 1 + self._buys * len(self._bunker_ports)), np.int64)
        ports[:, 0], ports[:, 1:] = orders.last_port, self._bunker_ports[: ports.shape[1] - 1]
        paid = orders.dual_sum[:, None] + prices.ends[ports]
        bounds = orders.bound[:, None] + paid
        if self._buys and len(rows := self._bound(orders, clock)):
            bounds = self._bounds[rows] = np.minimum(self._bounds[rows], bounds)
        return _Endings(ports, paid, bounds)

    def _bound(self, orders: Orders, clock: Clock) -> np.ndarray:
        """Each order's row in the table of bounds. Empty if time ran out."""
        keys = orders.key.tolist()
        new = [at for at, key in enumerate(keys) if key not in self._rows]
        if (needed := len(self._rows) + len(new)) > len(self._bounds):
            self._bounds = np.resize(self._bounds, (2 * needed, self._bounds.shape[1]))
        for start in range(0, len(new), self._params.chunk):
            if clock.expired:
                return np.empty(0, np.int64)
            chunk, first = new[start : start + self._params.chunk], len(self._rows)
            bound_endings(self.fleet, self.vessel, orders.stops[chunk], self._bounds[first:])
            self._rows.update((keys[at], first + k) for k, at in enumerate(chunk))
        return np.array([self._rows[key] for key in keys], np.int64)


def _descending(reduced: Array, floor: float) -> Iterator[tuple[int, int]]:
    rows, endings = np.nonzero(reduced > floor)
    ranks = np.argsort(-reduced[rows, endings], kind="stable")
    return zip(rows[ranks].tolist(), endings[ranks].tolist(), strict=True)
