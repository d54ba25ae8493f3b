"""Find the best bunker calls for an order, by branch and bound from its last gap to its first."""

import numpy as np
from numpy.typing import NDArray

from stochship.runtime.compiling import jit, jit_lean
from stochship.tramp.engine.exact import DETAILS, value_route
from stochship.tramp.engine.guide import guided_bound, new_guide
from stochship.tramp.engine.records import BETTER, LATE, Fleet, Stops
from stochship.tramp.engine.tank import backward, bound_bunkering, detour_bound
from stochship.tramp.pace import Array

_UNGUIDED_LEAVES = 3  # routes valued, after which the search starts again with a guide


@jit
def bound_endings(fleet: Fleet, vessel: int, orders: NDArray[np.int32], bounds: Array) -> None:
    """Write a bound for each order and each of its endings. An order is padded with −1."""
    for row in range(len(orders)):
        table = bound_bunkering(fleet, vessel, _unpadded(orders[row]))
        for detour in range(bounds.shape[1]):
            bounds[row, detour] = detour_bound(table, len(table.best) - 1, detour, table.credit)


@jit
def _unpadded(order: Stops) -> Stops:
    count = 0
    while count < len(order) and order[count] >= 0:
        count += 1
    return order[:count]


@jit
def place_bunkers(
    fleet: Fleet, vessel: int, order: Stops, ending: int, floor: float, node_limit: int
) -> tuple[float, float, Stops]:
    """The profit of the best route for this order and ending, a bound on it, and the route.

    The profit is −∞ if no route beats `floor`. The bound is above both only when more than
    `node_limit` nodes were needed.
    """
    order = _unpadded(order)
    table = bound_bunkering(fleet, vessel, order)
    ship, last = fleet.ships[vessel], len(order)
    detours, levels = table.detours.shape[1], len(table.credit)
    # At each gap: the bounds of the detours not yet tried, the one taken, and what lies after it.
    bounds, taken = np.empty((last + 1, detours)), np.zeros(last + 1, np.int64)
    to_go, latest = np.empty((last + 2, levels)), np.empty(last + 1)
    detail = np.empty((2 * last + 1, DETAILS))
    for level in range(levels):
        to_go[last + 1, level] = table.credit[level]
    latest[last] = ship.closes
    best, route, gap, leaves = -np.inf, np.empty(0, np.int32), last + 1, 0
    guide = new_guide(fleet, vessel, order, leaves > 0)
    for _ in range(2):
        for detour in range(detours):
            bounds[last, detour] = -np.inf
        bounds[last, ending], gap = detour_bound(table, last, ending, table.credit), last
        while gap <= last and node_limit > 0:
            detour, needed = largest(bounds[gap]), max(floor, best + BETTER)
            if bounds[gap, detour] <= needed:
                gap += 1
                continue
            if gap == 0 and leaves >= _UNGUIDED_LEAVES and not len(guide.gaps):
                guide, gap = new_guide(fleet, vessel, order, leaves > 0), -1
                break
            node_limit -= 1
            bounds[gap, detour], taken[gap] = -np.inf, detour
            if guided_bound(fleet, vessel, guide, gap, detour, needed) <= needed:
                continue
            if gap == 0:
                candidate, leaves = _route(order, taken, fleet.bunker_stops), leaves + 1
                value = value_route(fleet, vessel, candidate, max(floor, best), detail)
                if value > best:
                    best, route = value, candidate
                continue
            backward(table, gap, detour, to_go[gap + 1], to_go[gap])
            stop = fleet.stops[vessel, order[gap - 1]]
            start = min(
                stop.closes, latest[gap] - table.detours[gap, detour].days - stop.least_days
            )
            gap -= 1
            latest[gap] = start
            for detour in range(detours):
                arrival = table.detours[gap, detour].earliest + table.detours[gap, detour].days
                bound = -np.inf
                if max(arrival, stop.opens) <= start + LATE:
                    bound = guided_bound(fleet, vessel, guide, gap, detour, needed)
                if bound > needed:
                    bound = min(bound, detour_bound(table, gap, detour, to_go[gap + 1]))
                bounds[gap, detour] = bound
        if gap >= 0:
            break
    bound = max(floor, best)
    for open_gap in range(gap, last + 1):
        for detour in range(detours):
            bound = max(bound, bounds[open_gap, detour])
    return best, bound, route


@jit_lean
def largest(values: Array) -> int:
    """Like `argmax`, but the last value wins a tie."""
    best = len(values) - 1
    for index in range(len(values)):
        best = index if values[index] > values[best] else best
    return best


@jit
def _route(order: Stops, taken: NDArray[np.int64], bunker_stops: Stops) -> Stops:
    route, count = np.empty(2 * len(order) + 1, np.int32), 0
    for gap in range(len(taken)):
        if taken[gap]:
            route[count] = bunker_stops[taken[gap] - 1]
            count += 1
        if gap < len(order):
            route[count] = order[gap]
            count += 1
    return route[:count]
