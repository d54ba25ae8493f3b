"""Refuse a plan that names things which its case does not have."""

from stochship.breaches import require_known
from stochship.tramp.case import Case
from stochship.tramp.plan import Plan


def require_known_names(case: Case, plan: Plan) -> None:
    calls = [call for route in plan.routes for call in route.calls]
    vessels = [r.vessel for r in plan.routes] + [m.vessel for m in plan.repositioning]
    cargoes = [c.cargo or "" for c in calls if c.action != "bunker"] + list(plan.relet)
    require_known(
        case.name,
        vessel=(vessels, {vessel.name for vessel in case.vessels}),
        cargo=(cargoes, {cargo.name for cargo in case.cargoes}),
        port=([call.port for call in calls], set(case.port_index)),
        region=([m.region for m in plan.repositioning], {r.name for r in case.regions}),
    )
