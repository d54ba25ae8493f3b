"""A liner plan in a few words a vessel, to see whether two plans differ."""

from collections import defaultdict

from stochship.liner.plan import Plan


def outline(plan: Plan) -> dict[str, str]:
    """Each vessel's voyages in order, with their ways. Times and speeds are left out."""
    routes = defaultdict(list)
    for sailing in sorted(plan.voyages, key=lambda sailing: sailing.start_day):
        if sailing.vessel is not None:
            routes[sailing.vessel].append(sailing.voyage + f" ({sailing.way})" * bool(sailing.way))
    return {vessel: ", ".join(routes[vessel]) for vessel in sorted(routes)}


def measures(plan: Plan) -> dict[str, float]:
    sailed = sum(sailing.vessel is not None for sailing in plan.voyages)
    return {"voyages_sailed": sailed, "voyages_relet": len(plan.voyages) - sailed}
