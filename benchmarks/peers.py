"""Solve one Hemmati file with PyVRP or OR-Tools. `hemmati.py` runs this in its own process,
because OR-Tools brings a HiGHS that clashes with ours.

Node 0 is a vessel's home, node 1 + 2c loads call c, and node 2 + 2c discharges it. Each vessel has
its own matrices, with the time and cost in port folded into the leg that leaves it. The leg back
to node 0 is free. That is the files' problem exactly.
"""

import argparse
import json
from pathlib import Path

import numpy as np

NEVER = 10**7


def matrices(problem, vessel):
    """A vessel's hours and costs between nodes."""
    ports = np.concatenate(([problem["home"][vessel]], problem["port"]))
    for kind in ("hours", "cost"):
        matrix = problem[f"sea_{kind}"][vessel][np.ix_(ports, ports)]
        matrix[:, 0] = 0
        matrix[1:] += problem[f"port_{kind}"][vessel][:, None]
        np.fill_diagonal(matrix, 0)
        yield matrix


def solve_pyvrp(problem, seconds, worker):
    import pyvrp
    from pyvrp.stop import MaxRuntime

    hours, costs, fleet = [], [], []
    for vessel, allowed in enumerate(problem["allowed"]):
        for tables, matrix in zip((hours, costs), matrices(problem, vessel), strict=True):
            matrix[:, 1 + np.flatnonzero(~allowed.repeat(2))] = NEVER
            np.fill_diagonal(matrix, 0)
            tables.append(matrix)
        capacity, start = problem["capacity"][vessel], problem["start"][vessel]
        fleet.append(pyvrp.VehicleType(capacity=[capacity], tw_early=start, profile=vessel))
    opens, closes = problem["opens"].reshape(-1, 2), problem["closes"].reshape(-1, 2)
    shipments = [
        pyvrp.Shipment(
            pickup_location=1 + 2 * call,
            delivery_location=2 + 2 * call,
            pickup_tw_early=opens[call, 0],
            pickup_tw_late=closes[call, 0],
            delivery_tw_early=opens[call, 1],
            delivery_tw_late=closes[call, 1],
            amount=[size],
            prize=problem["relet"][call],
            required=False,
        )
        for call, size in enumerate(problem["size"])
    ]
    places = [pyvrp.Location(0, 0) for _ in hours[0]]
    data = pyvrp.ProblemData(places, [], [pyvrp.Depot(0)], fleet, costs, hours, [], shipments)
    del hours, costs
    # Under its default limit an hour's lateness costs less than a relet, and it finds worse plans.
    penalty = pyvrp.PenaltyParams(max_penalty=float(problem["relet"].max()))
    params = pyvrp.SolveParams(penalty=penalty)
    best = pyvrp.solve(data, MaxRuntime(seconds), worker, collect_stats=False, params=params).best
    routes = [[] for _ in fleet]
    for route in best.routes() if best.is_feasible() else ():
        routes[route.vehicle_type()] = [
            1 + 2 * step.idx + step.is_delivery() for step in route if step.is_shipment()
        ]
    return routes


def solve_ortools(problem, seconds, worker):
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    vessels = len(problem["home"])
    manager = pywrapcp.RoutingIndexManager(1 + len(problem["port"]), vessels, 0)
    routing = pywrapcp.RoutingModel(manager)
    clocks = []
    for vessel in range(vessels):
        hours, cost = (routing.RegisterTransitMatrix(m.tolist()) for m in matrices(problem, vessel))
        routing.SetArcCostEvaluatorOfVehicle(cost, vessel)
        clocks.append(hours)
    routing.AddDimensionWithVehicleTransits(clocks, NEVER, NEVER, False, "time")
    time = routing.GetDimensionOrDie("time")
    loads = routing.RegisterUnaryTransitVector([0, *np.kron(problem["size"], [1, -1]).tolist()])
    routing.AddDimensionWithVehicleCapacity(loads, 0, problem["capacity"].tolist(), True, "load")
    for vessel, start in enumerate(problem["start"].tolist()):
        time.CumulVar(routing.Start(vessel)).SetValue(start)
    for call, relet in enumerate(problem["relet"].tolist()):
        pair = [manager.NodeToIndex(1 + 2 * call + end) for end in (0, 1)]
        carriers = np.flatnonzero(problem["allowed"][:, call]).tolist()
        for step, (index, penalty) in enumerate(zip(pair, (relet, 0), strict=True), 2 * call):
            time.CumulVar(index).SetRange(int(problem["opens"][step]), int(problem["closes"][step]))
            routing.VehicleVar(index).SetValues([-1, *carriers])
            routing.AddDisjunction([index], penalty)
        routing.AddPickupAndDelivery(*pair)
        routing.solver().Add(routing.VehicleVar(pair[0]) == routing.VehicleVar(pair[1]))
        routing.solver().Add(time.CumulVar(pair[0]) <= time.CumulVar(pair[1]))

    # Its search takes no seed, so the workers differ in how they start.
    first = routing_enums_pb2.FirstSolutionStrategy
    starts = first.PARALLEL_CHEAPEST_INSERTION, first.LOCAL_CHEAPEST_COST_INSERTION
    options = pywrapcp.DefaultRoutingSearchParameters()
    options.first_solution_strategy = starts[worker % 2]
    search = routing_enums_pb2.LocalSearchMetaheuristic
    options.local_search_metaheuristic = search.GUIDED_LOCAL_SEARCH
    options.guided_local_search_lambda_coefficient /= 1 + worker // 2
    options.time_limit.FromMilliseconds(round(1000 * seconds))
    solution = routing.SolveWithParameters(options)
    routes = [[] for _ in range(vessels)]
    for vessel, route in enumerate(routes if solution else ()):
        index = routing.Start(vessel)
        while not routing.IsEnd(index := solution.Value(routing.NextVar(index))):
            route.append(manager.IndexToNode(index))
    return routes


PEERS = {"pyvrp": solve_pyvrp, "ortools": solve_ortools}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=PEERS)
    parser.add_argument("problem", type=Path)
    parser.add_argument("seconds", type=float)
    parser.add_argument("worker", type=int)
    parser.add_argument("--json", type=Path, required=True)
    args = parser.parse_args()
    routes = PEERS[args.peer](dict(np.load(args.problem)), args.seconds, args.worker)
    args.json.write_text(json.dumps(routes), encoding="utf-8")


if __name__ == "__main__":
    main()
