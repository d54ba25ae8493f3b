"""List a vessel's best orders by reduced profit, by depth-first branch and bound.

A prefix of an order has forward labels, one for each way to bunker that could pay. Its bound is
their best join with the completion bounds.
"""

import heapq
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stochship.runtime.compiling import jit, jit_lean
from stochship.runtime.threads import Flags
from stochship.tramp.engine.completion import Completions, Prices
from stochship.tramp.engine.graph import DONE, LADEN, Graph, splitmix
from stochship.tramp.engine.labels import (
    LABEL,
    best_join,
    call,
    end_labels,
    keep,
    open_label,
    sail,
    stow,
)
from stochship.tramp.engine.moves import MOVE, list_moves, most_moves
from stochship.tramp.engine.records import BETTER, Fleet, Records, record
from stochship.tramp.engine.stops import NONE
from stochship.tramp.pace import Array

# Its labels are `first` to `last`, and those of the prefixes still open end by `top`.
_PREFIX = record(f8="bound day", i4="node parent length first last top")
_MOST_LABELS = 100_000


class Orders(NamedTuple):
    """`stops` is padded with −1. `key` tells orders apart, and `cargo_key` sets of cargoes.

    `dual_sum` is over an order's cargoes. No route of an order has a net profit above its `bound`,
    and no unlisted order above `omitted_bound`.
    """

    stops: NDArray[np.int32]
    key: NDArray[np.uint64]
    cargo_key: NDArray[np.uint64]
    dual_sum: Array
    bound: Array
    last_port: NDArray[np.int64]
    omitted_bound: float


@jit
def list_orders(
    fleet: Fleet,
    vessel: int,
    graph: Graph,
    prices: Prices,
    completions: Completions,
    floor: float,
    slack: float,
    most: int,
    room: int,
    halt: Flags,
) -> Orders:
    """The `most` best orders whose bound is above `floor`, from up to `room` prefixes.

    Labels within `slack` are merged.
    """
    ship, stops, moves = fleet.ships[vessel], fleet.stops[vessel], np.empty(most_moves(fleet), MOVE)
    prefixes = np.empty(room + len(fleet.first_stops), _PREFIX)
    labels, ends = np.empty(_MOST_LABELS, LABEL), np.empty(len(moves) + 1, LABEL)
    root = prefixes[0]
    root.bound, root.day, root.node, root.parent = np.inf, ship.opens, 0, -1
    root.length, root.first, root.last, root.top = 0, 0, 1, 1
    open_label(labels[0], ship)
    stack, depth, count = np.zeros(len(prefixes), np.int32), 1, 1
    chosen, omitted = [(floor, 0)][:0], completions.omitted_bound
    crowded = -np.inf  # a bound on the labels that had no room
    while depth:
        depth -= 1
        number = stack[depth]
        prefix = prefixes[number]
        if prefix.bound <= floor or ((count > room or halt[0]) and number):
            omitted = max(omitted, prefix.bound)
            continue
        node, mine = graph.nodes[prefix.node], labels[prefix.first : prefix.last]
        before, laden, value = stops[node.stop], int(node.state == LADEN), -np.inf
        for label in mine:
            value = max(value, label.value + label.paid)
        if node.state == DONE:
            bound = value + prices.ending[before.port]
            bound -= ship.end_daily_cost * (prefix.day - ship.opens)
            if bound > floor:
                made = end_labels(fleet, vessel, before, prefix.day, NONE, prices.ends, moves, ends)
                bound = -np.inf
                for label in mine:
                    bound = max(bound, best_join(ship, label, ends[:made], floor))
            if bound > floor:
                heapq.heappush(chosen, (bound, number + 0))
                bound = heapq.heappop(chosen)[0] if len(chosen) > most else -np.inf
                floor = max(floor, bound + BETTER)
            omitted = max(omitted, bound)
        top, siblings, fast = prefix.top + 0, depth, fleet.paces[vessel, laden].fast
        for index in range(graph.first_arc[prefix.node], graph.first_arc[prefix.node + 1]):
            head = graph.arcs[index].head
            reach = value + completions.best[head]
            if reach + graph.arcs[index].gain <= floor:
                omitted = max(omitted, reach + graph.arcs[index].gain)
                continue
            target, child, made = graph.nodes[head], prefixes[count], 0
            stop, theirs = stops[target.stop], labels[top:]
            after = completions.labels[completions.last[head + 1] : completions.last[head]]
            child.bound, child.day = -np.inf, np.inf
            for move in moves[
                : list_moves(fleet, vessel, before, stop, laden, node.tonnes, prefix.day, moves)
            ]:
                for at in range(len(mine)):
                    bound = reach - value + mine[at].value + mine[at].paid + move.gain
                    if bound > floor and made < len(theirs):
                        theirs[made] = mine[at]
                        label = theirs[made]
                        label.value -= prices.stops[target.stop]
                        sail(label, ship, fast, move, ahead=True)
                        call(label, ship, stop, move.stay, ahead=True)
                        stow(label, ship, int(target.state == LADEN), target.overload)
                        bound = best_join(ship, label, after, floor)
                        if bound > floor:
                            child.bound = max(child.bound, bound)
                            child.day = min(child.day, -label.time[0, 1])
                            made = keep(ship, theirs, made, slack)
                            continue
                    elif bound > floor:
                        crowded = max(crowded, bound)
                    omitted = max(omitted, bound)
            if made:
                child.node, child.parent, child.length = head, number, prefix.length + 1
                child.first, child.last = top, top + made
                _push(stack, siblings, depth, prefixes, count)
                top, depth, count = top + made, depth + 1, count + 1
        for sibling in stack[siblings:depth]:
            prefixes[sibling].top = top
    longest = 0
    for _, number in chosen:
        longest = max(longest, prefixes[number].length)
    orders = Orders(
        np.empty((len(chosen), longest), np.int32),
        np.zeros(len(chosen), np.uint64),
        np.zeros(len(chosen), np.uint64),
        np.zeros(len(chosen)),
        np.empty(len(chosen)),
        np.empty(len(chosen), np.int64),
        omitted,
    )
    for row in range(len(chosen)):
        bound, number = chosen[row]
        orders.bound[row] = max(bound, completions.omitted_bound, crowded)
        _write(orders, row, prefixes, number, graph, prices.stops)
        orders.last_port[row] = stops[graph.nodes[prefixes[number].node].stop].port
    return orders


@jit_lean
def _push(stack: NDArray[np.int32], first: int, last: int, prefixes: Records, number: int) -> None:
    """Keep the stack sorted from `first` on, so that the best of them is taken first."""
    while last > first and prefixes[stack[last - 1]].bound > prefixes[number].bound:
        stack[last], last = stack[last - 1], last - 1
    stack[last] = number


@jit_lean
def _write(
    orders: Orders, row: int, prefixes: Records, number: int, graph: Graph, duals: Array
) -> None:
    for position in range(prefixes[number].length, orders.stops.shape[1]):
        orders.stops[row, position] = -1
    while number:
        stop = graph.nodes[prefixes[number].node].stop
        orders.stops[row, prefixes[number].length - 1] = stop
        orders.key[row] = splitmix(orders.key[row] ^ np.uint64(stop))
        orders.cargo_key[row] ^= splitmix(stop)
        orders.dual_sum[row] += duals[stop]
        number = prefixes[number].parent
