"""All of a vessel's orders as the paths of one acyclic graph, with optimistic profits.

Paths meet at a node when they made the same call at about the same time, with the same cargoes
aboard and the same ones still open to them. The node keeps the earliest time. So every order is a
path, though a path may be late: a state-space relaxation (Christofides, Mingozzi and Toth, 1981).
"""

import heapq
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stochship.runtime.compiling import jit, jit_lean
from stochship.runtime.threads import Flags
from stochship.runtime.untyped import NumbaObject
from stochship.tramp.engine.labels import overload_cost
from stochship.tramp.engine.links import least_link
from stochship.tramp.engine.program import load_factor
from stochship.tramp.engine.records import LATE, OVERLOAD, Fleet, Records, Stops, record
from stochship.tramp.engine.stops import NONE
from stochship.tramp.pace import Array

_NODE = record(f8="day tonnes overload", u8="key", i4="stop parent rank state")
# `day` and `tonnes` are the least with which it is ready. `overload` is as in `overload_cost`.
NODE = record(f8="day tonnes overload", i4="stop state")
ARC = record(i4="head", f4="gain")
LADEN, EMPTY, DONE = range(3)  # A route may end where it is empty and has done all that it must.
_ROUND_UP = 2e-7  # relative, so that a gain is still a bound in single precision


class Graph(NamedTuple):
    """Node 0 is the open port, and arcs lead to higher nodes."""

    nodes: Records
    first_arc: NDArray[np.int32]
    arcs: Records


@jit_lean
def splitmix(number: int | np.integer) -> np.uint64:
    """SplitMix64 (Steele, Lea and Flood, 2014), for hashing."""
    bits = np.uint64(number) + np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@jit_lean
def best_tonnes(stop: NumbaObject, aboard: float) -> float:
    """The tonnes of a cargo that could earn most, from its first stop and the least aboard."""
    if stop.margin <= 0:
        return stop.least
    return max(min(stop.most, (stop.capacity - aboard) / stop.share), stop.least)


@jit
def build_graph(
    fleet: Fleet, vessel: int, bucket: float, most_arcs: int, halt: Flags
) -> tuple[Graph, bool]:
    """The graph, and whether it fitted in `most_arcs`. Times within a `bucket` of days may meet.

    Another thread can stop it by setting `halt[0]`.
    """
    ship, stops, cargoes = fleet.ships[vessel], fleet.stops[vessel], len(fleet.first_stops)
    nodes, arcs = np.empty(most_arcs // 2 + 2, _NODE), np.empty(most_arcs, ARC)
    ranked, first_arc = np.empty(len(nodes), np.int32), np.empty(len(nodes) + 1, np.int32)
    table, latest = np.zeros(1024, np.int32), np.empty(cargoes, np.int32)
    # For the node in hand: the stop that is due next for each cargo, and the loads made.
    due, loads = fleet.first_stops.copy(), np.empty(cargoes + 1, np.int32)
    required, owed = np.empty(cargoes, np.int32), 0
    for number in due:
        required[owed] = number
        owed += stops[number].required
    required = required[:owed]
    nodes[0].day, nodes[0].stop, nodes[0].parent, nodes[0].rank = ship.opens, -1, -1, -1
    queue, node_count, arc_count, rank = [(ship.opens, 0)], 1, 0, 0
    while queue:
        day, tail = heapq.heappop(queue)
        if nodes[tail].rank >= 0:
            continue
        if node_count + cargoes > len(nodes) or arc_count + cargoes > len(arcs) or halt[0]:
            return _trim(nodes, ranked[:0], first_arc, arcs), False
        if 2 * (node_count + cargoes) > len(table):
            table = _grow(nodes[:node_count], 4 * len(table) + 2 * cargoes)
        count, aboard, tonnes = _trace(nodes, tail, stops, fleet.first_stops, due, loads, latest)
        node, before = nodes[tail], stops[nodes[tail].stop]
        node.rank, ranked[rank], first_arc[rank] = rank, tail, arc_count
        node.state, node.tonnes = LADEN if aboard else DONE, tonnes
        node.overload = overload_cost(stops, latest[:aboard], before.capacity)
        for number in required:
            # The idle route stays, so that there is always one. It covers nothing.
            if tail and not aboard and due[stops[number].cargo] == number:
                node.state = EMPTY
        rank += 1
        port, laden = before.port, min(aboard, 1)
        days, costs = fleet.least_days[vessel, laden, port], fleet.least_cost[vessel, laden, port]
        shortest = fleet.shortest_days[vessel]
        # What a day at top speed burns for the load, over what it would burn empty.
        pace = fleet.paces[vessel, laden]
        heavier = (load_factor(ship, tonnes) - ship.empty_factor) * pace.burn * pace.slow**2
        heavier *= ship.least_price * pace.fast
        for cargo in range(cargoes):
            number = due[cargo]
            if number <= NONE:  # Unlike ==, this spares a test for a negative index.
                continue
            stop = stops[number]
            start = max(day + days[stop.port], stop.opens)
            if start > stop.closes + LATE or not stop.allowed or start == np.inf:
                continue
            gain, stay = -costs[stop.port] - stop.least_cost, 0.0
            if not ship.plain:
                delay, cost, stay = least_link(ship, fleet.cleaning, before, stop, laden)
                start = max(day + days[stop.port] + delay, stop.opens)
                if start > stop.closes + LATE or start == np.inf:
                    continue
                gain -= cost + stop.late_cost * max(start - stop.due, 0.0)
            if tonnes + max(stop.share, 0.0) * stop.least > stop.capacity + OVERLOAD:
                continue
            if stop.margin > 0:
                left = stop.most - best_tonnes(stop, tonnes)
                gain += stop.margin * stop.most - stop.space_margin * left
            else:
                gain += stop.margin * stop.least
            if heavier > 0:
                gain -= heavier * shortest[port, stop.port]
            end = start + stay + stop.least_days
            loads[count], due[cargo] = number, stop.after
            loaded = loads[: count + (stop.before == NONE)]
            key = _key(stops, shortest[stop.port], end, ship.closes, due, loaded, required)
            due[cargo] = number
            if not key:
                continue
            key ^= splitmix(((int((end - ship.opens) / bucket) + 1) << 24) | number)
            slot = _slot(table, nodes, key)
            head = int(table[slot]) + 0
            if not head or nodes[head].rank >= 0:
                head = table[slot] = node_count
                node_count += 1
                nodes[head].key, nodes[head].stop = key, number
                nodes[head].day, nodes[head].rank = np.inf, -1
            if end < nodes[head].day:
                nodes[head].day, nodes[head].parent = end, tail
                heapq.heappush(queue, (end, head))
            arcs[arc_count].head, arcs[arc_count].gain = head, gain + abs(gain) * _ROUND_UP
            arc_count += 1
        for k in range(count):
            due[stops[loads[k]].cargo] = loads[k]
    first_arc[rank] = arc_count
    return _trim(nodes, ranked[:rank], first_arc, arcs), True


@jit_lean
def _trace(
    nodes: Records,
    node: int,
    stops: Records,
    first_stops: Stops,
    due: Stops,
    loads: Stops,
    latest: Stops,
) -> tuple[int, int, float]:
    """Walk back from a node. Return its loads, and the cargoes and least tonnes still aboard."""
    count, aboard, tonnes = 0, 0, 0.0
    while node:
        stop = stops[nodes[node].stop]
        if due[stop.cargo] == first_stops[stop.cargo]:  # so this is its latest stop
            due[stop.cargo], latest[aboard] = stop.after, nodes[node].stop
            aboard += stop.after != NONE
            tonnes += stop.held * stop.least
        if stop.before == NONE:
            loads[count] = nodes[node].stop
            count += 1
        node = nodes[node].parent
    return count, aboard, tonnes


@jit_lean
def _key(
    stops: Records,
    shortest: Array,
    day: float,
    closes: float,
    due: Stops,
    loads: Stops,
    required: Stops,
) -> np.uint64:
    """A hash of what is aboard, owed, or could be loaded again, or 0 at a dead end."""
    if day > closes + LATE:
        return np.uint64(0)
    key = np.uint64(1)
    for load in loads:
        number = due[stops[load].cargo]
        if number > NONE:
            stop = stops[number]
            if day + shortest[stop.port] > min(stop.closes, closes - stop.least_days) + LATE:
                return np.uint64(0)
            key ^= splitmix(number)
        elif day + shortest[stops[load].port] <= stops[load].closes + LATE:
            key ^= splitmix(load)
    for number in required:
        stop = stops[number]
        if due[stop.cargo] == number:
            if day + shortest[stop.port] > stop.closes + LATE:
                return np.uint64(0)
            key ^= splitmix(number + len(stops))
    return key


@jit_lean
def _slot(table: NDArray[np.int32], nodes: Records, key: np.uint64) -> int:
    slot = int(np.int64(((key >> np.uint64(32)) * np.uint64(len(table))) >> np.uint64(32)))
    while table[slot] and nodes[table[slot]]["key"] != key:
        slot = slot + 1 if slot + 1 < len(table) else 0
    return slot


@jit
def _grow(nodes: Records, size: int) -> NDArray[np.int32]:
    table = np.zeros(size, np.int32)
    for node in range(1, len(nodes)):
        if nodes[node].rank < 0:
            table[_slot(table, nodes, nodes[node].key)] = node
    return table


@jit
def _trim(
    nodes: Records,
    ranked: NDArray[np.int32],
    first_arc: NDArray[np.int32],
    arcs: Records,
) -> Graph:
    """Number the nodes in order of time, and drop those from which no route ends."""
    behind = np.zeros(len(ranked), np.int32)  # a kept node's place, counted from the back
    kept = arcs_left = 0
    for rank in range(len(ranked) - 1, -1, -1):
        before = arcs_left
        for arc in range(first_arc[rank], first_arc[rank + 1]):
            arcs[arc].head = behind[nodes[arcs[arc].head].rank]
            arcs_left += arcs[arc].head > 0
        if nodes[ranked[rank]].state == DONE or arcs_left > before:
            kept += 1
            behind[rank] = kept
    graph = Graph(np.empty(kept, NODE), np.zeros(kept + 1, np.int32), np.empty(arcs_left, ARC))
    count = 0
    for rank in range(len(ranked)):
        if behind[rank]:
            node, old = kept - behind[rank], nodes[ranked[rank]]
            new = graph.nodes[node]
            new.stop, new.state, new.day = old.stop, old.state, old.day
            new.tonnes, new.overload = old.tonnes, old.overload
            for arc in range(first_arc[rank], first_arc[rank + 1]):
                if arcs[arc].head:
                    graph.arcs[count].head = kept - arcs[arc].head
                    graph.arcs[count].gain = arcs[arc].gain
                    count += 1
            graph.first_arc[node + 1] = count
    return graph
