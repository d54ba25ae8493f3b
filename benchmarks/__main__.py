"""Run benchmarks, and rewrite their tables in the manual. With no name, list them."""

import argparse
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from benchmarks import (
    against,
    cluster,
    delays,
    desk,
    findings,
    hedging,
    hemmati,
    inventory,
    liner,
    smps,
    table,
    trades,
    tramp,
)
from benchmarks.measure import HERE, ROOT, Checkout, print_table, warm_up
from benchmarks.table import Benchmark, Cells

# They run in this order. On Linux a child's peak memory starts from its parent's, so those that
# report memory come before those that solve in this process.
BENCHMARKS = {
    benchmark.name: benchmark
    for benchmark in (
        *(tramp.CLASSES, tramp.ROUTES, liner.GAPS, liner.SPEEDS, liner.SPACING),
        *(trades.TRADES, trades.PROOFS, trades.START, trades.RANKS),
        *(inventory.GAPS, inventory.SAVINGS, cluster.METHODS, delays.DELAYS, tramp.OTHER),
        *(desk.REPLANNING, tramp.SPEEDS, hemmati.PEERS, cluster.SCALING, hedging.HEDGING),
        *(smps.PEERS, smps.LIMITS),
        *(findings.WORTH, findings.SEASONS, findings.STABILITY, findings.INTERVAL),
    )
}


def main(arguments: Sequence[str] | None = None, docs: Path = ROOT / "docs") -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME")
    add("--rows", nargs="+", default=["*"], help="only these, by first cell. * is a wildcard")
    add("--files", type=Path, metavar="FOLDER", help="where the public files are")
    add("--print", action="store_true", help="leave the manual as it is")
    add("--against", type=Path, metavar="PATH", help="time another checkout beside this one")
    add("--repeats", type=int, default=3, help="of each solve, with --against (default: 3)")
    given = parser.parse_args(arguments)
    if not given.names:
        for benchmark in BENCHMARKS.values():
            print(f"{benchmark.name:<19}{benchmark.page:<15}{benchmark.about}")
        return
    if fault := next(_faults(given), None):
        parser.error(fault)
    for benchmark in (each for each in BENCHMARKS.values() if each.name in given.names):
        if not (rows := _chosen(benchmark, given.rows)):
            continue
        print(f"\n{benchmark.name}\n", flush=True)
        if given.against:
            against.compare(benchmark, rows, Checkout(given.against.resolve()), given.repeats)
        elif given.print:
            _measure(benchmark, rows, given.files)
        else:
            page = docs / benchmark.page
            table.read(benchmark, page)  # A page that cannot take the table fails before the runs.
            table.rewrite(benchmark, page, _measure(benchmark, rows, given.files))
            print(f"\nRewrote the table in {page}.")


def _faults(given: argparse.Namespace) -> Iterator[str]:
    if unknown := [name for name in given.names if name not in BENCHMARKS]:
        yield f"There is no benchmark {unknown[0]}. Choose from {', '.join(BENCHMARKS)}."
    named = [BENCHMARKS[name] for name in given.names]
    for pattern in given.rows:
        if not any(_chosen(benchmark, [pattern]) for benchmark in named):
            yield f"No row is {pattern}. The rows are {'; '.join(named[0].rows)}."
    if given.against:
        if not (given.against / "stochship/__main__.py").is_file():
            yield f"{given.against} is not a checkout of stochship."
        if not all(benchmark.solves for benchmark in named):
            able = (each.name for each in BENCHMARKS.values() if each.solves)
            yield f"--against takes only {', '.join(able)}."
        if given.repeats < 1:
            yield "--repeats must be 1 or more."
    for benchmark in named:
        if benchmark.needs_files and not given.files:
            yield f"{benchmark.name} needs --files. docs/{benchmark.page} says where they are from."


def _chosen(benchmark: Benchmark, patterns: Sequence[str]) -> list[str]:
    plain = {row: row.replace("`", "") for row in benchmark.rows}
    return [row for row in plain if any(fnmatchcase(plain[row], each) for each in patterns)]


def _measure(benchmark: Benchmark, rows: Sequence[str], files: Path | None) -> dict[str, Cells]:
    measured: dict[str, Cells] = {}

    def each() -> Iterator[Cells]:
        for row in rows:
            measured[row] = benchmark.measure(row, *([files] if benchmark.needs_files else []))
            yield row, *measured[row]

    warm_up(HERE, benchmark.kind)
    print_table(benchmark.header, each())
    return measured


if __name__ == "__main__":
    main()
