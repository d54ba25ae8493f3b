"""The best plan, by listing every route of every vessel and every way to combine them."""

import math
from functools import cache
from itertools import product
from typing import NamedTuple

from scipy.optimize import minimize_scalar

from tests.reference import rules
from tests.reference.route import high_value, low_value
from tests.reference.rules import Stop


class Bracket(NamedTuple):
    """The true value lies in [low, high]. Both are −∞ where nothing is feasible."""

    low: float
    high: float


class BestRoute(NamedTuple):
    """A vessel's best way to carry these cargoes and end at this port."""

    cargoes: frozenset
    end: object
    stops: tuple
    low: float
    high: float


def optimum(case, risk=0.0, tail=0.1, routes=None):
    """The best objective. `routes` saves listing `best_routes` for each vessel again."""
    routes = routes or [best_routes(case, vessel) for vessel in case.vessels]
    repositioning = cache(lambda ends: _risk_weighted_cost(case, ends, risk, tail))
    low = high = -math.inf
    for fleet in product(*routes):
        carried = [name for route in fleet for name in route.cargoes]
        left = [c for c in case.cargoes if c.name not in carried and c.contract == "coa"]
        if len(carried) > len(set(carried)) or any(c.relet_cost is None for c in left):
            continue
        costs = sum(c.relet_cost for c in left) + repositioning(tuple(r.end for r in fleet))
        low = max(low, sum(route.low for route in fleet) - costs)
        high = max(high, sum(route.high for route in fleet) - costs)
    return Bracket(low, high)


def best_routes(case, vessel):
    home = case.port(vessel.open_port)
    best = {(frozenset(), home): (0.0, ())}
    for stops in sequences(case, vessel):
        key = frozenset(stop.cargo.name for stop in stops if stop.cargo), stops[-1].port
        high = high_value(case, vessel, stops)
        if high > best.get(key, (-math.inf,))[0]:
            best[key] = high, stops
    return [
        BestRoute(*key, stops, low_value(case, vessel, stops) if stops else 0.0, high)
        for key, (high, stops) in best.items()
    ]


def sequences(case, vessel):
    """Every sequence that ends empty and could be on time, at top speed with the least tonnes."""

    def extend(stops, here, day, aboard):
        if stops and not aboard:
            yield stops
        for stop in _next_stops(case, vessel, stops, aboard):
            terms = rules.call_terms(case, vessel, stop)
            miles, _ = rules.leg(case, vessel, here, stop.port)
            start = max(day + miles / (24 * rules.speed_range(vessel, aboard)[1]), terms.opens)
            if miles == math.inf or start > terms.closes + 1e-9:
                continue
            least = rules.tonnes_range(stop.cargo)[0] if stop.cargo else 0
            after = aboard ^ {stop.cargo} if stop.cargo else aboard
            if sum(rules.tonnes_range(cargo)[0] for cargo in after) <= vessel.capacity_t:
                end = start + terms.days + least / terms.rate
                yield from extend((*stops, stop), stop.port, end, after)

    return extend((), case.port(vessel.open_port), vessel.open_date, frozenset())


def _next_stops(case, vessel, stops, aboard):
    options = []
    for cargo in case.cargoes:
        allowed = cargo.vessels is None or vessel.name in cargo.vessels
        if cargo in aboard:
            options.append(Stop("discharge", case.port(cargo.discharge_port), cargo))
        elif allowed and all(stop.cargo is not cargo for stop in stops):
            options.append(Stop("load", case.port(cargo.load_port), cargo))
    if vessel.tank and not (stops and stops[-1].action == "bunker"):
        options += [Stop("bunker", port) for port in case.ports if port.bunker_price is not None]
    return [stop for stop in options if rules.may_call(vessel, stop.port)]


def _risk_weighted_cost(case, ends, risk, tail):
    outcomes = [(_cheapest_assignment(case, ends, s), s.probability) for s in case.scenarios]
    if any(cost == math.inf for cost, _ in outcomes):
        return math.inf
    worst, room = 0.0, tail
    for cost, probability in sorted(outcomes, reverse=True):
        worst += cost * min(probability, room) / tail
        room -= min(probability, room)
    return (1 - risk) * sum(cost * probability for cost, probability in outcomes) + risk * worst


def _cheapest_assignment(case, ends, scenario):
    costs = [
        [_move_cost(case, vessel, end, region, scenario) for region in case.regions]
        for vessel, end in zip(case.vessels, ends, strict=True)
    ]
    return min(
        sum(costs[vessel][region] for vessel, region in enumerate(choice))
        for choice in product(range(len(case.regions)), repeat=len(ends))
        if all(choice.count(region) >= target for region, target in enumerate(scenario.targets))
    )


def _move_cost(case, vessel, end, region, scenario):
    if end.region == region.name:
        return 0.0
    hub = case.port(region.hub)
    miles, toll = rules.leg(case, vessel, end, hub)
    if miles == math.inf:
        return math.inf
    price = case.fuel_price * scenario.fuel_price_factor + rules.carbon_per_t(case, end, hub)

    def sailing(speed):
        a_day = rules.fuel_per_day(vessel, speed, 0) * price + vessel.daily_cost
        return miles / (24 * speed) * a_day

    speeds = list(rules.speed_range(vessel, laden=False))
    if speeds[0] < speeds[1]:
        speeds.append(minimize_scalar(sailing, bounds=speeds, method="bounded").x)
    return min(map(sailing, speeds)) + toll + hub.port_cost
