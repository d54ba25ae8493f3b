"""Completion bounds, by backward labelling with dominance (Desrochers and Soumis, 1988).

The labels know the time and the fuel, however coarse the graph's own bounds are. Those bounds only
say which labels are worth making.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stochship.runtime.compiling import jit, jit_lean
from stochship.runtime.threads import Flags
from stochship.runtime.untyped import NumbaObject
from stochship.tramp.engine.graph import DONE, LADEN, Graph
from stochship.tramp.engine.labels import LABEL, call, end_labels, keep, need_time, sail, stow
from stochship.tramp.engine.moves import MOVE, list_moves, most_moves
from stochship.tramp.engine.records import Fleet, Records
from stochship.tramp.engine.stops import NONE
from stochship.tramp.engine.supply import cap
from stochship.tramp.pace import Array, priced


class Prices(NamedTuple):
    """One vessel's duals, by stop and by last port. `ending` is from `best_endings`."""

    stops: Array
    ends: Array
    ending: Array


class Beam(NamedTuple):
    """Which labels to make: those above the `floor`, and within `width` of the best near their day.

    That best is taken to fall by `drift` in a day. A node keeps `most_at_node`, and merges those
    within `slack` of each other.
    """

    floor: float
    width: float
    drift: float
    slack: float
    most_at_node: int
    most_labels: int


class Completions(NamedTuple):
    """Node n's labels are `labels[last[n + 1]:last[n]]`, and `best[n]` bounds them net of its dual.

    No order that they leave out beats `omitted_bound`, which is infinite if there was no room.
    """

    labels: Records
    last: NDArray[np.int32]
    best: Array
    omitted_bound: float


def best_endings(fleet: Fleet, vessel: int, end_duals: Array) -> Array:
    """For each last port, a bound on the fuel credit less the dual of the route's end."""
    ship = fleet.ships[vessel]
    bunkers = fleet.stops[vessel, fleet.bunker_stops]
    bunkers = bunkers[bunkers["allowed"] > 0]
    ports = bunkers["port"]
    days = fleet.least_days[vessel, 0][:, ports] + bunkers["days"]
    cost = fleet.least_cost[vessel, 0][:, ports] + bunkers["least_cost"] + end_duals[ports]
    cost += priced(days, ship["end_daily_cost"])
    return ship["best_credit"] - np.minimum(end_duals, cost.min(axis=1, initial=np.inf))


@jit
def prefix_bounds(fleet: Fleet, vessel: int, graph: Graph, prices: Prices) -> tuple[Array, float]:
    """For each node, a bound on what is gained up to it and by its stop. Then one on any order."""
    ship, stops = fleet.ships[vessel], fleet.stops[vessel]
    gained, best = np.empty(len(graph.nodes)), -np.inf
    for number in range(len(gained)):
        gained[number] = -np.inf if number else 0.0
    for number in range(len(gained)):
        node = graph.nodes[number]
        value = gained[number] = gained[number] - prices.stops[node.stop]
        if node.state == DONE:
            hire = ship.end_daily_cost * (node.day - ship.opens)
            best = max(best, value + prices.ending[stops[node.stop].port] - hire)
        for index in range(graph.first_arc[number], graph.first_arc[number + 1]):
            arc = graph.arcs[index]
            head = np.uint32(arc.head)
            gained[head] = max(gained[head], value + arc.gain)
    return gained, best


@jit
def completion_bounds(
    fleet: Fleet,
    vessel: int,
    graph: Graph,
    prices: Prices,
    gained: Array,
    beam: Beam,
    halt: Flags,
) -> Completions:
    """`gained` is from `prefix_bounds`."""
    ship, stops, nodes = fleet.ships[vessel], fleet.stops[vessel], len(graph.nodes)
    moves = np.empty(most_moves(fleet), MOVE)
    labels, ends = (
        np.empty(beam.most_labels + beam.most_at_node + 2, LABEL),
        np.empty(len(moves) + 1, LABEL),
    )
    last, best = np.zeros(nodes + 1, np.int32), np.empty(nodes)
    used, omitted = 0, -np.inf
    lead = -np.inf  # the best bound near the day in hand, as if it had drifted to day 0
    for number in range(nodes - 1, -1, -1):
        if used > beam.most_labels or halt[0]:
            for unreached in range(number + 1):
                best[unreached] = -np.inf
            return Completions(labels[:used], last, best, np.inf)
        node, mine = graph.nodes[number], labels[used:]
        before, laden = stops[node.stop], int(node.state == LADEN)
        floor = max(beam.floor, lead + beam.drift * node.day - beam.width) if number else beam.floor
        needed, missed, count = floor - gained[number], -np.inf, 0
        fast = fleet.paces[vessel, laden].fast
        if node.state == DONE:
            bound = prices.ending[before.port] - ship.end_daily_cost * (node.day - ship.opens)
            if bound > needed:
                for at in range(
                    end_labels(fleet, vessel, before, node.day, NONE, prices.ends, moves, ends)
                ):
                    mine[count] = ends[at]
                    count, lost = _admit(ship, node, before, mine, count, needed, beam)
                    missed = max(missed, lost)
            else:
                missed = bound
        for index in range(graph.first_arc[number], graph.first_arc[number + 1]):
            arc = graph.arcs[index]
            head = np.uint32(arc.head)
            if arc.gain + best[head] <= needed:
                missed = max(missed, arc.gain + best[head])
                continue
            stop = stops[graph.nodes[head].stop]
            dual = prices.stops[graph.nodes[head].stop]
            for move in moves[
                : list_moves(fleet, vessel, before, stop, laden, node.tonnes, node.day, moves)
            ]:
                gain = min(move.gain, arc.gain)
                if gain + best[head] <= needed:
                    missed = max(missed, gain + best[head])
                    continue
                for at in range(last[head + 1], last[head]):
                    lost = gain - dual + labels[at].value + labels[at].paid
                    if lost > needed:
                        mine[count] = labels[at]
                        mine[count].value -= dual
                        call(mine[count], ship, stop, move.stay, ahead=False)
                        sail(mine[count], ship, fast, move, ahead=False)
                        count, lost = _admit(ship, node, before, mine, count, needed, beam)
                    missed = max(missed, lost)
        best[number] = -np.inf
        for label in mine[:count]:
            best[number] = max(best[number], label.value + label.paid - prices.stops[node.stop])
            lead = max(lead, gained[number] + label.value - beam.drift * node.day)
        last[number] = used = used + count
        omitted = max(omitted, gained[number] + missed)
    return Completions(labels[:used], last, best, omitted)


@jit_lean
def _admit(
    ship: NumbaObject,
    node: NumbaObject,
    before: NumbaObject,
    labels: Records,
    count: int,
    needed: float,
    beam: Beam,
) -> tuple[int, float]:
    """Finish `labels[count]` at the node. Return the count, and a bound on what was left out."""
    label = labels[count]
    need_time(label, ship, node.day)
    stow(label, ship, int(node.state == LADEN), node.overload)
    if label.value + label.paid <= needed:
        return count, label.value + label.paid
    # It is never ready later than this, so later times need not be told apart.
    ready = before.closes + before.wait + before.least_days + before.spare_days
    cap(label.time, max(ready, node.day) if node.stop >= 0 else node.day)
    count = keep(ship, labels, count, beam.slack)
    if count <= beam.most_at_node:
        return count, -np.inf
    worst = 0
    for at in range(count):
        worst = at if labels[at].value < labels[worst].value else worst
    lost = labels[worst].value + labels[worst].paid
    labels[worst] = labels[count - 1]
    return count - 1, lost
