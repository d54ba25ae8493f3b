"""Column generation (Dantzig and Wolfe, 1960): price until no column improves the master."""

import math
from typing import NamedTuple

import numpy as np

from stochship.columns.incumbent import Incumbent
from stochship.columns.master import Duals, Master
from stochship.columns.params import PARAMS
from stochship.columns.problem import Array, Pricer, PricingRequest
from stochship.runtime.clock import Clock


class Relaxation(NamedTuple):
    """A Lagrangian bound: duals, and each owner's greatest net profit at them."""

    duals: Duals
    upper_bounds: Array

    @property
    def bound(self) -> float:
        return self.duals.constant + float(self.upper_bounds.sum())


def generate(
    master: Master,
    pricer: Pricer,
    incumbent: Incumbent,
    clock: Clock,
    deepest: float = math.inf,
    rounds: float = math.inf,
) -> Relaxation | None:
    """The tightest relaxation seen. It bounds the problem even if the search stopped early.

    The pricer looks deeper only once shallow looks yield little, and never beyond `deepest`.
    """
    problem = master.problem
    best: Relaxation | None = None
    penalty, depth = PARAMS.penalty * problem.scale, float(PARAMS.first_depth)
    slack = PARAMS.first_slack * problem.scale
    master.penalise(penalty)
    while rounds and not incumbent.solved and (value := master.solve(clock, slack)) is not None:
        rounds -= 1
        if value == -math.inf:
            break
        if not master.penalised and (plan := master.plan()):
            incumbent.update(plan)
        duals = master.duals()
        floor = duals.owner + master.tolerance
        request = PricingRequest(
            duals.item, duals.end, floor, PARAMS.columns_per_round, depth=depth
        )
        answers = pricer.price(request, clock)
        relaxation = Relaxation(duals, np.array([answer.upper_bound for answer in answers]))
        if relaxation.bound < (best.bound if best else np.inf):
            best = relaxation
        incumbent.tighten(best.bound if best and pricer.exact else np.inf)
        master.drop_idle_rows(PARAMS.pricing_cut_age)
        added = master.add_columns(column for answer in answers for column in answer.columns)
        hidden = sum(
            not a.columns and a.upper_bound > low for a, low in zip(answers, floor, strict=True)
        )
        hidden = hidden if added else int((relaxation.upper_bounds > floor).sum())
        if added < 3 * hidden and depth < deepest:
            depth = PARAMS.depth_factor * depth if depth < PARAMS.last_depth else math.inf
        elif added < hidden and deepest < math.inf:
            break
        elif added:
            slack = min(slack, PARAMS.later_slack * max(relaxation.bound - value, 0.0))
        elif slack > 0 and problem.recourse:
            slack = 0.0
        elif master.penalised and penalty < 100 * problem.worst_loss:
            penalty *= PARAMS.penalty_factor
            master.penalise(penalty)
        else:
            break
    return best
