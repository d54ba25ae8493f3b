"""The inner loop of ALNS: destroy and repair, with adaptive weights (Røpke and Pisinger, 2006).

A candidate is accepted by simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983).
"""

import math

import numpy as np
from numpy.typing import NDArray

from stochship.runtime.compiling import jit, jit_lean
from stochship.runtime.threads import Flags
from stochship.tramp.engine.records import Fleet
from stochship.tramp.pace import Array
from stochship.tramp.params import AlnsParams
from stochship.tramp.search.cache import RouteCache, look_up
from stochship.tramp.search.destroy import DESTROYS, Cargoes, destroy
from stochship.tramp.search.repair import REPAIRS, UNASSIGNED, repair
from stochship.tramp.search.solution import (
    RouteSet,
    SearchData,
    below,
    cargo_at,
    refresh,
    remove,
    uniform,
)

OPERATORS = DESTROYS + REPAIRS
_SAME_VALUE = 1e-6


@jit
def anneal(
    fleet: Fleet,
    data: SearchData,
    related: Cargoes,
    solution: RouteSet,
    current: RouteSet,
    cache: RouteCache,
    weights: Array,
    temperature: float,
    steps: int,
    halt: Flags,
    params: AlnsParams,
) -> NDArray[np.int64]:
    """Take `steps` from `solution`, which ends as the last accepted. `current` is scratch.

    Return the cache's entries for the best, or zeros if the solution could not be valued.
    """
    vessels, cargoes = len(solution.vessels), len(solution.carrier)
    unassigned, gains = np.zeros(cargoes, UNASSIGNED), np.empty((cargoes, vessels))
    for vessel in range(vessels):
        refresh(data, solution, vessel)
    value = best = -np.inf
    best_entries = np.zeros(vessels, np.int64)
    most = min(cargoes, params.most_removed + int(math.sqrt(cargoes)))
    for step in range(steps + 1):
        stops_used = cache.entries[cache.used[0] - 1].end
        # Each call may have a bunker call before it, and each vessel one more.
        full = stops_used + 2 * data.stops.shape[1] + vessels > len(cache.stops)
        if halt[0] or full or cache.used[0] + vessels + cargoes > len(cache.entries):
            break
        destroying = _roulette(solution, weights[:DESTROYS])
        repairing = _roulette(solution, weights[DESTROYS:])
        if step:  # The first only values the solution as it came.
            count, near = 1 + below(solution, most), related[below(solution, cargoes)]
            destroy(data, solution, near, destroying, count, params)
            if uniform(solution) < params.extra_vessel_chance:
                solution.changed[below(solution, vessels)] = True
            carried = current.carrier
            repair(data, solution, carried, repairing, temperature, unassigned, gains, params)
        floor = value + temperature * math.log(1 - uniform(solution))
        found = _value(fleet, data, solution, cache, floor)
        score = 0.0
        if found > -np.inf:
            _copy(solution, current, solution.changed)
            if abs(found - value) > _SAME_VALUE:
                score = params.better_score if found > value else params.accepted_score
            value = found
        elif step:
            _copy(current, solution, solution.changed)
        else:
            break
        if value > best + _SAME_VALUE:
            best, score = value, params.new_best_score
            for vessel in range(vessels):
                best_entries[vessel] = solution.vessels[vessel].entry
        for operator in (destroying, DESTROYS + repairing):
            weights[operator] += params.reaction * (score + params.least_score - weights[operator])
    return best_entries


@jit_lean
def _roulette(solution: RouteSet, weights: Array) -> int:
    total = 0.0
    for weight in weights:
        total += weight
    total *= uniform(solution)
    for operator in range(len(weights)):
        total -= weights[operator]
        if total < 0:
            return operator
    return 0


@jit
def _value(
    fleet: Fleet, data: SearchData, solution: RouteSet, cache: RouteCache, floor: float
) -> float:
    """The solution's value, or −∞ as soon as it cannot reach `floor`."""
    total = 0.0
    for cargo in range(len(solution.carrier)):
        total += data.cargoes[cargo].left if solution.carrier[cargo] < 0 else 0.0
    for vessel in range(len(solution.vessels)):
        mine = solution.vessels[vessel]
        total += mine.bound if solution.changed[vessel] else mine.value
    for vessel in range(len(solution.vessels)):
        mine, pending = solution.vessels[vessel], solution.changed[vessel]
        while pending:
            if total < floor or total == -np.inf:
                return -np.inf
            mine.entry = look_up(fleet, data, solution, cache, vessel)
            mine.value = cache.entries[mine.entry].value
            total -= mine.bound
            pending = mine.value == -np.inf
            if pending:  # The tank cannot take it through all this, so give up a cargo.
                cargo = cargo_at(data, solution, vessel, below(solution, mine.length))
                remove(data, solution, cargo)
                total += data.cargoes[cargo].left
            total += mine.bound if pending else mine.value
    return total if total >= floor else -np.inf


@jit_lean
def _copy(source: RouteSet, target: RouteSet, changed: Flags) -> None:
    for vessel in range(len(changed)):
        if changed[vessel]:
            changed[vessel] = False
            target.vessels[vessel] = source.vessels[vessel]
            for i in range(source.vessels[vessel].length + 1):
                target.slots[vessel, i] = source.slots[vessel, i]
    for cargo in range(len(source.carrier)):
        target.carrier[cargo] = source.carrier[cargo]
