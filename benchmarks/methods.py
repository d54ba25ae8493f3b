"""Compare ef, lshaped and ph as the scenarios grow. It takes at most 12 time limits.

python benchmarks/methods.py [--case FOLDER] [--time-limit 20] [--scenarios 5 50 200 1000]
python benchmarks/methods.py --as-given FOLDER --gap 0.005 --time-limit 120 --methods auto
"""

import argparse
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import print_table, stochship, warm_up

EXAMPLE = Path(__file__).parent.parent / "scenarios" / "C30V10B10"


def without_scenarios(case: Path, scratch: str) -> Path:
    """A copy of the case, for which `--scenarios` samples them."""
    skip = shutil.ignore_patterns("scenarios.csv")
    return Path(shutil.copytree(case, Path(scratch, case.name), ignore=skip))


def rows(case: Path, counts: list[int | None], given: argparse.Namespace) -> Iterator[list[object]]:
    for count in counts:
        for method in given.methods:
            flags = ["--method", method, "--gap", given.gap, "--time-limit", given.time_limit]
            run = stochship("solve", case, *flags, *(["--scenarios", count] if count else []))
            if run.json is None:
                raise SystemExit(run.output)
            profit, bound = run.json["expected_profit"], run.json["bound"]
            gap = "none" if bound is None else f"{(bound - profit) / abs(profit):.3%}"
            measured = [f"{profit:,.0f}", gap, f"{run.seconds:.1f}", f"{run.megabytes:,.0f}"]
            yield [count or "its own", method, *measured]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--case", type=Path, default=EXAMPLE, help="a folder whose regions have targets"
    )
    parser.add_argument("--as-given", type=Path, help="solve this case with its own scenarios")
    parser.add_argument("--scenarios", type=int, nargs="+", default=[5, 50, 200, 1000])
    parser.add_argument("--methods", nargs="+", default=["lshaped", "ef", "ph"])
    parser.add_argument("--gap", type=float, default=1e-3)
    parser.add_argument("--time-limit", type=float, default=20)
    given = parser.parse_args()
    warm_up()
    header = ["Scenarios", "Method", "Expected profit", "Gap", "Seconds", "MB"]
    with tempfile.TemporaryDirectory() as scratch:
        case = given.as_given or without_scenarios(given.case, scratch)
        print_table(header, rows(case, [None] if given.as_given else given.scenarios, given))


if __name__ == "__main__":
    main()
