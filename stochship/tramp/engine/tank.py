"""Bound what bunkering adds to an order, by dynamic programming over the fuel aboard.

The relaxed program pays the least price for all fuel. What is left to count is the premium on
each purchase and the credit on what remains, and with both more fuel aboard is never worse. So a
grid of levels gives a bound, if it rounds up. Each gap shifts its grid by the direct leg's burn,
so only a bunker call rounds.
"""

import math
from typing import NamedTuple

import numpy as np

from stochship.runtime.compiling import jit, jit_lean
from stochship.tramp.engine.detours import price_detours
from stochship.tramp.engine.records import Fleet, Records, Stops
from stochship.tramp.pace import Array

_LEVELS = 128
_LEAST_ROOM = 1e-3  # tonnes
_LIFT, _ROUNDING = 1e-6, 1e-7  # of a level, so that rounding never takes fuel away


class FuelTable(NamedTuple):
    """`best[gap, level]` bounds the profit up to the gap. `credit[level]` is added at the end."""

    detours: Records  # [gap, detour]
    legs: Records  # [gap, detour, to or from the bunker port, band]
    best: Array
    credit: Array
    scratch: Array


@jit
def bound_bunkering(fleet: Fleet, vessel: int, order: Stops) -> FuelTable:
    ship, gaps = fleet.ships[vessel], len(order) + 1
    value, detours, legs = price_detours(fleet, vessel, order)
    levels = _LEVELS + 1 if ship.has_tank else 1
    step = max(ship.room, _LEAST_ROOM) / _LEVELS
    best = np.empty((gaps, levels))
    table = FuelTable(detours, legs, best, np.empty(levels), np.empty((2, levels)))
    for gap in range(gaps):
        _clear(table.best[gap])
    first = int(ship.spare / step)
    table.best[0, first] = value
    offset = ship.spare - first * step + _LIFT * min(step, 1.0)
    for gap in range(gaps):
        next_offset = (offset - legs[gap, 0, 1, 0].fuel) % step
        for index in range(detours.shape[1]):
            detour = detours[gap, index]
            if detour.cost == np.inf or value == -np.inf:
                detour.cost = np.inf
                continue
            detour.premium = np.inf
            if index:
                price = -fleet.stops[vessel, fleet.bunker_stops[index - 1]].value
                detour.premium = (price - ship.least_price) * step
            if ship.has_tank:
                between = (offset - legs[gap, index, 0, 0].fuel) % step
                _count_levels(legs[gap, index, 0], between - offset, step)
                _count_levels(legs[gap, index, 1], next_offset - between, step)
            if gap + 1 < gaps:
                _forward(table, gap, index)
        offset = next_offset
    for level in range(levels):
        fuel = min(level * step + offset, ship.room)
        table.credit[level] = (ship.fuel_price - ship.least_price) * (fuel - ship.spare)
    return table


@jit_lean
def _clear(values: Array) -> None:
    for level in range(len(values)):
        values[level] = -np.inf


@jit_lean
def _count_levels(bands: Records, shift: float, step: float) -> None:
    for band in bands:
        band.down = math.floor(max(min((band.fuel + shift) / step + _ROUNDING, _LEVELS + 1), -1.0))


@jit_lean
def _sail(bands: Records, cost: float, source: Array, target: Array, onward: bool) -> None:
    """Raise `target` to what the leg makes of `source`, going forward in time or backward."""
    top = len(source) - 1
    for band in bands:
        paid, down = cost + band.extra, band.down
        if paid == np.inf:
            continue
        high, low = max(down, 0), max(-down, 0)
        count = top + 1 - high - low
        reading, writing = (
            (source[high:], target[low:]) if onward else (source[low:], target[high:])
        )
        for level in range(count):
            reached, held = reading[level] - paid, writing[level]
            writing[level] = reached if reached > held else held
        if down < 0:
            target[top] = max(target[top], source[top] - paid)


@jit_lean
def _buy(premium: float, values: Array, onward: bool) -> None:
    """A purchase gets one level free, since the level before it was rounded up."""
    bought = -np.inf
    for k in range(len(values) if premium < np.inf else 0):
        level = k if onward else len(values) - 1 - k
        held = values[level]
        values[level] = bought if bought > held else held
        bought = bought - premium if bought - premium > held else held


@jit_lean
def _forward(table: FuelTable, gap: int, index: int) -> None:
    detour, legs, there = table.detours[gap, index], table.legs[gap, index], table.scratch[0]
    _clear(there)
    _sail(legs[0], detour.cost, table.best[gap], there, onward=True)
    _buy(detour.premium, there, onward=True)
    _sail(legs[1], 0.0, there, table.best[gap + 1], onward=True)


@jit_lean
def backward(table: FuelTable, gap: int, index: int, after: Array, before: Array) -> None:
    """Write to `before` the value to go of each level, given this detour and then `after`."""
    detour, legs, there = table.detours[gap, index], table.legs[gap, index], table.scratch[0]
    _clear(there)
    _clear(before)
    _sail(legs[1], 0.0, after, there, onward=False)
    _buy(detour.premium, there, onward=False)
    _sail(legs[0], detour.cost, there, before, onward=False)


@jit_lean
def detour_bound(table: FuelTable, gap: int, index: int, after: Array) -> float:
    """The best total through this detour, given the value to go after it."""
    bound = -np.inf
    if table.detours[gap, index].cost < np.inf:
        backward(table, gap, index, after, table.scratch[1])
        for level in range(len(after)):
            bound = max(bound, table.best[gap, level] + table.scratch[1, level])
    return bound
