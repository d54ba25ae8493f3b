"""A dual simplex (Lemke, 1954) for a depth-first search.

A child adds rows to a copy of its parent's basis. The ratio test has two passes (Harris, 1973).
"""

from typing import NamedTuple

import numpy as np

from stochship.inventory.engine.network import Array, Indices
from stochship.runtime.compiling import jit_lean

FEASIBLE, INFEASIBLE, STALLED = 0, 1, 2
_TOLERANCE, _DUAL_TOLERANCE, _ZERO = 1e-9, 1e-13, 1e-14
ROOT, NONE = 0, -1


class Stack(NamedTuple):
    """One small program for each depth. They have `width[0]` variables, and share their rows.

    A depth uses the first `rows[depth]` rows. Each says `weight` · x[`column`] ≤ `limit`.
    Line k of a depth's square of `edges` is how x moves when the kth active row is tightened,
    and `duals[k]` is what that costs. `work` counts the steps taken, weighted by their size.
    """

    width: Indices
    edges: Array
    x: Array
    duals: Array
    low: Array
    high: Array
    rows: Indices
    start: Indices
    column: Indices
    weight: Array
    limit: Array
    along: Array
    work: Indices


def new_stack(depths: int, width: int, rows: int, entries: int) -> Stack:
    # Pages that are never touched take no memory.
    edges = np.empty(max(min(depths * width**2, 2**25), 2 * width**2))
    x, duals, low, high = np.zeros((4, depths, width))
    return Stack(
        *(np.zeros(1, np.int64), edges, x, duals, low, high, np.zeros(depths, np.int64)),
        *(np.zeros(rows + 1, np.int64), np.empty(entries, np.int64), np.empty(entries)),
        *(np.empty(rows), np.zeros(width), np.zeros(1, np.int64)),
    )


@jit_lean
def begin(stack: Stack, n: int) -> None:
    """Start at the cheapest corner of depth 0's bounds. Its `duals` hold the costs."""
    stack.width[0], stack.rows[0] = n, 0
    for at in range(n * n):
        stack.edges[at] = 0.0
    for j in range(n):
        rising = stack.duals[0, j] > 0
        stack.edges[j * n + j] = 1.0 if rising else -1.0
        stack.x[0, j] = stack.low[0, j] if rising else stack.high[0, j]
        stack.duals[0, j] = abs(stack.duals[0, j])


@jit_lean
def descend(stack: Stack, depth: int) -> bool:
    """Copy the program to the next depth, if there is room."""
    n = stack.width[0]
    if depth + 2 > len(stack.rows) or (depth + 2) * n * n > len(stack.edges):
        return False
    parent, child = stack.edges[depth * n * n :], stack.edges[(depth + 1) * n * n :]
    for at in range(n * n):
        child[at] = parent[at]
    for j in range(n):
        stack.x[depth + 1, j], stack.duals[depth + 1, j] = stack.x[depth, j], stack.duals[depth, j]
        stack.low[depth + 1, j] = stack.low[depth, j]
        stack.high[depth + 1, j] = stack.high[depth, j]
    stack.rows[depth + 1] = stack.rows[depth]
    stack.work[0] += n * n // 16
    return True


@jit_lean
def add_row(stack: Stack, depth: int, limit: float) -> None:
    row = stack.rows[depth]
    stack.limit[row], stack.start[row + 1] = limit, stack.start[row]
    stack.rows[depth] = row + 1


@jit_lean
def add_term(stack: Stack, depth: int, column: int, weight: float) -> None:
    """Add to the newest row."""
    at = stack.start[stack.rows[depth]]
    stack.column[at], stack.weight[at] = column, weight
    stack.start[stack.rows[depth]] = at + 1


@jit_lean
def cut(stack: Stack, depth: int) -> bool:
    """Meet the newest row, and forget it. It holds for as long as it stays active."""
    stack.rows[depth] -= 1
    return _pivot(stack, depth, stack.rows[depth])


@jit_lean
def reoptimise(stack: Stack, depth: int) -> int:
    """Pivot until every row and bound holds."""
    n, x, low, high = stack.width[0], stack.x[depth], stack.low[depth], stack.high[depth]
    start, column, weight = stack.start, stack.column, stack.weight
    for _ in range(200 + 20 * n):
        worst, bound, broken = _TOLERANCE, NONE, NONE
        for j in range(n):
            excess = max(x[j] - high[j], low[j] - x[j])
            if excess > worst:
                worst, bound = excess, j
        for row in range(stack.rows[depth]):
            excess = -stack.limit[row]
            for at in range(start[row], start[row + 1]):
                excess += weight[at] * x[column[at]]
            if excess > worst:
                worst, broken = excess, row
        if broken >= 0:
            met = _pivot(stack, depth, broken)
        elif bound >= 0:
            over = x[bound] > high[bound]
            add_row(stack, depth, high[bound] if over else -low[bound])
            add_term(stack, depth, bound, 1.0 if over else -1.0)
            met = cut(stack, depth)
        else:
            return FEASIBLE
        if not met:
            return INFEASIBLE
    return STALLED


@jit_lean
def _pivot(stack: Stack, depth: int, row: int) -> bool:
    """Make a broken row active. False if nothing can meet it."""
    n, x, duals, along = stack.width[0], stack.x[depth], stack.duals[depth], stack.along
    edges, excess = stack.edges[depth * n * n :], -stack.limit[row]
    stack.work[0] += n + n * n // 64
    for k in range(n):
        along[k] = 0.0
    for at in range(stack.start[row], stack.start[row + 1]):
        weight, column = stack.weight[at], edges[stack.column[at] :]
        excess += weight * x[stack.column[at]]
        for k in range(n):
            along[k] -= weight * column[k * n]
    ratio, leaving, steepest = np.inf, -1, _TOLERANCE
    for k in range(n):
        if along[k] > _TOLERANCE:
            ratio = min(ratio, (duals[k] + _DUAL_TOLERANCE) / along[k])
    for k in range(n):
        if along[k] > steepest and duals[k] / along[k] <= ratio:
            leaving, steepest = k, along[k]
    if leaving < 0:
        return False
    ratio, pivot = duals[leaving] / steepest, edges[leaving * n :]
    for j in range(n):
        pivot[j] /= steepest
        x[j] += excess * pivot[j]
    for k in range(n):
        step, edge = along[k], edges[k * n :]
        if k != leaving and abs(step) > _ZERO:
            duals[k] = max(duals[k] - ratio * step, 0.0)
            for j in range(n):
                edge[j] -= step * pivot[j]
    duals[leaving] = ratio
    return True
