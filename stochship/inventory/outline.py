"""An inventory plan in a few words a vessel, to see whether two plans differ."""

from stochship.inventory.plan import Plan


def outline(plan: Plan) -> dict[str, str]:
    """Each vessel's ports, in order."""
    return {r.vessel: ", ".join(call.port for call in r.calls) or "idle" for r in plan.routes}


def measures(plan: Plan) -> dict[str, float | None]:
    calls = sum(len(route.calls) for route in plan.routes)
    return {"cost": plan.cost, "true_cost": plan.true_cost, "calls": calls}
