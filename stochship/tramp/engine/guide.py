"""Labels along one order, to bound the placing of its bunker calls where time is short.

The tank's bound puts a fixed price on a day. That is weak where a detour would cost cargo.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stochship.runtime.compiling import jit, jit_lean
from stochship.tramp.engine.labels import (
    LABEL,
    best_join,
    call,
    end_labels,
    keep,
    open_label,
    overload_cost,
    sail,
    stow,
)
from stochship.tramp.engine.moves import MOVE, list_moves, most_moves
from stochship.tramp.engine.records import Fleet, Records, Stops, record
from stochship.tramp.engine.stops import NONE

# What follows `stop`, and how many moves and labels it has. With NONE labels, nothing is known.
_GAP = record(f8="day overload", i8="stop laden moves ahead behind")
_MOST_LABELS = 96


class Guide(NamedTuple):
    """Tables by gap. `behind` holds the backward labels of the detours that were last tried."""

    gaps: Records
    moves: Records
    ahead: Records
    behind: Records
    no_duals: NDArray[np.float64]


@jit
def new_guide(fleet: Fleet, vessel: int, order: Stops, wanted: bool) -> Guide:
    """It has no gaps unless it is `wanted`."""
    ship, stops, count = fleet.ships[vessel], fleet.stops[vessel], (len(order) + 1) * wanted
    room = _MOST_LABELS + fleet.ways.shape[3] + 1
    guide = Guide(
        np.zeros(count, _GAP),
        np.empty((count, most_moves(fleet)), MOVE),
        np.empty((count, room), LABEL),
        np.empty((count, room), LABEL),
        np.zeros(len(fleet.carbon)),
    )
    if not wanted:
        return guide
    guide.gaps[0].day, guide.gaps[0].stop, guide.gaps[0].ahead = ship.opens, NONE, 1
    open_label(guide.ahead[0, 0], ship)
    latest, aboard, tonnes = np.empty(count, np.int32), 0, 0.0
    for at in range(len(order)):
        gap, after, stop = guide.gaps[at], guide.gaps[at + 1], stops[order[at]]
        moves, labels = guide.moves[at], guide.ahead[at + 1]
        gap.moves = list_moves(
            fleet, vessel, stops[gap.stop], stop, gap.laden, tonnes, gap.day, moves
        )
        for k in range(aboard):
            if latest[k] == stop.before:
                aboard -= 1
                latest[k] = latest[aboard]
                break
        latest[aboard] = order[at]
        aboard, tonnes = aboard + (stop.after != NONE), tonnes + stop.share * stop.least
        after.stop, after.laden, after.day = order[at], aboard > 0, gap.day
        after.overload = overload_cost(stops, latest[:aboard], stop.capacity)
        after.ahead, fast = NONE if gap.ahead == NONE else 0, fleet.paces[vessel, gap.laden].fast
        for move in moves[: gap.moves]:
            for k in range(gap.ahead if after.ahead != NONE else 0):
                labels[after.ahead] = guide.ahead[at, k]
                label = labels[after.ahead]
                sail(label, ship, fast, move, ahead=True)
                call(label, ship, stop, move.stay, ahead=True)
                stow(label, ship, after.laden, after.overload)
                if label.value > -np.inf:
                    after.ahead = keep(ship, labels, after.ahead, 0.0)
                if after.ahead > _MOST_LABELS:
                    after.ahead = NONE
                    break
        if after.ahead > 0:
            after.day = np.inf
            for label in labels[: after.ahead]:
                after.day = min(after.day, -label.time[0, 1])
    return guide


@jit_lean
def guided_bound(
    fleet: Fleet, vessel: int, guide: Guide, at: int, detour: int, floor: float
) -> float:
    """A bound on the routes with this detour, and with the last that were tried in later gaps."""
    if not len(guide.gaps):
        return np.inf
    ship, stops = fleet.ships[vessel], fleet.stops[vessel]
    gap, labels, moves = guide.gaps[at], guide.behind[at], guide.moves[at]
    if at + 1 == len(guide.gaps):
        before = stops[gap.stop]
        gap.behind = end_labels(
            fleet, vessel, before, gap.day, detour, guide.no_duals, moves, labels
        )
    else:
        after, fast = guide.gaps[at + 1], fleet.paces[vessel, gap.laden].fast
        gap.behind = NONE if after.behind == NONE else 0
        for move in moves[: gap.moves]:
            for k in range(after.behind if move.detour == detour and gap.behind != NONE else 0):
                labels[gap.behind] = guide.behind[at + 1, k]
                label = labels[gap.behind]
                call(label, ship, stops[after.stop], move.stay, ahead=False)
                sail(label, ship, fast, move, ahead=False)
                stow(label, ship, gap.laden, gap.overload)
                if label.value > -np.inf:
                    gap.behind = keep(ship, labels, gap.behind, 0.0)
                if gap.behind > _MOST_LABELS:
                    gap.behind = NONE
                    break
    if gap.ahead == NONE or gap.behind == NONE:
        return np.inf
    bound = -np.inf
    for label in labels[: gap.behind]:
        bound = max(bound, best_join(ship, label, guide.ahead[at, : gap.ahead], floor))
    return bound
