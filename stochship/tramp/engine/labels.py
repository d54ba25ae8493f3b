"""Labels that bound part of a route, with its bunker calls, as a function of time and fuel.

A forward label covers the route up to a stop. Its time is minus the day on which it is ready, and
its fuel is what is aboard. A backward label covers the rest. Its time is the day by which it must
start, and its fuel is the space that it can leave in the tank. So the two have the same algebra.

A label loads the most tonnes, and offers each call's share of the rest as time. Loading less may
be needed for space as well. So over a laden passage it loses the larger of what it has `paid` for
time, and the most that it has `owed` for space.
"""

import numpy as np

from stochship.runtime.compiling import jit_lean
from stochship.runtime.untyped import NumbaObject
from stochship.tramp.engine.moves import list_moves
from stochship.tramp.engine.records import LATE, Fleet, Records, Stops
from stochship.tramp.engine.stops import NONE
from stochship.tramp.engine.supply import (
    MOST,
    OFFERS,
    cap,
    excess_cost,
    joint_cost,
    offer,
    prepay,
    secure,
    start_supply,
    top_up,
    use,
)
from stochship.tramp.pace import Array

_SUPPLY = ("f8", (OFFERS + 1, 2))
LABEL = np.dtype(
    [("value", "f8"), ("paid", "f8"), ("owed", "f8"), ("time", *_SUPPLY), ("fuel", *_SUPPLY)]
)
_DRY = -1e-4  # tonnes: more lenient than the exact program
_ROUNDING = 1e-10  # days or tonnes
_FOR_EVER = 1e5  # days


@jit_lean
def open_label(label: NumbaObject, ship: NumbaObject) -> None:
    """The forward label at the vessel's opening."""
    label.value = label.paid = label.owed = 0.0
    start_supply(label.time, -ship.opens)
    start_supply(label.fuel, ship.spare)


@jit_lean
def _close_label(label: NumbaObject, ship: NumbaObject, end_dual: float) -> None:
    """The backward label at the route's end, where hire is paid and fuel is credited."""
    label.value, label.paid, label.owed = ship.best_credit - end_dual, 0.0, 0.0
    start_supply(label.time, ship.opens)
    offer(label.time, min(ship.closes - ship.opens, _FOR_EVER), ship.end_daily_cost)
    start_supply(label.fuel, 0.0)
    offer(label.fuel, ship.room, ship.fuel_price - ship.least_price)


@jit_lean
def need_time(label: NumbaObject, ship: NumbaObject, level: float) -> None:
    cost, over = secure(label.time, level - LATE, ship.end_daily_cost)
    label.value -= cost
    label.paid += over


@jit_lean
def sail(
    label: NumbaObject, ship: NumbaObject, fast: float, move: NumbaObject, ahead: bool
) -> None:
    """Make the move but for its stop. The value is −∞ if the tank cannot."""
    label.value += move.gain
    use(label.time, move.days)
    if move.speed < fast:
        # Tangents to the cost of a mile, at three speeds, meet at these hours for a mile.
        hire, slow, last = ship.daily_cost - ship.end_daily_cost, move.speed, 1 / move.speed
        for k in range(3):
            faster = slow + (fast - move.speed) / 2
            hours = (
                1.5 * (slow + faster) / (slow**2 + slow * faster + faster**2) if k < 2 else 1 / fast
            )
            offer(label.time, (last - hours) * move.nm / 24, 2 * move.cube * slow**3 - hire)
            slow, last = faster, hours
    if ship.has_tank:
        use(label.fuel, move.fuel_before if ahead else move.fuel_after)
        if move.premium < np.inf:
            label.value -= secure(label.fuel, _DRY, 0.0)[0]
            top_up(label.fuel, ship.room, move.premium)
        use(label.fuel, move.fuel_after if ahead else move.fuel_before)
        label.value -= secure(label.fuel, _DRY, 0.0)[0]


@jit_lean
def call(
    label: NumbaObject, ship: NumbaObject, stop: NumbaObject, stay: float, ahead: bool
) -> None:
    """Make the stop within its window. The value is −∞ if it cannot."""
    if ahead:
        need_time(label, ship, -stop.closes)
        cap(label.time, -stop.opens)
    use(label.time, stay + stop.spare_days)
    offer(label.time, stop.spare_days, stop.day_margin)
    if not ahead:
        need_time(label, ship, stop.opens)
        cap(label.time, stop.closes)


@jit_lean
def end_labels(
    fleet: Fleet,
    vessel: int,
    before: NumbaObject,
    day: float,
    ending: int,
    end_duals: Array,
    moves: Records,
    labels: Records,
) -> int:
    """Write the backward labels of this ending after a stop, or with NONE those of every one."""
    ship, count = fleet.ships[vessel], int(ending <= 0)
    _close_label(labels[0], ship, end_duals[before.port])
    fast = fleet.paces[vessel, 0].fast
    for detour in range(1, len(fleet.bunker_stops) + 1):
        bunker = fleet.stops[vessel, fleet.bunker_stops[detour - 1]]
        if bunker.allowed and ending in (NONE, detour):
            ways = list_moves(fleet, vessel, before, bunker, 0, 0.0, day, moves)
            for move in moves[:ways]:
                label, count = labels[count], count + 1
                _close_label(label, ship, end_duals[bunker.port])
                top_up(label.fuel, ship.room, -bunker.value - ship.least_price)
                call(label, ship, bunker, move.stay, ahead=False)
                sail(label, ship, fast, move, ahead=False)
    return count


@jit_lean
def stow(label: NumbaObject, ship: NumbaObject, laden: int, overload: float) -> None:
    """Account for what is aboard between two stops."""
    label.owed = max(label.owed, overload)
    if not laden:
        if label.owed > label.paid:
            label.value -= label.owed - label.paid
            prepay(label.time, label.owed - label.paid, ship.end_daily_cost)
        label.owed = label.paid = 0.0


@jit_lean
def overload_cost(stops: Records, latest: Stops, capacity: float) -> float:
    """The least that is lost in fitting these cargoes, each given by its latest stop, aboard."""
    excess, cost, floor = -capacity, 0.0, 0.0
    for number in latest:
        stop = stops[number]
        excess += stop.held * (stop.most if stop.space_margin > 0 else stop.least)
    while excess > 0:
        price, tonnes = np.inf, 0.0
        for number in latest:
            stop = stops[number]
            mine = stop.space_margin / stop.held
            if floor < mine <= price:
                tonnes = stop.held * (stop.most - stop.least) + (tonnes if mine == price else 0.0)
                price = mine
        if price == np.inf:
            break
        cost, excess, floor = cost + price * min(excess, tonnes), excess - tonnes, price
    return cost


@jit_lean
def join(ship: NumbaObject, one: NumbaObject, other: NumbaObject) -> float:
    """A bound on the routes of a forward and a backward label that meet."""
    cost, over = joint_cost(one.time, other.time, -LATE, ship.end_daily_cost)
    cost += max(max(one.owed, other.owed) - one.paid - other.paid - over, 0.0)
    if ship.has_tank and cost < np.inf:
        cost += joint_cost(one.fuel, other.fuel, ship.room + _DRY, 0.0)[0]
    return one.value + other.value - cost


@jit_lean
def best_join(ship: NumbaObject, label: NumbaObject, others: Records, floor: float) -> float:
    """With any of the others. Below the floor, it is only a bound."""
    best = -np.inf
    for other in others:
        bound = label.value + other.value
        if bound > best:
            best = max(best, join(ship, label, other) if bound > floor else bound)
    return best


@jit_lean
def _absorbs(ship: NumbaObject, label: NumbaObject, other: NumbaObject, slack: float) -> bool:
    """Does it dominate the other, to within the slack? If so, it is raised to stand for both."""
    lead = label.value - other.value
    if lead < -slack or label.time[0, MOST] < other.time[0, MOST] - _ROUNDING:
        return False
    if label.fuel[0, MOST] < other.fuel[0, MOST] - _ROUNDING:
        return False
    lead -= excess_cost(label.fuel, other.fuel, np.inf)
    if lead < -slack:
        return False
    short = max(excess_cost(label.time, other.time, np.inf) - lead, 0.0)
    if short > slack:
        return False
    label.value += short
    lead += short + label.paid - other.paid
    if ship.end_daily_cost > 0:
        lead -= excess_cost(label.time, other.time, ship.end_daily_cost)
    label.paid -= min(lead, 0.0)
    label.owed = min(label.owed, other.owed + max(lead, 0.0))
    return True


@jit_lean
def keep(ship: NumbaObject, labels: Records, count: int, slack: float) -> int:
    """Admit `labels[count]` to those before it, by dominance. Return their new count."""
    for at in range(count):
        if _absorbs(ship, labels[at], labels[count], slack):
            return count
    kept = 0
    for at in range(count + 1):
        if at == count or not _absorbs(ship, labels[count], labels[at], slack):
            if kept < at:
                labels[kept] = labels[at]
            kept += 1
    return kept
