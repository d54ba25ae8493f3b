"""Random small cases, solved every way and held against the slow reference.

STOCHSHIP_EXAMPLES=500 tries that many cases in each test. A failure prints its seed, and
`random_case(seed)` rebuilds the case. For a long run with a tally, see `python -m tests.reference`.
"""

import math
import os
from contextlib import contextmanager, suppress
from functools import cache
from itertools import islice
from random import Random
from unittest.mock import patch

import pytest
from hypothesis import HealthCheck, Phase, given, reject, settings
from hypothesis import strategies as st

from stochship.errors import NoPlanError
from stochship.repositioning.stage import Stage
from stochship.runtime.options import Options
from stochship.tramp.check import check
from stochship.tramp.engine.routes import price_calls
from stochship.tramp.params import BoundingParams, PlannerParams, PricingParams
from stochship.tramp.planner import Planner
from stochship.tramp.search.alns import Alns
from tests.columns.cramped import cramped_columns
from tests.reference.cases import BASIC_TERMS, TERMS, random_case, uncertain_case
from tests.reference.disguises import days_later, in_other_money, shuffled, with_sisters
from tests.reference.figures import figures
from tests.reference.fleet import best_routes, optimum
from tests.reference.route import Bracket, value
from tests.reference.sequences import is_small, sequences
from tests.tramp import solving
from tests.tramp.solving import solve

EXAMPLES = int(os.environ.get("STOCHSHIP_EXAMPLES", 0))
MOST_VOYAGES = 1500 if EXAMPLES else 100
ROUNDING = 0.5


def examples(count):
    """A smaller seed is not a simpler case, so there is nothing to shrink."""
    return settings(
        max_examples=EXAMPLES or count,
        derandomize=True,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )


@cache
def listed(seed, terms=TERMS):
    case = random_case(seed, terms)
    return case, [best_routes(case, vessel) for vessel in case.vessels]


seeds = st.integers(0, 10**6)


def small_seeds(terms=TERMS):
    return seeds.filter(lambda seed: is_small(random_case(seed, terms), MOST_VOYAGES))


uncertain_seeds = small_seeds().filter(lambda seed: len(random_case(seed).scenarios) > 1)


def assert_agrees(case, best, options, routes="auto", within=0.0):
    """The plan is what it claims, its bound is valid, and it is `within` a share of the best."""
    if best.high == -math.inf:
        with suppress(NoPlanError):
            raise AssertionError(f"{routes} has a plan: {solve(case, options, routes).plan}")
        return None
    if best.low == -math.inf:
        reject()  # the bracket cannot say whether there is a plan
    plan = solve(case, options, routes).plan
    replay = check(case, plan)
    earned = replay.objective(options.risk, options.tail)
    seen = routes, best, plan.expected_profit, earned, plan.bound
    assert not replay.broken, (replay.broken, seen)
    assert not replay.notes, (replay.notes, seen)
    assert plan.expected_profit == pytest.approx(replay.expected_profit, abs=ROUNDING), seen
    assert best.low - within * max(abs(best.low), 1) - ROUNDING <= earned, seen
    assert earned <= best.high + ROUNDING, seen
    assert plan.bound is None or plan.bound >= max(best.low, earned) - ROUNDING, seen
    if hedging := plan.hedging:
        assert hedging.objective is None or hedging.objective <= earned + ROUNDING, seen
        assert hedging.bound is None or hedging.bound >= best.low - ROUNDING, seen
    if plan.status == "optimal":
        assert plan.bound - earned <= options.gap * abs(earned) + ROUNDING, seen
    return plan


def assert_proves(case, best, routes, **risk):
    plan = assert_agrees(case, best, Options(gap=1e-6, **risk), routes, within=1e-6)
    assert plan is None or plan.status == "optimal", routes


@contextmanager
def cramped(rng, graphs=True):
    """Limits that a small case meets. Without `graphs`, the bound is that of relaxed routes."""
    pricing = PricingParams(
        fleet_arcs=10**6 if graphs else 1,
        laycan_buckets=rng.choice((1, 4)),
        most_buckets=rng.choice((1, 200)),
        small_graph=rng.choice((3.0, math.inf)),
        label_slack=rng.choice((2e-5, 0.02)),
        crowded_slack=0.05,
        many_labels=rng.choice((20, 10**5)),
        chunk=2,
    )
    bounding = BoundingParams(most_labels=rng.choice((10, 10**5, 10**5)))
    params = PlannerParams(pricing=pricing, bounding=bounding)
    # ALNS bears on no bound, and would take most of the time.
    with patch.object(Planner, "params", params), patch.object(Alns, "run"), cramped_columns(rng):
        yield


def assert_holds_when_cramped(case, best, rng):
    with cramped(rng):
        assert_proves(case, best, "priced")
    with cramped(rng, graphs=False), suppress(NoPlanError):
        plan = assert_agrees(case, best, Options(gap=1e-6), within=math.inf)
        assert plan is None or plan.bound is not None


def assert_holds_in_disguise(case, best, rng):
    """Rows, money and calendar all change at once."""
    rate, days = rng.choice((1e-3, 0.1, 150.0, 2e4)), rng.choice((-400.0, 0.37, 45_000.0))
    other = days_later(in_other_money(shuffled(case, rng), rate), days)
    try:
        plan = solve(other, Options(gap=1e-6)).plan
    except NoPlanError:
        assert best.low == -math.inf
        return
    rounding = ROUNDING + 2e-6 * abs(best.low)
    assert not check(other, plan).broken
    assert plan.status == "optimal", (rate, days)
    assert plan.bound / rate >= best.low - ROUNDING, (rate, days, plan.bound, best)
    assert best.low - rounding <= plan.expected_profit / rate <= best.high + rounding, (rate, days)


def assert_prices_sequences(case, rng, count):
    for v, vessel in enumerate(case.vessels):
        every = list(islice(sequences(case, vessel), 500))
        for stops in rng.sample(every, min(len(every), count)):
            calls = [stop.call for stop in stops]
            column = price_calls(case, v, calls, Stage.of_delays(case))
            profit = column.expected_profit if column else -math.inf
            low, high = value(case, vessel, stops)
            assert low - ROUNDING <= profit <= high + ROUNDING, (v, calls, low, profit, high)


def assert_figures(case, routes, **risk):
    found, ev_calls = solving.figures_and_ev_calls(case, Options(gap=1e-7, **risk))
    assert found.proven, found
    assert found.ws + ROUNDING >= found.rp >= found.eev - ROUNDING, found
    for name, (low, high) in figures(case, routes, ev_calls, **risk).items():
        assert low - ROUNDING <= getattr(found, name) <= high + ROUNDING, (name, low, high, found)


@examples(40)
@given(small_seeds())
def test_every_exact_search_finds_the_optimum(seed):
    case, routes = listed(seed)
    best = optimum(case, routes=routes)
    for method in ("auto", "priced", "enumerated"):
        assert_proves(case, best, method)


@examples(30)
@given(small_seeds())
def test_every_bound_holds_under_limits_that_a_small_case_meets(seed):
    case, routes = listed(seed)
    assert_holds_when_cramped(case, optimum(case, routes=routes), Random(seed))


@examples(15)
@given(seeds.filter(lambda seed: len(random_case(seed).vessels) > 1))
def test_sister_ships_are_priced_once_and_lose_nothing(seed):
    if not is_small(case := with_sisters(random_case(seed)), MOST_VOYAGES):
        reject()
    assert_proves(case, best := optimum(case), "auto")
    assert_holds_when_cramped(case, best, Random(seed))


@examples(30)
@given(small_seeds())
def test_rows_money_and_calendar_change_no_answer(seed):
    case, routes = listed(seed)
    assert_holds_in_disguise(case, optimum(case, routes=routes), Random(seed))


@examples(15)
@given(small_seeds(BASIC_TERMS))
def test_the_arc_flow_finds_the_optimum(seed):
    case, routes = listed(seed, BASIC_TERMS)
    assert_proves(case, optimum(case, routes=routes), "arcs")


@examples(5)
@given(small_seeds())
def test_a_loose_gap_still_gives_a_valid_bound(seed):
    case, routes = listed(seed)
    assert_agrees(case, optimum(case, routes=routes), Options(gap=0.2), within=0.25)


@examples(4)
@given(small_seeds())
def test_alns_is_feasible_and_never_above_the_optimum(seed):
    case, routes = listed(seed)
    best = optimum(case, routes=routes)
    try:
        assert_agrees(case, best, Options(time_limit=1, threads=1), "alns", within=math.inf)
    except NoPlanError:  # Loading the kernels can take all of that second.
        assert_agrees(case, best, Options(time_limit=10, threads=1), "alns", within=math.inf)


@examples(15)
@given(seeds, st.randoms(use_true_random=False))
def test_any_sequence_of_calls_is_priced_as_the_reference_prices_it(seed, rng):
    assert_prices_sequences(random_case(seed), rng, 4)


@examples(5)
@given(
    uncertain_seeds,
    st.floats(0, 1),
    st.floats(0.01, 1),
)
def test_any_weight_and_tail_give_the_cvar_optimum(seed, risk, tail):
    case, routes = listed(seed)
    best = optimum(case, risk, tail, routes)
    assert_agrees(case, best, Options(gap=1e-6, risk=risk, tail=tail), within=1e-6)


@examples(10)
@given(uncertain_seeds, st.sampled_from([0.0, 0.6]))
def test_value_gives_the_figures_of_the_reference(seed, risk):
    case, routes = listed(seed)
    if optimum(case, routes=routes).low == -math.inf:
        reject()
    assert_figures(case, routes, risk=risk, tail=0.3)


@examples(8)
@given(seeds, st.sampled_from([0.0, 0.7]))
def test_value_gives_the_figures_of_the_reference_with_markets_and_delays(seed, risk):
    if not is_small(case := uncertain_case(seed), MOST_VOYAGES):
        reject()
    routes = [best_routes(case, vessel) for vessel in case.vessels]
    if optimum(case, routes=routes).low == -math.inf:
        reject()
    assert_figures(case, routes, risk=risk, tail=0.3)


@examples(5)
@given(uncertain_seeds)
@pytest.mark.parametrize(("method", "within"), [("ef", 1e-6), ("lshaped", 1e-6), ("ph", math.inf)])
def test_every_method_takes_the_terms(method, within, seed):
    case, routes = listed(seed)
    options = Options(method=method, gap=1e-6 if within < 1 else 1e-3)
    assert_agrees(case, optimum(case, routes=routes), options, within=within)


@pytest.mark.parametrize("seed", [50, 414])
@pytest.mark.parametrize(("method", "within"), [("ef", 0), ("lshaped", 0), ("ph", 1e-3)])
def test_every_method_gives_up_expected_profit_for_the_cvar_optimum(seed, method, within):
    case, routes = listed(seed, BASIC_TERMS)
    options = Options(method=method, gap=within / 10, risk=0.9, tail=0.25)
    best = optimum(case, options.risk, options.tail, routes)
    plan = assert_agrees(case, best, options, within=within)
    assert best.high - best.low < 0.01
    assert plan.objective == pytest.approx(best.high, rel=within, abs=ROUNDING)
    assert plan.expected_profit < optimum(case, routes=routes).low - 100


@examples(10)
@given(seeds)
def test_pricing_loses_no_route_on_cases_too_large_for_the_reference(seed):
    case = random_case(seed, scale=2)
    try:
        listed_plan = solve(case, Options(gap=1e-6), "enumerated").plan
    except NoPlanError:
        best = Bracket(-math.inf, -math.inf)
    else:
        best = Bracket(listed_plan.expected_profit, listed_plan.bound)
    assert_agrees(case, best, Options(gap=1e-6), "priced", within=1e-6)
