import math
from dataclasses import replace

import numpy as np
import pytest

import stochship
from stochship.inventory.check import check
from stochship.inventory.engine.fuel import leg_fuel, load_factor, plane
from stochship.inventory.engine.network import network
from stochship.inventory.engine.params import PARAMS
from stochship.inventory.engine.rolling import roll
from stochship.inventory.engine.search import search
from stochship.inventory.engine.solution import Schedule
from stochship.inventory.models.solving import solve_arcs
from stochship.inventory.solve import solve
from stochship.runtime.clock import Clock
from stochship.runtime.options import Options
from stochship.sea.legs import Legs


def edited(case, name, **terms):
    ports = (replace(port, **terms) if port.name == name else port for port in case.ports)
    return replace(case, ports=tuple(ports))


def sequences(result):
    vessels = [[call.port for call in route.calls] for route in result.plan.routes]
    return vessels, [[stop.vessel for stop in tank.stops] for tank in result.replay.tanks]


@pytest.mark.parametrize(("name", "cost"), [("P3V2D60", 1_647_426), ("P6V5D45", 1_397_194)])
def test_level_fixed_matches_costs_proven_elsewhere(cases, name, cost):
    result = stochship.solve(cases / name, level="fixed")
    assert result.status == "optimal"
    assert result.cost == pytest.approx(cost, abs=1)


def test_each_level_costs_no_more_than_the_last():
    levels = stochship.compare_levels("P4V2D60").levels
    assert list(levels) == ["fixed", "speed", "load", "joint"]
    assert levels["joint"].cost <= levels["load"].cost < levels["speed"].cost < levels["fixed"].cost
    assert sequences(levels["fixed"]) == sequences(levels["speed"]) == sequences(levels["load"])
    assert all(each.status == "optimal" and each.gap <= 1e-4 for each in levels.values())
    assert levels["load"].cost == levels["load"].true_cost <= levels["speed"].true_cost
    assert stochship.solve("P4V2D60", level="speed").plan == levels["speed"].plan


def test_the_speed_is_just_enough_to_arrive_in_time(shuttle):
    # Loading 17,000 t ends on day 1.85. The mill then has 2.4 days left, for 720 nm.
    case = edited(edited(shuttle, "Mill", stock_t=6_250, max_calls=1), "Mine", port_cost=0)
    result = stochship.solve(replace(case, horizon_days=21.25), gap=0)
    [[load, discharge]] = [route.calls for route in result.plan.routes if route.calls]
    assert (load.tonnes, discharge.speed_kn) == pytest.approx((17_000, 12.5))
    fuel = 2.4 * 24 * (12.5 / 12) ** 3 * (21 / 24) ** (2 / 3)
    assert result.cost == pytest.approx(1_000 + 500 * fuel, rel=1e-7)
    assert result.status == "optimal"


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, 6, 7, 8, 9, 12, 13, 14])
def test_the_search_agrees_with_the_arc_flow_model(random_case, seed):
    """At level fixed both are exact. At level joint the model only brackets the optimum."""
    for level in ("fixed", "joint"):
        net = network(random_case(seed), level)
        found = search(net, Options(gap=1e-6), Clock())
        model = solve_arcs(net, Options(gap=1e-7), Clock(), Schedule(), lambda *_: None)
        assert model.bound * (1 - 1e-5) <= found.cost <= model.cost * (1 + 1e-5)
        assert found.bound == pytest.approx(found.cost, rel=2e-6)
        if level == "fixed":
            assert found.cost == pytest.approx(model.cost, rel=1e-5)


def test_the_order_of_the_tables_does_not_change_the_optimum():
    case = stochship.read_case("P4V2D60")
    legs = Legs(case.legs.nm[::-1, ::-1], case.legs.canal_cost[::-1, ::-1])
    mirrored = replace(case, ports=case.ports[::-1], vessels=case.vessels[::-1], legs=legs)
    assert stochship.solve(mirrored).cost == pytest.approx(stochship.solve(case).cost, rel=1e-4)


def test_the_planes_lie_under_the_fuel_formula_and_touch_it_at_the_ends():
    light, heavy = (load_factor(tonnes, 1.0, 0.15) for tonnes in (0.0, 1.0))
    grid = [(share, days) for share in np.linspace(0, 1, 6) for days in np.linspace(2, 3, 6)]
    for share, days in grid:
        price, low, high = plane(light, heavy, share, 2.0, 3.0, days)
        for load, time in grid:
            under = leg_fuel(load_factor(load, 1.0, 0.15), 3.0, time) + price * time
            under -= low + (high - low) * load
            assert under >= -1e-9
            assert under < 1e-9 or (load, time) != (share, days) or 0 < share < 1


def test_no_cap_on_calls_hides_a_cheaper_plan(shuttle):
    """A small, frugal vessel needs three times the calls of the large one."""
    large, small = shuttle.vessels
    vessels = replace(large, sea_fuel_tpd=900), replace(small, capacity_t=4_000, sea_fuel_tpd=1)
    case = replace(edited(shuttle, "Mine", max_calls=None), vessels=vessels)
    case = replace(case, legs=Legs(case.legs.nm / 3, case.legs.canal_cost))
    for routes in ("auto", "arcs"):
        result = stochship.solve(case, level="fixed", routes=routes)
        assert [len(route.calls) for route in result.plan.routes] == [0, 6]
        assert result.status == "optimal"


def test_the_rolling_horizon_finds_a_plan_by_itself(cases):
    net = network(stochship.read_case(cases / "P6V5D45"), "fixed")
    found = roll(net, PARAMS.quick, Options(), Clock())
    assert 1_397_193 < found.cost * net.money < math.inf
    assert found.bound == 0


def test_a_stopped_search_keeps_a_valid_bound(cases):
    net = network(stochship.read_case(cases / "P6V5D45"), "fixed")
    found = search(net, Options(), Clock(), budget=2e5)
    assert 0 < found.bound * net.money < 1_397_194 <= found.cost * net.money + 1


def test_unproven_routes_give_the_middle_levels_no_bound(cases):
    clock, case = Clock(), stochship.read_case(cases / "P6V5D45")
    case = replace(
        case, horizon_days=60, ports=tuple(replace(p, max_calls=None) for p in case.ports)
    )

    def halt_at_the_first_plan(step):
        if "best" in step.doing:
            clock.halt.set()

    plans = solve(case, "joint", Options(), "auto", clock, halt_at_the_first_plan)
    assert [plan.status for plan in plans] == ["feasible"] * 4
    assert [plan.bound is None for plan in plans] == [False, True, True, False]
    assert all(check(case, plan).broken == [] for plan in plans)
    assert plans[3].cost <= plans[2].cost <= plans[1].cost <= plans[0].cost


def test_tanks_that_last_by_themselves_cost_nothing(shuttle):
    result = stochship.solve(replace(shuttle, horizon_days=8))
    assert (result.cost, result.bound, result.status) == (0, 0, "optimal")


@pytest.mark.parametrize(
    ("name", "terms", "days", "failure"),
    [
        ("Mill", {"stock_t": 4_500}, 20, "Mill runs dry on day 2.5"),
        (
            "Mill",
            {"max_calls": 1},
            40,
            "Mill runs dry on day 28.0. Mill has had its max_calls of 1",
        ),
        ("Mine", {"stock_t": 39_500}, 20, "Mine overflows on day 0.5"),
        ("Mine", {"rate_tpd": 100, "stock_t": 1_000}, 20, "Mill runs dry on day 8.0"),
    ],
)
def test_no_plan_names_the_tank_and_the_day(shuttle, name, terms, days, failure):
    with pytest.raises(stochship.NoPlanError, match=f"^No plan keeps .* longest, {failure}"):
        stochship.solve(replace(edited(shuttle, name, **terms), horizon_days=days))
