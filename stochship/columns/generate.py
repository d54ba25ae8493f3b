"""Column generation: price against the master until no column improves it."""

from typing import NamedTuple

import numpy as np

from stochship.columns.master import Master, Prices
from stochship.columns.problem import Array, Request, Source
from stochship.columns.record import Record
from stochship.stochastic.clock import Clock

_PER_ROUND = 8  # columns for each owner


class Relaxation(NamedTuple):
    """Prices, and at those prices the most that each owner's columns are worth."""

    prices: Prices
    top: Array

    @property
    def bound(self) -> float:
        return self.prices.constant + float(self.top.sum())


def generate(master: Master, source: Source, record: Record, clock: Clock) -> Relaxation | None:
    """The tightest relaxation seen. It bounds the problem even if time ran out first."""
    problem = master.problem
    best: Relaxation | None = None
    penalty, slack = 10 * problem.scale, 0.1 * problem.scale
    master.penalise(penalty)
    while not record.settled and (value := master.solve(clock, slack)) is not None:
        if not master.penalised and (shares := master.shares)[shares > 1e-6].min() > 1 - 1e-6:
            record.offer(master.columns[at] for at in np.flatnonzero(shares > 0.5))
        prices = master.prices()
        floor = prices.owner + 1e-6 * master.unit
        answers = source.offers(Request(prices.item, prices.end, floor, _PER_ROUND), clock)
        relaxation = Relaxation(prices, np.array([answer.top for answer in answers]))
        if relaxation.bound < (best.bound if best else np.inf):
            best = relaxation
        record.tighten(best.bound if best and source.whole else np.inf)
        master.drop_idle_rows(age=10)
        if master.add_columns(column for answer in answers for column in answer.columns):
            slack = min(slack, 0.02 * max(relaxation.bound - value, 0.0))
        elif slack > 0 and problem.recourse:
            slack = 0.0
        elif master.penalised and penalty < 100 * problem.worst_loss:
            penalty *= 30
            master.penalise(penalty)
        else:
            break
    return best
