"""Stochship beside PyVRP and OR-Tools on files in the Hemmati format.

    pip install -e ".[benchmarks]"
    python benchmarks/hemmati.py FOLDER_OR_FILE... [--seconds 60] [--solvers stochship pyvrp]

The solvers take turns on the same cores. The peers use one core each, so one copy runs on every
core and the best plan counts. Their clock starts once their model is built; ours includes reading
the file. Every cost in the table comes from replaying the plan with our checker.
"""

import argparse
import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

import measure
import numpy as np

from stochship import read_case
from stochship.tramp.check import check
from stochship.tramp.plan import Call, Plan, Route

SOLVERS = ("stochship", "pyvrp", "ortools")
ACTIONS = ("load", "discharge")

# Students' published solutions for the University of Bergen's course INF273, not proven optima.
# Other years' files have the same names and other data.
BEST_KNOWN = {
    "Call_7_Vehicle_3": 1_134_176,
    "Call_18_Vehicle_5": 2_374_420,
    "Call_35_Vehicle_7": 4_893_734,
    "Call_80_Vehicle_20": 10_340_869,
    "Call_130_Vehicle_40": 16_424_758,
    "Call_300_Vehicle_90": 35_882_927,
}


def as_arrays(case):
    """The file's own whole numbers, laid out as `peers.py` describes."""
    vessels, cargoes = case.vessels, case.cargoes
    terms = [[case.handling.get((v.name, c.name)) for c in cargoes] for v in vessels]

    def in_port(field):
        return np.array(
            [[getattr(h, f"{a}_{field}", 0) for h in t for a in ACTIONS] for t in terms]
        )

    arrays = {
        "home": [case.port_index[v.open_port] for v in vessels],
        "start": [24 * v.open_date for v in vessels],
        "capacity": [v.capacity_t for v in vessels],
        "sea_hours": [v.legs.nm for v in vessels],
        "sea_cost": [v.legs.canal_cost for v in vessels],
        "port_hours": 24 * in_port("days"),
        "port_cost": in_port("cost"),
        "port": [case.port_index[p] for c in cargoes for p in (c.load_port, c.discharge_port)],
        "opens": [24 * day for c in cargoes for day in (c.laycan_start, c.deliver_from)],
        "closes": [24 * day for c in cargoes for day in (c.laycan_end, c.deliver_by)],
        "size": [c.quantity_t for c in cargoes],
        "relet": [c.relet_cost for c in cargoes],
    }
    allowed = np.array([[v.name in c.vessels for c in cargoes] for v in vessels])
    return {name: np.rint(a).astype(np.int64) for name, a in arrays.items()} | {"allowed": allowed}


def as_plan(case, arrays, routes):
    """A peer's lists of nodes as a plan, with each call as early as it can be."""
    plan = []
    for v, nodes in enumerate(routes):
        here, hour, calls = arrays["home"][v], arrays["start"][v], []
        for step in np.array(nodes, int) - 1:
            cargo, port = case.cargoes[step // 2], arrays["port"][step]
            hour = max(hour + arrays["sea_hours"][v, here, port], arrays["opens"][step])
            name = case.ports[port].name
            calls.append(Call(ACTIONS[step % 2], name, cargo.quantity_t, hour / 24, cargo.name))
            here, hour = port, hour + arrays["port_hours"][v, step]
        plan.append(Route(case.vessels[v].name, tuple(calls)))
    return Plan(tuple(plan))


def replayed_cost(case, plan, solver):
    replay = check(case, plan)
    if replay.broken:
        sys.exit(f"The plan from {solver} for {case.name} breaks a rule. {replay.broken[0]}")
    return round(-replay.expected_profit)


def finished(run):
    if run.exit_code:
        sys.exit(f"A solver stopped with exit code {run.exit_code}.\n{run.output}")
    return run


def run_ours(path, case, seconds):
    run = finished(measure.stochship("solve", path, "--gap", 0, "--time-limit", seconds))
    fields = Call.__dataclass_fields__
    routes = tuple(
        Route(r["vessel"], tuple(Call(**{f: c.get(f) for f in fields}) for c in r["calls"]))
        for r in run.json["routes"]
    )
    proof = ", proven" if run.json["status"] == "optimal" else ""
    return replayed_cost(case, Plan(routes), "stochship"), f"{run.seconds:.0f} s{proof}"


def run_peer(peer, case, seconds, cores):
    arrays = as_arrays(case)
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(cores) as pool:
        problem = Path(folder, "problem.npz")
        np.savez(problem, **arrays)
        command = sys.executable, Path(__file__).with_name("peers.py"), peer, problem, seconds
        runs = list(pool.map(lambda worker: measure.run(*command, worker), range(cores)))
    costs = [replayed_cost(case, as_plan(case, arrays, finished(r).json), peer) for r in runs]
    return min(costs), f"{max(run.seconds for run in runs):.0f} s"


def row(path, case, solvers, seconds, cores):
    best = BEST_KNOWN.get(path.stem)
    cells = [f"`{path.stem}`", f"{best:,}" if best else "none"]
    for solver in solvers:
        if solver == "stochship":
            cost, time = run_ours(path, case, seconds)
        else:
            cost, time = run_peer(solver, case, seconds, cores)
        cells.append(f"{cost:,} ({cost / best - 1:+.2%}, {time})" if best else f"{cost:,} ({time})")
    return cells


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("paths", nargs="+", type=Path, help="files, or folders of .txt files")
    parser.add_argument("--seconds", type=float, default=60, help="for each solver and file")
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS)
    args = parser.parse_args()
    if missing := [solver for solver in args.solvers if not find_spec(solver)]:
        parser.error(f'{" and ".join(missing)} not installed. Run: pip install -e ".[benchmarks]"')
    files = [file for p in args.paths for file in (p.glob("*.txt") if p.is_dir() else [p])]
    if not files or not all(file.is_file() for file in files):
        parser.error("Give Hemmati files that exist, or a folder with some in it.")
    files.sort(key=lambda file: file.stat().st_size)
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()
    if "stochship" in args.solvers:
        measure.warm_up()
    print(f"{args.seconds:g} s for each solver, on {cores} cores. Times are whole runs.\n")
    measure.print_table(
        ["File", "Best known", *args.solvers],
        (row(file, read_case(file), args.solvers, args.seconds, cores) for file in files),
    )


if __name__ == "__main__":
    main()
