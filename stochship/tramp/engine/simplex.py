"""A dual simplex for a route's small program, which cuts its fuel curves as it goes.

The cuts are Kelley's (1960), and the ratio test is Harris's (1973). A general solver takes
milliseconds to set up one of these programs. This takes microseconds to solve it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stochship.runtime.compiling import jit, jit_lean
from stochship.tramp.engine.delays import Timetable, lateness_cut
from stochship.tramp.pace import Array

_FEASIBLE, _DUAL_FEASIBLE, _LEAST_PIVOT = 1e-8, 1e-10, 1e-9
_PERTURBATION = 1e-8
_BOUND, _CURVE, _LATENESS = -1, -2, -3  # constraints that are not rows
_TONNE = 1000.0  # money that counts as much as a tonne of fuel, in choosing a cut


class RouteLp(NamedTuple):
    """Maximise `gain` · x over `low` ≤ x ≤ `high`, with `rows` · x ≤ 0 and the curves.

    x[0] is 1, and carries the constants. Only the first `counts` variables, rows and curves are
    used. Curve k says x[fuel] ≥ (`weights[k]` · x)³ ÷ x[days]², for `curves[k]` = (fuel, days).
    """

    gain: Array
    low: Array
    high: Array
    rows: Array
    curves: NDArray[np.int64]
    weights: Array
    counts: NDArray[np.int64]


@jit_lean
def add_variable(program: RouteLp, low: float, high: float) -> int:
    index = program.counts[0]
    program.low[index], program.high[index] = low, high
    program.counts[0] += 1
    return index


@jit_lean
def add_row(program: RouteLp, terms: Array, sign: float, limit: float) -> int:
    """Add `terms` ≤ `limit`, or ≥ where `sign` is negative."""
    index = program.counts[1]
    for j in range(program.counts[0]):
        program.rows[index, j] = sign * terms[j]
    program.rows[index, 0] -= sign * limit
    program.counts[1] += 1
    return index


@jit
def maximise(
    program: RouteLp, table: Timetable, floor: float, slack: float
) -> tuple[float, Array, Array]:
    """The optimum, its point, and the duals: of the rows, and then of a day before each step.

    Curves may be undercut by `slack`. Every pivot gives an upper bound, so it gives up with −∞
    once that is at or below `floor`.
    """
    gain, n = program.gain, program.counts[0]
    rows, steps = program.counts[1], len(table.steps)
    x, duals = np.zeros(n), np.zeros(rows + steps)
    # For each active cut on lateness, and then for the cut in hand.
    slopes, scratch = np.zeros((n + 1, steps)), np.empty((2, table.delays.shape[1]))
    # Row k of `edges` is how x moves when the kth active constraint is tightened.
    edges, dual, active = np.zeros((n, n)), np.zeros(n), np.empty(n, np.int64)
    cut, along = np.zeros(n), np.zeros(n)
    for j in range(n):
        # A slight cost on everything breaks ties, and keeps waits and spare fuel at their least.
        perturbed = gain[j] - _PERTURBATION * (1.0 + 0.618 * j % 1.0)
        edges[j, j] = -1.0 if perturbed > 0 else 1.0
        x[j] = program.high[j] if perturbed > 0 else program.low[j]
        dual[j], active[j] = abs(perturbed), _BOUND
    for _ in range(2000 + 200 * n):
        value = _dot(gain, x, n)
        if value <= floor:
            return -np.inf, x, duals
        excess, row = _most_violated(program, x, slack, cut)
        if steps and (row == _CURVE or excess == 0.0):
            least = _TONNE * max(excess, slack)
            late = lateness_cut(table, x, least, scratch, cut, slopes[n])
            if late > 0:
                excess, row = late, _LATENESS
        if excess == 0.0:
            for k in range(n):
                if active[k] >= 0:
                    duals[active[k]] += dual[k]
                for i in range(steps if active[k] == _LATENESS else 0):
                    duals[rows + i] += dual[k] * slopes[k, i]
            return value, x, duals
        leaving = _pivot(edges, dual, cut, along, x, excess)
        if leaving < 0:
            return -np.inf, x, duals
        active[leaving] = row
        for i in range(steps):
            slopes[leaving, i] = slopes[n, i]
    raise ArithmeticError("The simplex did not converge on a route.")


@jit_lean
def _dot(left: Array, right: Array, n: int) -> float:
    total = 0.0
    for j in range(n):
        total += left[j] * right[j]
    return total


@jit_lean
def _most_violated(program: RouteLp, x: Array, slack: float, cut: Array) -> tuple[float, int]:
    """Write a violated constraint to `cut`. Return by how much, and its row if it is one."""
    n = len(x)
    worst, which, sign = _FEASIBLE, -1, 0.0
    for j in range(n):
        cut[j] = 0.0
        if x[j] - program.high[j] > worst:
            worst, which, sign = x[j] - program.high[j], j, 1.0
        if program.low[j] - x[j] > worst:
            worst, which, sign = program.low[j] - x[j], j, -1.0
    if which >= 0:
        cut[which] = sign
        return worst, _BOUND
    for row in range(program.counts[1]):
        excess = _dot(program.rows[row], x, n)
        if excess > worst:
            worst, which = excess, row
    if which >= 0:
        for j in range(n):
            cut[j] = program.rows[which, j]
        return worst, which
    worst, ratio = slack, 0.0
    for k in range(program.counts[2]):
        weight, days = _dot(program.weights[k], x, n), x[program.curves[k, 1]]
        excess = weight**3 / days**2 - x[program.curves[k, 0]]
        if excess > worst:
            worst, which, ratio = excess, k, weight / days
    if which < 0:
        return 0.0, _BOUND
    for j in range(n):
        cut[j] = 3 * ratio**2 * program.weights[which, j]
    cut[program.curves[which, 1]] -= 2 * ratio**3
    cut[program.curves[which, 0]] -= 1.0
    return worst, _CURVE


@jit_lean
def _pivot(edges: Array, dual: Array, cut: Array, along: Array, x: Array, excess: float) -> int:
    """Make `cut` active. Return the constraint that it replaces, or −1 if nothing can meet it."""
    n = len(x)
    leaving, ratio = -1, np.inf
    for k in range(1, n):
        along[k] = -_dot(edges[k], cut, n)
        if along[k] > _LEAST_PIVOT:
            ratio = min(ratio, (dual[k] + _DUAL_FEASIBLE) / along[k])
    steepest = _LEAST_PIVOT
    for k in range(1, n):
        if along[k] > steepest and dual[k] / along[k] <= ratio:
            leaving, steepest = k, along[k]
    if leaving < 0:
        return -1
    ratio = dual[leaving] / steepest
    for j in range(n):
        edges[leaving, j] /= along[leaving]
        x[j] += excess * edges[leaving, j]
    for k in range(1, n):
        if k != leaving and along[k] != 0.0:
            dual[k] = max(dual[k] - ratio * along[k], 0.0)
            for j in range(n):
                edges[k, j] -= along[k] * edges[leaving, j]
    dual[leaving] = ratio
    return leaving
