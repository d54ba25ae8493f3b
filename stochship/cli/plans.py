"""The commands that start a case, make a plan or check one."""

import shlex
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, NamedTuple

import typer

import stochship
from stochship.api.options import SolveOptions
from stochship.cli.console import console, read_case, say
from stochship.cli.options import CaseArgument, JsonOption, end_progress, from_now, solve_options
from stochship.cli.outputs import require_writable
from stochship.report.terminal import plain

if TYPE_CHECKING:
    from stochship.api.result import Result

Report = Annotated[Path | None, typer.Option(metavar="FILE.html", help="Write the report.")]
Xlsx = Annotated[Path | None, typer.Option(metavar="FILE.xlsx", help="Write a workbook.")]

# Kept back from a time limit, to trace the map and to price the cargoes that were left.
_WRITING_SECONDS = 5.0


class _Files(NamedTuple):
    json: Path | None
    report: Path | None
    xlsx: Path | None


def new(
    path: Annotated[
        Path, typer.Argument(metavar="PATH", help="A name ending in .xlsx, or a folder for CSV.")
    ] = Path("case.xlsx"),
    kind: Annotated[
        Literal["tramp", "liner", "inventory"], typer.Option(help="The kind of case.")
    ] = "tramp",
) -> None:
    """Write a filled example case, with each column explained."""
    from stochship.kinds import part

    part(kind, "reading").write_template(path)
    print(f"Wrote {plain(str(path))}. Replace the example's rows with your own, then run:")
    print(f"  stochship solve {plain(shlex.quote(str(path)))} --report plan.html")


@solve_options(level=True)
def solve(
    case: CaseArgument,
    options: SolveOptions,
    json: JsonOption = None,
    report: Report = None,
    xlsx: Xlsx = None,
) -> None:
    """Find the plan with the highest profit, or the least cost."""
    _search(stochship.solve, case, options, _Files(json, report, xlsx))


@solve_options()
def value(
    case: CaseArgument,
    options: SolveOptions,
    json: JsonOption = None,
    report: Report = None,
    xlsx: Xlsx = None,
) -> None:
    """Solve, and value the uncertainty: VSS and EVPI."""
    _search(stochship.value, case, options, _Files(json, report, xlsx))


@solve_options(without=("method", "scenarios", "risk", "tail", "checkpoint"))
def levels(
    case: CaseArgument,
    options: SolveOptions,
    json: JsonOption = None,
    report: Report = None,
    xlsx: Xlsx = None,
) -> None:
    """Solve an inventory case at all four levels, and compare them."""
    _search(stochship.compare_levels, case, options, _Files(json, report, xlsx))


def check(
    case: CaseArgument,
    plan: Annotated[
        str,
        typer.Argument(
            metavar="PLAN", help="A plan file, or a table of vessel, action, cargo and port."
        ),
    ],
    seed: Annotated[int, typer.Option(metavar="N", help="Seeds any sampling.")] = 0,
    scenarios: Annotated[
        int | None, typer.Option(metavar="N", help="How many to sample, if the case has none.")
    ] = None,
    json: JsonOption = None,
    report: Report = None,
    xlsx: Xlsx = None,
) -> None:
    """Replay a plan, list every broken rule, and price it."""
    files = _Files(json, report, xlsx)
    require_writable(files, [case, plan])
    result = stochship.check(read_case(case), plan, seed=seed, scenarios=scenarios)
    _deliver(result, files)
    if result.broken:
        raise typer.Exit(1)


def _search(
    search: Callable[..., "Result"], case: str, options: SolveOptions, files: _Files
) -> None:
    require_writable([*files, options.get("log")], [case])
    if (limit := options.get("time_limit")) and (files.report or files.xlsx):
        options["time_limit"] = limit - min(limit / 4, _WRITING_SECONDS)
    result = search(read_case(case), **from_now(options))
    end_progress(options)
    _deliver(result, files)


def _deliver(result: "Result", files: _Files) -> None:
    """The plan is printed even if a file cannot be written."""
    from stochship.report.screen import show_result

    writers = result.write_json, result.write_report, result.write_xlsx
    try:
        for path, write in zip(files, writers, strict=True):
            if path:
                write(path)
    finally:
        show_result(console(), result)
    for path in filter(None, files):
        say(f"Wrote {path}")
