"""Limits so small that a small problem meets every path that a large one does."""

from contextlib import contextmanager
from dataclasses import replace

from stochship.columns.params import PARAMS

_SMALL = {
    "columns_per_round": 1,
    "first_depth": 2,
    "last_depth": 16,
    "first_width": 1e-5,
    "first_pool": 1,
    "growth": 2.0,
    "last_growth": 2.0,
    "pool_rounds": 1,
    "working_columns": 0.3,
    "entering_columns": 0.05,
    "overshoot": 0.01,
    "node_slack": 0.3,
    "least_violation": 0.01,
    "cut_rounds": (1, 1),
    "probes": (2, 1),
    "probe_steps": 1,
    "round_steps": 1,
    "dealt_nodes": 1,
    "dive_backtracks": 0,
}


@contextmanager
def cramped_columns(rng):
    """A random share of them. The other modules hold `PARAMS` itself, so it is changed in place."""
    usual = dict(vars(PARAMS))
    chosen = {name: value for name, value in _SMALL.items() if rng.random() < 0.7}
    vars(PARAMS).update(vars(replace(PARAMS, **chosen)))
    try:
        yield
    finally:
        vars(PARAMS).update(usual)
