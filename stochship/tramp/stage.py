"""A tramp case's repositioning stage (rule 13)."""

import numpy as np

from stochship.repositioning.stage import Stage
from stochship.stochastic.options import Options
from stochship.tramp.case import Case, Vessel
from stochship.tramp.pace import Array, carbon_prices, empty_factor, mile_cost, pace, priced


def second_stage(case: Case, options: Options) -> Stage | None:
    """None without regions. A move that cannot be sailed gets a cost that no plan would pay."""
    if not case.regions:
        return None
    factors, table = np.unique([s.fuel_price_factor for s in case.scenarios], return_inverse=True)
    cost = np.array([[move_costs(case, v, factor) for v in case.vessels] for factor in factors])
    sailable = np.isfinite(cost)
    if not sailable.all():
        stakes = sum(
            2 * abs(c.freight_per_t) * c.quantity_t + abs(c.relet_cost or 0) for c in case.cargoes
        )
        dearest = cost[sailable].max(initial=1.0) * len(case.vessels)
        cost[~sailable] = 100 * (stakes + dearest)
    targets = np.array([scenario.targets for scenario in case.scenarios], float)
    probability = np.array([scenario.probability for scenario in case.scenarios], float)
    return Stage(cost, table.astype(np.int64), targets, probability, options.risk, options.tail)


def move_costs(case: Case, vessel: Vessel, fuel_price_factor: float) -> Array:
    """What it costs the vessel to go from each port to each region."""
    hubs = [case.port_index[region.hub] for region in case.regions]
    carbon = carbon_prices(case)
    price = case.fuel_price * fuel_price_factor + (carbon[:, None] + carbon[hubs]) / 2
    rate = mile_cost(pace(vessel, laden=False), empty_factor(vessel), price, vessel.daily_cost)
    cost = priced(vessel.legs.nm[:, hubs], rate) + vessel.legs.canal_cost[:, hubs]
    cost += [case.ports[hub].port_cost for hub in hubs]
    home = [[port.region == region.name for region in case.regions] for port in case.ports]
    return np.where(home, 0.0, cost)
