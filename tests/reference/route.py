"""What one sequence of calls is worth.

With fixed speeds and no lightship this is a linear program, and the answer is exact. Otherwise
fuel is understated to get a high value, and overstated to get a low one. Both are safe, because
burning more fuel never pays.
"""

import math

import numpy as np

from tests.reference import rules
from tests.reference.program import Program

SPEED_STEPS = 25
LONGEST_WAIT = 200.0


def is_curved(vessel):
    return vessel.min_speed_kn is not None or vessel.lightship_t is not None


def high_value(case, vessel, stops):
    return _solve(case, vessel, stops, _tonnes_ranges(stops), _understated)[0]


def low_value(case, vessel, stops):
    """Fix the tonnes of the high value, and give up some of them if the true fuel demands it."""
    ranges = _tonnes_ranges(stops)
    high, tonnes = _solve(case, vessel, stops, ranges, _understated)
    if not is_curved(vessel) or high == -math.inf:
        return high
    for step in (0, 1e-3, 1e-2, 0.1, 0.3, 1):
        fixed = {name: (t + step * (ranges[name][0] - t),) * 2 for name, t in tonnes.items()}
        low, _ = _solve(case, vessel, stops, fixed, _overstated)
        if low > -math.inf:
            break
    return low


def _tonnes_ranges(stops):
    return {stop.cargo.name: rules.tonnes_range(stop.cargo) for stop in stops if stop.cargo}


def _solve(case, vessel, stops, ranges, fuel_curve):
    """Walk the calls, writing down each rule. Gives the best profit and its tonnes."""
    lp = Program(len(ranges) + 5 * len(stops))
    one, tank = lp.one, vessel.tank
    tonnes = {name: lp.variable(low, high) for name, (low, high) in ranges.items()}
    here, aboard = case.port(vessel.open_port), []
    day, fuel_gained, profit = vessel.open_date * one, 0 * one, 0 * one

    def keep_fuel_within_tank():
        if tank:
            lp.require(tank.bunker_t * one + fuel_gained, tank.bunker_min_t, tank.bunker_max_t)

    for stop in stops:
        action, port, cargo = stop
        terms = rules.call_terms(case, vessel, stop)
        miles, toll = rules.leg(case, vessel, here, port)
        load = sum((tonnes[name] for name in aboard), 0 * one)
        load_range = [sum(ranges[name][end] for name in aboard) for end in (0, 1)]
        days, burnt = _sail(lp, vessel, miles, load, load_range, fuel_curve)
        day, fuel_gained = day + days, fuel_gained - burnt
        profit -= (toll + terms.cost) * one + rules.carbon_per_t(case, here, port) * burnt
        keep_fuel_within_tank()

        if action == "bunker":
            bought = lp.variable()
            day, fuel_gained = day + terms.days * one, fuel_gained + bought
            profit -= port.bunker_price * bought
        else:
            wait = _wait(lp, vessel, day, terms)
            stay = terms.days * one + tonnes[cargo.name] / terms.rate
            burnt = vessel.idle_fuel_tpd * wait + vessel.port_fuel_tpd * stay
            day, fuel_gained = day + wait + stay, fuel_gained - burnt
            profit -= rules.carbon_per_t(case, port, port) * burnt
        if action == "load":
            aboard.append(cargo.name)
            lp.require(load + tonnes[cargo.name], high=vessel.capacity_t)
            profit += cargo.freight_per_t * (1 - cargo.commission_pct / 100) * tonnes[cargo.name]
        if action == "discharge":
            aboard.remove(cargo.name)
        keep_fuel_within_tank()
        here = port

    lp.require(day, high=vessel.redeliver_by)
    profit += case.fuel_price * fuel_gained - vessel.daily_cost * (day - vessel.open_date * one)
    best = lp.maximise(profit)
    if best is None:
        return -math.inf, {}
    return float(profit @ best), {name: float(t @ best) for name, t in tonnes.items()}


def _wait(lp, vessel, arrival, terms):
    """Days before a cargo call starts. Waiting longer than the window demands is not allowed."""
    wait = lp.variable(0, LONGEST_WAIT if terms.opens > -math.inf else 0)
    lp.require(arrival + wait, terms.opens, terms.closes)
    if vessel.idle_fuel_tpd and terms.opens > -math.inf:  # otherwise a longer wait gains nothing
        early = lp.variable(0, 1, whole=True)
        lp.require(wait - LONGEST_WAIT * early, high=0)
        lp.require(arrival + wait - LONGEST_WAIT * (lp.one - early), high=terms.opens)
    return wait


def _sail(lp, vessel, miles, load, load_range, fuel_curve):
    """The days and the fuel of one leg."""
    slowest, fastest = rules.speed_range(vessel, laden=load_range[1] > 0)
    if miles == 0 or not is_curved(vessel):
        days = miles / (24 * fastest)
        return days * lp.one, days * rules.fuel_per_day(vessel, fastest, load_range[1]) * lp.one
    speeds = np.linspace(fastest, slowest, SPEED_STEPS if slowest < fastest else 1)
    grid = miles / (24 * speeds)
    days, burnt = lp.variable(grid[0], grid[-1]), lp.variable()
    light, heavy = (grid * rules.fuel_per_day(vessel, speeds, t) for t in load_range)
    spread = load_range[1] - load_range[0]
    fullness = (load - load_range[0] * lp.one) / spread if spread else 0 * lp.one
    for slope, when_light, when_heavy in fuel_curve(grid, light, heavy):
        line = slope * days + when_light * lp.one + (when_heavy - when_light) * fullness
        lp.require(burnt - line, low=0)
    return days, burnt


def _understated(grid, light, heavy):
    """Planes under fuel = k ÷ days², where k is concave in the load.

    For a given slope in days, a plane that is under the lightest and the heaviest curve is under
    every curve between them.
    """

    def intercept(fuel, slope):
        k = fuel[0] * grid[0] ** 2
        days = np.clip((-2 * k / slope) ** (1 / 3), grid[0], grid[-1])
        return k / days**2 - slope * days

    slopes = np.unique([-2 * light / grid, -2 * heavy / grid])
    return zip(slopes, intercept(light, slopes), intercept(heavy, slopes), strict=True)


def _overstated(grid, _light, heavy):
    """Chords over the heaviest curve."""
    slopes = np.diff(heavy) / np.diff(grid) if len(grid) > 1 else np.zeros(1)
    intercepts = heavy[: len(slopes)] - slopes * grid[: len(slopes)]
    return zip(slopes, intercepts, intercepts, strict=True)
