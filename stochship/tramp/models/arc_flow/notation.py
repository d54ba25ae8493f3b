"""Shorthand that lets a constraint fit on a line."""

from collections.abc import Callable
from typing import Any

import pyomo.environ as pyo


def each(index: Any, rule: Callable[..., Any]) -> pyo.Constraint:
    return pyo.Constraint(index, rule=lambda _, *key: rule(*key))


def total(values: Any, arcs: list[int]) -> Any:
    return sum(values[a] for a in arcs)
