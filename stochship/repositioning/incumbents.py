"""The best plan and bound for each of the problems behind VSS and EVPI."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Generic

import numpy as np

from stochship.repositioning.selection import Columns, DelayCosts, Route, Selection, ends_of
from stochship.repositioning.stage import Stage
from stochship.runtime.untyped import Json
from stochship.stochastic.figures import Bounded, Figures, figures, outcome_of
from stochship.stochastic.hedging.figures import Hedging

RP, BLIND, EV, FIRST_SCENARIO = range(4)


class Incumbents(Generic[Route]):
    """Every plan is tried in every problem, so WS >= RP >= EEV holds even short of proof.

    The problems are numbered: RP, BLIND, EV, and then each scenario by itself.
    """

    def __init__(
        self,
        profit: Callable[[Columns[Route]], float],
        stage: Stage,
        delay_costs: DelayCosts[Route] | None = None,
    ) -> None:
        self.profit, self.stage, self.mean = profit, stage, stage.mean()
        count = FIRST_SCENARIO + len(stage.probability)
        self.plans: list[Columns[Route]] = [()] * count
        self.values = np.full(count, -math.inf)
        self.bounds = np.full(count, math.inf)
        floors = [stage.measure(stage.floors), 0.0, *self.mean.floors]
        self._floors = np.append(floors, stage.floors)
        self._delay_costs = delay_costs
        self.hedging: Hedging | None = None  # of the last solve of RP
        if stage.delays is not None:
            # BLIND bears the mean cost of the delays, so it bounds only RP.
            self._floors[RP], self._floors[EV:] = stage.probability @ stage.floors, -math.inf

    def selection(self, problem: int) -> Selection[Route]:
        value = float(self.values[problem])
        bound = max(value, float(self.bounds[problem]))
        return Selection(self.plans[problem], value, bound, self.hedging if problem == RP else None)

    def bounded(self, problem: int) -> Bounded:
        return Bounded.maximum(self.values[problem], self.bounds[problem])

    def solved(self, problem: int, gap: float) -> bool:
        return bool(self.plans[problem]) and self.bounded(problem).within(gap)

    def update(self, problem: int, found: Selection[Route]) -> None:
        self._try_everywhere(found.columns)
        bounds, self.hedging = self.bounds, found.hedging or self.hedging
        bounds[problem] = min(bounds[problem], found.bound)
        # No second stage costs less than its floor, and foresight only ever gains.
        np.minimum(bounds, bounds[BLIND] - self._floors, out=bounds)
        bounds[RP] = min(bounds[RP], self._objective(bounds[FIRST_SCENARIO:]))

    def _try_everywhere(self, plan: Columns[Route]) -> None:
        values = self._values(plan)
        for problem in np.flatnonzero(values > self.values + 1e-7):
            self.plans[problem], self.values[problem] = plan, values[problem]

    def _values(self, plan: Columns[Route]) -> np.ndarray:
        ends = ends_of(plan, self.stage)
        stage, delayed = self.stage, np.zeros(len(self.stage.probability) + 1)
        if self._delay_costs and stage.delays is not None:
            delays = np.vstack([stage.delays, stage.probability @ stage.delays])
            delayed = self._delay_costs(plan, delays)
        costs, mean = stage.costs(ends) + delayed[:-1], self.mean.costs(ends) + delayed[-1]
        others = [stage.measure(costs), float(stage.probability @ delayed[:-1]), float(mean[0])]
        stranded = stage.stranded(ends) > 0
        barred = np.append([stranded.any(), False, self.mean.stranded(ends).any()], stranded)
        return np.where(barred, -math.inf, self.profit(plan) - np.append(others, costs))

    def _objective(self, profits: np.ndarray) -> float:
        return -self.stage.measure(-profits) if np.isfinite(profits).all() else math.inf

    def figures(self, gap: float) -> Figures:
        rp, blind, ev = (self.bounded(problem) for problem in (RP, BLIND, EV))
        values, bounds = self.values[FIRST_SCENARIO:], self.bounds[FIRST_SCENARIO:]
        ws = Bounded.maximum(max(rp.value, self._objective(values)), self._objective(bounds))
        costliest = replace(self.stage, cost=self.stage.cost.max(axis=2, keepdims=True))
        most = costliest.measure(costliest.costs([0] * self.stage.cost.shape[1]))
        most = most if self.stage.delays is None and self.stage.big_m == math.inf else math.inf

        def outcome(problem: int, solve: Bounded) -> Bounded:
            earned = min(rp.value, self._values(self.plans[problem])[RP])
            return outcome_of(solve, earned, solve.value - most, rp)

        eev, unplanned = outcome(EV, ev), outcome(BLIND, blind)
        return figures(gap, [blind], rp=rp, ev=ev, eev=eev, ws=ws, blind=unplanned)

    def saved(self) -> dict[str, object]:
        plans = list({id(plan): plan for plan in self.plans if plan}.values())
        return {"plans": plans, "bounds": self.bounds}

    def restore(self, saved: Json, column: Callable[[Json], Route]) -> None:
        self.bounds = np.array(saved["bounds"])
        for plan in saved["plans"]:
            self._try_everywhere(tuple(map(column, plan)))
