"""The commands that make a plan or check one."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import stochship
from stochship.api.options import SolveOptions
from stochship.cli.console import console, read_case, say
from stochship.cli.options import CaseArgument, JsonOption, end_progress, from_now, solve_options
from stochship.cli.outputs import require_writable

if TYPE_CHECKING:
    from stochship.api.result import Result


@solve_options()
def solve(case: CaseArgument, options: SolveOptions, json: JsonOption = None) -> None:
    """Find the plan with the highest expected profit."""
    _search(stochship.solve, case, options, json)


@solve_options()
def value(case: CaseArgument, options: SolveOptions, json: JsonOption = None) -> None:
    """Solve, and find what modelling the uncertainty is worth (VSS, EVPI)."""
    _search(stochship.value, case, options, json)


def check(
    case: CaseArgument,
    plan: Annotated[str, typer.Argument(metavar="PLAN", help="A plan file.")],
    seed: Annotated[int, typer.Option(metavar="N", help="Seeds any sampling.")] = 0,
    scenarios: Annotated[
        int | None, typer.Option(metavar="N", help="How many to sample, if the case has none.")
    ] = None,
    json: JsonOption = None,
) -> None:
    """Replay a plan, list every broken rule, and price it."""
    require_writable([json], [case, plan])
    result = stochship.check(read_case(case), plan, seed=seed, scenarios=scenarios)
    _deliver(result, json)
    if result.broken:
        raise typer.Exit(1)


def _search(
    search: Callable[..., "Result"], case: str, options: SolveOptions, json: Path | None
) -> None:
    require_writable([json, options.get("log")], [case])
    result = search(read_case(case), **from_now(options))
    end_progress(options)
    _deliver(result, json)


def _deliver(result: "Result", json: Path | None) -> None:
    """Write the files first, in case nobody reads the output to its end. Print in any case."""
    from stochship.report.screen import show_result

    files = [(json, result.write_json)]
    try:
        for path, write in files:
            if path:
                write(path)
    finally:
        show_result(console(), result)
    for path, _ in files:
        if path:
            say(f"Wrote {path}")
