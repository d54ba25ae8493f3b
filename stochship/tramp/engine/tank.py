"""Bound what bunkering adds to an order, by dynamic programming over the fuel aboard.

The relaxed program pays the least price for all fuel. What is left to count is the premium on
each purchase and the credit on what remains, and with both more fuel aboard is never worse. So a
grid of levels gives a bound, if it rounds up. Each gap shifts its grid by the direct way's burn,
so only a bunker call rounds.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from stochship.compiling import jit_inner, jit_lean
from stochship.tramp.engine.detours import price_ways
from stochship.tramp.engine.fleet import Fleet, Stops
from stochship.tramp.pace import Array

_LEVELS = 128

# A way drops `down_to` levels, may buy at `premium` a level, and drops `down_from` more.
MOVE = np.dtype([("down_to", "i8"), ("down_from", "i8"), ("premium", "f8"), ("cost", "f8")])


class Bunkering(NamedTuple):
    """`best[gap, level]` bounds the profit up to the gap. `credit[level]` is added at the end."""

    ways: Any  # [gap, way]
    moves: Any  # [gap, way]
    best: Array
    credit: Array


@jit_inner
def bound_bunkering(fleet: Fleet, vessel: int, order: Stops) -> Bunkering:
    ship, gaps = fleet.ships[vessel], len(order) + 1
    value, ways = price_ways(fleet, vessel, order)
    levels = _LEVELS + 1 if ship.has_tank else 1
    step = max(ship.room, 1e-3) / _LEVELS
    moves = np.zeros(ways.shape, MOVE)
    best, credit, after = np.empty((gaps, levels)), np.zeros(levels), np.empty(levels)
    for gap in range(gaps):
        for level in range(levels):
            best[gap, level] = -np.inf
    first = int(ship.spare / step)
    best[0, first] = value
    offset = ship.spare - first * step + 1e-6 * min(step, 1.0)
    for gap in range(gaps):
        direct = ways[gap, 0].fuel_from
        next_offset = (offset - direct) % step if direct < 1e12 else offset
        for index in range(ways.shape[1]):
            way, move = ways[gap, index], moves[gap, index]
            move.cost, move.premium = way.cost, np.inf
            if way.cost < np.inf and ship.has_tank:
                move.down_to = max(math.ceil(min((way.fuel_to - offset) / step - 1e-9, levels)), 0)
                between = offset - way.fuel_to + move.down_to * step
                down = (way.fuel_from - between + next_offset) / step + 1e-7
                move.down_from = math.floor(max(min(down, levels), -1.0))
            if index:
                price = -fleet.stops[vessel, 2 * ship.cargoes + index - 1].value
                move.premium = (price - ship.least_price) * step
            if gap + 1 < gaps and way.cost < np.inf and value > -np.inf:
                forward(move, best[gap], after, best[gap + 1])
        offset = next_offset
    for level in range(levels):
        fuel = min(level * step + offset, ship.room)
        credit[level] = (ship.fuel_price - ship.least_price) * (fuel - ship.spare)
    return Bunkering(ways, moves, best, credit)


@jit_lean
def forward(move: Any, before: Array, scratch: Array, best: Array) -> None:
    """Raise `best` to what `move` can reach from `before`. A purchase gets one level free."""
    levels, bought = len(before), -np.inf
    for level in range(levels):
        arrived = before[level + move.down_to] if level + move.down_to < levels else -np.inf
        scratch[level] = max(arrived, bought)
        if move.premium < np.inf:
            bought = max(bought - move.premium, arrived)
    for level in range(max(move.down_from, 0), levels):
        to = min(level - move.down_from, levels - 1)
        best[to] = max(best[to], scratch[level] - move.cost)


@jit_lean
def backward(move: Any, after: Array, before: Array) -> None:
    """Write to `before` the value to go of each level, given `move` and then `after`."""
    levels, bought = len(after), -np.inf
    for level in range(min(move.down_to, levels)):
        before[level] = -np.inf
    for level in range(levels - 1, -1, -1):
        to = min(level - move.down_from, levels - 1)
        leaving = after[to] if to >= 0 else -np.inf
        if level + move.down_to < levels:
            before[level + move.down_to] = max(leaving, bought) - move.cost
        if move.premium < np.inf:
            bought = max(bought - move.premium, leaving)


@jit_lean
def way_bound(move: Any, before: Array, after: Array, scratch: Array) -> float:
    """The best total through `move`, between the values before its gap and after it."""
    bound = -np.inf
    if move.cost < np.inf:
        backward(move, after, scratch)
        for level in range(len(before)):
            bound = max(bound, before[level] + scratch[level])
    return bound
