"""How much faster `--routes auto` proves an optimum than `enumerated` and `arcs` do.

    python benchmarks/arc_flow.py [CASE] [--ratio 100]

Each time is a whole command, from starting Python to writing the plan. `auto` is timed as the
median of three runs. The others get `--ratio` times as long, and are then stopped.
"""

import argparse
import sys

import measure

AGREEMENT = 5.0


def solve(case, routes, seconds=None):
    limit = () if seconds is None else ("--time-limit", seconds)
    command = "solve", case, "--routes", routes, "--gap", 0, *limit
    return measure.stochship(*command, kill_after=seconds and 1.5 * seconds + 30)


def row(routes, run, auto, seconds):
    plan, optimum = run.json, auto.json["expected_profit"]
    if plan is None and run.seconds < seconds:
        sys.exit(f"--routes {routes} failed.\n{run.output}")
    proven = plan is not None and plan["status"] == "optimal"
    profit, bound = (plan["expected_profit"], plan["bound"]) if plan else (None, None)
    if (plan and profit > optimum + AGREEMENT) or (
        bound is not None and bound < optimum - AGREEMENT
    ):
        sys.exit(f"--routes {routes} contradicts auto's {optimum}: {profit}, with bound {bound}.")
    return [
        f"`{routes}`",
        "proven" if proven else "stopped",
        "no plan" if profit is None else f"{profit:,.0f}",
        "none" if bound is None else f"{bound:,.0f}",
        f"{run.seconds:.1f}",
        f"{'' if proven else 'over '}{run.seconds / auto.seconds:.1f}",
        f"{run.megabytes:,.0f}",
    ]


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("case", nargs="?", default="C30V10B10")
    parser.add_argument("--ratio", type=float, default=100, help="when to stop the slower ones")
    args = parser.parse_args()
    measure.warm_up()
    auto = sorted((solve(args.case, "auto") for _ in range(3)), key=lambda run: run.seconds)[1]
    if auto.json is None or auto.json["status"] != "optimal":
        sys.exit(f"--routes auto proved no optimum.\n{auto.output}")
    seconds = args.ratio * auto.seconds
    measure.print_table(
        ["Routes", "Result", "Expected profit", "Bound", "Seconds", "Times `auto`", "Peak MB"],
        (
            row(
                routes,
                auto if routes == "auto" else solve(args.case, routes, seconds),
                auto,
                seconds,
            )
            for routes in ("auto", "enumerated", "arcs")
        ),
    )


if __name__ == "__main__":
    main()
