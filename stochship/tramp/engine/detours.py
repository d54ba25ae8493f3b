"""What each detour in each gap of an order costs, against the order's relaxed program.

A gap lies before each call and after the last. Detour b + 1 calls at `bunker_stops[b]`, and 0 sails
direct. Each is charged for its days at the program's duals, so the sum is a Lagrangian bound.
"""

import numpy as np

from stochship.runtime.compiling import jit, jit_lean
from stochship.runtime.untyped import NumbaObject
from stochship.tramp.engine.bands import BAND, BANDS, band_ways, least_mile_cost
from stochship.tramp.engine.program import load_factor, new_calls, write_program, write_timetable
from stochship.tramp.engine.records import LATE, OVERLOAD, Fleet, Records, Stops, record
from stochship.tramp.engine.simplex import maximise
from stochship.tramp.engine.stops import ABOARD, NONE

# `earliest` is when the gap can begin. `cost` is infinite for a detour that is closed. `premium`
# is what a level of fuel costs there over the least price.
DETOUR = record(f8="cost days earliest premium")
_FUEL_SLACK = 0.02  # tonnes on a leg, which only loosens the bound
_SAME_NM = 1e-9


@jit
def price_detours(fleet: Fleet, vessel: int, order: Stops) -> tuple[float, Records, Records]:
    """The relaxed profit of the order, or −∞, its detours by gap, and their two legs by band."""
    ship, count = fleet.ships[vessel], len(order)
    calls = new_calls(fleet, vessel, order, relaxed=True)
    program = write_program(fleet, vessel, order, calls, relaxed=True)
    table = write_timetable(fleet, vessel, order, calls, program)
    value, _, duals = maximise(program, table, -np.inf, _FUEL_SLACK)
    detours = np.zeros((count + 1, len(fleet.bunker_stops) + 1), DETOUR)
    chosen = ship.has_tank and fleet.paces[vessel, 0].slow < fleet.paces[vessel, 0].fast
    bands = fleet.ways.shape[3] * (BANDS if chosen else 1)
    legs = np.zeros((count + 1, detours.shape[1], 2, bands), BAND)
    if value == -np.inf:
        return value, detours, legs
    stops, earliest, carbon = fleet.stops[vessel], ship.opens, fleet.carbon[ship.port]
    for gap in range(count):
        stop, call = stops[order[gap]], calls[gap]
        detours[gap, 0].earliest = earliest
        arrival = earliest + call.nm / (24 * fleet.paces[vessel, call.laden].fast) + call.clean
        earliest = max(arrival, stop.opens) + stop.wait * call.visit + stop.least_days
        carbon = carbon if stop.berth == NONE else fleet.carbon[stop.port]
    detours[count, 0].earliest = earliest

    # With delays, the duals of their cuts say what a day costs besides its windows.
    rows, delayed = program.counts[1], len(table.steps) > 0
    day_cost, latest = duals[-1] if delayed else ship.daily_cost, ship.closes
    port = stops[order[-1] if count else NONE].port
    _last_gap(fleet, vessel, port, carbon, detours[count], legs[count])
    if count and ship.closes < np.inf:
        day_cost += duals[rows - 1]
    for gap in range(count - 1, -1, -1):
        stop, call = stops[order[gap]], calls[gap]
        idling = ship.idle_fuel * (ship.least_price + stop.premium + fleet.carbon[stop.port])
        revisit = stop.visit_cost + stop.wait * (day_cost + idling)
        day_cost += duals[rows + gap] - duals[rows + gap + 1] if delayed else 0.0
        day_cost += duals[call.closing] if call.closing >= 0 else 0.0
        day_cost -= duals[call.opening] if call.opening >= 0 else 0.0
        latest = min(stop.closes, latest - stop.least_days - stop.wait * call.visit) - call.clean
        port = stops[order[gap - 1] if gap else NONE].port
        _gap(fleet, vessel, port, stop, call, day_cost, revisit, latest, detours[gap], legs[gap])
        latest -= call.nm / (24 * fleet.paces[vessel, call.laden].fast)
    return value, detours, legs


@jit_lean
def _gap(
    fleet: Fleet,
    vessel: int,
    port: int,
    stop: NumbaObject,
    call: NumbaObject,
    day_cost: float,
    revisit: float,
    latest: float,
    detours: Records,
    legs: Records,
) -> None:
    """`revisit` is what it costs if a detour makes the call open a new visit."""
    ship, pace = fleet.ships[vessel], fleet.paces[vessel, call.laden]
    ways, price = fleet.ways[ship.chart], ship.least_price + call.carbon
    loads = load_factor(ship, call.lightest), load_factor(ship, call.heaviest)
    rate = least_mile_cost(pace, loads[0] * price, day_cost)
    heavy_rate = least_mile_cost(pace, loads[1] * price, day_cost)
    for index in range(len(detours)):
        detour = detours[index]
        detour.cost, detour.earliest = np.inf, detours[0].earliest
        via, stay, fees = port, 0.0, 0.0
        if index:
            bunker = fleet.stops[vessel, fleet.bunker_stops[index - 1]]
            if (
                not bunker.allowed
                or stop.kind == ABOARD
                or call.lightest > bunker.weight + OVERLOAD
            ):
                continue
            via, stay, fees = bunker.port, bunker.days, bunker.cost
        there, onward = ways[port, via], ways[via, stop.port]
        nm = there[0].nm + onward[0].nm
        detour.days = nm / (24 * pace.fast) + stay
        spare = latest + LATE - detour.earliest - detour.days
        if detour.days == np.inf or spare < 0:
            continue
        again = via != port and not call.visit
        detour.cost = fees + stay * day_cost + (revisit if again else 0.0)
        detour.cost += band_ways(pace, there, spare, loads, price, day_cost, legs[index, 0])
        detour.cost += band_ways(pace, onward, spare, loads, price, day_cost, legs[index, 1])
        waited = stop.wait if call.visit or again else 0.0
        for band in legs[index, 1]:
            band.fuel += stop.fuel_tpd * stop.least_days + ship.idle_fuel * waited
        # A longer detour loses least at the lightest load. Any other may gain with weight.
        detour.cost -= call.nm * (rate if nm >= call.nm - _SAME_NM else heavy_rate)


@jit_lean
def _last_gap(
    fleet: Fleet, vessel: int, port: int, carbon: float, detours: Records, legs: Records
) -> None:
    """`carbon` is that of the last port of call."""
    ship, pace = fleet.ships[vessel], fleet.paces[vessel, 0]
    for index in range(1, len(detours)):
        detour, bunker = detours[index], fleet.stops[vessel, fleet.bunker_stops[index - 1]]
        ways = fleet.ways[ship.chart, port, bunker.port]
        detour.cost, detour.earliest = np.inf, detours[0].earliest
        detour.days = ways[0].nm / (24 * pace.fast) + bunker.days
        spare = ship.closes + LATE - detour.earliest - detour.days
        if bunker.allowed and ways[0].nm < np.inf and spare >= 0:
            price = ship.least_price + (carbon + fleet.carbon[bunker.port]) / 2
            loads = ship.empty_factor, ship.empty_factor
            detour.cost = band_ways(
                pace, ways, spare, loads, price, ship.daily_cost, legs[index, 0]
            )
            detour.cost += bunker.cost + bunker.days * ship.daily_cost
