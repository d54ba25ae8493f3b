"""How fast a vessel may sail, and what a mile then costs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stochship.sea.legs import Legs
from stochship.tramp.case import Case, Vessel

Array = NDArray[np.float64]
_TINY = 1e-30  # so that free fuel divides nothing by zero


class Pace(NamedTuple):
    """At a speed from `slow` to `fast`, a day burns `burn` × speed³ × the load factor."""

    slow: float
    fast: float
    burn: float


def pace(vessel: Vessel, laden: bool) -> Pace:
    speed, fuel = vessel.speed_kn, vessel.sea_fuel_tpd
    if not laden:
        speed = vessel.ballast_speed_kn or speed
        fuel = fuel if vessel.ballast_fuel_tpd is None else vessel.ballast_fuel_tpd
    burn = fuel / speed**3
    if vessel.lightship_t is not None:
        burn = vessel.sea_fuel_tpd / (vessel.speed_kn if vessel.min_speed_kn else speed) ** 3
    return Pace(vessel.min_speed_kn or speed, vessel.max_speed_kn or speed, burn)


def empty_factor(vessel: Vessel) -> float:
    """The load factor with nothing aboard."""
    light = vessel.lightship_t
    return 1.0 if light is None else (light / (vessel.capacity_t + light)) ** (2 / 3)


def carbon_prices(case: Case) -> Array:
    """What a tonne of fuel burnt in each port pays. A leg pays the mean of its two ends."""
    price = case.carbon_price * case.co2_per_t + case.fueleu_cost
    return price * np.array([p.eu_ets for p in case.ports], float)


class ChartedWay(NamedTuple):
    """Tables by pair of ports. `nm` has the sea margin in it. `premium` is on a tonne of fuel."""

    nm: Array
    toll: Array
    premium: Array


def charted_ways(case: Case, legs: Legs) -> list[ChartedWay]:
    charted = []
    for way in legs.ways:
        in_eca = np.zeros(way.nm.shape)
        if way.eca_nm is not None:
            np.divide(way.eca_nm, way.nm, out=in_eca, where=(way.nm > 0) & (way.nm < np.inf))
        nm = way.nm * (1 + case.sea_margin_pct / 100)
        charted.append(ChartedWay(nm, way.canal_cost, case.eca_premium * in_eca))
    return charted


def leg_costs(
    ways: Sequence[ChartedWay],
    sailing: Pace,
    factor: float,
    fuel_price: Array | float,
    day_cost: float,
) -> Array:
    """Each leg by its cheapest way and speed, with its toll."""
    rates = [_mile_cost(sailing, factor, fuel_price + way.premium, day_cost) for way in ways]
    return np.min([priced(w.nm, rate) + w.toll for w, rate in zip(ways, rates, strict=True)], 0)


def _mile_cost(sailing: Pace, factor: float, fuel_price: Array, day_cost: float) -> Array:
    """The cost of a mile at the cheapest speed, for each price of fuel."""
    cube = sailing.burn * factor * fuel_price
    speed = np.cbrt(day_cost / np.maximum(2 * cube, _TINY)).clip(sailing.slow, sailing.fast)
    return (cube * speed**2 + day_cost / speed) / 24


def priced(nm: Array, rate: Array | float) -> Array:
    """`nm` × `rate`, where a leg that cannot be sailed stays infinite even if miles are free."""
    sailable = np.isfinite(nm)
    return np.where(sailable, np.where(sailable, nm, 0.0) * rate, np.inf)


def shortest_paths(legs: Array) -> Array:
    """By Floyd and Warshall. Importing SciPy's takes far longer than this does."""
    paths = legs.copy()
    np.fill_diagonal(paths, 0.0)
    for port in range(len(paths)):
        np.minimum(paths, paths[:, port, None] + paths[port], out=paths)
    return paths
