"""Time and memory to read a generated case, as its distance table grows.

    python benchmarks/reading.py [--rows 25000 50000 100000 200000]

Each case is read in a new process. Memory is the growth of that process's peak while it reads.
"""

import argparse
import csv
import itertools
import math
import subprocess
import sys
import tempfile
from pathlib import Path

from stochship.tramp.reading import write_case

READ = """
import resource, sys, time
import openpyxl
from stochship.tramp.reading import read_case

def peak():
    # ru_maxrss starts from the parent's peak on Linux, and VmHWM does not.
    if sys.platform == "darwin":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    return int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) / 2**10

before, started = peak(), time.process_time()
read_case(sys.argv[1])
print(time.process_time() - started, peak() - before)
"""


def tables(rows: int) -> dict[str, list[dict[str, object]]]:
    ports = [f"Port {number}" for number in range(math.isqrt(2 * rows) + 2)]
    pairs = itertools.islice(itertools.combinations(ports, 2), rows)
    vessel = {"vessel": "V1", "open_port": ports[0], "open_date": 0, "capacity_t": 50_000}
    cargo = {"cargo": "C1", "contract": "spot", "load_port": ports[0], "discharge_port": ports[1]}
    cargo_terms = {"quantity_t": 50_000, "freight_per_t": 20, "laycan_start": 0, "laycan_end": 9}
    return {
        "vessels": [vessel | {"speed_kn": 12, "sea_fuel_tpd": 21.5}],
        "cargoes": [cargo | cargo_terms],
        "ports": [{"port": port} for port in ports],
        "distances": [{"from": a, "to": b, "nm": 100 + n % 9000} for n, (a, b) in enumerate(pairs)],
        "settings": [{"fuel_price": 500}],
    }


def resave(folder: Path) -> None:
    """With semicolons, decimal commas and a point between the thousands."""
    for file in folder.glob("*.csv"):
        grid = [
            [
                f"{float(c):,g}".translate(str.maketrans(",.", ".,")) if c[0].isdigit() else c
                for c in row
            ]
            for row in csv.reader(file.read_text("utf-8").splitlines())
        ]
        file.write_text("\n".join(map(";".join, grid)), "utf-16")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[25_000, 50_000, 100_000, 200_000])
    sizes = parser.parse_args().rows
    print("| Form | Distance rows | CPU seconds | MB | µs a row | Bytes a row |")
    print("|---|---|---|---|---|---|")
    for form, rows in itertools.product(["CSV", "CSV, decimal commas", "workbook"], sizes):
        with tempfile.TemporaryDirectory() as scratch:
            case = Path(scratch, "case.xlsx" if form == "workbook" else "case")
            write_case(case, tables(rows), note="Generated.")
            if "commas" in form:
                resave(case)
            printed = subprocess.check_output([sys.executable, "-c", READ, case])
        seconds, mb = map(float, printed.split())
        each = f"{seconds / rows * 1e6:.0f} | {mb * 2**20 / rows:.0f}"
        print(f"| {form} | {rows:,} | {seconds:.2f} | {mb:.0f} | {each} |", flush=True)


if __name__ == "__main__":
    main()
