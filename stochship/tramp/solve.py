"""Solve a tramp case."""

import math
from dataclasses import dataclass

from stochship.repositioning.stage import Stage
from stochship.stochastic.clock import Clock
from stochship.stochastic.options import Options, proven
from stochship.stochastic.progress import Progress
from stochship.stochastic.ranks import Ranks
from stochship.tramp.case import Case
from stochship.tramp.column import Found, first_stage_profit
from stochship.tramp.infeasible import refuse_stranded
from stochship.tramp.plan import Move, Plan, Route
from stochship.tramp.planner import Planner
from stochship.tramp.stage import second_stage


@dataclass(frozen=True)
class Solved:
    """`method` and `routes` are the ones that were used, never `auto`."""

    plan: Plan
    method: str
    routes: str


def solve(
    case: Case,
    options: Options,
    routes: str = "auto",
    clock: Clock | None = None,
    progress: Progress | None = None,
    ranks: Ranks | None = None,
) -> Solved:
    stage = second_stage(case, options)
    planner = Planner(case, options, routes, ranks)
    found = planner.solve(stage, clock or Clock.start(options.time_limit), progress)
    return Solved(to_plan(case, stage, found, options), planner.method, planner.routes)


def to_plan(case: Case, stage: Stage | None, found: Found, options: Options) -> Plan:
    """`stage` must be the case's own, with a row for each of its scenarios."""
    columns, moves = found.columns, []
    profit = objective = first_stage_profit(case, columns)
    if stage:
        ends = [column.end for column in columns]
        regions, costs = stage.assign(ends), stage.costs(ends)
        refuse_stranded(case, columns, regions)
        profit -= float(stage.probability @ costs)
        objective -= stage.measure(costs)
        for scenario, table, chosen in zip(case.scenarios, stage.table, regions, strict=True):
            prices = stage.cost[table, range(len(ends)), ends, chosen].tolist()
            moves += [
                Move(scenario.name, vessel.name, case.regions[region].name, cost)
                for vessel, region, cost in zip(case.vessels, chosen.tolist(), prices, strict=True)
            ]
    carried = {cargo for column in columns for cargo in column.cargoes}
    left = [cargo for index, cargo in enumerate(case.cargoes) if index not in carried]
    return Plan(
        routes=tuple(Route(case.vessels[column.vessel].name, column.calls) for column in columns),
        relet=tuple(cargo.name for cargo in left if cargo.contract == "coa"),
        repositioning=tuple(moves),
        status="optimal" if proven(found.value, found.bound, options.gap) else "feasible",
        expected_profit=profit,
        bound=max(found.bound, objective) if math.isfinite(found.bound) else None,
        objective=objective,
        risk=options.risk,
        tail=options.tail,
    )
