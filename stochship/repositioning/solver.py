"""`solve` and `value` for any kind of case whose second stage is repositioning."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Generic, TypeVar

from stochship.kind import Search, Solved
from stochship.repositioning.case import FleetCase
from stochship.repositioning.incumbents import RP, Incumbents
from stochship.repositioning.plan import FleetPlan
from stochship.repositioning.selection import Columns, DelayCosts, Route, Selection
from stochship.repositioning.stage import Stage
from stochship.repositioning.stranding import solve_sailable
from stochship.repositioning.valuing import Planner, Valuer
from stochship.runtime.checkpoint import Checkpoint
from stochship.runtime.clock import OVERTIME
from stochship.runtime.options import Options
from stochship.runtime.untyped import Json
from stochship.stochastic.figures import Figures, certain

Case = TypeVar("Case", bound=FleetCase)
Plan = TypeVar("Plan", bound=FleetPlan)


@dataclass(frozen=True)
class Valued(Generic[Plan]):
    """`plan` is the RP plan. With risk, every figure but EV is of the objective, not the mean."""

    plan: Plan
    figures: Figures


@dataclass(frozen=True)
class FleetSolver(Generic[Case, Route, Plan]):
    """`profit` is the first stage's. `restore` reads a column from a checkpoint."""

    second_stage: Callable[[Case, Options], Stage | None]
    planner: Callable[..., Planner[Route]]  # takes the case, the options, `routes` and `ranks`
    profit: Callable[[Case, Columns[Route]], float]
    restore: Callable[[Json], Route]
    to_plan: Callable[[Case, Stage | None, Selection[Route], Options], Plan]
    delay_costs: DelayCosts[Route] | None = None

    def solve(self, case: Case, search: Search) -> Solved[Plan]:
        options = search.options
        stage = self.second_stage(case, options)
        planner = self.planner(case, options, search.routes, search.ranks)
        clock = replace(search.clock, overtime=OVERTIME)
        solve = partial(planner.solve, clock=clock, progress=search.progress)
        found = solve_sailable(solve, stage)
        return Solved(self.to_plan(case, stage, found, options), planner.method, planner.routes)

    def value(self, case: Case, search: Search) -> Valued[Plan]:
        options = search.options
        stage = self.second_stage(case, options)
        planner = self.planner(case, options, search.routes, search.ranks)
        if stage is None:
            found = planner.solve(None, search.clock, search.progress)
            figures = certain(found.value, found.bound, options.gap)
        else:
            incumbents = Incumbents(partial(self.profit, case), stage.merged(), self.delay_costs)
            store = Checkpoint.open(options.checkpoint, case).under(options.risk, options.tail)
            if saved := store.load("value"):
                incumbents.restore(saved, self.restore)
            new_planner = partial(self.planner, case, routes=search.routes)
            Valuer(case, incumbents, new_planner, search, store).run(planner)
            found, figures = incumbents.selection(RP), incumbents.figures(options.gap)
        return Valued(self.to_plan(case, stage, found, options), figures)
