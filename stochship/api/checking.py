"""`check`."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from stochship.api.options import require_applicable, settle
from stochship.api.result import Result
from stochship.api.session import Source, as_case, sampled_for
from stochship.bases import Plan, wrong_kind
from stochship.kinds import part
from stochship.tables.text import read_text
from stochship.tables.workbook import WORKBOOKS

if TYPE_CHECKING:
    from pandas import DataFrame

PlanSource: TypeAlias = "Plan | Result | str | PathLike[str] | DataFrame"


def check(
    case: Source,
    plan: PlanSource,
    *,
    seed: int = 0,
    scenarios: int | None = None,
) -> Result:
    """Replay a plan, list every rule that it breaks in `broken`, and price it.

    `plan` is a plan, a plan file, or a planner's own table of calls as a file or a data frame.
    A table is given its best tonnes, speeds and purchases. `seed` and `scenarios` apply when
    neither the case nor the plan has scenarios.
    """
    settings = settle({"seed": seed, "scenarios": scenarios})
    case = as_case(case)
    require_applicable(case, settings)
    stated, notes = _as_plan(case, plan)
    if case.kind == "inventory":
        from stochship.api import inventory

        return inventory.checked(case, stated, settings.options)
    fits = all(len(scenario.targets) == len(case.regions) for scenario in stated.sampled)
    if stated.sampled and fits and not case.scenarios and scenarios is None:
        sampled = stated.sampled
    else:
        sampled = sampled_for(case, settings)
    if sampled != stated.sampled and (sampled or stated.sampled):
        # Its moves answer other scenarios, which may have the same names.
        stated = replace(stated, repositioning=())
    if sampled:
        case = replace(case, scenarios=sampled)
    replay = part(case.kind, "check").check(case, stated)
    replay = replace(replay, notes=notes + replay.notes)
    priced = replace(
        replay.completed(stated),
        repositioning=tuple(move for outcome in replay.outcomes for move in outcome.moves),
        status="feasible",
        expected_profit=replay.expected_profit,
        objective=replay.objective(stated.risk, stated.tail),
        bound=None,
        sampled=sampled,
    )
    return Result(case=case, plan=priced, replay=replay, options=settings.options)


def _as_plan(case: Any, plan: PlanSource) -> tuple[Any, list[str]]:
    if isinstance(plan, Result | Plan):
        stated = plan.plan if isinstance(plan, Result) else plan
        if not isinstance(stated, part(case.kind, "plan").Plan):
            raise wrong_kind(case, "a plan of another kind does not fit it. Give its own.")
        return stated, []
    if isinstance(plan, str | PathLike):
        plan = Path(plan)
        text = "" if plan.suffix.lower() in WORKBOOKS else read_text(plan)
        if plan.suffix.lower() == ".json" or text.lstrip().startswith("{"):
            return part(case.kind, "plan_file").parse_plan(case, text, str(plan)), []
    if case.kind != "tramp":
        raise wrong_kind(case, "its plan must be a plan file, not a table. Write one with --json.")
    return part(case.kind, "planner_table").plan_from_table(case, plan)
