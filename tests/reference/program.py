"""A small linear program whose expressions are plain vectors, with the constant first."""

import math

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp


class Program:
    def __init__(self, most_variables):
        self._units = np.eye(most_variables + 1)
        self.one = self._units[0]
        self._variables = [(1.0, 1.0, False)]
        self._rows = []

    def variable(self, low=0.0, high=math.inf, whole=False):
        self._variables.append((low, high, whole))
        return self._units[len(self._variables) - 1]

    def require(self, expression, low=-math.inf, high=math.inf):
        self._rows.append((expression, low, high))

    def maximise(self, objective):
        """The best point, so that `expression @ point` is a value. None if there is no point."""
        count = len(self._variables)
        low, high, whole = zip(*self._variables, strict=True)
        rows, row_low, row_high = map(np.array, zip(*self._rows, strict=True))
        result = milp(
            -objective[:count],
            integrality=whole,
            bounds=Bounds(low, high),
            constraints=LinearConstraint(rows[:, :count], row_low, row_high),
            options={"mip_rel_gap": 0},
        )
        if result.status == 2:
            return None
        assert result.status == 0, result.message
        return np.pad(result.x, (0, len(objective) - count))
