"""Refuse a plan that names things which its case does not have."""

from collections.abc import Collection
from difflib import get_close_matches

from stochship.errors import InputError
from stochship.tramp.case import Case
from stochship.tramp.plan import Plan

_MOST_LISTED = 10


def require_known_names(case: Case, plan: Plan) -> None:
    calls = [call for route in plan.routes for call in route.calls]
    vessels = [r.vessel for r in plan.routes] + [m.vessel for m in plan.repositioning]
    cargoes = [c.cargo or "" for c in calls if c.action != "bunker"] + list(plan.relet)
    unknown = []
    for kind, used, known in (
        ("vessel", vessels, {vessel.name for vessel in case.vessels}),
        ("cargo", cargoes, {cargo.name for cargo in case.cargoes}),
        ("port", [call.port for call in calls], set(case.port_index)),
        ("region", [m.region for m in plan.repositioning], {r.name for r in case.regions}),
    ):
        unknown += [(kind, name, known) for name in dict.fromkeys(used) if name not in known]
    if unknown:
        lines = [f"  {no_such(*each)}" for each in unknown[:_MOST_LISTED]]
        if len(unknown) > _MOST_LISTED:
            lines.append(f"  and {len(unknown) - _MOST_LISTED:,} more")
        advice = "Correct these names, or give the case that the plan was made for:"
        raise InputError("\n".join([f"The plan does not fit {case.name}. {advice}", *lines]))


def no_such(kind: str, name: str, known: Collection[str]) -> str:
    near = get_close_matches(name, sorted(known), n=1)
    return f"The case has no {kind} {name!r}." + (f" Did you mean {near[0]!r}?" if near else "")
