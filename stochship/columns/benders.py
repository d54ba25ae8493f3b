"""The second stage's cost as cuts on the owners' ends (Benders, 1962)."""

from typing import NamedTuple

import numpy as np

from stochship.columns.params import PARAMS
from stochship.columns.problem import Array, Recourse

PARTS = PARAMS.cut_groups + 1  # The last is for the tail.
_ROUNDING = 1e-11


class Cut(NamedTuple):
    """A part of the second stage costs at least `constant` + `end_cost` summed over the ends.

    Both are counted from the stage's floor, so that a part is never negative.
    """

    part: int
    constant: float
    end_cost: Array


def optimality_cuts(
    recourse: Recourse, shares: Array, sums: Array, parts: Array, slack: float, tolerance: float
) -> list[Cut]:
    """On the `parts` that understate the cost of these shares, by owner and end.

    In a plan, each owner's shares add up to its entry in `sums`.
    """
    costs, premiums = recourse.relax(shares)
    weights, floor = recourse.parts(costs, PARAMS.cut_groups), recourse.floor
    short = weights @ (costs - floor) - parts[: len(weights)]
    least, cuts = max(slack / len(weights), tolerance), []
    for part in np.flatnonzero(short > least).tolist():
        constant, end_cost = recourse.cut(weights[part], premiums)
        # An owner's shares have a fixed sum, so its commonest cost can move into the constant.
        usual = (end_cost * shares).sum(axis=1) / sums.clip(1.0)
        constant += float(usual @ sums) - floor * weights[part].sum()
        # Rounding in a cut with huge terms must not make the loop add it for ever.
        if constant - parts[part] > least + _ROUNDING * np.abs(end_cost).max():
            cuts.append(Cut(part, constant, end_cost - usual[:, None]))
    return cuts
