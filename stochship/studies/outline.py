"""A tramp plan in a few words a vessel, to see whether two plans differ."""

from collections import defaultdict
from collections.abc import Sequence

from stochship.tramp.plan import Call, Plan


def outline(plan: Plan) -> dict[str, str]:
    """Each vessel's cargoes, bunker ports and last port.

    The order of calls is left out: two loadings in one port earn the same either way round.
    """
    return {route.vessel: _outline(route.calls) for route in plan.routes}


def _outline(calls: Sequence[Call]) -> str:
    if not calls:
        return "idle"
    cargoes = ", ".join(sorted({call.cargo for call in calls if call.cargo}))
    ports = ", ".join(sorted({call.port for call in calls if call.action == "bunker"}))
    return "; ".join(
        filter(None, [cargoes, ports and f"bunkers {ports}", f"ends {calls[-1].port}"])
    )


def bunkers(plan: Plan) -> dict[str, float]:
    """The tonnes bought at each port."""
    bought: dict[str, float] = defaultdict(float)
    for call in (call for route in plan.routes for call in route.calls):
        if call.action == "bunker":
            bought[call.port] += call.tonnes
    return dict(bought)
