"""Time, memory and gap on the generated size classes.

    python benchmarks/classes.py FOLDER [--answers FILE.csv] [--only C30V10B10 ...]

FOLDER holds cases named like C30V10B10: 30 cargoes, 10 vessels and 10 bunker ports. The answers
file has the columns case, rp and bound, and may have ev, eev, ws and blind.
"""

import argparse
import csv
import re
import sys
import tempfile
from pathlib import Path

import measure

PROVEN_UP_TO = 1800  # cargoes × vessels, which get --gap 0 and a minute
LONG = {"C300V90B10": 300}
FIGURES = ("rp", "ev", "eev", "ws", "blind")
DOLLARS = 5


def size(case):
    cargoes, vessels = map(int, re.findall(r"\d+", case.name)[:2])
    return cargoes * vessels


def at(steps, seconds):
    """The gap that the log shows at that time."""
    known = [step for step in steps if float(step["seconds"]) <= seconds]
    if not known or not (known[-1]["best_profit"] and known[-1]["bound"]):
        return "no bound"
    return gap(float(known[-1]["best_profit"]), float(known[-1]["bound"]))


def gap(value, bound):
    return "no bound" if bound is None else f"{abs(bound - value) / max(abs(value), 1):.3%}"


def solve_row(case, answer):
    options = ["--gap", 0, "--time-limit", 60]
    if size(case) > PROVEN_UP_TO:
        options = ["--time-limit", LONG.get(case.name, 600)]
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log.csv")
        run = measure.stochship("solve", case, *options, "--log", log)
        if run.exit_code:
            sys.exit(run.output)
        with log.open(encoding="utf-8-sig") as lines:
            steps = list(csv.DictReader(lines))
    profit, bound = run.json["expected_profit"], run.json["bound"]
    verdict = ""
    if answer:
        fits = profit <= float(answer["bound"]) + DOLLARS and bound >= float(answer["rp"]) - DOLLARS
        verdict = f"{round(profit - float(answer['rp'])):+,}" if fits else "CONTRADICTS"
    gaps = at(steps, 60), gap(profit, bound)
    return case.name, f"{profit:,.0f}", verdict, *gaps, f"{run.seconds:.1f}", f"{run.megabytes:.0f}"


def value_row(case, answer):
    run = measure.stochship("value", case, "--gap", 0)
    if run.exit_code:
        sys.exit(run.output)
    error = max(abs(run.json[name] - float(answer[name])) for name in FIGURES)
    return case.name, f"{error:.2f}", f"{run.seconds:.1f}"


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--answers", type=Path)
    parser.add_argument("--only", nargs="+")
    parser.add_argument("--value", action="store_true", help="check `value` against the answers")
    arguments = parser.parse_args()
    answers = {}
    if arguments.answers:
        with arguments.answers.open(encoding="utf-8") as lines:
            answers = {row["case"]: row for row in csv.DictReader(lines)}
    cases = [
        c for c in sorted(arguments.folder.iterdir()) if c.name in (arguments.only or [c.name])
    ]
    measure.warm_up()
    if arguments.value:
        known = [c for c in cases if all(answers.get(c.name, {}).get(name) for name in FIGURES)]
        rows = (value_row(case, answers[case.name]) for case in known)
        measure.print_table(["Case", "Largest error of five figures", "Seconds"], rows)
        return
    classes = sorted((c for c in cases if re.fullmatch(r"C\d+V\d+B\d+", c.name)), key=size)
    header = ["Case", "Profit", "Over known", "Gap at 60 s", "Final gap", "Seconds", "MB"]
    measure.print_table(header, (solve_row(case, answers.get(case.name)) for case in classes))


if __name__ == "__main__":
    main()
