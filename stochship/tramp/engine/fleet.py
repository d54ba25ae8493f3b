"""Turn a case into the arrays that the kernels read."""

from types import SimpleNamespace

import numpy as np

from stochship.repositioning.stage import Stage
from stochship.tramp.case import Case, Vessel
from stochship.tramp.engine.links import cleaning_table
from stochship.tramp.engine.records import PACE, SHIP, WAY, Fleet, Records
from stochship.tramp.engine.stops import BUNKER, NONE, OFFHIRE, list_stops
from stochship.tramp.engine.terms import common_terms, may_call, vessel_terms
from stochship.tramp.pace import (
    Array,
    carbon_prices,
    charted_ways,
    empty_factor,
    leg_costs,
    pace,
    shortest_paths,
)


def build_fleet(case: Case, stage: Stage | None = None) -> Fleet:
    """Routes are valued under the delays of `stage`, if it has any."""
    delays = delay_table(case, stage)
    charts = list(dict.fromkeys(vessel.legs for vessel in case.vessels))
    ways = np.zeros((len(charts), *charts[0].nm.shape, max(len(c.ways) for c in charts)), WAY)
    ways["nm"] = np.inf
    for table, chart in zip(ways, charts, strict=True):
        for index, way in enumerate(charted_ways(case, chart)):
            table["nm"][..., index], table["toll"][..., index], table["premium"][..., index] = way
    listed = list_stops(case)
    common = common_terms(case, listed)
    ships = [_ship(case, vessel, charts.index(vessel.legs)) for vessel in case.vessels]
    mean = delays[:-1] @ delays[-1]
    stops = np.repeat(common[None], len(ships), axis=0)
    days, cost = np.empty((2, len(ships), 2, len(case.ports), len(case.ports)))
    for v, (vessel, ship, mine) in enumerate(zip(case.vessels, ships, stops, strict=True)):
        vessel_terms(case, vessel, ship, mine, ways["nm"][ship.chart, :, :, 0], mean)
        ship.plain = _is_plain(case, vessel, mine)
        round_trip = np.full(len(case.ports), np.inf)
        for laden in (False, True):
            days[v, +laden], cost[v, +laden], back = _least_legs(case, vessel, ship, mine, laden)
            round_trip = np.minimum(round_trip, back)
        mine["revisit_cost"] = np.minimum(mine["least_visit_cost"] + round_trip[mine["port"]], 0)
    records = np.array([tuple(getattr(s, name) for name in SHIP.names or ()) for s in ships], SHIP)
    paces = np.array([[tuple(pace(v, False)), tuple(pace(v, True))] for v in case.vessels], PACE)
    # Distance tables break the triangle inequality, so only shortest paths may prune.
    shortest = np.array([shortest_paths(nm) for nm in ways["nm"][..., 0]])
    shortest = shortest[records["chart"]] / (24 * paces["fast"].max(axis=1))[:, None, None]
    first = [n for n, stop in enumerate(listed) if stop.cargo != NONE and stop.before == NONE]
    bunkers = [n for n, stop in enumerate(listed) if stop.kind == BUNKER]
    numbers = np.array(first, np.int32), np.array(bunkers, np.int32)
    tables = carbon_prices(case), ways, cleaning_table(case), delays, days, cost, shortest
    return Fleet(records, stops, paces, *tables, *numbers)


def delay_table(case: Case, stage: Stage | None) -> Array:
    """`Fleet.delays`, with identical scenarios made one."""
    if stage is None or stage.delays is None or not stage.delays[stage.probability > 0].any():
        return np.empty((len(case.ports) + 1, 0))
    distinct, group = np.unique(stage.delays, axis=0, return_inverse=True)
    table = np.vstack([distinct.T, np.bincount(group.ravel(), stage.probability)])
    return np.ascontiguousarray(table[:, table[-1] > 0])


def _ship(case: Case, vessel: Vessel, chart: int) -> SimpleNamespace:
    tank, fuel_price = vessel.tank, case.fuel_price
    if tank and case.fuel_credit_price is not None:
        fuel_price = case.fuel_credit_price
    prices = [
        port.bunker_price
        for port in case.ports
        if tank and port.bunker_price is not None and may_call(vessel, port)
    ]
    least_price = min([fuel_price, *prices])
    spare = tank.bunker_t - tank.bunker_min_t if tank else 0.0
    room = tank.bunker_max_t - tank.bunker_min_t if tank else 0.0
    return SimpleNamespace(
        chart=chart,
        port=case.port_index[vessel.open_port],
        has_tank=tank is not None,
        weighed=vessel.dwt_t < np.inf,
        opens=vessel.open_date,
        closes=vessel.redeliver_by,
        capacity=vessel.capacity_t,
        volume=vessel.volume_m3,
        lightship=-1.0 if vessel.lightship_t is None else vessel.lightship_t,
        empty_factor=empty_factor(vessel),
        idle_fuel=vessel.idle_fuel_tpd,
        spare=spare,
        room=room,
        bonus=vessel.ballast_bonus if vessel.market else 0.0,
        daily_cost=vessel.daily_cost,
        end_daily_cost=vessel.daily_cost if vessel.min_speed_kn == vessel.max_speed_kn else 0.0,
        late_cost=case.delay_cost_per_day,
        fuel_price=fuel_price,
        least_price=least_price,
        best_credit=(fuel_price - least_price) * (room - spare),
        least_carbon=carbon_prices(case).min(),
    )


def _is_plain(case: Case, vessel: Vessel, stops: Records) -> bool:
    mine = stops[stops["allowed"] > 0]
    between = any(mine[name].any() for name in ("sole", "required", "wait", "least_visit_cost"))
    uneven = (np.abs(mine["share"]) % 1 > 0).any() or (mine["due"] < mine["closes"]).any()
    return not (between or uneven or case.cleaning or vessel.market or vessel.dwt_t < np.inf)


def _least_legs(
    case: Case, vessel: Vessel, ship: SimpleNamespace, stops: Records, laden: bool
) -> tuple[Array, Array, Array]:
    """Each leg's least days and cost, and from each port the cost of going for fuel and back."""
    sailing, carbon, ways = (
        pace(vessel, laden),
        carbon_prices(case),
        charted_ways(case, vessel.legs),
    )
    mine = stops[stops["allowed"] > 0]
    bunkers = mine[mine["kind"] == BUNKER][["port", "days", "least_cost"]].tolist()
    days = least_days = ways[0].nm / (24 * sailing.fast)
    for via, stay, _ in bunkers:
        least_days = np.minimum(least_days, days[:, [via]] + stay + days[via])
    # A docking is no port of call, so the legs beside it may have any other port's share.
    carbon[mine["port"][mine["kind"] == OFFHIRE]] = ship.least_carbon
    shares = (carbon[:, None] + carbon) / 2
    least_cost, round_trip = np.empty(days.shape), np.full(len(days), np.inf)
    for share in np.unique(shares):
        day_cost = ship.daily_cost - ship.end_daily_cost
        cost = least = leg_costs(
            ways, sailing, ship.empty_factor, ship.least_price + share, day_cost
        )
        for via, _, call_cost in bunkers:
            through = cost[:, [via]] + call_cost + cost[via]
            least, back = np.minimum(least, through), through.diagonal().copy()
            back[via] = np.inf
            round_trip = np.minimum(round_trip, back)
        least_cost[shares == share] = least[shares == share]
    return least_days, least_cost, round_trip
