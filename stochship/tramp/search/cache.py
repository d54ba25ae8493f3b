"""The routes that a search has valued exactly, with their bunker calls and their best ending."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stochship.runtime.compiling import jit
from stochship.tramp.engine.bunkering import bound_endings, largest, place_bunkers
from stochship.tramp.engine.graph import splitmix
from stochship.tramp.engine.records import Fleet, Records, record
from stochship.tramp.params import AlnsParams
from stochship.tramp.search.solution import RouteSet, SearchData

ENTRY = record(u8="key", f8="profit value", i8="vessel start end")


class RouteCache(NamedTuple):
    """An entry's route is `stops[start:end]`. `table` hashes orders to entries from 1 on."""

    entries: Records
    stops: NDArray[np.int32]
    table: NDArray[np.int32]
    used: NDArray[np.int64]
    params: AlnsParams


def new_cache(params: AlnsParams) -> RouteCache:
    entries, stops = np.zeros(params.cached_routes, ENTRY), np.empty(params.cached_stops, np.int32)
    table = np.zeros(3 * len(entries), np.int32)
    return RouteCache(entries, stops, table, np.ones(1, np.int64), params)


@jit
def look_up(
    fleet: Fleet, data: SearchData, solution: RouteSet, cache: RouteCache, vessel: int
) -> int:
    """The entry for the vessel's order in the solution, which is valued if it is new."""
    orders = np.empty((1, solution.vessels[vessel].length), np.int32)
    order = orders[0]
    key = splitmix(splitmix(vessel))
    for i in range(len(order)):
        order[i] = solution.slots[vessel, i].stop
        key = splitmix(key ^ np.uint64(order[i]))
    slot = int(key >> np.uint64(33)) % len(cache.table)
    while cache.table[slot]:
        if cache.entries[cache.table[slot]].key == key:
            return cache.table[slot]
        slot = (slot + 1) % len(cache.table)
    number = cache.table[slot] = cache.used[0]
    cache.used[0] += 1
    entry = cache.entries[number]
    entry.key, entry.vessel, entry.value = key, vessel, -np.inf
    entry.start = entry.end = cache.entries[number - 1].end

    endings, params = len(fleet.bunker_stops) + 1, cache.params
    bounds, duals = np.empty((1, endings)), np.empty(endings)
    bound_endings(fleet, vessel, orders, bounds)
    for ending in range(endings):
        port = solution.slots[vessel, len(order)].port
        port = data.stops[vessel, fleet.bunker_stops[ending - 1]].port if ending else port
        duals[ending] = data.ends[vessel, port].dual
        bounds[0, ending] -= duals[ending]
    node_limit = params.node_limit + params.nodes_per_call * len(order)
    for attempt in range(params.endings + 1):
        # Ending 0 comes last, so that an idle vessel always has a route.
        best = largest(bounds[0]) if attempt < params.endings else 0
        if bounds[0, best] > entry.value:
            floor = entry.value + duals[best]
            profit, _bound, route = place_bunkers(fleet, vessel, order, best, floor, node_limit)
            if profit > floor:
                entry.profit, entry.value = profit, profit - duals[best]
                entry.end = entry.start + len(route)
                for i in range(len(route)):
                    cache.stops[entry.start + i] = route[i]
        bounds[0, best] = -np.inf
    return number
