"""The depth-first dual simplex against HiGHS."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.optimize import linprog

from stochship.inventory.engine import simplex
from stochship.inventory.engine.simplex import add_row, add_term, begin, descend, reoptimise


def solve_at(stack, depth, weights, limits):
    """Add rows to the root, or to a copy of the depth above."""
    if depth == 0:
        begin(stack, weights.shape[1])
    elif not descend(stack, depth - 1):
        return simplex.STALLED
    for row in range(len(limits)):
        add_row(stack, depth, limits[row])
        for column in range(weights.shape[1]):
            add_term(stack, depth, column, weights[row, column])
    return reoptimise(stack, depth)


@settings(max_examples=100, deadline=None)
@given(st.data(), st.integers(1, 6), st.integers(0, 5))
def test_each_child_and_its_sibling_agree_with_highs(data, width, rows):
    def draw(shape, least, most):
        """Small whole numbers make ties and degenerate corners common."""
        values = arrays(np.int64, shape, elements=st.integers(least, most), fill=st.nothing())
        return data.draw(values).astype(float)

    costs, low = draw(width, -4, 4), draw(width, -3, 1)
    high = low + draw(width, 0, 6)
    stack = simplex.new_stack(3, width, 3 * rows + 1, 3 * rows * width + 1)
    stack.duals[0], stack.low[0], stack.high[0] = costs, low, high
    path = []
    for depth in (0, 1, 2, 1):
        if depth > len(path):
            continue
        path[depth:] = [(draw((rows, width), -3, 3), draw(rows, -2, 8))]
        status = solve_at(stack, depth, *path[-1])
        weights, limits = map(np.concatenate, zip(*path, strict=True))
        highs = linprog(costs, weights, limits, bounds=np.column_stack([low, high]))
        assert status == {0: simplex.FEASIBLE, 2: simplex.INFEASIBLE}[highs.status]
        if status == simplex.FEASIBLE:
            x = stack.x[depth]
            assert costs @ x == pytest.approx(highs.fun, abs=1e-7)
            assert np.concatenate([weights @ x - limits, low - x, x - high]).max() <= 1e-7
        else:
            path.pop()
