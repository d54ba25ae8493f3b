"""The matheuristic: solve a short horizon, keep the order of its early calls, and roll on."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stochship.inventory.found import Found
from stochship.inventory.network import Leg, Network
from stochship.inventory.search import search
from stochship.inventory.timetable import start_days
from stochship.stochastic.clock import Clock
from stochship.stochastic.options import Options


class Window(NamedTuple):
    """Each step adds about `new` calls, reopens the last `open`, and has a `budget` of work."""

    new: int
    open: int
    budget: float


QUICK, THOROUGH = Window(4, 4, 1e8), Window(4, 8, 1.5e9)
_RETREATS = 3


def roll(net: Network, window: Window, options: Options, clock: Clock) -> Found:
    """A plan with no bound, or none. Tonnes, times and speeds stay free to the end."""
    found, days = Found(()), _horizons(net, window)
    options = replace(options, gap=min(max(options.gap, 0.005), 0.01))
    for day in days:
        part, legs = net.until(day), _by_time(net, found)
        for retreat in range(_RETREATS + 1):
            kept = legs[: max(len(legs) - window.open - retreat * window.new, 0)]
            found = search(part, options, clock, kept=kept, budget=window.budget)
            if found.visits is not None or not kept:
                break
        if found.visits is None:
            return Found()
    return replace(found, bound=0.0)


def _horizons(net: Network, window: Window) -> list[float]:
    """The days just before the next few calls fall due."""
    ports, lot = np.flatnonzero(net.need > 0), net.lot.max(axis=0)
    least = net.least_calls()
    due = sorted((net.slack[p] + n * lot[p]) / net.rate[p] for p in ports for n in range(least[p]))
    stops = due[window.new + window.open :: window.new]
    return [*dict.fromkeys(float(day) for day in stops if day > 0), net.horizon]


def _by_time(net: Network, found: Found) -> list[Leg]:
    order = np.argsort(start_days(net, found.visits or ()), kind="stable")
    return [found.legs[at] for at in order]
