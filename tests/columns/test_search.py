"""Column generation, cuts and branching against brute force, on problems with no ships."""

import itertools
import math
from contextlib import nullcontext
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stochship.columns.closing import close_gap, search_pool
from stochship.columns.dive import dive
from stochship.columns.generate import generate
from stochship.columns.incumbent import Incumbent
from stochship.columns.master import Master
from stochship.columns.pool_pricer import PoolPricer
from stochship.columns.problem import Column, Problem
from stochship.columns.zero_half import violated_sets
from stochship.repositioning.stage import Stage
from stochship.runtime.clock import Clock
from stochship.runtime.crew import Crew
from tests.columns.cramped import cramped_columns

OWNERS, ITEMS, ENDS = 4, 9, 3
seeds = st.integers(0, 2**32 - 1)


def random_problem(rng):
    def column(owner):
        items = tuple(sorted(rng.choice(ITEMS, rng.integers(1, 4), replace=False).tolist()))
        profit = 100.0 * len(items) + rng.uniform(-30, 30)
        return Column(owner, items, int(rng.integers(ENDS)), profit, ())

    columns = [
        [Column(owner, (), 0, 0.0, ()), *(column(owner) for _ in range(14))]
        for owner in range(OWNERS)
    ]
    elders = tuple(range(OWNERS)) if rng.random() < 0.5 else (0, 0, 0, 3)
    columns = [[c._replace(owner=owner) for c in columns[e]] for owner, e in enumerate(elders)]
    left = np.where(rng.random(ITEMS) < rng.choice([0, 0.9]), -math.inf, -rng.uniform(0, 20, ITEMS))
    targets = rng.multinomial(OWNERS, [0.5, 0.5], 3).astype(float)
    targets *= rng.choice([1.0, 0.85])
    cost = rng.uniform(0, 80, (1, OWNERS, ENDS, 2))[:, elders]
    stage = Stage(cost, np.zeros(3, np.int64), targets, np.ones(3) / 3, rng.choice([0, 0.5]), 0.4)
    recourse = stage if rng.random() < 0.7 else None
    return Problem(OWNERS, ENDS, left, 500.0, 5000.0, recourse, elders), columns


def plans(columns, taken=frozenset()):
    if not columns:
        yield ()
        return
    for column in columns[0]:
        if taken.isdisjoint(column.items):
            for rest in plans(columns[1:], taken | set(column.items)):
                yield (column, *rest)


def assert_proven(incumbent, steps, columns):
    best = max(incumbent.problem.value(plan) for plan in plans(columns))
    assert incumbent.solved
    assert incumbent.value == pytest.approx(best)
    assert min([incumbent.bound, *(s.bound for s in steps if s.bound is not None)]) >= best - 1e-6


@settings(max_examples=60)
@given(seeds, st.booleans(), st.sampled_from([1, 2]))
def test_the_search_proves_the_optimum_and_every_bound_is_valid(seed, cramped, threads):
    problem, columns = random_problem(np.random.default_rng(seed))
    pricer, master, clock, steps = PoolPricer(problem), Master(problem), Clock(), []
    pricer.add(itertools.chain(*columns))
    pricer.exact = True
    master.add_columns(mine[0] for mine in columns)
    incumbent = Incumbent(problem, 0.0, clock, steps.append)
    with cramped_columns(Random(seed)) if cramped else nullcontext():
        relaxation = generate(master, pricer, incumbent, clock)
        cuts = master.binding_cuts()
        dive(master, pricer, incumbent, clock)
        close_gap(pricer, relaxation, cuts, incumbent, clock, Crew(threads=threads))
    assert_proven(incumbent, steps, columns)


@settings(max_examples=60)
@given(seeds)
def test_the_tree_alone_proves_the_optimum_of_a_pool(seed):
    problem, columns = random_problem(np.random.default_rng(seed))
    steps = []
    incumbent = Incumbent(problem, 0.0, Clock(), steps.append)
    with cramped_columns(Random(seed)):
        search_pool(itertools.chain(*columns), -math.inf, [], incumbent, Clock(), Crew(threads=2))
    assert_proven(incumbent, steps, columns)


def test_three_half_columns_around_a_triangle_break_a_cut():
    covers, sums = np.array([[1, 1, 0], [0, 1, 1], [1, 0, 1]], bool), np.ones(3)
    assert violated_sets(covers, np.full(3, 0.5), sums, 5, 0).tolist() == [[True] * 3]
    assert not len(violated_sets(covers, np.array([1.0, 0.0, 0.0]), sums, 5, 0))


@pytest.mark.parametrize("length", [5, 7, 11])
def test_an_odd_ring_of_half_columns_breaks_a_cut_that_no_triple_gives(length):
    covers = np.eye(length, dtype=bool) | np.roll(np.eye(length, dtype=bool), 1, axis=0)
    sets = violated_sets(covers, np.full(length, 0.5), np.ones(length), 5, 0)
    assert sets.tolist() == [[True] * length]
