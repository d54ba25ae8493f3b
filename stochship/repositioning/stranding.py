"""Keep plans from needing a move to a hub that the vessel has no way to reach.

The search prices such a move at a big M. An unlikely scenario, or a sliver of a mean target, pays
only a share of that, which the first stage may well outweigh.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from stochship.errors import NoPlanError
from stochship.repositioning.case import FleetCase
from stochship.repositioning.selection import Route, Selection, ends_of
from stochship.repositioning.stage import BIG_M, Stage


def solve_sailable(
    solve: Callable[[Stage | None], Selection[Route]], stage: Stage | None
) -> Selection[Route]:
    """Raise the big M until it is dear enough. A plan that still needs it has no better."""
    found, weight = solve(stage), 1.0
    while stage and 0 < (share := _stranded_share(stage, found)) * weight * BIG_M < 1:
        weight = 2 / (share * BIG_M)
        cost = np.where(stage.cost >= stage.big_m, weight * stage.big_m, stage.cost)
        again = solve(replace(stage, cost=cost))
        found = replace(again, bound=min(found.bound, again.bound))
    return found


def _stranded_share(stage: Stage, found: Selection[Route]) -> float:
    return float(stage.probability @ stage.stranded(ends_of(found.columns, stage)))


def refuse_stranded(case: FleetCase, stage: Stage, ends: Sequence[int]) -> None:
    for scenario in np.flatnonzero(stage.stranded(ends)).tolist():
        certain = stage.only(scenario)
        for vessel, (end, region) in enumerate(zip(ends, certain.assign(ends)[0], strict=True)):
            if certain.cost[0, vessel, end, region] >= stage.big_m:
                raise NoPlanError(
                    f"There is no feasible plan. Vessel {case.vessels[vessel].name} is needed in "
                    f"{case.regions[region].name}, but has no way from "
                    f"{case.ports[end].name} to {case.regions[region].hub}. "
                    "Add that distance, or change what it avoids."
                )
