"""What one vessel earns. `overstated` is the correction that `refine` may force on it."""

import pyomo.environ as pyo

from stochship.tramp.case import Case
from stochship.tramp.models.arc_flow.network import END, Network
from stochship.tramp.models.arc_flow.notation import total


def add_profit(ship: pyo.Block, case: Case, net: Network) -> None:
    """Crediting the change in fuel aboard is the same as charging `fuel_price` for all that is
    burnt and crediting it on all that is bought. That form also serves a vessel with no tank."""
    vessel, nodes = net.vessel, net.nodes

    def fuel_and_carbon(tail: int, head: int) -> float:
        share = sum(case.ports[nodes[n].port].eu_ets for n in (tail, head)) / 2
        return case.fuel_price + share * case.co2_per_t * case.carbon_price

    freight = sum(
        case.cargoes[c].freight_per_t * (1 - case.cargoes[c].commission_pct / 100) * ship.tonnes[c]
        for c in ship.cargoes
    )
    at_sea = sum(
        arc.toll * ship.sails[a] + fuel_and_carbon(arc.tail, arc.head) * ship.sea_burn[a]
        for a, arc in enumerate(net.arcs)
        if arc.head != END
    )
    in_port = sum(nodes[n].cost * ship.calls[n] for n in net.calls) + sum(
        fuel_and_carbon(n, n) * ship.port_burn[n] for n in net.cargo_calls
    )
    bunkers = sum(
        ((case.ports[nodes[n].port].bunker_price or 0) - case.fuel_price) * ship.bought[n]
        for n in net.bunker_calls
    )
    hire = vessel.daily_cost * (total(ship.leaves, net.into[END]) - vessel.open_date)
    ship.overstated = pyo.Var(within=pyo.NonNegativeReals)
    ship.profit = pyo.Expression(expr=freight - at_sea - in_port - bunkers - hire - ship.overstated)
