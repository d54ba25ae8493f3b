"""The tree's simplex against HiGHS."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, sparse

from stochship.columns.dense_simplex import CUT_OFF, OPTIMAL, Matrix, dual_simplex, invert


def by_highs(table, cost, low, high):
    columns = table.shape[1]
    rows = optimize.LinearConstraint(table, low[columns:], high[columns:])
    bounds = optimize.Bounds(low[:columns], high[:columns])
    found = optimize.milp(cost[:columns], constraints=rows, bounds=bounds)
    return found.fun if found.success else np.inf


@settings(max_examples=150)
@given(st.integers(0, 2**32 - 1))
def test_it_agrees_with_highs_from_any_basis_and_after_bounds_change(seed):
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(1, 12), rng.integers(1, 40)
    table = (rng.random((rows, columns)) < 0.3) * rng.choice([1.0, 1.0, 2.0, -0.7], (rows, 1))
    whole = sparse.csc_array(np.hstack([table, -np.eye(rows)]))
    matrix = Matrix(whole.indptr.astype(np.uint32), whole.indices.astype(np.uint32), whole.data)
    sums, room = table @ rng.random(columns), rng.choice([0.0, 1.0], rows)
    low, high = np.append(np.zeros(columns), sums - room), np.append(np.ones(columns), sums + room)
    cost = np.append(rng.integers(-5, 5, columns), np.zeros(rows))
    basis, inverse = invert(matrix, rng.permutation(columns + rows)[:rows], np.empty((0, 0)))
    for _ in range(4):
        best = by_highs(table, cost, low, high)
        early = dual_simplex(matrix, cost, low, high, basis, inverse, 1e6, 1)
        found = dual_simplex(matrix, cost, low, high, basis, inverse, 1e6, 1000)
        assert early.cost <= best + 1e-6
        assert found.status == (OPTIMAL if best < np.inf else CUT_OFF)
        if best < np.inf:
            assert found.cost == pytest.approx(best, abs=1e-5)
            assert whole @ found.x == pytest.approx(0, abs=1e-6)
        high[:columns] *= rng.random(columns) < 0.8
