"""`solve` and `value`."""

from dataclasses import replace
from typing import Any, Unpack

from stochship.api.options import SolveOptions
from stochship.api.result import Result, Valuation
from stochship.api.session import Session, Source, run
from stochship.breaches import differs
from stochship.errors import StochshipError
from stochship.kinds import part
from stochship.repositioning.claims import Claims
from stochship.repositioning.replayed import Replayed
from stochship.stochastic.options import proven


def solve(case: Source, **options: Unpack[SolveOptions]) -> Result:
    """Find the plan with the highest expected profit, and a bound on what any plan can earn.

    `case` is a `Case`, or anything that `read_case` takes. The options are those of the command:
    method, routes, solver, gap, time_limit, seed, scenarios, risk, tail, threads, checkpoint and
    log. `progress` is called with a `Step` as the search goes on. The time limit and Ctrl-C both
    return the best plan so far. Raises `InputError` or `NoPlanError`.
    """
    return run(case, options, _solve)


def value(case: Source, **options: Unpack[SolveOptions]) -> Valuation:
    """Solve as `solve` does, and find what modelling the uncertainty is worth: VSS and EVPI."""
    return run(case, options, _value)


def _solve(session: Session) -> Result:
    solved = part(session.case.kind, "solve").solve(*_arguments(session))
    return Result(**_checked(session, solved.plan), method=solved.method, routes=solved.routes)


def _value(session: Session) -> Valuation:
    valued = part(session.case.kind, "value").value(*_arguments(session))
    return Valuation(**_checked(session, valued.plan), figures=valued.figures)


def _arguments(s: Session) -> tuple[Any, ...]:
    return s.case, s.options, s.routes, s.clock, s.progress, s.ranks


def _checked(session: Session, plan: Claims) -> dict[str, Any]:
    """The fields of a result. No plan is shown until the checker has passed and priced it."""
    replay = part(session.case.kind, "check").check(session.case, plan)
    if replay.broken:
        fault = "The search found a plan that breaks a rule. This is a bug: please report it."
        raise StochshipError("\n".join([fault, *map(str, replay.broken)]))
    stopped = "interrupted" if session.clock.halt.is_set() else "time limit"
    return {
        "case": session.case,
        "plan": replace(_repriced(plan, replay, session.options.gap), sampled=session.sampled),
        "replay": replay,
        "options": session.options,
        "seconds": session.clock.elapsed,
        "stopped": stopped if session.clock.expired else None,
        "history": tuple(session.history),
    }


def _repriced(plan: Claims, replay: Replayed, gap: float) -> Claims:
    """The checker's figures stand, and "optimal" stands only if they bear it out."""
    objective, bound, status = replay.objective(plan.risk, plan.tail), plan.bound, plan.status
    if bound is not None and bound < objective:
        bound = None if differs(bound, objective) else objective
    if bound is None or (differs(bound, objective) and not proven(objective, bound, gap)):
        status = "feasible"
    profit = replay.expected_profit
    return replace(plan, expected_profit=profit, objective=objective, bound=bound, status=status)
