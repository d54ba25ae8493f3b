import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog

from stochship.repositioning.stage import Stage

VESSELS, PORTS, REGIONS, SCENARIOS = 5, 4, 3, 6
seeds = st.integers(0, 2**32 - 1)


def random_stage(rng):
    # Round costs make ties, which is where a network method goes wrong.
    cost = 10.0 * rng.integers(0, 6, (2, VESSELS, PORTS, REGIONS))
    targets = rng.multinomial(VESSELS - rng.integers(2), np.ones(REGIONS) / REGIONS, SCENARIOS)
    odds = rng.dirichlet(np.ones(SCENARIOS))
    table = rng.integers(2, size=SCENARIOS)
    return Stage(cost, table, targets.astype(float), odds, rng.choice([0, 0.4]), 0.3)


def least_cost(cost, shares, targets):
    sources = shares.size
    leaving = np.kron(np.eye(sources), np.ones(REGIONS))
    arriving = np.kron(np.ones(sources), np.eye(REGIONS))
    return linprog(cost.ravel(), -arriving, -targets, leaving, shares.ravel()).fun


@given(seeds)
def test_costs_equal_a_linear_program_at_fractional_ends(seed):
    rng = np.random.default_rng(seed)
    stage, shares = random_stage(rng), rng.dirichlet(np.full(PORTS, 0.2), VESSELS)
    expected = least_cost(stage.cost[stage.table[0]], shares, stage.targets[0])
    assert stage.relax(shares)[0][0] == pytest.approx(expected, abs=1e-4)


@given(seeds)
def test_cuts_touch_where_they_were_made_and_hold_everywhere(seed):
    rng = np.random.default_rng(seed)
    stage, shares = random_stage(rng), rng.dirichlet(np.full(PORTS, 0.2), VESSELS)
    costs, premiums = stage.relax(shares)
    cuts = [stage.cut(weights, premiums) for weights in stage.parts(costs, 4)]
    constant, end_cost = (sum(terms) for terms in zip(*cuts, strict=True))
    assert constant + (end_cost * shares).sum() == pytest.approx(stage.measure(costs), abs=1e-5)
    for ends in rng.integers(PORTS, size=(10, VESSELS)):
        claimed = constant + end_cost[range(VESSELS), ends].sum()
        assert claimed <= stage.measure(stage.costs(ends)) + 1e-6


@given(seeds)
def test_assignments_meet_the_targets_at_the_stated_cost(seed):
    rng = np.random.default_rng(seed)
    stage, ends = random_stage(rng), rng.integers(PORTS, size=VESSELS)
    for s, regions in enumerate(stage.assign(ends)):
        assert (np.bincount(regions, minlength=REGIONS) >= stage.targets[s]).all()
        paid = stage.cost[stage.table[s], range(VESSELS), ends, regions].sum()
        assert paid == pytest.approx(stage.costs(ends)[s])
    merged = stage.merged()
    assert merged.measure(merged.costs(ends)) == pytest.approx(stage.measure(stage.costs(ends)))


def test_a_sliver_of_a_vessel_does_not_stall_the_solve():
    cost = np.array([[[[0.0, 0.1, 0.3]], [[9.0, 0.0, 9.0]]]])
    targets = np.array([[0.0, 1 + 1e-8, 1 - 1e-8]])
    stage = Stage(cost, np.zeros(1, np.int64), targets, np.ones(1))
    assert stage.costs([0, 0])[0] == pytest.approx(0.3)
