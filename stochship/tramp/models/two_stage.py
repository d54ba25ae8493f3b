"""A tramp case as a two-stage Pyomo model, over a pool of routes or as an arc flow."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from stochship.errors import NoPlanError
from stochship.repositioning.block import add_repositioning, with_targets
from stochship.repositioning.stage import Stage
from stochship.stochastic.best import Best
from stochship.stochastic.checkpoint import Checkpoint
from stochship.stochastic.clock import Clock
from stochship.stochastic.linear import Linear
from stochship.stochastic.methods import solve_program
from stochship.stochastic.model import FirstStage, second_stages
from stochship.stochastic.options import Options, proven
from stochship.stochastic.progress import Progress
from stochship.stochastic.ranks import Ranks
from stochship.tramp.case import Case
from stochship.tramp.column import Column, Found, first_stage_profit
from stochship.tramp.models.route_choice import add_route_choice, read_choice, set_choice


@dataclass(frozen=True, eq=False)
class TrampModel:
    """Only the ends link the stages: scenarios agree on them far sooner than on routes."""

    add_first_stage: Callable[[Any], None]
    stage: Stage | None

    def first_stage(self, first: Any) -> Any:
        self.add_first_stage(first)
        return first.ends

    def second_stage(self, second: Any, first: Any, scenario: int) -> None:
        if stage := self.stage:
            cost = stage.cost[stage.table[scenario]]
            add_repositioning(second, first.ends, cost, stage.targets[scenario].tolist())
        else:
            second.profit = 0.0

    def link_cost(self, ends: Any) -> float:
        vessel, port = ends.index()
        return float(np.median(self.stage.cost[:, vessel, port])) if self.stage else 0.0

    @property
    def scenarios(self) -> list[int]:
        return np.flatnonzero(self.stage.probability > 0).tolist() if self.stage else [0]


def solve_pool(
    case: Case,
    columns: Sequence[Column],
    stage: Stage | None,
    options: Options,
    clock: Clock,
    progress: Progress | None = None,
    ranks: Ranks | None = None,
    start: Sequence[Sequence[Column]] = (),
) -> Found:
    """The best choice among `columns`, with a bound over them alone. `start` has known plans."""
    pool = list(dict.fromkeys([*columns, *(column for plan in start for column in plan)]))
    # The same routes make the same program in any order, so that a checkpoint of it fits.
    pool.sort(key=lambda c: (c.vessel, c.cargoes, c.end, c.profit))
    if len({column.vessel for column in pool}) < len(case.vessels):
        raise _no_plan(-math.inf)
    add = partial(add_route_choice, case=case, columns=pool)
    run = _Run(case, TrampModel(add, stage and stage.merged()), options, clock, ranks or Ranks())
    best = Best(progress=progress)
    for plan in start:
        set_choice(run.first.block, pool, plan)
        best.offer(run.first.values(), run.worth(plan))
    run.solve(best)
    if best.x is None:
        raise _no_plan(best.bound)
    chosen = read_choice(run.first.block, pool)
    value = run.worth(chosen)
    return Found(chosen, value, max(value, best.bound))


def solve_arcs(
    case: Case,
    stage: Stage | None,
    options: Options,
    clock: Clock,
    progress: Progress | None = None,
    ranks: Ranks | None = None,
) -> Found:
    """Where the arc flow only approximates fuel, it is corrected and solved again."""
    from stochship.tramp.models.arc_flow import add_arc_flow, read_columns, refine

    model = TrampModel(partial(add_arc_flow, case=case), stage and stage.merged())
    run = _Run(case, model, options, clock, ranks or Ranks())
    found, bound = Found((), -math.inf, math.inf), math.inf

    def report(step: Any) -> None:
        # The model's own value for a plan may be too high, so only exact ones are shown.
        if progress:
            limit = min(bound, math.inf if step.bound is None else step.bound)
            best, shown = (f if math.isfinite(f) else None for f in (found.value, limit))
            progress(replace(step, best=best, bound=shown))

    while True:
        best = Best(progress=report)
        run.solve(best)
        bound = min(bound, best.bound)
        if best.x is None:
            break
        columns = read_columns(run.first.block, case)
        if columns is not None and run.worth(columns) > found.value:
            found = Found(columns, run.worth(columns), bound)
        closed = found.value > -math.inf and proven(found.value, bound, options.gap)
        if closed or clock.expired or not refine(run.first.block, case):
            break
    if found.value == -math.inf:
        raise _no_plan(bound)
    return replace(found, bound=max(found.value, bound))


class _Run:
    """One model, whose first stage may gain constraints between solves."""

    def __init__(
        self, case: Case, model: TrampModel, options: Options, clock: Clock, ranks: Ranks
    ) -> None:
        self.case, self.model, self.clock, self.ranks = case, model, clock, ranks
        self.options = options if model.stage else replace(options, method="ef", risk=0.0)
        self.first = FirstStage(model)
        self.seconds: list[Linear] | None = None

    def worth(self, columns: Sequence[Column]) -> float:
        stage, profit = self.model.stage, first_stage_profit(self.case, columns)
        return profit - stage.measure(stage.costs([c.end for c in columns])) if stage else profit

    def solve(self, best: Best) -> None:
        """Improve `best`, and leave its decision in the first stage's variables."""
        stage, scenarios, options = self.model.stage, self.model.scenarios, self.options
        if self.seconds is None:
            best.report(self.clock, "building the scenarios' models")
            self.seconds = self._second_stages()
        if self.seconds is not None:
            odds = stage.probability[scenarios] if stage else [1.0]
            program = self.first.program(self.seconds, odds)
            store = Checkpoint.open(options.checkpoint, self.case)
            store = store.under(stage, options.risk, options.tail)
            solve_program(program, options, self.clock, best, self.ranks, store)
        if best.x is not None:
            self.first.load(best.x)

    def _second_stages(self) -> list[Linear] | None:
        """Scenarios that share their costs share one Pyomo block, so a thousand cost no more."""
        stage, scenarios = self.model.stage, self.model.scenarios
        examples = {stage.table[s]: s for s in scenarios} if stage else {0: 0}
        built = second_stages(self.first, list(examples.values()), self.clock, self.ranks)
        if built is None or stage is None:
            return built
        by_table = dict(zip(examples, built, strict=True))
        return [with_targets(by_table[stage.table[s]], stage.targets[s]) for s in scenarios]


def _no_plan(bound: float) -> NoPlanError:
    if bound == -math.inf:
        return NoPlanError(
            "No plan carries all the contract cargoes that have no relet_cost. "
            "Give some of them one, or add a vessel."
        )
    return NoPlanError("No plan was found in the time allowed. Raise --time-limit.")
