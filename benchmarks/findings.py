"""VSS, the value of repositioning and stability on the generated classes, for docs/findings.md."""

import argparse
import math
import re
from pathlib import Path
from statistics import fmean

from measure import print_table

import stochship

SIZES = (5, 10, 15, 50)
WORTH = ("vss", "repositioning", "evpi")


def classes(folder, most_vessels, most_cargoes=math.inf):
    """The cases that are named for their size, smallest first."""
    named = ((re.fullmatch(r"C(\d+)V(\d+)B\d+", path.name), path) for path in folder.iterdir())
    sized = sorted((int(found[1]), int(found[2]), path) for found, path in named if found)
    return [path for c, v, path in sized if c <= most_cargoes and v <= most_vessels]


def shown(figures, name):
    """A share of RP, with its interval where the solver's gap leaves much open."""
    share, (low, high) = f"{getattr(figures, name) / figures.rp:.2%}", figures.intervals[name]
    if high is not None and high - low <= 3e-4 * figures.rp:
        return share
    limit = "any" if high is None else f"{high / figures.rp:.2%}"
    return f"{share} ({low / figures.rp:.2%} to {limit})"


def worth(cases, options):
    shares = []
    for case in cases:
        figures = stochship.value(case, **options).figures
        shares.append([getattr(figures, name) / figures.rp for name in WORTH])
        cells = (shown(figures, name) for name in WORTH)
        yield case.name, f"{figures.rp:,.0f}", *cells, "yes" if figures.proven else "no"
    yield "Mean", "", *(f"{fmean(column):.2%}" for column in zip(*shares, strict=True)), ""


def stability(cases, options):
    for case in cases:
        study = stochship.study_stability(case, sizes=SIZES, trees=10, **options)
        cells = (f"{row['in_sample_cv']:.2%} / {row['out_of_sample_cv']:.2%}" for row in study.rows)
        gaps = [row["gap"] for row in study.rows]
        gap = "no bound" if None in gaps else f"{max(gaps):.3%}"
        yield case.name, *cells, gap, study.summary["recommended_size"] or "none"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds cases such as C30V10B10")
    parser.add_argument("--most-vessels", type=int, default=15)
    parser.add_argument("--most-cargoes", type=int, default=45, help="for stability")
    parser.add_argument("--time-limit", type=float)
    parser.add_argument("--threads", type=int)
    given = parser.parse_args()
    options = {"threads": given.threads, "time_limit": given.time_limit}
    header = "Case", "RP", "VSS", "Value of repositioning", "EVPI", "Proven"
    # Two plans that are close for the mean scenario can be far apart in VSS, so no gap is allowed.
    print_table(header, worth(classes(given.folder, given.most_vessels), options | {"gap": 0}))
    print()
    header = "Case", *(f"{size} scenarios" for size in SIZES), "Largest gap", "Recommended"
    smaller = classes(given.folder, given.most_vessels, given.most_cargoes)
    print_table(header, stability(smaller, options))


if __name__ == "__main__":
    main()
