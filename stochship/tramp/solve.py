"""Solve a tramp case."""

from stochship.repositioning.selection import Selection, ends_of, fleet_plan
from stochship.repositioning.solver import FleetSolver
from stochship.repositioning.stage import Stage
from stochship.repositioning.stranding import refuse_stranded
from stochship.runtime.options import Options
from stochship.tramp.case import Case
from stochship.tramp.plan import Plan, Route
from stochship.tramp.planner import Planner
from stochship.tramp.priced_route import PricedRoute, delay_costs, first_stage_profit
from stochship.tramp.stage import second_stage


def to_plan(
    case: Case, stage: Stage | None, found: Selection[PricedRoute], options: Options
) -> Plan:
    columns = found.columns
    if stage:
        refuse_stranded(case, stage, ends_of(columns, stage))
    carried = {cargo for column in columns for cargo in column.cargoes}
    left = [cargo for index, cargo in enumerate(case.cargoes) if index not in carried]
    delayed = 0.0 if not stage or stage.delays is None else delay_costs(columns, stage.delays)
    return Plan(
        routes=tuple(Route(case.vessels[column.vessel].name, column.calls) for column in columns),
        relet=tuple(cargo.name for cargo in left if cargo.contract == "coa"),
        **vars(fleet_plan(case, stage, found, first_stage_profit(case, columns), options, delayed)),
    )


SOLVER = FleetSolver(
    second_stage, Planner, first_stage_profit, PricedRoute.restored, to_plan, delay_costs
)
