"""A vessel's routes with no tank and no links, and with every leg at its shortest and cheapest.

Leaving a stop out then never makes a route later or dearer. So a label dominates those that have
more cargoes aboard (Dumas, Desrosiers and Soumis, 1991), and labelling needs no graph.
"""

import heapq
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stochship.runtime.compiling import jit, jit_lean
from stochship.runtime.threads import Flags
from stochship.tramp.engine.graph import best_tonnes, splitmix
from stochship.tramp.engine.records import LATE, OVERLOAD, Fleet, Records, Stops, record
from stochship.tramp.engine.stops import ABOARD, NONE
from stochship.tramp.pace import Array, shortest_paths

# Its marks end at `last`, and start where those of the label before it end.
_LABEL = record(i4="parent stop last")
_SLOT = record(u8="key", f8="value")
_SUBSET_MARKS = 6  # the latest, among which a label's subsets are looked up


class RelaxedVessel(NamedTuple):
    """`gains[cargo]` is the most that all its stops could earn. `costs` is by laden, from and to.

    `last_legs` is from the last stop's port to any end: a route stands for those with more stops.
    """

    ship: Records  # one
    stops: Records
    first_stops: Stops
    gains: Array
    days: Array
    costs: Array
    last_legs: Array


class Labelled(NamedTuple):
    """The best orders with their values, and the best value of all: ∞ if the search was cut."""

    orders: NDArray[np.int32]
    values: Array
    best: float
    labels: int


def cargo_gains(fleet: Fleet, vessel: int) -> Array:
    """−∞ for a cargo that the vessel may not take."""
    stops = fleet.stops[vessel]
    worked = stops[stops["cargo"] != NONE]
    costs = worked["least_cost"] + np.minimum(worked["least_visit_cost"], 0.0)
    firsts = stops[fleet.first_stops]
    freight = firsts["margin"] * np.where(firsts["margin"] > 0, firsts["most"], firsts["least"])
    gains = freight - np.bincount(worked["cargo"], costs, len(firsts))
    return np.where(firsts["allowed"], gains, -np.inf)


def relax(fleet: Fleet, vessel: int) -> RelaxedVessel:
    stops, (ballast, laden) = fleet.stops[vessel], fleet.least_cost[vessel]
    worked = stops[(stops["cargo"] != NONE) & (stops["allowed"] > 0)]
    dues = np.full(len(laden), np.inf)
    np.minimum.at(dues, worked["port"], worked["least_visit_cost"].clip(0.0))
    least = np.minimum(ballast, laden)
    costs, bunkers = (
        np.array([shortest_paths(least + dues), shortest_paths(laden + dues)]),
        stops[fleet.bunker_stops],
    )
    ports, last_legs = bunkers["port"][bunkers["allowed"] > 0], costs[0].copy()
    last_legs[:, ports] = shortest_paths(least)[:, ports]
    ship, gains, days = (
        fleet.ships[vessel : vessel + 1],
        cargo_gains(fleet, vessel),
        fleet.shortest_days[vessel],
    )
    return RelaxedVessel(ship, stops, fleet.first_stops, gains, days, costs, last_legs)


@jit
def label_orders(
    vessel: RelaxedVessel,
    prizes: Array,
    endings: Array,
    classes: int,
    most_labels: int,
    most: int,
    halt: Flags,
) -> Labelled:
    """`prizes` are by cargo, and `endings` by last port. Labels are made in order of time.

    A label's marks are the next stop of each cargo aboard, and the first stop of each that it has
    carried and could reach again. With `classes` it is a heuristic: labels are dealt into that many
    for each stop and load, and compete there whatever their marks.
    """
    ship, stops, size = vessel.ship[0], vessel.stops, 1 << 12
    labels, marks = (
        np.empty(most_labels + 1, _LABEL),
        np.empty(16 * most_labels + len(stops), np.int16),
    )
    table, keys = np.zeros(size, _SLOT), np.empty(1 << _SUBSET_MARKS, np.uint64)
    offers, marked = np.empty(len(stops), np.int64), np.zeros(len(prizes), np.int64)
    queue, chosen = [(ship.opens, 0.0, 0, NONE + 0)], [(0.0, 0, 0)][:0]
    labels[0].last, count, best = 0, 1, endings[ship.port]
    while queue:
        if count > most_labels or len(queue) > 2 * most_labels or halt[0]:
            break
        if labels[count - 1].last > 16 * most_labels:
            break
        day, loss, parent, number = heapq.heappop(queue)
        port, value, mine = stops[number].port, -loss, marks[labels[count - 1].last :]
        theirs = marks[labels[max(parent - 1, 0)].last : labels[parent].last]
        mine = mine[: _mark(vessel, theirs, number, day, mine)]
        key, aboard, sole, tonnes, owed = splitmix(len(stops) + port), 0, 0, 0.0, 0.0
        for mark in mine:
            key, before = key ^ splitmix(mark), stops[mark].before
            if before != NONE:
                aboard, tonnes = aboard + 1, tonnes + stops[before].held * stops[before].least
                sole, owed = (
                    sole + stops[mark].sole,
                    max(owed, vessel.costs[1, port, stops[mark].port]),
                )
        rank, slot_key = value, key
        if classes:
            group = (np.int64(key >> np.uint64(40)) % classes * 64 + aboard) * len(stops) + number
            rank, slot_key = value - owed, splitmix(group + 1)
        if _dominated(table, slot_key, rank, mine[: 0 if classes else len(mine)], keys):
            continue
        if 2 * count > len(table):
            table = _grown(table)
        slot = table[_slot(table, slot_key)]
        slot.key, slot.value = slot_key, rank
        label, me = labels[count], count
        label.parent, label.stop, label.last = parent, number, labels[count - 1].last + len(mine)
        count, offered, costs = count + 1, 0, vessel.costs[min(aboard, 1), port]
        for mark in mine:
            marked[stops[mark].cargo], offers[offered] = me, mark
            offered += stops[mark].before != NONE
        for cargo in range(len(prizes)):
            offers[offered] = vessel.first_stops[cargo]
            offered += prizes[cargo] > 0 and marked[cargo] != me
        for following in offers[:offered]:
            stop = stops[following]
            start = max(day + vessel.days[port, stop.port], stop.opens)
            if start > stop.closes + LATE or start == np.inf:
                continue
            end, reached = start + stop.least_days, value - costs[stop.port]
            if stop.before == NONE:
                if aboard and (sole or stop.sole) and stop.kind != ABOARD:
                    continue
                if tonnes + stop.share * stop.least > stop.capacity + OVERLOAD:
                    continue
                left = stop.most - best_tonnes(stop, tonnes) if stop.margin > 0 else 0.0
                reached += prizes[stop.cargo] - stop.space_margin * left
            if not _can_finish(vessel, mine, following, end):
                continue
            if stop.after == NONE and aboard == (stop.before != NONE):
                total = reached + endings[stop.port] - ship.end_daily_cost * (end - ship.opens)
                best = max(best, total)
                heapq.heappush(chosen, (total, me, following))
                if len(chosen) > most:
                    heapq.heappop(chosen)
            # Has a label got there in time, and as cheaply, without taking this cargo?
            there = key ^ splitmix(len(stops) + port) ^ splitmix(len(stops) + stop.port)
            there ^= np.uint64(0) if stop.before == NONE else splitmix(following)
            if classes or not _beaten(table, there, reached):
                heapq.heappush(queue, (end, -reached, me, following))
    orders, values = (
        np.empty((len(chosen), _longest(labels, chosen)), np.int32),
        np.empty(len(chosen)),
    )
    for row, (total, parent, number) in enumerate(chosen):
        values[row] = total
        for at in range(orders.shape[1]):
            orders[row, at] = number
            number, parent = (
                labels[parent].stop if parent else NONE,
                labels[parent].parent if parent else 0,
            )
    return Labelled(orders, values, np.inf if queue else best, count)


@jit
def _longest(labels: Records, chosen: list[tuple[float, int, int]]) -> int:
    longest = 0
    for at in range(len(chosen)):
        length, parent = 1, chosen[at][1]
        while parent:
            length, parent = length + 1, labels[parent].parent
        longest = max(longest, length)
    return longest


@jit_lean
def _mark(
    vessel: RelaxedVessel,
    theirs: NDArray[np.int16],
    number: int,
    day: float,
    mine: NDArray[np.int16],
) -> int:
    """Write the marks after this stop, from those before it. Return how many."""
    stop, count = vessel.stops[number], 0
    for at in range(len(theirs) + (number != NONE)):
        if at < len(theirs):
            mine[count] = theirs[at]
        else:
            mine[count] = vessel.first_stops[stop.cargo] if stop.after == NONE else stop.after
        marked = vessel.stops[mine[count]]
        reachable = day + vessel.days[stop.port, marked.port] <= marked.closes + LATE
        count += (reachable or marked.before != NONE) and (
            at == len(theirs) or theirs[at] != number
        )
    return count


@jit_lean
def _can_finish(vessel: RelaxedVessel, marks: NDArray[np.int16], number: int, day: float) -> bool:
    """Is each cargo's next stop still in reach, after this one ends on that day?"""
    stop = vessel.stops[number]
    days = vessel.days[stop.port]
    for at in range(len(marks) + (stop.after != NONE)):
        due = marks[at] if at < len(marks) else stop.after
        other = vessel.stops[due]
        if other.before != NONE and due != number and day + days[other.port] > other.closes + LATE:
            return False
    return day <= vessel.ship[0].closes + LATE


@jit_lean
def _dominated(
    table: Records, key: np.uint64, value: float, marks: NDArray[np.int16], keys: NDArray[np.uint64]
) -> bool:
    """By an earlier label with these marks, or with fewer."""
    keys[0], made = key, 1
    if _beaten(table, key, value):
        return True
    for at in range(len(marks) - 1, max(len(marks) - _SUBSET_MARKS, 0) - 1, -1):
        for k in range(made):
            keys[made + k] = keys[k] ^ splitmix(marks[at])
            if _beaten(table, keys[made + k], value):
                return True
        made *= 2
    return False


@jit_lean
def _beaten(table: Records, key: np.uint64, value: float) -> bool:
    slot = table[_slot(table, key)]
    return slot.key == key and slot.value >= value


@jit_lean
def _slot(table: Records, key: np.uint64) -> int:
    slot = np.int64(key >> np.uint64(1)) & (len(table) - 1)
    while table[slot].key and table[slot].key != key:
        slot = (slot + 1) & (len(table) - 1)
    return int(slot)


@jit
def _grown(table: Records) -> Records:
    larger = np.zeros(2 * len(table), _SLOT)
    for slot in table:
        if slot.key:
            larger[_slot(larger, slot.key)] = slot
    return larger
