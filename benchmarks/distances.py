"""Compare computed distances with published ones.

    python benchmarks/distances.py PAIRS.csv

PAIRS.csv has the columns from_lon, from_lat, to_lon, to_lat and linerlib_nm. The exit code is 1
if the median error is above 2%, the 90th percentile is above 8%, or a distance is below the
great circle.
"""

import argparse
import csv
import sys
from pathlib import Path

import numpy as np

from stochship.sea.globe import great_circle_nm
from stochship.sea.routing import chart


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pairs", type=Path)
    rows = list(csv.DictReader(parser.parse_args().pairs.read_text("utf-8").splitlines()))
    ends = [
        (float(row[f"{end}_lon"]), float(row[f"{end}_lat"]))
        for row in rows
        for end in ("from", "to")
    ]
    points, index = np.unique(ends, axis=0, return_inverse=True)
    one, other = index.reshape(-1, 2).T
    nm = chart(points.tolist()).nm[one, other]
    errors = abs(nm / [float(row["linerlib_nm"]) for row in rows] - 1)
    median, tail = np.quantile(errors, [0.5, 0.9])
    short = int((nm < great_circle_nm(points[one], points[other])).sum())
    print("| Pairs | Median error | 90th percentile | Below the great circle |\n|---|---|---|---|")
    print(f"| {len(rows)} | {median:.2%} | {tail:.2%} | {short} |")
    return int(median > 0.02 or tail > 0.08 or short > 0)


if __name__ == "__main__":
    sys.exit(main())
