"""The exact value of a route, by spatial branch and bound where its program is not convex."""

import numpy as np

from stochship.runtime.compiling import jit, jit_lean
from stochship.tramp.engine.program import (
    KILO,
    load_factor,
    new_calls,
    write_program,
    write_timetable,
)
from stochship.tramp.engine.records import BETTER, Fleet, Records, Stops
from stochship.tramp.engine.simplex import maximise
from stochship.tramp.engine.stops import NONE
from stochship.tramp.pace import Array

DETAILS = 6
_EXACT, _WAY, _LOAD, _DAYS, _WAIT = range(5)  # what to branch on
_FUEL_SLACK = 1e-6  # tonnes on a leg
_WASTE_SLACK = 2e-4  # the same, for burning too much
_NARROWEST = 1e-4  # tonnes that a branch must take off the range of a load
_WAIT_SLACK = 1e-6  # days
_LEAST_PART = 0.05  # of a range that is split to stop waste


@jit
def value_route(fleet: Fleet, vessel: int, route: Stops, floor: float, detail: Array) -> float:
    """The route's best profit, or −∞ if that is not above `floor`.

    `detail[call]` gets the call's tonnes, the days of the leg to it, its start, that leg's way,
    its wait, and whether it opens a visit.
    """
    best = -np.inf
    open_nodes = [new_calls(fleet, vessel, route, relaxed=False)]
    while open_nodes:
        calls = open_nodes.pop()
        program = write_program(fleet, vessel, route, calls, relaxed=False)
        table = write_timetable(fleet, vessel, route, calls, program)
        value, x, _ = maximise(program, table, max(floor, best + BETTER), _FUEL_SLACK)
        if value == -np.inf:
            continue
        found = np.empty((len(route), DETAILS))
        branch, at, split = _replay(fleet, vessel, route, calls, x, found)
        if branch == _EXACT:
            best = value
            for i in range(len(route)):
                for k in range(DETAILS):
                    detail[i, k] = found[i, k]
            continue
        for side in range(fleet.ways.shape[3] if branch == _WAY else 2):
            child = calls.copy()
            call = child[at]
            if branch == _WAY:
                call.way = fleet.ways.shape[3] - 1 - side
            elif branch == _LOAD:
                call.lightest, call.heaviest = (
                    (split, call.heaviest) if side else (call.lightest, split)
                )
            elif branch == _DAYS:
                call.fastest, call.slowest = (
                    (split, call.slowest) if side else (call.fastest, split)
                )
            elif side:
                call.closes = fleet.stops[vessel, route[at]].opens
            else:
                call.longest_wait = 0.0
            open_nodes.append(child)
    return best


@jit_lean
def _replay(
    fleet: Fleet, vessel: int, route: Stops, calls: Records, x: Array, detail: Array
) -> tuple[int, int, float]:
    """Start each call as early as it can. Return how the program cheated, where, and a split.

    It cheats by mixing ways, by burning less than the load needs, by wasting fuel to lighten the
    vessel, or by moving a wait to where its fuel is cheaper.
    """
    ship = fleet.ships[vessel]
    for i in range(len(route)):
        if calls[i].way == NONE:
            return _WAY, i, 0.0
    day, aboard = ship.opens, 0.0
    worst, branch, at, split = 3 * _FUEL_SLACK, _EXACT, NONE, 0.0
    for i in range(len(route)):
        stop, call = fleet.stops[vessel, route[i]], calls[i]
        pace = fleet.paces[vessel, call.laden]
        fastest = max(call.nm / (24 * pace.fast), call.fastest)
        days = x[call.days] if call.days else fastest
        if call.fuel:
            cube = pace.burn * (call.nm / 24) ** 3
            short = cube * load_factor(ship, aboard) / days**2 - x[call.fuel]
            if short > worst and call.lightest + _NARROWEST < aboard < call.heaviest - _NARROWEST:
                worst, branch, at, split = short, _LOAD, i, aboard
            elif -short > max(worst, _WASTE_SLACK) and ship.weighed:
                slowest = min(call.nm / (24 * pace.slow), call.slowest)
                part = (days - fastest) / (slowest - fastest) if slowest > fastest else 0.0
                chord = (1 - part) / fastest**2 + part / slowest**2 - 1 / days**2
                by_days = cube * load_factor(ship, call.heaviest) * chord
                worst, at = -short, i
                if 2 * by_days > worst or ship.lightship < 0 or call.lightest == call.heaviest:
                    branch, split = _DAYS, _inside(days, fastest, slowest)
                else:
                    branch, split = _LOAD, _inside(aboard, call.lightest, call.heaviest)
        day += days + call.clean
        wait = max(stop.opens - day, 0.0)
        if call.wait and ship.idle_fuel > 0 and x[call.wait] > wait + _WAIT_SLACK:
            return _WAIT, i, 0.0
        tonnes = x[call.tonnes] * (1.0 if stop.cargo == NONE else KILO) if call.tonnes else 0.0
        aboard += stop.share * tonnes
        detail[i, 0] = tonnes if stop.cargo == NONE else abs(stop.share) * tonnes
        detail[i, 1], detail[i, 2], detail[i, 3] = days, day + wait, call.way
        detail[i, 4], detail[i, 5] = wait, call.visit
        day += wait + stop.wait * call.visit + stop.days + stop.days_per_t * tonnes
    if at != NONE:
        calls[at].capped = ship.weighed
    return branch, at, split


@jit_lean
def _inside(value: float, low: float, high: float) -> float:
    margin = _LEAST_PART * (high - low)
    return min(max(value, low + margin), high - margin)
