"""Turn stop numbers into columns and priced calls, and back."""

from collections.abc import Iterable, Sequence

import numpy as np

from stochship.columns.problem import Column
from stochship.repositioning.stage import Stage
from stochship.runtime.compiling_aside import compile_aside
from stochship.tramp.case import Case
from stochship.tramp.engine.bunkering import bound_endings, place_bunkers
from stochship.tramp.engine.exact import DETAILS, value_route
from stochship.tramp.engine.fleet import build_fleet
from stochship.tramp.engine.records import STOP, Fleet
from stochship.tramp.engine.stops import ABOARD, ACTIONS, NONE, CallKey, Numbering, in_sequence
from stochship.tramp.exposure import Exposure, Step
from stochship.tramp.pace import Array
from stochship.tramp.plan import Call, Plan
from stochship.tramp.priced_route import PricedRoute


def price_calls(
    case: Case, vessel: int, calls: Sequence[CallKey], stage: Stage | None = None
) -> PricedRoute | None:
    """The best tonnes, speeds, ways and purchases for these calls, if there are any."""
    numbering = Numbering(case)
    route = numbering.route(vessel, calls)
    if NONE in route or not in_sequence(numbering.stops, route):
        return None
    fleet = build_fleet(case, stage)
    allowed = fleet.stops["allowed"][vessel, list(route)].all()
    return price_route(case, fleet, vessel, route) if allowed else None


def price_route(case: Case, fleet: Fleet, vessel: int, route: Sequence[int]) -> PricedRoute | None:
    """None if it cannot be sailed, or if it leaves out what the vessel must do."""
    detail = np.empty((len(route), DETAILS))
    column = value_column(fleet, vessel, route, detail)
    if column.profit == -np.inf or not set(fleet.required(vessel)) <= set(route):
        return None
    ship, calls = case.vessels[vessel], []
    chart, port = fleet.ships[["chart", "port"]][vessel].item()
    for number, (tonnes, days, start, way, *_) in zip(route, detail.tolist(), strict=True):
        stop, speed = fleet.stops[vessel, number], None
        if stop["kind"] == ABOARD:
            continue
        before, port = port, int(stop["port"])
        if ship.min_speed_kn and ship.max_speed_kn and days > 0:
            speed = float(fleet.ways["nm"][chart, before, port, int(way)]) / (24 * days)
            speed = min(max(speed, ship.min_speed_kn), ship.max_speed_kn)
        names = ship.legs.ways[int(way)].via
        via = None if names is None else str(names[before, port]) or None
        cargo = None if stop["berth"] == NONE else case.cargoes[stop["cargo"]].name
        action, tonnes = ACTIONS[stop["kind"]], round(max(tonnes, 0.0), 8)
        calls.append(Call(action, case.ports[port].name, tonnes, start, cargo, speed, via))
    cargoes = tuple(item for item in column.items if item < len(case.cargoes))
    if case.delays is None:
        return PricedRoute(vessel, cargoes, port, column.profit, tuple(calls))
    exposure = _exposure(fleet, vessel, route, detail)
    cost = float(exposure.costs(fleet.delays[:-1].T) @ fleet.delays[-1])
    return PricedRoute(vessel, cargoes, port, column.profit + cost, tuple(calls), cost, exposure)


def _exposure(fleet: Fleet, vessel: int, route: Sequence[int], detail: Array) -> Exposure:
    ship, steps = fleet.ships[vessel], []
    opening = started = float(ship["opens"])
    stay = 0.0
    for number, (tonnes, _, start, _, wait, visit) in zip(route, detail.tolist(), strict=True):
        stop = dict(zip(STOP.names or (), fleet.stops[vessel, number].item(), strict=True))
        port = stop["berth"] if visit and stop["berth"] != NONE else None
        window = stop["opens"] - opening, stop["due"] - opening
        steps.append(
            Step(start - wait - started, *window, stop["late_cost"], port, stop["demurrage"])
        )
        handling = stop["days_per_t"] * tonnes / abs(stop["share"] or 1.0)
        started, stay = start, stop["wait"] * visit + stop["days"] + handling
    steps.append(
        Step(stay, 0.0, float(ship["closes"]) - opening, float(ship["late_cost"]), None, 0.0)
    )
    return Exposure(tuple(steps), float(ship["daily_cost"]))


def make_column(fleet: Fleet, vessel: int, route: Sequence[int], profit: float) -> Column:
    cargoes = sorted(set(map(fleet.stops["cargo"][vessel].item, route)) - {NONE})
    end = fleet.stops["port"][vessel, route[-1] if route else NONE]
    return Column(vessel, tuple(cargoes), int(end), profit, tuple(route))


def expect_valuing(fleet: Fleet) -> None:
    """On a first run, the kernels that value routes compile while those that find them do."""
    order, table = np.zeros(1, np.int32), np.zeros((1, 1))
    compile_aside(
        (bound_endings, (fleet, 0, order[None], table)),
        (place_bunkers, (fleet, 0, order, 0, 0.0, 0)),
        (value_route, (fleet, 0, order, 0.0, table)),
    )


def value_column(
    fleet: Fleet, vessel: int, route: Sequence[int], detail: Array | None = None
) -> Column:
    """Its profit is −∞ if the route cannot be sailed. `detail` is as in `value_route`."""
    detail = np.empty((len(route), DETAILS)) if detail is None else detail
    profit = value_route(fleet, vessel, np.array(route, np.int32), -np.inf, detail)
    return make_column(fleet, vessel, route, profit)


def to_columns(case: Case, fleet: Fleet, routes: Iterable[PricedRoute]) -> list[Column]:
    """A route that meets delays is valued again, since it may have been valued for others."""
    numbering, columns = Numbering(case), []
    for each in routes:
        route = numbering.route(each.vessel, _keys(each.calls))
        column = make_column(fleet, each.vessel, route, each.profit)
        columns.append(value_column(fleet, each.vessel, route) if each.exposure else column)
    return columns


def plan_columns(case: Case, fleet: Fleet, plan: Plan) -> list[Column]:
    """Each vessel's route in the plan, valued afresh. Empty if one of them cannot be sailed."""
    numbering, calls = Numbering(case), {route.vessel: route.calls for route in plan.routes}
    columns = [
        value_column(fleet, index, numbering.route(index, _keys(calls.get(vessel.name, ()))))
        for index, vessel in enumerate(case.vessels)
    ]
    return columns if all(column.profit > -np.inf for column in columns) else []


def _keys(calls: Iterable[Call]) -> list[CallKey]:
    return [(call.action, call.cargo, call.port) for call in calls]
