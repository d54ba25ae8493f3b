from dataclasses import replace

import pytest

import stochship
from stochship.errors import NoPlanError
from stochship.runtime.clock import Clock
from stochship.runtime.options import Options
from stochship.tramp.check import check
from stochship.tramp.insertion import insert
from stochship.tramp.left import explain
from stochship.tramp.params import PlannerParams, PricingParams
from stochship.tramp.planner import Planner
from stochship.tramp.stage import second_stage
from tests.tramp.solving import solve

OPTIMUM = 17_306_490.46  # of C30V10B10, from a solver written apart from this one


@pytest.fixture(scope="module")
def case():
    return stochship.read_case("C30V10B10")


def edited(case, name, **changes):
    cargoes = tuple(replace(c, **changes) if c.name == name else c for c in case.cargoes)
    return replace(case, cargoes=cargoes)


def carried(plan):
    return {call.cargo for route in plan.routes for call in route.calls}


def test_the_same_seed_gives_the_same_plan_on_any_number_of_threads(case):
    one, two = (solve(case, Options(gap=0, threads=threads)).plan for threads in (1, 2))
    assert one.routes == two.routes
    assert one.status == "optimal"
    assert one.expected_profit == pytest.approx(OPTIMUM, abs=1)


def test_the_search_alone_claims_no_bound(case):
    solved = solve(case, Options(threads=2), "alns")
    assert (solved.plan.status, solved.plan.bound, solved.routes) == ("feasible", None, "alns")
    assert 0.99 * OPTIMUM < solved.plan.expected_profit < OPTIMUM + 1
    assert not check(case, solved.plan).broken


def test_with_too_many_routes_auto_searches_and_priced_says_so(monkeypatch):
    monkeypatch.setattr(Planner, "params", PlannerParams(PricingParams(vessel_arcs=20)))
    case = stochship.read_case("C15V5B10")
    solved = solve(case, Options())
    assert solved.routes == "alns"
    assert 8_315_592 <= solved.plan.bound <= 1.1 * 8_315_592
    with pytest.raises(stochship.InputError, match="Use --routes auto"):
        solve(case, Options(), "priced")


@pytest.mark.parametrize("steps", [1, 3, 4, 5])
def test_a_halt_at_any_step_returns_a_valid_plan_and_bound(case, steps):
    clock, seen = Clock(), []

    def halt_later(step):
        seen.append(step)
        if len(seen) == steps:
            clock.halt.set()

    plan = solve(case, Options(), clock=clock, progress=halt_later).plan
    assert not check(case, plan).broken
    assert plan.bound is None or plan.bound > OPTIMUM - 1


def test_a_checkpoint_gives_back_the_plan_and_its_proof(case, tmp_path):
    options = Options(gap=0, checkpoint=tmp_path)
    first = solve(case, options).plan
    assert solve(case, options, clock=Clock.start(0)).plan == first


def test_a_cargo_that_no_vessel_can_carry_is_named(case):
    heavy = edited(case, "C001", quantity_t=200_000.0, relet_cost=None)
    with pytest.raises(NoPlanError, match=r"C001 must be carried.*too small for 180,000 t"):
        solve(heavy, Options())
    early = edited(case, "C001", laycan_start=-9.0, laycan_end=-8.0, relet_cost=None)
    with pytest.raises(NoPlanError, match=r"C001 must be carried.*later than the laycan closes"):
        solve(early, Options())


def test_of_two_cargoes_that_clash_one_is_named(case):
    locked = {"contract": "coa", "relet_cost": None, "vessels": frozenset({"V03"})}
    first = replace(next(c for c in case.cargoes if c.name == "C007"), **locked)
    clash = replace(case, cargoes=(first, replace(first, name="twin"), *case.cargoes[10:15]))
    with pytest.raises(NoPlanError, match=r"no feasible plan.\nCargo (C007|twin) must be carried"):
        solve(clash, Options())


def test_a_left_cargo_is_taken_above_its_rate_and_not_below_an_exact_one():
    case, options = stochship.read_case("C15V5B10"), Options(gap=0)
    left = explain(case, solve(case, options).plan, options, seconds=600)
    priced = [entry for entry in left if entry.rate_per_t is not None]
    assert any(not entry.estimate for entry in priced)
    for entry in priced:
        above = edited(case, entry.cargo, freight_per_t=entry.rate_per_t + 0.01)
        below = edited(case, entry.cargo, freight_per_t=entry.rate_per_t - 0.01)
        assert entry.cargo in carried(solve(above, options).plan)
        assert entry.estimate or entry.cargo not in carried(solve(below, options).plan)


def test_the_shortest_time_limit_still_beats_inserting_cargoes_greedily():
    case, options = stochship.read_case("C30V10B10"), Options(time_limit=1e-9)
    planner = Planner(case, options)
    problem, greedy = planner.problem(second_stage(case, options)), list(planner.search.idle)
    for cargo in range(len(case.cargoes)):
        longer = filter(None, (insert(planner.fleet, route, cargo) for route in greedy))
        gains = [(route.profit - greedy[route.owner].profit, route) for route in longer]
        if gains and max(gains)[0] > problem.left[cargo]:
            greedy[max(gains)[1].owner] = max(gains)[1]
    solve(case, Options(time_limit=1), "alns")  # Its kernels are now loaded.
    plan = solve(case, options).plan
    assert 0 < problem.value(greedy) <= plan.expected_profit <= plan.bound
