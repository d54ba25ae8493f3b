"""Write a route as a program over tonnes, purchases, sailing days, sea fuel, waits and lateness."""

import numpy as np

from stochship.runtime.compiling import jit, jit_lean
from stochship.runtime.untyped import NumbaObject
from stochship.tramp.engine.delays import DEADLINE, STEP, Timetable
from stochship.tramp.engine.links import boarded, may_follow
from stochship.tramp.engine.records import OVERLOAD, Fleet, Records, Stops, record
from stochship.tramp.engine.simplex import RouteLp, add_row, add_variable
from stochship.tramp.engine.stops import BUNKER, DISCHARGE, LOAD, NONE, OFFHIRE
from stochship.tramp.pace import Array

# One for each call. A branch may narrow these: the tonnes aboard on the leg to it (`lightest`,
# `heaviest`), that leg's days (`fastest`, `slowest`) and its `way`, which is NONE until it is
# chosen, the latest start and the longest wait. It may also have the leg's fuel `capped`.
# `visit` says that the call opens one. `carbon` is on a tonne of the leg's fuel.
# From `tonnes` on are its variables, or 0, and the rows of its window, or −1.
CALL = record(
    f8="lightest heaviest fastest slowest closes longest_wait nm carbon clean clean_cost",
    i8="way capped laden visit tonnes days fuel wait opening closing",
)
KILO = 1000.0  # Cargo is in thousands of tonnes, to keep the rows well scaled.
_SAME_WEIGHT = 1e-12


@jit
def new_calls(fleet: Fleet, vessel: int, route: Stops, relaxed: bool) -> Records:
    """The calls of a route, with the widest limits. `relaxed` is as in `write_program`."""
    ship, stops, calls = fleet.ships[vessel], fleet.stops[vessel], np.zeros(len(route), CALL)
    aboard, lightest, heaviest = 0, 0.0, 0.0
    before, port, berth, commodity = NONE, ship.port, NONE, stops[NONE].commodity + 0
    carbon = fleet.carbon[port]
    for i in range(len(route)):
        stop, call = stops[route[i]], calls[i]
        call.laden = aboard > 0
        call.lightest = lightest if aboard else 0.0
        call.heaviest = min(heaviest, ship.capacity) if aboard else 0.0
        call.closes, call.longest_wait, call.slowest = stop.closes, np.inf, np.inf
        ways = fleet.ways[ship.chart, port, stop.port]
        if len(ways) > 1 and ways[1].nm < np.inf and not relaxed:
            call.way = NONE
        call.carbon, berth = carbon / 2, berth if stop.port == port else NONE
        port = stop.port
        if stop.kind == BUNKER:
            continue
        if not may_follow(stops[before], stop, call.laden):
            call.heaviest = -np.inf
        if stop.kind == LOAD and not aboard:
            clean = fleet.cleaning[commodity, stop.commodity]
            call.clean, call.clean_cost = clean.days, clean.cost
        call.visit, berth, before = stop.berth != berth, stop.berth, route[i]
        if stop.kind != OFFHIRE:
            commodity, carbon = stop.commodity, fleet.carbon[port]
        aboard += boarded(stop)
        lightest += stop.share * stop.least
        heaviest += stop.share * stop.most
    # An order that ends in dock may yet go on to any bunker port.
    carbon = ship.least_carbon if relaxed and ship.has_tank else fleet.carbon[port]
    for i in range(len(route) - 1, -1, -1):
        stop = stops[route[i]]
        carbon = carbon if stop.berth == NONE else fleet.carbon[stop.port]
        calls[i].carbon += carbon / 2
    return calls


@jit_lean
def load_factor(ship: NumbaObject, aboard: float) -> float:
    if ship.lightship < 0:
        return 1.0
    return (max(aboard + ship.lightship, 0.0) / (ship.capacity + ship.lightship)) ** (2 / 3)


@jit
def write_program(
    fleet: Fleet, vessel: int, route: Stops, calls: Records, relaxed: bool
) -> RouteLp:
    """The program of a route, and in `calls` where each call's variables and rows are.

    `relaxed` is for an order whose bunker calls are still to be placed: every leg is at its
    shortest and free of tolls, there is no tank, and all fuel costs the least price.
    """
    ship, count = fleet.ships[vessel], len(route)
    # With delays, the timetable pays for all days and all lateness.
    punctual = fleet.delays.shape[1] == 0
    width = (4 if ship.plain else 5) * count + 1 + (0 if punctual else count + 2)
    rows = 5 + 3 * ship.weighed + (ship.volume < np.inf)
    program = RouteLp(
        np.zeros(width),
        np.zeros(width),
        np.zeros(width),
        np.zeros((rows * count + 3, width)),
        np.zeros((count, 2), np.int64),
        np.zeros((count, width)),
        np.zeros(3, np.int64),
    )
    gain = program.gain
    add_variable(program, 1.0, 1.0)
    # Running sums, as expressions in the variables: days since opening, fuel, cargo and its volume.
    sums = np.zeros((4, width))
    clock, level, aboard, volume = sums[0], sums[1], sums[2], sums[3]
    level[0], gain[0] = ship.spare, -ship.bonus if count else 0.0
    price = ship.least_price if relaxed else ship.fuel_price
    room = 0.0 if relaxed else ship.room
    port, earliest = ship.port, ship.opens
    for i in range(count):
        stop, call = fleet.stops[vessel, route[i]], calls[i]
        pace = fleet.paces[vessel, call.laden]
        toll = premium = 0.0
        if relaxed:
            call.nm = longest = (
                fleet.least_days[vessel, call.laden, port, stop.port] * 24 * pace.fast
            )
        else:
            longest, toll, premium = _take_way(fleet.ways[ship.chart, port, stop.port], call)
        if call.nm == np.inf or call.lightest > call.heaviest + OVERLOAD:
            gain[0] = -np.inf
            return program
        burnt = _sail(program, ship, pace, call, longest, clock, aboard)
        level[call.fuel] -= burnt
        gain[call.fuel] -= burnt * (price + call.carbon + premium)
        gain[0] -= toll + call.clean_cost + stop.cost
        clock[0] += call.clean
        port, earliest = stop.port, earliest + call.nm / (24 * pace.fast) + call.clean
        if stop.kind != BUNKER and call.heaviest + room > stop.weight:
            _weigh(program, aboard, level, room, stop.weight)

        here = price + stop.premium + (call.carbon if stop.berth == NONE else fleet.carbon[port])
        _start(program, ship, stop, call, earliest, stop.late_cost * punctual, clock)
        if call.wait:
            level[call.wait], gain[call.wait] = -ship.idle_fuel, -ship.idle_fuel * here
        wait = stop.wait * call.visit
        burnt = ship.idle_fuel * wait + stop.fuel_tpd * stop.days
        earliest = max(earliest, stop.opens) + wait + stop.least_days
        clock[0] += wait + stop.days
        level[0] -= burnt
        gain[0] -= burnt * here + stop.visit_cost * call.visit

        call.tonnes = 0
        if stop.kind == BUNKER:
            add_row(program, level, -1.0, 0.0)
            call.tonnes = add_variable(program, 0.0, ship.room)
            level[call.tonnes], gain[call.tonnes] = 1.0, price + stop.value
            add_row(program, level, 1.0, ship.room)
        elif stop.kind != OFFHIRE:
            if stop.before == NONE:
                call.tonnes = add_variable(program, stop.least / KILO, stop.most / KILO)
            for earlier in range(i):
                if route[earlier] == stop.before:
                    call.tonnes = calls[earlier].tonnes
            days = stop.days_per_t * KILO
            aboard[call.tonnes], volume[call.tonnes] = stop.held, stop.held * stop.stowage
            clock[call.tonnes] += days
            level[call.tonnes] -= stop.fuel_tpd * days
            gain[call.tonnes] += stop.value * KILO - stop.fuel_tpd * days * here
        if stop.kind != DISCHARGE and call.heaviest + stop.share * stop.most + room > stop.weight:
            _weigh(program, aboard, level, room, stop.weight)
        if stop.stowage and stop.share > 0 and ship.volume < np.inf:
            add_row(program, volume, 1.0, ship.volume / KILO)
    if ship.has_tank and not relaxed:
        add_row(program, level, -1.0, 0.0)
    if count and ship.closes < np.inf:
        add_row(program, clock, 1.0, ship.closes - ship.opens)
    for j in range(width if punctual else 0):
        gain[j] -= ship.daily_cost * clock[j]
    return program


@jit
def write_timetable(
    fleet: Fleet, vessel: int, route: Stops, calls: Records, program: RouteLp
) -> Timetable:
    """Give the program a variable for each deadline. With no delays there are no steps."""
    ship, count = fleet.ships[vessel], len(route)
    size = count + 1 if count and fleet.delays.shape[1] and program.gain[0] > -np.inf else 0
    busy, steps = np.zeros((size, len(program.gain))), np.empty(size, STEP)
    deadlines, used = np.empty(size + 1, DEADLINE), 0
    for i in range(size):
        step = steps[i]
        step.opens, step.port = 0.0, NONE
        if i:
            stop, call = fleet.stops[vessel, route[i - 1]], calls[i - 1]
            for j in range(len(program.gain)):
                busy[i, j] = busy[i - 1, j]
            busy[i, 0] += stop.days + stop.wait * call.visit
            busy[i, call.tonnes] += stop.days_per_t * KILO
        if i == count:
            used = _deadline(program, deadlines, used, i, 0.0, ship.daily_cost)
            used = _deadline(program, deadlines, used, i, ship.closes - ship.opens, ship.late_cost)
            break
        stop, call = fleet.stops[vessel, route[i]], calls[i]
        busy[i, 0] += call.clean
        busy[i, call.days] += (
            1.0 if call.days else call.nm / (24 * fleet.paces[vessel, call.laden].fast)
        )
        step.opens, step.port = stop.opens - ship.opens, stop.berth if call.visit else NONE
        used = _deadline(program, deadlines, used, i, stop.due - ship.opens, stop.late_cost)
    return Timetable(busy, steps, deadlines[:used], fleet.delays)


@jit_lean
def _deadline(
    program: RouteLp, deadlines: Records, used: int, step: int, due: float, rate: float
) -> int:
    if rate == 0 or due == np.inf:
        return used
    deadline = deadlines[used]
    deadline.step, deadline.due, deadline.rate = step, due, rate
    deadline.variable = add_variable(program, 0.0, np.inf)
    program.gain[deadline.variable] = -rate
    return used + 1


@jit_lean
def _take_way(ways: Records, call: NumbaObject) -> tuple[float, float, float]:
    """Set the leg's miles. Return the most miles, and the least toll and premium, still open."""
    way = ways[max(call.way, 0)]
    call.nm, longest, toll, premium = way.nm, way.nm, way.toll, way.premium
    for index in range(len(ways) if call.way == NONE else 0):
        if ways[index].nm < np.inf:
            way = ways[index]
            longest, toll, premium = way.nm, min(toll, way.toll), min(premium, way.premium)
    return longest, toll, premium


@jit_lean
def _start(
    program: RouteLp,
    ship: NumbaObject,
    stop: NumbaObject,
    call: NumbaObject,
    earliest: float,
    late_cost: float,
    clock: Array,
) -> None:
    """Wait for the window, and start within it or pay for being late."""
    call.wait, call.opening, call.closing = 0, -1, -1
    if earliest < stop.opens:
        call.wait = add_variable(program, 0.0, min(stop.opens - earliest, call.longest_wait))
        clock[call.wait] = 1.0
        call.opening = add_row(program, clock, -1.0, stop.opens - ship.opens)
    if call.closes < np.inf:
        call.closing = add_row(program, clock, 1.0, min(call.closes, stop.due) - ship.opens)
        if call.closes > stop.due:
            late = add_variable(program, 0.0, call.closes - stop.due)
            program.rows[call.closing, late], program.gain[late] = -1.0, -late_cost


@jit_lean
def _weigh(program: RouteLp, aboard: Array, level: Array, room: float, limit: float) -> None:
    """Cargo and fuel are within the limit. With no `room`, fuel is taken to be at its least."""
    row = add_row(program, aboard, 1.0, limit / KILO)
    for j in range(program.counts[0] if room else 0):
        program.rows[row, j] += level[j] / KILO


@jit_lean
def _sail(
    program: RouteLp,
    ship: NumbaObject,
    pace: NumbaObject,
    call: NumbaObject,
    longest: float,
    clock: Array,
    aboard: Array,
) -> float:
    """Add the leg to `call`. It burns the returned number × the variable `call.fuel`."""
    least, most = 0.0, 0.0
    for j in range(program.counts[0]):
        least += aboard[j] * program.low[j] * KILO
        most += aboard[j] * program.high[j] * KILO
    if call.heaviest < most:
        add_row(program, aboard, 1.0, call.heaviest / KILO)
    if call.lightest > least + OVERLOAD:
        add_row(program, aboard, -1.0, call.lightest / KILO)

    # Fuel is weight³ ÷ days². The weight is concave in the load, so its chord is optimistic.
    scale = call.nm / 24 * pace.burn ** (1 / 3)
    light = scale * load_factor(ship, call.lightest) ** (1 / 3)
    heavy = scale * load_factor(ship, call.heaviest) ** (1 / 3)
    fastest = max(call.nm / (24 * pace.fast), call.fastest)
    slowest = min(call.nm / (24 * pace.slow), call.slowest)
    call.days, call.fuel = 0, 0
    if longest == 0 or (fastest == slowest and heavy - light < _SAME_WEIGHT and call.way != NONE):
        clock[0] += fastest
        return light**3 / fastest**2 if call.nm else 0.0
    most_fuel = pace.burn * load_factor(ship, call.heaviest) * longest / 24 * pace.fast**2
    call.days = add_variable(program, fastest, min(longest / (24 * pace.slow), call.slowest))
    call.fuel = add_variable(program, light**3 / slowest**2 if call.nm else 0.0, most_fuel + 1.0)
    clock[call.days] = 1.0
    if not call.nm:
        return 1.0
    curve = program.counts[2]
    program.counts[2] += 1
    program.curves[curve, 0], program.curves[curve, 1] = call.fuel, call.days
    rise = heavy - light
    slope = rise / (call.heaviest - call.lightest) if rise >= _SAME_WEIGHT else 0.0
    for j in range(program.counts[0]):
        program.weights[curve, j] = slope * KILO * aboard[j]
    program.weights[curve, 0] = light - slope * call.lightest
    if call.capped:
        # Fuel is under its chord in the days, and under its tangent in the load.
        quick, slow = heavy**3 / fastest**2, heavy**3 / slowest**2
        per_day = (quick - slow) / (slowest - fastest) if slowest > fastest else 0.0
        per_t = 2 / 3 * slow / (call.heaviest + ship.lightship) if slope else 0.0
        limit = quick + per_day * fastest - per_t * call.heaviest
        row = add_row(program, aboard, -per_t * KILO, 0.0)
        program.rows[row, 0], program.rows[row, call.days] = -limit, per_day
        program.rows[row, call.fuel] = 1.0
    return 1.0
