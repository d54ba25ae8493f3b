"""The solution that ALNS works on: each vessel's order, and how to insert and remove cargoes.

Each call keeps its latest start, so an insertion's windows are tested at once (Savelsbergh, 1992).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stochship.runtime.compiling import jit_lean
from stochship.runtime.threads import Flags
from stochship.runtime.untyped import NumbaObject
from stochship.tramp.engine.graph import best_tonnes, splitmix
from stochship.tramp.engine.links import boarded, least_link
from stochship.tramp.engine.records import LATE, OVERLOAD, Records, record
from stochship.tramp.engine.stops import NONE

LEG = record(f8="days cost")
# `loads` of its `stops` come before any discharge. `left` is the profit of leaving it.
CARGO = record(i8="first_stop loads stops", f8="left")
END = record(f8="dual bound")  # `bound` is on what ending at the port adds
# Slot i describes the leg to call i: where and when it starts, what is aboard, and its cost.
# `latest` is the last start of call i that keeps the rest on time, and `bound` is on the calls
# before it. One more slot ends the order.
SLOT = record(i4="stop port laden aboard", f8="ready latest tonnes cost bound")
# `bound` is on the route's `value`, which is exact and net of the dual of its end.
VESSEL = record(i8="length entry", f8="bound value")
# Part way along an order: the last stop, the day, the cargoes and tonnes aboard, and a bound.
State = tuple[int, float, int, float, float]


class SearchData(NamedTuple):
    """What the search holds fixed. Each array here slows every kernel call, so keep them few."""

    ships: Records
    stops: Records
    legs: Records  # [vessel, laden, from, to], with the daily cost
    cleaning: Records
    cargoes: Records
    ends: Records  # [vessel, port]


class RouteSet(NamedTuple):
    slots: Records  # [vessel, position]
    vessels: Records
    carrier: NDArray[np.int64]  # by cargo, or −1
    changed: Flags  # by vessel
    seed: NDArray[np.uint64]


@jit_lean
def uniform(solution: RouteSet) -> float:
    solution.seed[0] += np.uint64(1)
    return (splitmix(splitmix(solution.seed[0])) >> np.uint64(11)) * 2.0**-53


@jit_lean
def below(solution: RouteSet, count: int) -> int:
    return int(uniform(solution) * count)


@jit_lean
def cargo_at(data: SearchData, solution: RouteSet, vessel: int, position: int) -> int:
    # Adding 0 widens it to 64 bits, or Numba would compile `remove` once for each width.
    return data.stops[vessel, solution.slots[vessel, position].stop].cargo + 0


@jit_lean
def call_gain(ship: NumbaObject, stop: NumbaObject, tonnes: float) -> float:
    """What a call adds. `tonnes` is what it loads."""
    return stop.margin * tonnes - stop.least_cost - ship.end_daily_cost * stop.least_days


@jit_lean
def _call(data: SearchData, vessel: int, state: State, number: int) -> State:
    """Go on to this stop. The bound is −∞ once the order breaks a rule."""
    last, day, aboard, tonnes, bound = state
    ship, before, stop = data.ships[vessel], data.stops[vessel, last], data.stops[vessel, number]
    laden, delay, cost, stay = min(aboard, 1), 0.0, 0.0, 0.0
    if not ship.plain:
        delay, cost, stay = least_link(ship, data.cleaning, before, stop, laden)
    leg = data.legs[vessel, laden, before.port, stop.port]
    day = max(day + leg.days + delay, stop.opens)
    heaviest = tonnes + max(stop.share, 0.0) * stop.least
    if day > stop.closes + LATE or day == np.inf or heaviest > stop.capacity + OVERLOAD:
        bound = -np.inf
    else:
        cost += ship.end_daily_cost * (delay + stay) + stop.late_cost * max(day - stop.due, 0.0)
        bound += call_gain(ship, stop, best_tonnes(stop, tonnes)) - leg.cost - cost
    day, tonnes = day + stay + stop.least_days, tonnes + stop.share * stop.least
    return number, day, aboard + boarded(stop), tonnes, bound


@jit_lean
def refresh(data: SearchData, solution: RouteSet, vessel: int) -> None:
    """Work out a vessel's slots from their stops. Its bound is −∞ if it would be late."""
    ship, stops, slots = data.ships[vessel], data.stops[vessel], solution.slots[vessel]
    length, state = solution.vessels[vessel].length, (NONE, ship.opens, 0, 0.0, 0.0)
    for i in range(length + 1):
        slot = slots[i]
        last, slot.ready, slot.aboard, slot.tonnes, slot.bound = state
        slot.port, slot.laden = stops[last].port, slot.aboard > 0
        if i < length:
            slot.cost = data.legs[vessel, slot.laden, slot.port, stops[slot.stop].port].cost
            state = _call(data, vessel, state, slot.stop + 0)
    port, bound = slots[length].port, slots[length].bound
    slots[length].cost, slots[length].latest = -data.ends[vessel, port].bound, ship.closes
    solution.vessels[vessel].bound = bound + data.ends[vessel, port].bound
    latest = ship.closes
    for i in range(length - 1, -1, -1):
        slot, stop = slots[i], stops[slots[i].stop]
        slot.latest = min(stop.closes, latest - stop.least_days)
        latest = slot.latest - data.legs[vessel, slot.laden, slot.port, stop.port].days
    solution.changed[vessel] = True


@jit_lean
def best_insertion(
    data: SearchData, solution: RouteSet, vessel: int, cargo: int
) -> tuple[float, int, int]:
    """The estimated gain of carrying the cargo too, and the positions for loading and discharge."""
    ship, load = data.ships[vessel], data.stops[vessel, data.cargoes[cargo].first_stop]
    length, best, load_at, discharge_at = solution.vessels[vessel].length, -np.inf, 0, 0
    if not load.allowed or length + data.cargoes[cargo].stops >= solution.slots.shape[1]:
        return best, 0, 0
    if not ship.plain:
        return _insertion_by_trial(data, solution, vessel, cargo)
    slots, legs = solution.slots[vessel], data.legs[vessel]
    discharge, room = data.stops[vessel, load.after], ship.capacity - load.least + OVERLOAD
    for i in range(length + 1):
        if slots[i].ready > load.closes + LATE:
            break
        if slots[i].tonnes > room or slots[i].latest < load.opens:
            continue
        leg = legs[slots[i].laden, slots[i].port, load.port]
        day, cost = max(slots[i].ready + leg.days, load.opens), leg.cost
        if day > load.closes + LATE:
            continue
        port, day, peak = load.port, day + load.least_days, slots[i].tonnes
        for j in range(i, length + 1):
            slot, leg = slots[j], legs[1, port, discharge.port]
            to = slots[j + 1].port if j < length else discharge.port
            onward = legs[slot.laden, discharge.port, to]
            start = max(day + leg.days, discharge.opens)
            arrival = start + discharge.least_days + onward.days
            if start <= discharge.closes + LATE and arrival <= slot.latest + LATE:
                tonnes = max(min(load.most, ship.capacity - peak), load.least)
                gain = call_gain(ship, load, tonnes) + slot.cost - cost - leg.cost
                gain += data.ends[vessel, to].bound if j == length else -onward.cost
                if gain > best:
                    best, load_at, discharge_at = gain, i, j
            if j == length or slots[j + 1].tonnes > room:
                break
            leg, stop = legs[1, port, to], data.stops[vessel, slot.stop]
            day = max(day + leg.days, stop.opens)
            if day > slot.latest + LATE or day > discharge.closes:
                break
            port, day, cost = to, day + stop.least_days, cost + leg.cost - slot.cost
            peak = max(peak, slots[j + 1].tonnes)
    return best + call_gain(ship, discharge, 0.0), load_at, discharge_at


@jit_lean
def _insertion_by_trial(
    data: SearchData, solution: RouteSet, vessel: int, cargo: int
) -> tuple[float, int, int]:
    """As `best_insertion`, by walking each order. Its loads stay together, as do its discharges."""
    stops, slots, mine = data.stops[vessel], solution.slots[vessel], solution.vessels[vessel]
    chain, best, load_at, discharge_at = data.cargoes[cargo], -np.inf, 0, 0
    first = stops[chain.first_stop]
    for i in range(mine.length + 1 if mine.bound > -np.inf else 0):
        slot = slots[i]
        if slot.ready > first.closes + LATE:
            break
        if slot.latest < first.opens:
            continue
        last = slots[i - 1].stop + 0 if i else NONE
        laden, number = (
            (last, slot.ready, slot.aboard + 0, slot.tonnes, slot.bound),
            chain.first_stop,
        )
        for _ in range(chain.loads):
            laden, number = _call(data, vessel, laden, number), stops[number].after + 0
        for j in range(i, (i if number == NONE else mine.length) + 1):
            if laden[4] == -np.inf:
                break
            state, due = laden, number
            while due != NONE:
                state, due = _call(data, vessel, state, due), stops[due].after + 0
            for k in range(j, mine.length):
                if state[4] == -np.inf:
                    break
                state = _call(data, vessel, state, slots[k].stop + 0)
            gain = state[4] + data.ends[vessel, stops[state[0]].port].bound - mine.bound
            if gain > best:
                best, load_at, discharge_at = gain, i, j
            if j < mine.length:
                laden = _call(data, vessel, laden, slots[j].stop + 0)
    return best, load_at, discharge_at


@jit_lean
def insert(data: SearchData, solution: RouteSet, vessel: int, cargo: int) -> None:
    """Put the cargo in its best place on the vessel, if it has one."""
    gain, load_at, discharge_at = best_insertion(data, solution, vessel, cargo)
    if gain > -np.inf:
        slots, chain = solution.slots[vessel], data.cargoes[cargo]
        for i in range(solution.vessels[vessel].length - 1, load_at - 1, -1):
            slots[i + (chain.stops if i >= discharge_at else chain.loads)].stop = slots[i].stop
        number = chain.first_stop
        for k in range(chain.stops):
            slots[k + (load_at if k < chain.loads else discharge_at)].stop = number
            number = data.stops[vessel, number].after
        solution.vessels[vessel].length += chain.stops
        solution.carrier[cargo] = vessel
        refresh(data, solution, vessel)


@jit_lean
def remove(data: SearchData, solution: RouteSet, cargo: int) -> None:
    vessel = solution.carrier[cargo]
    if vessel >= 0:
        slots, kept = solution.slots[vessel], 0
        for i in range(solution.vessels[vessel].length):
            slots[kept].stop = slots[i].stop
            kept += data.stops[vessel, slots[i].stop].cargo != cargo
        solution.vessels[vessel].length, solution.carrier[cargo] = kept, -1
        refresh(data, solution, vessel)
