"""The figures in docs/liner.md.

    python benchmarks/liner.py gaps CASE...       profit, proven gap, time and memory
    python benchmarks/liner.py speeds CASE...     what choosing speeds gains over one fixed speed
    python benchmarks/liner.py spacing CASE...    what a rising gap_factor costs

`gaps` takes seconds a case. The others solve each case five or six times, in about half a minute.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path

from measure import print_table, stochship

from stochship import NoPlanError, Result, solve
from stochship.kinds import build_case, read_tables
from stochship.tables.book import Book

KNOTS = (11, 12, 13, 14)
FACTORS = (0.5, 0.75, 0.9, 1.0, 1.05)


def gaps(cases: list[str], limit: float) -> Iterator[list[object]]:
    stochship("solve", "V6T3D120", "--gap", 0.05)  # compiles
    for case in cases:
        run = stochship("solve", case, "--time-limit", limit, kill_after=2 * limit)
        if run.exit_code:
            raise SystemExit(run.output)
        profit, bound = run.json["expected_profit"], run.json["bound"]
        gap = "no bound" if bound is None else f"{(bound - profit) / abs(profit):.3%}"
        times = f"{run.seconds:.1f}", f"{run.cpu_seconds:.1f}"
        yield [Path(case).name, f"{profit:,.0f}", gap, *times, f"{run.megabytes:.0f}"]


def speeds(cases: list[str], limit: float) -> Iterator[list[object]]:
    for case in cases:
        book = read_tables(case)
        free = _solve(book, limit)
        fixed = [
            _solve(_set(book, "vessels", min_speed_kn=knots, max_speed_kn=knots), limit)
            for knots in KNOTS
        ]
        changes = [_change(free, each) for each in fixed]
        yield [book.name, _profit(free), *changes, _widest(free, *fixed)]


def spacing(cases: list[str], limit: float) -> Iterator[list[object]]:
    for case in cases:
        book = _set(read_tables(case), "trades", min_gap_days=None)
        free = _solve(book, limit)
        spaced = [_solve(_set(book, "trades", gap_factor=factor), limit) for factor in FACTORS]
        changes = [_change(each, free) for each in spaced]
        yield [book.name, _profit(free), *changes, _widest(free, *spaced)]


def _set(book: Book, table: str, **cells: float | None) -> Book:
    for column, cell in cells.items():
        book = book.edited(table, column, lambda _, cell=cell: cell)
    return book


def _solve(book: Book, limit: float) -> Result | None:
    try:
        return solve(build_case(book), gap=0.001, time_limit=limit)
    except NoPlanError:
        return None


def _profit(result: Result | None) -> str:
    return f"{result.expected_profit:,.0f}" if result else "no plan"


def _change(new: Result | None, old: Result | None) -> str:
    return f"{new.expected_profit / old.expected_profit - 1:+z.1%}" if new and old else "no plan"


def _widest(*results: Result | None) -> str:
    found = [result.gap for result in results if result]
    return "no bound" if None in found or not found else f"{max(found):.2%}"


TABLES = {
    "gaps": (gaps, ["Profit", "Proven gap", "Seconds", "CPU seconds", "MB"]),
    "speeds": (speeds, ["Chosen speeds", *(f"Gain over {k} kn" for k in KNOTS), "Widest gap"]),
    "spacing": (spacing, ["No spacing", *(f"{factor:g}" for factor in FACTORS), "Widest gap"]),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("table", choices=TABLES)
    parser.add_argument("cases", nargs="+", metavar="CASE")
    parser.add_argument("--time-limit", type=float, default=120, help="for each solve")
    arguments = parser.parse_args()
    rows, header = TABLES[arguments.table]
    print_table(["Case", *header], rows(arguments.cases, arguments.time_limit))
