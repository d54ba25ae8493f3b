"""Price between the master's duals and the best so far, which swing less (Wentges, 1997)."""

import math

import numpy as np

from stochship.columns.master import Duals
from stochship.columns.params import PARAMS
from stochship.columns.problem import Pricing


class Smoother:
    """Duals are judged by the columns found at them, since a quick pricer's bounds are loose."""

    def __init__(self, weight: float) -> None:
        self._weight, self._mispriced, self.estimate = weight, False, math.inf
        self._centre: Duals | None = None

    def point(self, own: Duals) -> Duals:
        if self._centre is None or self._mispriced or not self._weight:
            return own
        old, weight = self._centre, self._weight
        return Duals(
            weight * old.owner + (1 - weight) * own.owner,
            weight * old.item + (1 - weight) * own.item,
            weight * old.end + (1 - weight) * own.end,
            weight * old.constant + (1 - weight) * own.constant,
        )

    def learn(self, own: Duals, point: Duals, answers: list[Pricing], tolerance: float) -> bool:
        """Say if the point was not the master's own, and so tells nothing of convergence."""
        best, improving = point.owner.copy(), 0
        for column in (column for answer in answers for column in answer.columns):
            best[column.owner] = max(best[column.owner], point.net_profit(column))
            improving += own.net_profit(column) > own.owner[column.owner] + tolerance
        if (estimate := point.constant + float(np.sum(best))) < self.estimate:
            self._centre, self.estimate = point._replace(owner=best), estimate
        self._mispriced = improving <= PARAMS.least_yield * len(best)
        return point is not own

    def forget(self) -> None:
        """The estimate no longer compares with those to come."""
        self.estimate = math.inf
