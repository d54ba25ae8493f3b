"""A dual simplex that keeps the inverse of its basis, for the small programs at a tree's nodes.

Cuts make those bases dense, and each program is changed and solved again for a few steps only. It
has exact steepest-edge weights and a ratio test that flips bounds (Koberstein, 2005, chapter 3).

It minimises `cost` @ x. After the columns comes a variable for each row, which is the row's sum.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stochship.columns.problem import Array
from stochship.runtime.compiling import jit, jit_lean, jit_reordered

Indices = NDArray[np.int64]
OPTIMAL, CUT_OFF, UNFINISHED = range(3)
_FEASIBLE, _DUAL_FEASIBLE, _PIVOT, _NOTHING = 1e-7, 1e-8, 1e-7, 1e-13


class Matrix(NamedTuple):
    """By column, and with a last column of −1 for each row."""

    starts: NDArray[np.uint32]
    rows: NDArray[np.uint32]
    values: Array


class Solution(NamedTuple):
    """`cost` is a lower bound. If the program is infeasible, `duals` lie far out along a ray."""

    status: int
    cost: float
    x: Array
    duals: Array
    steps: int


@jit
def invert(matrix: Matrix, wanted: Indices, known: Array) -> tuple[Indices, Array]:
    """A basis with as many of the wanted variables as are independent, and its inverse.

    `known` is the inverse for the first rows, if it is at hand. The other rows are then basic.
    """
    count, old = len(wanted), len(known)
    first = len(matrix.starts) - 1 - count
    basis, inverse = np.empty(count, np.int64), np.zeros((count, count))
    stays, column, weights = np.zeros(count, np.int64), np.empty(count), np.empty(count)
    for row in range(count):
        basis[row], inverse[row, row] = first + row, -1.0
        if wanted[row] >= first:
            stays[wanted[row] - first] = 1
    for at in range(old):
        basis[at] = wanted[at]
        for row in range(old):
            inverse[at, row] = known[at, row]
        for k in range(matrix.starts[wanted[at]], matrix.starts[wanted[at] + 1]):
            if matrix.rows[k] >= old:
                _add(inverse[matrix.rows[k]], inverse[at], matrix.values[k])
    for variable in wanted[: 0 if old else count]:
        best, largest = -1, _PIVOT
        if variable < first:
            _solve_column(matrix, variable, inverse, column)
            for at in range(count):
                if not stays[at] and abs(column[at]) > largest:
                    best, largest = at, abs(column[at])
        if best >= 0:
            _pivot(inverse, weights, best, column)
            basis[best], stays[best] = variable, 1
    return basis, inverse


@jit
def dual_simplex(
    matrix: Matrix,
    cost: Array,
    low: Array,
    high: Array,
    basis: Indices,
    inverse: Array,
    cutoff: float,
    most_steps: int,
) -> Solution:
    """Go on from `basis`, which changes with its `inverse`. Stop once the cost is over `cutoff`.

    Every `low` is finite, so any basis will do whose reduced costs suit the infinite `high`s.
    """
    count, size = len(basis), len(cost)
    x, reduced, alpha, side = np.zeros(size), np.zeros(size), np.zeros(size), np.ones(size)
    duals, weights = np.zeros(count), np.empty(count)
    column, shift, blocking = np.empty(count), np.zeros(count), np.empty(size, np.int64)
    for at in range(count):
        weights[at], side[basis[at]] = _dot(inverse[at], inverse[at]), 0.0
        _add(duals, inverse[at], cost[basis[at]])
    # `side` is 1 for a variable that can rise from its bound, −1 if it can fall, and else 0.
    total = 0.0
    for j in range(size):
        if side[j]:
            reduced[j] = cost[j] - _times(matrix, j, duals)
            side[j] = -1.0 if reduced[j] < -_DUAL_FEASIBLE and high[j] < np.inf else 1.0
            x[j] = low[j] if side[j] > 0 else high[j]
            total += reduced[j] * x[j]
            _spread(matrix, j, x[j], shift)
            side[j] = side[j] if low[j] < high[j] else 0.0
    _shift_basics(inverse, basis, shift, x)
    for step in range(most_steps + 1):
        at, excess = _leaving(basis, weights, x, low, high)
        if total > cutoff or at < 0 or step == most_steps:
            status = CUT_OFF if total > cutoff else OPTIMAL if at < 0 else UNFINISHED
            return Solution(status, total, x, duals, step)
        sign, row, blockers = 1.0 if excess > 0 else -1.0, inverse[at], 0
        for j in range(size):
            alpha[j] = sign * _times(matrix, j, row) if side[j] else 0.0
            blocking[blockers] = j
            blockers += alpha[j] * side[j] > _PIVOT
        entering, flips, slope, length = _ratio_test(
            blocking[:blockers], alpha, reduced, side, low, high, abs(excess)
        )
        if entering < 0:
            _add(duals, row, sign * (length + (cutoff - total + 1) / slope))
            return Solution(CUT_OFF, np.inf, x, duals, step)
        for j in blocking[:flips]:
            move = side[j] * (high[j] - low[j])
            x[j], side[j], total = x[j] + move, -side[j], total + move * reduced[j]
            _spread(matrix, j, move, shift)
        if flips:
            _shift_basics(inverse, basis, shift, x)
        move, leaving = slope / alpha[entering], basis[at]
        total += move * reduced[entering]
        _add(duals, row, sign * length)
        _add(reduced, alpha, -length)
        _solve_column(matrix, entering, inverse, column)
        for other in range(count):
            x[basis[other]] -= move * column[other]
        x[entering], x[leaving] = x[entering] + move, high[leaving] if excess > 0 else low[leaving]
        reduced[entering], reduced[leaving] = 0.0, -sign * length
        side[entering], side[leaving] = 0.0, -sign if low[leaving] < high[leaving] else 0.0
        basis[at] = entering
        _pivot(inverse, weights, at, column)
    return Solution(UNFINISHED, total, x, duals, 0)


@jit_lean
def _leaving(
    basis: Indices, weights: Array, x: Array, low: Array, high: Array
) -> tuple[int, float]:
    """The place in the basis whose edge is steepest, and how far beyond its bound it is."""
    best, best_excess, steepest = -1, 0.0, 0.0
    for at in range(len(basis)):
        j = basis[at]
        excess = x[j] - min(max(x[j], low[j]), high[j])
        if abs(excess) > _FEASIBLE and excess * excess > steepest * weights[at]:
            best, best_excess, steepest = at, excess, excess * excess / weights[at]
    return best, best_excess


@jit_lean
def _ratio_test(
    blocking: Indices,
    alpha: Array,
    reduced: Array,
    side: Array,
    low: Array,
    high: Array,
    slope: float,
) -> tuple[int, int, float, float]:
    """The entering variable or −1, how many flip, the excess that they leave, and the dual step.

    Those that flip are moved to the front. Of near ties the largest pivot wins (Harris, 1973).
    """
    flips, length = 0, 0.0
    while flips < len(blocking):
        reach = np.inf
        for j in blocking[flips:]:
            reach = min(reach, (max(reduced[j] * side[j], 0.0) + _DUAL_FEASIBLE) / abs(alpha[j]))
        tied, entering, drop = flips, -1, 0.0
        for k in range(flips, len(blocking)):
            j = blocking[k]
            if reduced[j] / alpha[j] <= reach:
                blocking[k], blocking[tied], tied = blocking[tied], j, tied + 1
                drop += abs(alpha[j]) * (high[j] - low[j])
                entering = j if entering < 0 or abs(alpha[j]) > abs(alpha[entering]) else entering
        if entering < 0:  # only if the numbers have overflowed
            break
        length = max(reduced[entering] / alpha[entering], 0.0)
        if drop >= slope - _FEASIBLE:
            return entering, flips, slope, length
        flips, slope = tied, slope - drop
    return -1, flips, slope, length


@jit_lean
def _shift_basics(inverse: Array, basis: Indices, shift: Array, x: Array) -> None:
    """Make up for a `shift` of the rows' sums, which is then cleared."""
    for at in range(len(basis)):
        x[basis[at]] -= _dot(inverse[at], shift)
    for row in range(len(shift)):
        shift[row] = 0.0


@jit_lean
def _spread(matrix: Matrix, j: int, amount: float, sums: Array) -> None:
    if amount:
        for k in range(matrix.starts[j], matrix.starts[j + 1]):
            sums[matrix.rows[k]] += amount * matrix.values[k]


@jit_lean
def _solve_column(matrix: Matrix, j: int, inverse: Array, column: Array) -> None:
    for at in range(len(column)):
        column[at] = _times(matrix, j, inverse[at])


@jit_reordered
def _pivot(inverse: Array, weights: Array, at: int, column: Array) -> None:
    row = inverse[at]
    for other in range(len(column)):
        if other != at and abs(column[other]) > _NOTHING:
            theirs, factor, norm = inverse[other], column[other] / column[at], 0.0
            for k in range(len(row)):
                theirs[k] -= factor * row[k]
                norm += theirs[k] * theirs[k]
            weights[other] = norm
    for k in range(len(row)):
        row[k] /= column[at]
    weights[at] = _dot(row, row)


@jit_reordered
def _times(matrix: Matrix, j: int, vector: Array) -> float:
    total = 0.0
    for k in range(matrix.starts[j], matrix.starts[j + 1]):
        total += matrix.values[k] * vector[matrix.rows[k]]
    return total


@jit_reordered
def _dot(one: Array, other: Array) -> float:
    total = 0.0
    for k in range(len(one)):
        total += one[k] * other[k]
    return total


@jit_reordered
def _add(sums: Array, vector: Array, factor: float) -> None:
    for k in range(len(vector) if factor else 0):
        sums[k] += factor * vector[k]
