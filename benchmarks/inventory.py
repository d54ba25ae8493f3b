"""Solve inventory cases at each level, and print the tables of docs/inventory.md.

python benchmarks/inventory.py CASE... [--answers answers.csv] [--time-limit 600]
"""

import argparse
import csv
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean

from measure import Run, print_table, stochship

LEVELS = "fixed", "speed", "load", "joint"


def solve(case: Path, level: str, seconds: float) -> Run:
    """Every plan has passed the checker, or the command would have failed."""
    run = stochship("solve", case, "--level", level, "--time-limit", seconds)
    if run.exit_code or run.json is None:
        raise SystemExit(run.output)
    return run


def figures(run: Run) -> list[str]:
    cost, bound = run.json["cost"], run.json["bound"]
    gap = (cost - bound) / max(cost, 1)
    return [f"{cost:,.0f}", f"{gap:.3%}", f"{run.seconds:.1f}", f"{run.cpu_seconds:.1f}"]


def known_costs(path: Path | None) -> dict[str, str]:
    if path is None:
        return {}
    with path.open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["cost"]]
    return {
        row["case"]: f"{float(row['cost']):,.0f}" + " (not proven)" * (row["cost"] != row["bound"])
        for row in rows
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="+", type=Path)
    parser.add_argument("--answers", type=Path, help="known costs at level fixed")
    parser.add_argument("--time-limit", type=float, default=600)
    given = parser.parse_args()
    known, costs = known_costs(given.answers), {}
    solve(Path("P4V2D60"), "joint", 60)  # Compiles the engine.

    def rows() -> Iterator[list[str]]:
        for case in given.cases:
            runs = [solve(case, level, given.time_limit) for level in LEVELS]
            costs[case.name] = [run.json["cost"] for run in runs]
            fixed, *_, joint = runs
            timed = *figures(fixed), *figures(joint), f"{joint.megabytes:.0f}"
            yield [case.name, known.get(case.name, ""), *timed]

    each = "Gap", "Seconds", "CPU seconds"
    print_table(["Case", "Known", "`fixed`", *each, "`joint`", *each, "MB"], rows())
    savings = {name: [1 - cost / own[0] for cost in own[1:]] for name, own in costs.items()}
    savings["Mean"] = [fmean(column) for column in zip(*savings.values(), strict=True)]
    print()
    print_table(
        ["Case", *(f"`{level}`" for level in LEVELS[1:])],
        ([name, *(f"{saving:.1%}" for saving in own)] for name, own in savings.items()),
    )
    if unordered := [name for name, own in costs.items() if own != sorted(own, reverse=True)]:
        raise SystemExit(f"A later level costs more than an earlier one: {', '.join(unordered)}")


if __name__ == "__main__":
    main()
