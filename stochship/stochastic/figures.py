"""The value of the stochastic solution (VSS) and of perfect information (EVPI), with intervals.

RP, EV, EEV and WS are as in Birge and Louveaux, Introduction to Stochastic Programming, chapter 4.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from stochship.runtime.options import proven

Interval = tuple[float | None, float | None]


class Bounded(NamedTuple):
    """A figure from the best plans found, and the range that holds the true one."""

    value: float
    low: float
    high: float

    @classmethod
    def maximum(cls, value: float, bound: float) -> "Bounded":
        return cls(value, value, max(value, bound))

    def within(self, gap: float) -> bool:
        return proven(self.value, self.high, gap)

    def less(self, other: "Bounded") -> "Bounded":
        """The difference from a figure that can never be the larger."""
        low = max(0.0, self.low - other.high)
        return Bounded(max(0.0, self.value - other.value), low, max(low, self.high - other.low))

    def interval(self, scale: float = 1.0) -> Interval:
        return _finite(self.low / scale), _finite(self.high / scale)


@dataclass(frozen=True)
class Figures:
    """`intervals` maps each name to `(low, high)`, with None where there is no limit.

    `proven` says that every solve reached the gap. `blind` is the plan that ignores the second
    stage, and `repositioning` is RP less that. Only a fleet case has those two. A plan that cannot
    be repositioned in some scenario earns −∞.
    """

    rp: float
    ev: float
    eev: float
    ws: float
    vss: float
    evpi: float
    proven: bool
    intervals: Mapping[str, Interval] = field(repr=False)
    blind: float | None = None
    repositioning: float | None = None

    def finite(self, name: str) -> float | None:
        """The figure for JSON and workbooks, which have no infinity."""
        figure = getattr(self, name)
        return None if figure is None else _finite(figure)


def outcome_of(solve: Bounded, earned: float, least: float, rp: Bounded) -> Bounded:
    """What the best plan of a simpler `solve` truly earns.

    Short of an exact proof the best plan may be another, of which we know only that it earns
    between `least` and RP. Two plans that are close in the simpler problem can be far apart.
    """
    if solve.within(1e-8):
        return Bounded(earned, earned, earned)
    return Bounded(earned, min(earned, least), rp.high)


def figures(gap: float, solves: list[Bounded], **named: Bounded) -> Figures:
    """`named` has rp, ev, eev and ws, and perhaps blind. `solves` has any others behind them."""
    rp = named["rp"] = Bounded.maximum(named["rp"].value, min(named["rp"].high, named["ws"].high))
    done = all(solve.within(gap) for solve in (rp, named["ev"], named["ws"], *solves))
    named["vss"], named["evpi"] = rp.less(named["eev"]), named["ws"].less(rp)
    if "blind" in named:
        named["repositioning"] = rp.less(named["blind"])
    intervals = {name: e.interval() for name, e in named.items()}
    values = {name: float(estimate.value) for name, estimate in named.items()}
    return Figures(proven=done, intervals=intervals, **values)


def certain(value: float, bound: float, gap: float) -> Figures:
    """With no second stage the five problems are one, and nothing is gained."""
    one = Bounded.maximum(value, bound)
    same = figures(gap, [], rp=one, ev=one, eev=one, ws=one, blind=one)
    gains = dict.fromkeys(("vss", "evpi", "repositioning"), (0.0, 0.0))
    return replace(same, intervals={**same.intervals, **gains})


def _finite(limit: float) -> float | None:
    return float(limit) if math.isfinite(limit) else None
