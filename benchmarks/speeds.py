"""What choosing speeds gains, and the short-sea example against its published plan.

python benchmarks/speeds.py CASE [--knots 10 14]
"""

import argparse
from dataclasses import replace
from pathlib import Path

import measure
import pandas as pd

import stochship

PUBLISHED = Path(__file__).parents[1] / "scenarios" / "north-sea-published-plan.csv"


def row(label, result, base):
    profit, bound = result.plan.expected_profit, result.plan.bound
    proof = ["", ""]
    if bound is not None:
        proof = [f"{(bound - profit) / abs(profit):.3%}", f"{result.seconds:.1f}"]
    gain = (profit - base.plan.expected_profit) / abs(base.plan.expected_profit)
    return label, f"{profit:,.0f}", f"{gain:+.2%}", *proof


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("case")
    parser.add_argument("--knots", nargs=2, type=float, default=[10.0, 14.0])
    arguments = parser.parse_args()
    measure.warm_up()
    case, (slow, fast) = stochship.read_case(arguments.case), arguments.knots
    vessels = (replace(v, min_speed_kn=slow, max_speed_kn=fast) for v in case.vessels)
    free = replace(case, vessels=tuple(vessels))
    fixed = stochship.solve(case, time_limit=120)
    calls = [
        {"vessel": route.vessel, "action": call.action, "cargo": call.cargo, "port": call.port}
        for route in fixed.plan.routes
        for call in route.calls
    ]
    header = ["Plan", "Expected profit", "Gain", "Gap", "Seconds"]
    rows = [
        row("Fixed speed", fixed, fixed),
        row("Speeds chosen after the routes", stochship.check(free, pd.DataFrame(calls)), fixed),
        row("Speeds chosen with the routes", stochship.solve(free, time_limit=120), fixed),
    ]
    measure.print_table(header, rows)
    print()
    published = stochship.check("north-sea", PUBLISHED)
    rows = [
        row("north-sea, published calls", published, published),
        row("north-sea, solved", stochship.solve("north-sea", time_limit=30), published),
    ]
    measure.print_table(header, rows)


if __name__ == "__main__":
    main()
