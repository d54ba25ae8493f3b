"""How far a minute gets in each kind of trade, how quick a start is, and what a rank adds."""

import sys
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.cases import Solve, find, over_known
from benchmarks.measure import HERE, ROOT, Checkout, percent, run
from benchmarks.table import Benchmark, Cells

_TRADES = {
    "half-year": "Long routes: 120 cargoes on 12 vessels",
    "month-laycans": "Laycans of a month",
    "parcels": "60 parcels on 8 vessels, many aboard at once",
    "nine-parcels": "Nine like parcels between two ports",
    "sisters": "20 identical vessels",
    "coasters-30": "Short legs, part cargoes and small tanks",
    "coasters-100": "The same, with 100 cargoes",
    "real-terms": "Deadweight, draft, waiting, second ports and dockings",
}
_PUBLIC = {"Call_80_Vehicle_20": 60, "Call_130_Vehicle_40": 60, "Call_300_Vehicle_90": 600}
_GAPS = {"C90V30B10": 1e-4, "C120V30B10": 1e-4, "month-laycans": 1e-4, "half-year": 5e-3}
_HEADER = "Gap", "First bound", "Seconds", "MB"
_RELEASE = "b599b63"


def _timed(case: Path, limit: int) -> Cells:
    done, steps = HERE.logged("solve", case, "--time-limit", limit)
    over_known(case.name, done)
    if done.seconds > 1.1 * limit + 2:
        sys.exit(f"{case.name} took {done.seconds:.0f} s, with a limit of {limit}.")
    first = min(float(step["seconds"]) for step in steps if step["bound"])
    times = f"{first:.1f} s", f"{done.seconds:.1f}", f"{done.megabytes:,.0f}"
    return f"{abs(done.objective):,.0f}", percent(done.gap), *times


TRADES = Benchmark(
    "trades",
    "The gap after a minute in other kinds of trade",
    "benchmarks.md",
    ("Case", "What makes it hard", "Profit", *_HEADER),
    tuple(_TRADES),
    lambda case: (_TRADES[case], *_timed(find(case), 60)),
    solves=lambda case: [Solve(case, ("--time-limit", 60))],
)


def _public(row: str, folder: Path) -> Cells:
    limit = _PUBLIC[name := row.strip("`")]
    return limit, *_timed(folder / f"{name}.txt", limit)


PROOFS = Benchmark(
    "proofs",
    "Bounds on the Hemmati files. Needs --files",
    "benchmarks.md",
    ("File", "Limit", "Cost", *_HEADER),
    tuple(f"`{name}`" for name in _PUBLIC),
    _public,
    needs_files=True,
)


def _start(row: str) -> Cells:
    """Each checkout goes first in turn."""
    with tempfile.TemporaryDirectory() as folder:
        export = f"git -C '{ROOT}' archive {_RELEASE} | tar -x -C '{folder}'"
        run("sh", "-c", export).succeeded()
        sides, first = (HERE, Checkout(Path(folder))), row.startswith("First")
        times: dict[Checkout, list[float]] = {side: [] for side in sides}
        for repeat in range(2 if first else 5):
            for side in sides[:: -1 if repeat % 2 else 1]:
                solve = side.first_run if first else side.stochship
                times[side].append(solve("solve", "C30V10B10").succeeded().seconds)
    ours, theirs = map(median, times.values())
    return f"{ours:.2f}", f"{theirs:.2f}", f"{ours / theirs:.2f}"


START = Benchmark(
    "start",
    "A small solve from the shell, beside the first release. Needs git",
    "benchmarks.md",
    ("Run", "Seconds", _RELEASE, "Ratio"),
    ("First, with an empty cache", "Later"),
    _start,
)


def _ranks(case: str) -> Cells:
    command = "solve", find(case), "--threads", 1, "--gap", _GAPS[case], "--time-limit", 300
    one, two = (HERE.stochship(*command, ranks=ranks).succeeded() for ranks in (1, 2))
    if any(done.json["status"] != "optimal" for done in (one, two)):
        sys.exit(f"{case} did not reach its gap.")
    return (
        percent(_GAPS[case], 2),
        f"{one.seconds:.1f}",
        f"{two.seconds:.1f}",
        f"{one.seconds / two.seconds:.2f}",
    )


RANKS = Benchmark(
    "ranks",
    "One rank of one thread against two, on a large fleet. Needs mpiexec",
    "cluster.md",
    ("Case", "Gap", "1 rank", "2 ranks", "Speed-up"),
    tuple(_GAPS),
    _ranks,
)
