"""A tramp case as a choice of columns: vessels are the owners, and cargoes the items."""

import numpy as np

from stochship.columns.problem import Column, Problem
from stochship.repositioning.stage import Stage
from stochship.tramp.case import Case
from stochship.tramp.engine.records import Fleet
from stochship.tramp.engine.sisters import sisters
from stochship.tramp.engine.stops import NONE


def to_problem(case: Case, fleet: Fleet, stage: Stage | None) -> Problem:
    left = np.full(len(fleet.first_stops), -np.inf)
    left[: len(case.cargoes)] = [-np.inf if c.must_carry else -c.cost_if_left for c in case.cargoes]
    scale = max(_largest(left), _dearest_call(fleet), 1.0)
    # Each call may have a bunker call before it, and each vessel one more.
    calls = int((fleet.stops["cargo"][0] != NONE).sum())
    worst_loss = scale * (2 * calls + len(left) + 2 * len(case.vessels))
    # Each delay can make every later call late.
    late_cost = max(_largest(fleet.stops["late_cost"]), _largest(fleet.ships["late_cost"]))
    worst_loss += _largest(fleet.delays[:-1]) * late_cost * (calls + 1) ** 2
    if stage:
        worst_loss += float(stage.cost.max()) * len(case.vessels) + stage.stakes
    elders = sisters(fleet, *([stage.cost.swapaxes(0, 1), stage.own] if stage else []))
    return Problem(len(case.vessels), len(case.ports), left, scale, worst_loss, stage, elders)


def idle_routes(fleet: Fleet) -> list[Column]:
    return [Column(v, (), port, 0.0, ()) for v, port in enumerate(fleet.ships["port"].tolist())]


def _largest(values: np.ndarray) -> float:
    return float(np.abs(values[np.isfinite(values)]).max(initial=0.0))


def _dearest_call(fleet: Fleet) -> float:
    """The most money that one call, with the leg and the wait before it, can move."""
    ships, stops, paces = fleet.ships, fleet.stops[fleet.stops["allowed"] > 0], fleet.paces
    premium = max(_largest(fleet.ways["premium"]), _largest(stops["premium"]))
    fuel_price = _largest(ships["fuel_price"]) + _largest(fleet.carbon) + premium
    nm = _largest(fleet.ways["nm"])
    sea_fuel = nm / 24 * _largest(paces["burn"] * paces["fast"] ** 2)
    wait = max(stops["opens"].max(initial=-np.inf) - ships["opens"].min(), 0.0)
    delay = _largest(fleet.delays[:-1])
    wait += delay + _largest(stops["wait"]) + _largest(fleet.cleaning["days"])
    stay = _largest(stops["days"] + stops["most"] * stops["days_per_t"])
    fuel = sea_fuel + wait * _largest(ships["idle_fuel"]) + stay * _largest(stops["fuel_tpd"])
    days = nm / (24 * paces["slow"].min()) + wait + stay
    money = _largest(np.abs(stops["cost"]) + np.abs(stops["value"]) * stops["most"])
    late = stops[stops["due"] < stops["closes"]]
    money += _largest(late["late_cost"] * (late["closes"] - late["due"]))
    fees = fleet.ways["toll"], stops["visit_cost"], fleet.cleaning["cost"], ships["bonus"]
    return (
        money + sum(map(_largest, fees)) + fuel * fuel_price + days * _largest(ships["daily_cost"])
    )
