"""Solve a liner case."""

import numpy as np

from stochship.columns.problem import Column
from stochship.columns.saving import restored
from stochship.liner.case import Case
from stochship.liner.engine.network import DOCK, Network, build_network
from stochship.liner.engine.problem import arcs_of, first_stage_profit
from stochship.liner.engine.timing import Timed, time_routes
from stochship.liner.plan import Docking, Plan, Sailing
from stochship.liner.planner import Planner
from stochship.liner.stage import second_stage
from stochship.repositioning.selection import Selection, ends_of, fleet_plan
from stochship.repositioning.solver import FleetSolver
from stochship.repositioning.stage import Stage
from stochship.repositioning.stranding import refuse_stranded
from stochship.runtime.options import Options


def to_plan(case: Case, stage: Stage | None, found: Selection[Column], options: Options) -> Plan:
    if stage:
        refuse_stranded(case, stage, ends_of(found.columns, stage))
    network = build_network(case)
    timed = time_routes(network, arcs_of(found.columns))
    assert timed, "Only routes that can be timed are recorded."
    sailings, dockings = {}, []
    heads = network.jobs[network.head[timed.arcs]]
    for job, start, (laden, ballast) in zip(
        heads, timed.start.tolist(), _speeds(network, timed).tolist(), strict=True
    ):
        if job.voyage == DOCK:
            dockings.append(Docking(case.vessels[job.ship].name, start, ballast))
        elif job.ship < len(case.vessels):
            voyage, vessel = case.voyages[job.voyage], case.vessels[job.ship].name
            way = voyage.trade.ways[job.way].name
            sailings[job.voyage] = Sailing(voyage.name, vessel, start, way, laden, ballast)
        elif case.voyages[job.voyage].trade.contract == "coa":
            sailings[job.voyage] = Sailing(case.voyages[job.voyage].name, None, start)
    shared = vars(fleet_plan(case, stage, found, float(timed.profit), options))
    return Plan(tuple(sailings[at] for at in sorted(sailings)), tuple(dockings), **shared)


def _speeds(network: Network, timed: Timed) -> np.ndarray:
    """For each arc: its head's laden speed, which is set by the next arc, and its ballast speed."""
    tail, head = network.tail[timed.arcs], network.head[timed.arcs]
    passages = network.passages(tail, head)
    speeds, laden = passages.speeds(timed.days), np.zeros(len(network.jobs))
    laden[head] = passages.slowest
    laden[tail] = speeds[0]
    return np.column_stack([laden[head], speeds[1]])


SOLVER = FleetSolver(
    second_stage, Planner, lambda _, columns: first_stage_profit(columns), restored, to_plan
)
