"""List a vessel's best orders, with as many labels as the request's depth allows."""

import math
from collections.abc import Iterator

from stochship.runtime.threads import Flags
from stochship.tramp.engine.completion import (
    Beam,
    Completions,
    Prices,
    completion_bounds,
    prefix_bounds,
)
from stochship.tramp.engine.graph import Graph
from stochship.tramp.engine.orders import Orders, list_orders
from stochship.tramp.engine.records import Fleet
from stochship.tramp.pace import Array
from stochship.tramp.params import PricingParams

_MOST_STEP = 4.0  # by which the count of labels is taken to miss its aim
_LEAST_SPAN = 1.0  # days
_NARROWINGS = 8  # of a beam whose labels do not fit


class Lister:
    def __init__(self, fleet: Fleet, vessel: int, graph: Graph, params: PricingParams) -> None:
        self._network, self._params = (fleet, vessel, graph), params
        self._widths: dict[float, float] = {}  # of the beam, by depth
        self._span = max(graph.nodes["day"][-1] - graph.nodes["day"][0], _LEAST_SPAN)
        freights = fleet.stops[vessel]["margin"] * fleet.stops[vessel]["most"]
        freight = float(freights.max(initial=0.0))
        self._slack, self._wide_slack = params.label_slack * freight, params.crowded_slack * freight
        self._crowded = len(graph.nodes) * params.small_graph > params.many_labels

    def listings(
        self, prices: Prices, floor: float, most: int, depth: float, halt: Flags
    ) -> Iterator[Orders]:
        """The `most` best above the floor, and then ever more."""
        (fleet, vessel, graph), params = self._network, self._params
        gained, top = prefix_bounds(fleet, vessel, graph, prices)
        completions = self._label(prices, gained, floor, top, depth, halt)
        while True:
            room = params.prefixes_per_order * most + params.spare_prefixes[depth == math.inf]
            given = prices, completions, floor, self._slack, most, room, halt
            orders = list_orders(fleet, vessel, graph, *given)
            yield orders._replace(
                bound=orders.bound.clip(max=top), omitted_bound=min(orders.omitted_bound, top)
            )
            if len(orders.key) < most:
                return
            most *= params.order_growth

    def _label(
        self, prices: Prices, gained: Array, floor: float, top: float, depth: float, halt: Flags
    ) -> Completions:
        """The beam's width follows the count of labels from one call to the next."""
        params = self._params
        reach = max(top - max(floor, -abs(top) - abs(gained.min())), 0.0)
        wanted = min(params.labels_per_depth * depth, params.many_labels)
        at_node = int(min(params.node_labels_per_depth * depth + 1, params.most_node_labels))
        exact = depth == math.inf or len(gained) * params.small_graph < wanted
        if exact:
            width, at_node = math.inf, params.most_node_labels
        else:
            known = [width for level, width in self._widths.items() if level < depth]
            first = 2 * max(known) if known else params.first_width * reach
            width = self._widths.get(depth) or first
        for _ in range(_NARROWINGS):
            drift = params.drift * reach / self._span
            slack = self._wide_slack if self._crowded else self._slack
            beam = Beam(floor, width, drift, slack, at_node, params.most_labels)
            completions = completion_bounds(*self._network, prices, gained, beam, halt)
            if completions.omitted_bound < math.inf or halt[0]:
                break
            width, self._crowded = min(width, reach) / 2 if self._crowded else width, True
        self._crowded |= len(completions.labels) > params.many_labels
        if not exact:
            step = min(max(wanted / (len(completions.labels) + 1), 1 / _MOST_STEP), _MOST_STEP)
            self._widths[depth] = min(width * step**params.width_response, max(2 * reach, width))
        return completions
