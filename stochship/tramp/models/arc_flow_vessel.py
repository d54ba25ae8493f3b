"""One vessel's rules as constraints on its network.

Time, cargo and fuel flow along the arcs with the vessel. Each is held between its arc's own limits
× `sails`, which is the tightest form that a big-M can take.
"""

from collections.abc import Callable
from typing import Any

import pyomo.environ as pyo

from stochship.tramp.case import Case
from stochship.tramp.models.arc_flow_legs import Plane
from stochship.tramp.models.arc_flow_network import END, OPEN, Network


def add_vessel(ship: pyo.Block, case: Case, net: Network) -> None:
    ship.network = net
    ship.arcs = pyo.Set(initialize=range(len(net.arcs)))
    ship.cargoes = pyo.Set(initialize=list(net.load))
    _add_route(ship, net)
    _add_cargo(ship, net)
    _add_time(ship, net)
    _add_order(ship, net)
    _add_burn(ship, net)
    if net.vessel.idle_fuel_tpd:
        _add_prompt_starts(ship, net)
    if net.vessel.tank:
        _add_tank(ship, net)
    _add_profit(ship, case, net)


def add_plane(ship: pyo.Block, arc: int, plane: Plane) -> None:
    ship.cube_law.add(ship.burnt_at_chosen_speed[arc] >= _burn(ship, arc, plane))


def _burn(ship: pyo.Block, a: int, plane: Plane) -> Any:
    by_load = plane.per_tonne * ship.aboard[a]
    return plane.fixed * ship.sails[a] + plane.per_day * ship.sea_days[a] + by_load


def _each(index: Any, rule: Callable[..., Any]) -> pyo.Constraint:
    return pyo.Constraint(index, rule=lambda _, *key: rule(*key))


def _total(values: Any, arcs: list[int]) -> Any:
    return sum(values[a] for a in arcs)


def _add_route(ship: pyo.Block, net: Network) -> None:
    sails = ship.sails = pyo.Var(ship.arcs, within=pyo.Binary)
    calls = ship.calls = pyo.Var(net.calls, within=pyo.Binary)
    ship.leaves_open_port = pyo.Constraint(expr=_total(sails, net.out_of[OPEN]) == 1)
    ship.arrives_for_call = _each(net.calls, lambda n: _total(sails, net.into[n]) == calls[n])
    ship.leaves_after_call = _each(net.calls, lambda n: _total(sails, net.out_of[n]) == calls[n])


def _add_cargo(ship: pyo.Block, net: Network) -> None:
    """Each cargo follows the vessel from its load to its discharge, so it loads first."""
    sails, calls, nodes, arcs, load = ship.sails, ship.calls, net.nodes, net.arcs, net.load
    ship.stowage = pyo.Set(dimen=2, initialize=[(c, a) for a in ship.arcs for c in arcs[a].cargoes])
    carries = ship.carries = pyo.Var(ship.stowage, bounds=(0, 1))
    tonnes = ship.tonnes = pyo.Var(ship.cargoes, within=pyo.NonNegativeReals)
    aboard = ship.aboard = pyo.Var(ship.arcs, bounds=lambda _, a: (0, arcs[a].leg.most_t))
    laden = [a for a in ship.arcs if arcs[a].cargoes]
    sign = {n: {"load": 1, "discharge": -1}.get(nodes[n].action, 0) for n in net.calls}

    def stays_aboard(c: int, n: int) -> Any:
        leaving, arriving = (
            [carries[c, a] for a in side[n] if c in arcs[a].cargoes]
            for side in (net.out_of, net.into)
        )
        if nodes[n].cargo == c:
            return sum(leaving) - sum(arriving) == sign[n] * calls[n]
        return sum(leaving) == sum(arriving) if leaving or arriving else pyo.Constraint.Skip

    def tonnes_balance(n: int) -> Any:
        handled = sign[n] * tonnes[nodes[n].cargo] if sign[n] else 0
        return _total(aboard, net.out_of[n]) == _total(aboard, net.into[n]) + handled

    def stowed(a: int, limit: str) -> Any:
        return sum(getattr(nodes[load[c]], limit) * carries[c, a] for c in arcs[a].cargoes)

    ship.stays_aboard = _each([(c, n) for c in ship.cargoes for n in net.calls], stays_aboard)
    ship.goes_with_vessel = _each(ship.stowage, lambda c, a: carries[c, a] <= sails[a])
    ship.laden_has_cargo = _each(
        laden, lambda a: sum(carries[c, a] for c in arcs[a].cargoes) >= sails[a]
    )
    ship.least_tonnes = _each(
        ship.cargoes, lambda c: tonnes[c] >= nodes[load[c]].least_t * calls[load[c]]
    )
    ship.most_tonnes = _each(
        ship.cargoes, lambda c: tonnes[c] <= nodes[load[c]].most_t * calls[load[c]]
    )
    ship.tonnes_balance = _each([n for n in net.calls if net.into[n]], tonnes_balance)
    ship.least_aboard = _each(laden, lambda a: aboard[a] >= stowed(a, "least_t"))
    ship.most_aboard = _each(laden, lambda a: aboard[a] <= stowed(a, "most_t"))
    ship.within_capacity = _each(laden, lambda a: aboard[a] <= arcs[a].leg.most_t * sails[a])


def _add_time(ship: pyo.Block, net: Network) -> None:
    """The last call's end is the day of leaving for `END`, which `redeliver_by` limits."""
    sails, calls, nodes, arcs = ship.sails, ship.calls, net.nodes, net.arcs
    leaves = ship.leaves = pyo.Var(ship.arcs)
    starts = ship.starts = pyo.Var(net.calls)
    ship.waits = pyo.Var(net.cargo_calls, within=pyo.NonNegativeReals)
    ship.any_speed = pyo.Set(
        initialize=[a for a in ship.arcs if arcs[a].leg.least_days < arcs[a].leg.most_days]
    )
    slower = ship.slow_steaming_days = pyo.Var(ship.any_speed, within=pyo.NonNegativeReals)
    ship.sea_days = {a: arcs[a].leg.least_days * sails[a] for a in ship.arcs}
    for a in ship.any_speed:
        ship.sea_days[a] += slower[a]
    ship.port_days = {n: nodes[n].days * calls[n] for n in net.calls}
    for n in net.cargo_calls:
        ship.port_days[n] += ship.tonnes[nodes[n].cargo] * (1 / nodes[n].rate)

    def starts_on_arrival(n: int) -> Any:
        arrival = _total(leaves, net.into[n]) + _total(ship.sea_days, net.into[n])
        return starts[n] == arrival + (ship.waits[n] if n in net.cargo_calls else 0)

    ship.least_speed = _each(
        ship.any_speed,
        lambda a: slower[a] <= (arcs[a].leg.most_days - arcs[a].leg.least_days) * sails[a],
    )
    ship.earliest_leaving = _each(ship.arcs, lambda a: leaves[a] >= arcs[a].leaves_from * sails[a])
    ship.latest_leaving = _each(ship.arcs, lambda a: leaves[a] <= arcs[a].leaves_by * sails[a])
    ship.starts_on_arrival = _each(net.calls, starts_on_arrival)
    ship.window_opens = _each(net.cargo_calls, lambda n: starts[n] >= nodes[n].opens * calls[n])
    ship.window_closes = _each(net.cargo_calls, lambda n: starts[n] <= nodes[n].closes * calls[n])
    ship.leaves_when_done = _each(
        net.calls, lambda n: _total(leaves, net.out_of[n]) == starts[n] + ship.port_days[n]
    )


def _add_order(ship: pyo.Block, net: Network) -> None:
    """Time cannot order calls that take none, with no distance between them. Counting can."""
    count, arcs = 2 * len(net.cargo_calls) + 1, net.arcs
    instant = [
        a
        for a, arc in enumerate(arcs)
        if arc.tail != OPEN and arc.head != END and arc.leg.least_days == 0
    ]
    place = ship.place = pyo.Var(net.calls, bounds=(1, count))
    ship.no_circles = _each(
        instant,
        lambda a: place[arcs[a].head] - place[arcs[a].tail] >= 1 - count * (1 - ship.sails[a]),
    )


def _add_prompt_starts(ship: pyo.Block, net: Network) -> None:
    """A vessel waits only for a window to open, and cannot choose where to burn idle fuel."""
    nodes, calls = net.nodes, ship.calls
    early = ship.early = pyo.Var(net.cargo_calls, within=pyo.Binary)
    ship.waits_only_if_early = _each(
        net.cargo_calls,
        lambda n: ship.waits[n] <= (nodes[n].opens - net.vessel.open_date) * early[n],
    )
    ship.early_starts_at_opening = _each(
        net.cargo_calls,
        lambda n: (
            ship.starts[n]
            <= nodes[n].closes * calls[n] - (nodes[n].closes - nodes[n].opens) * early[n]
        ),
    )


def _add_burn(ship: pyo.Block, net: Network) -> None:
    vessel, arcs = net.vessel, net.arcs

    curve = ship.burnt_at_chosen_speed = pyo.Var(ship.any_speed, within=pyo.NonNegativeReals)
    ship.cube_law = pyo.ConstraintList()
    for a in ship.any_speed:
        for plane in arcs[a].leg.planes():
            add_plane(ship, a, plane)
    ship.sea_burn = {
        a: curve[a] if a in curve else _burn(ship, a, *arcs[a].leg.planes()) for a in ship.arcs
    }
    ship.port_burn = {
        n: vessel.port_fuel_tpd * ship.port_days[n] + vessel.idle_fuel_tpd * ship.waits[n]
        for n in net.cargo_calls
    }


def _add_tank(ship: pyo.Block, net: Network) -> None:
    """`fuel` is what is aboard on leaving. Its least on arrival covers the call before, too."""
    tank, sails = net.vessel.tank, ship.sails
    assert tank
    fuel = ship.fuel = pyo.Var(ship.arcs, within=pyo.NonNegativeReals)
    bought = ship.bought = pyo.Var(net.bunker_calls, within=pyo.NonNegativeReals)
    on_arrival = {a: fuel[a] - ship.sea_burn[a] for a in ship.arcs}

    def balance(n: int) -> Any:
        change = bought[n] if n in bought else -ship.port_burn[n]
        return _total(fuel, net.out_of[n]) - _total(on_arrival, net.into[n]) - change == 0

    ship.opening_fuel = pyo.Constraint(expr=_total(fuel, net.out_of[OPEN]) == tank.bunker_t)
    ship.fuel_balance = _each(net.calls, balance)
    ship.least_fuel = _each(ship.arcs, lambda a: on_arrival[a] >= tank.bunker_min_t * sails[a])
    ship.most_fuel = _each(ship.arcs, lambda a: fuel[a] <= tank.bunker_max_t * sails[a])


def _add_profit(ship: pyo.Block, case: Case, net: Network) -> None:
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
    hire = vessel.daily_cost * (_total(ship.leaves, net.into[END]) - vessel.open_date)
    ship.overstated = pyo.Var(within=pyo.NonNegativeReals)
    ship.profit = pyo.Expression(expr=freight - at_sea - in_port - bunkers - hire - ship.overstated)
