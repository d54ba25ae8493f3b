"""The results in plain sentences."""

import math
from collections.abc import Sequence

from stochship.report.findings import Findings, is_fleet, is_tramp
from stochship.stochastic.methods import TITLES

PARTS = {
    "freight": "Freight",
    "lump_sums": "Lump sums",
    "commission": "Commission",
    "demurrage": "Demurrage",
    "late_costs": "Late costs",
    "port_costs": "Port costs",
    "canal_costs": "Canal costs",
    "cleaning": "Hold cleaning",
    "fuel": "Bunkers",
    "bunkers": "Bunkers bought",
    "bunker_calls": "Bunker call costs",
    "fuel_credit": "Change in fuel aboard",
    "fuel_burnt": "Fuel burnt",
    "eca_premium": "ECA premium",
    "carbon": "Carbon",
    "fueleu": "FuelEU",
    "daily_costs": "Daily costs",
    "ballast_bonus": "Ballast bonus",
    "offhire": "Off-hire costs",
    "relets": "Relets",
    "revenue": "Revenue",
    "penalties": "Spacing penalties",
    "repositioning": "Expected repositioning",
    "market_value": "Expected market value",
    "shortfalls": "Expected shortfalls",
    "delay_costs": "Expected delay costs",
    "delay_demurrage": "Expected demurrage on delays",
}

FIGURES = {
    "rp": ("RP", "the best plan, made for all the scenarios"),
    "ev": ("EV", "what a plan made for the average scenario promises"),
    "eev": ("EEV", "what that plan earns in the true scenarios"),
    "ws": ("WS", "the profit if the scenario were known in advance"),
    "blind": ("Blind", "what a plan that ignores repositioning earns"),
    "vss": ("VSS", "RP - EEV, the value of the stochastic solution"),
    "evpi": ("EVPI", "WS - RP, the value of perfect information"),
    "repositioning": ("Repositioning", "RP - Blind, the value of planning for it"),
}


def count(number: int, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def named(noun: str, name: str) -> str:
    """A bare number would not read as a name in a sentence."""
    return f"{noun} {name}" if name.isdigit() else name


def is_hemmati(found: Findings) -> bool:
    """Such a file gives a leg only hours and a cost, which the case holds as miles and a toll."""
    return is_tramp(found) and bool(found.case.handling)


def part(found: Findings, key: str) -> str:
    return "Sailing costs" if key == "canal_costs" and is_hemmati(found) else PARTS[key]


def verdict(found: Findings) -> list[str]:
    """Is the plan sound, and how far can it be from the best?"""
    profit = "{} {:z,.2f}".format(*found.headline)
    if found.broken:
        breaches = count(len(found.broken), "time")
        return [f"The plan breaks the rules {breaches}. {profit}, if it could be sailed."]
    if found.seconds is None:
        return [f"The plan breaks no rule. {profit}.", *_risk(found)]
    proof = "There is no bound, so a better plan may exist"
    if found.bound is not None:
        proof = f"Bound {found.bound:z,.2f}, gap {found.gap:.3%}"
    return [f"{profit}, {found.status}. {proof}.", *_risk(found), _search(found)]


def _risk(found: Findings) -> list[str]:
    if not is_fleet(found) or not found.plan.risk:
        return []
    risk, tail = found.plan.risk, found.plan.tail
    bounded = " The bound and the gap refer to it." if found.bound is not None else ""
    return [
        f"The worst {100 * tail:g}% of outcomes average {found.replay.tail_profit(tail):z,.2f}. "
        f"With a weight of {risk:g} on them, the objective is {found.objective:z,.2f}.{bounded}"
    ]


def _search(found: Findings) -> str:
    ending = {None: "Solved in", "time limit": "Time ran out after", "interrupted": "Stopped after"}
    if found.status != "optimal":
        ending[None] = "Searched for"
    sentences = [f"{ending[found.stopped]} {found.seconds:.1f} s."]
    if found.method and is_fleet(found) and found.case.scenarios:
        name = f" ({TITLES[found.method]})" if found.method in TITLES else ""
        picked = ", picked by auto" if found.options.method == "auto" else ""
        sentences.append(f"Method: {found.method}{name}{picked}.")
    if found.routes:
        sentences.append(f"Routes: {found.routes}.")
    if found.hedging and found.hedging.iterations:
        sentences.append(found.hedging.sentence())
    return " ".join(sentences)


def exact(found: Findings) -> bool:
    """Is every interval a single sum of money?"""
    if (figures := found.figures) is None:
        return True
    intervals = (
        ends for name, ends in figures.intervals.items() if figures.finite(name) is not None
    )
    return all(low is not None and high is not None and high - low < 1 for low, high in intervals)


def worth(found: Findings) -> list[str]:
    """VSS, EVPI and the value of repositioning, for someone who has not met them."""
    figures = found.figures
    if figures is None or not is_fleet(found):
        return []
    if not found.case.scenarios:
        return ["The case has no regions, so nothing is uncertain: VSS and EVPI are 0."]

    def amount(gain: float) -> str:
        if gain == math.inf:
            return "more than any sum: the other plan leaves a vessel with no way to its hub"
        share = f" ({gain / abs(figures.rp):z.2%} of the profit)" if abs(figures.rp) >= 1 else ""
        return f"{gain:z,.0f}{share}"

    sentences = [
        f"Planning for all the scenarios, instead of their average, gains {amount(figures.vss)}. "
        "This is the VSS.",
        f"Knowing the scenario in advance would gain a further {amount(figures.evpi)}. "
        "This is the EVPI: the most that a perfect forecast is worth.",
        f"Planning for repositioning, instead of ignoring it, gains "
        f"{amount(figures.repositioning or 0.0)}.",
    ]
    if found.plan.risk:
        sentences.append("With a weight on risk, these figures are of the objective.")
    if not figures.proven:
        sentences.append("Not every solve was proven. Each true figure lies in the range shown.")
    elif not exact(found):
        sentences.append("The ranges allow for the gap of each solve. A gap of 0 closes them.")
    return sentences


def assumed(assumptions: Sequence[str]) -> str:
    return "\n".join(["Assumed:", *(f"  {line}" for line in assumptions)])
