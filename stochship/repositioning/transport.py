"""Solve each scenario's transportation problem by successive shortest paths between regions.

See Ahuja, Magnanti and Orlin, Network Flows (1993), chapter 9. A region's `price` is its value
plus the dual of its target. A shortfall is one more way to supply the region, and caps that dual.
"""

import numpy as np
from numpy.typing import NDArray

from stochship.runtime.compiling import jit

Array = NDArray[np.float64]


@jit
def transport(
    cost: Array,
    supply: Array,
    targets: Array,
    values: Array,
    shortfall: Array,
    flow: Array,
    price: Array,
) -> float:
    """Send every source's supply to the regions at least cost, net of their `values`.

    Each unit that a target is missed by costs its `shortfall`, which is infinite if it is hard.
    Fills `flow[source, region]` and `price[region]`, and returns the cost.
    """
    sources, regions = cost.shape
    spare, cap = np.empty(regions), np.empty(regions)
    for region in range(regions):
        spare[region] = -targets[region]
        price[region] = values[region]
        cap[region] = values[region] + shortfall[region]
    for source in range(sources):
        nearest = 0
        for region in range(regions):
            flow[source, region] = 0.0
            if cost[source, region] - values[region] < cost[source, nearest] - values[nearest]:
                nearest = region
        flow[source, nearest] = supply[source]
        spare[nearest] += supply[source]
    for region in range(regions):
        while spare[region] < -1e-9 and _augment(cost, flow, price, cap, spare, region):
            pass
    total = 0.0
    for region in range(regions):
        spare[region] = -targets[region]
    for source in range(sources):
        for region in range(regions):
            total += (cost[source, region] - values[region]) * flow[source, region]
            spare[region] += flow[source, region]
    for region in range(regions):
        if spare[region] < 0 and shortfall[region] < np.inf:
            total -= shortfall[region] * spare[region]
    return total


@jit
def _augment(cost: Array, flow: Array, price: Array, cap: Array, spare: Array, short: int) -> bool:
    """Pass vessels along the cheapest chain to `short`.

    It starts in a region that has some to spare, or in one that pays its shortfall.
    """
    sources, regions = cost.shape
    distance = np.empty(regions)
    chain = np.empty((regions, 3), np.int64)  # the region before, the source moved, settled
    for region in range(regions):
        distance[region] = 0.0 if spare[region] > 1e-11 else max(cap[region] - price[region], 0.0)
        chain[region, 0], chain[region, 2] = -1, 0
    while True:
        here = short
        for region in range(regions):
            if not chain[region, 2] and distance[region] < distance[here]:
                here = region
        if here == short:
            break
        chain[here, 2] = 1
        for source in range(sources):
            # Moving one source twice is the same as moving it once, but could crawl on a sliver.
            moved_here = chain[here, 0] >= 0 and chain[here, 1] == source
            if flow[source, here] > 1e-12 and not moved_here:
                leaving = distance[here] - cost[source, here] + price[here]
                for region in range(regions):
                    reached = leaving + cost[source, region] - price[region]
                    if not chain[region, 2] and reached < distance[region] and distance[region]:
                        distance[region] = reached
                        chain[region, 0], chain[region, 1] = here, source
    if distance[short] == np.inf:
        return False
    for region in range(regions):
        price[region] += min(distance[region], distance[short])
    amount, here = -spare[short], short
    while chain[here, 0] >= 0:
        amount = min(amount, flow[chain[here, 1], chain[here, 0]])
        here = chain[here, 0]
    if spare[here] > 1e-11:
        amount = min(amount, spare[here])
        spare[here] -= amount
    spare[short] += amount
    here = short
    while chain[here, 0] >= 0:
        flow[chain[here, 1], here] += amount
        flow[chain[here, 1], chain[here, 0]] -= amount
        here = chain[here, 0]
    return True


@jit
def transport_all(
    cost: Array,
    supply: Array,
    shortfall: Array,
    table: NDArray[np.int64],
    targets: Array,
    values: Array,
) -> tuple[Array, Array]:
    """Each scenario's cost and prices. Scenario `s` pays `cost[table[s]]`."""
    totals = np.empty(len(table))
    prices = np.empty(targets.shape)
    flow = np.empty((cost.shape[1], cost.shape[2]))
    for s in range(len(table)):
        totals[s] = transport(
            cost[table[s]], supply, targets[s], values[s], shortfall, flow, prices[s]
        )
    return totals, prices


@jit
def end_costs(cost: Array, table: NDArray[np.int64], prices: Array, weight: Array) -> Array:
    """For each vessel and end port: the weighted cost of its best move, net of the prices."""
    _, vessels, ports, regions = cost.shape
    total = np.zeros((vessels, ports))
    for s in range(len(table)):
        for vessel in range(vessels):
            for port in range(ports):
                best = np.inf
                for region in range(regions):
                    best = min(best, cost[table[s], vessel, port, region] - prices[s, region])
                total[vessel, port] += weight[s] * best
    return total
