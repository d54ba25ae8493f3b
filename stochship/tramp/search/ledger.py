"""The routes that a search has valued exactly, with their bunker calls and their best ending."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from stochship.compiling import jit
from stochship.tramp.engine.bunkering import search_bunkers
from stochship.tramp.engine.fleet import Fleet
from stochship.tramp.engine.graph import scramble
from stochship.tramp.engine.tank import bound_bunkering, way_bound
from stochship.tramp.search.draft import Draft, Market

ENTRY = np.dtype(
    [("key", "u8"), ("profit", "f8"), ("worth", "f8")]
    + [(name, "i8") for name in ("vessel", "start", "stop")]
)
_EFFORT = 60


class Ledger(NamedTuple):
    """An entry's route is `stops[start:stop]`. `table` hashes orders to entries. Entry 0 is unused."""

    entries: Any
    stops: NDArray[np.int32]
    table: NDArray[np.int32]
    count: NDArray[np.int64]


def new_ledger(entries: int, stops: int) -> Ledger:
    table = np.zeros(3 * entries, np.int32)
    return Ledger(np.zeros(entries, ENTRY), np.empty(stops, np.int32), table, np.ones(1, np.int64))


@jit
def look_up(fleet: Fleet, market: Market, draft: Draft, ledger: Ledger, vessel: int) -> int:
    """The entry for the vessel's order in the draft, which is valued if it is new."""
    order = np.empty(draft.vessels[vessel].length, np.int32)
    key = scramble(scramble(vessel))
    for i in range(len(order)):
        order[i] = draft.slots[vessel, i].stop
        key = scramble(key ^ np.uint64(order[i]))
    slot = int(key >> np.uint64(33)) % len(ledger.table)
    while ledger.table[slot]:
        if ledger.entries[ledger.table[slot]].key == key:
            return ledger.table[slot]
        slot = (slot + 1) % len(ledger.table)
    number = ledger.table[slot] = ledger.count[0]
    ledger.count[0] += 1
    entry = ledger.entries[number]
    entry.key, entry.vessel, entry.worth = key, vessel, -np.inf
    entry.start = entry.stop = ledger.entries[number - 1].stop

    table, first_bunker = bound_bunkering(fleet, vessel, order), 2 * market.ships[vessel].cargoes
    endings, scratch = table.moves.shape[1], np.empty(len(table.credit))
    prices, bounds = np.empty(endings), np.empty(endings)
    for ending in range(endings):
        port = draft.slots[vessel, len(order)].port
        port = market.stops[vessel, first_bunker + ending - 1].port if ending else port
        prices[ending] = market.end_price[vessel, port]
        bounds[ending] = way_bound(table.moves[-1, ending], table.best[-1], table.credit, scratch)
    for _ in range(min(endings, 3)):
        ending = 0
        for other in range(endings):
            ending = other if bounds[other] - prices[other] > bounds[ending] - prices[ending] else ending
        floor = entry.worth + prices[ending]
        if bounds[ending] > floor:
            profit, _, route = search_bunkers(fleet, vessel, order, table, ending, floor, _EFFORT + 4 * len(order))
            if profit > floor:
                entry.profit, entry.worth = profit, profit - prices[ending]
                entry.stop = entry.start + len(route)
                for i in range(len(route)):
                    ledger.stops[entry.start + i] = route[i]
        bounds[ending] = -np.inf
    return number
