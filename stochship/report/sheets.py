"""The tables of a plan. Each column is declared here once, for every kind of output."""

from collections import Counter
from collections.abc import Iterable
from datetime import datetime, timedelta

from stochship.report import words
from stochship.report.findings import Findings
from stochship.report.sheet import Field, Sheet
from stochship.tramp.case import Case
from stochship.tramp.check import Estimate


def all_sheets(found: Findings) -> dict[str, Sheet]:
    makers = (profit, broken, calls, voyages, vessels, left, scenarios, repositioning, value)
    return {make.__name__: make(found) for make in (*makers, progress)}


def when(case: Case, day: float) -> datetime | float:
    """A date if the case has dates, else the day number."""
    if case.start_date is None:
        return day
    # A plan that breaks the rules may state a day far outside the calendar.
    earliest, latest = ((datetime(year, 1, 1) - case.start_date).days for year in (1900, 2262))
    return case.start_date + timedelta(seconds=round(min(max(day, earliest), latest) * 86_400))


def moment(case: Case, day: float) -> str:
    return ("" if case.start_date else "day ") + Field("", "", "time").text(when(case, day))


def profit(found: Findings) -> Sheet:
    parts = found.replay.profit._asdict().items()
    rows = [(words.PARTS[part], amount) for part, amount in parts if amount]
    fields = Field("part", "Part"), Field("amount", "Amount", "whole")
    return Sheet("Profit", fields, [*rows, ("Expected profit", found.expected_profit)])


def broken(found: Findings) -> Sheet:
    fields = [Field(key, key.capitalize()) for key in ("rule", "vessel", "call", "problem")]
    return Sheet("Broken rules", fields, [(b.rule, b.vessel, b.call, b.text) for b in found.broken])


def calls(found: Findings) -> Sheet:
    case, day = found.case, "" if found.case.start_date else " day"
    fields = (
        Field("vessel", "Vessel"),
        Field("action", "Call"),
        Field("cargo", "Cargo"),
        Field("port", "Port"),
        Field("tonnes", "Tonnes", "whole"),
        Field("speed_kn", "Knots", "tenths", 1),
        Field("nm", "", "whole"),
        Field("arrival", f"Arrival{day}", "time", 5),
        Field("start", f"Start{day}", "time"),
        Field("end", f"End{day}", "time", 3),
        Field("cargo_aboard_t", "Cargo aboard", "whole", 4),
        Field("fuel_on_arrival_t", "", "tenths"),
        Field("fuel_aboard_t", "Fuel aboard", "whole"),
    )
    rows = [
        (
            *(route.vessel.name, stop.call.action, stop.call.cargo, stop.call.port),
            *(stop.call.tonnes, stop.leg.speed_kn if stop.leg.nm else None, stop.leg.nm),
            *(when(case, day) for day in (stop.arrival_day, stop.start_day, stop.after.day)),
            stop.after.cargo_t,
            *((stop.arrival_fuel_t, stop.after.fuel_t) if route.vessel.tank else (None, None)),
        )
        for route in found.replay.routes
        for stop in route.stops
    ]
    return Sheet("Calls", fields, rows)


def voyages(found: Findings) -> Sheet:
    each = (voyage for route in found.replay.routes for voyage in route.voyages)
    return _estimates("Voyage estimates", found.case, each)


def vessels(found: Findings) -> Sheet:
    return _estimates("Vessel totals", found.case, (r.estimate for r in found.replay.routes))


def _estimates(title: str, case: Case, estimates: Iterable[Estimate]) -> Sheet:
    names = Field("vessel", "Vessel"), Field("cargoes", "Cargoes")
    times = Field("start", "", "time"), Field("end", "", "time")
    figures = (
        Field("laden_days", "Laden days", "tenths", 1),
        Field("ballast_days", "Ballast days", "tenths", 2),
        Field("port_days", "Port days", "tenths", 4),
        Field("waiting_days", "Waiting days", "tenths", 5),
        Field("nm", "", "whole"),
        Field("fuel_t", "Fuel t", "whole", 3),
        Field("co2_t", "CO2 t", "whole", 6),
        Field("gross_freight", "Gross freight", "whole", 7),
        Field("net_freight", "Net freight", "whole"),
        *(Field(key, "", "whole") for key in ("port_costs", "canal_costs", "fuel_cost")),
        Field("carbon_cost", "", "whole"),
        Field("tce", "TCE a day", "whole"),
        Field("profit", "Profit", "whole", 8),
    )
    rows = [
        (
            *(e.vessel, ", ".join(e.cargoes), when(case, e.start_day), when(case, e.end_day)),
            *(getattr(e, field.key) for field in figures),
        )
        for e in estimates
    ]
    return Sheet(title, (*names, *times, *figures), rows)


def left(found: Findings, rates: bool = True) -> Sheet:
    fields = (
        Field("cargo", "Cargo"),
        Field("outcome", "Outcome"),
        Field("relet_cost", "Relet cost", "whole", 2),
        Field("reason", "Why"),
        Field("freight_per_t", "Freight per t", "price", 1),
        Field("taken_at_per_t", "Taken at", "price"),
        Field("is_estimate", "Estimate?"),
        Field("detail", "Detail", spare=3),
    )
    reasons = {why.cargo: why for why in (found.left if rates else found.reasons())}
    rows = []
    for cargo in found.replay.left:
        relet = cargo.relet_cost if cargo.contract == "coa" else None
        why = reasons.get(cargo.name)
        rate = why and why.rate_per_t
        rows.append(
            (
                *(cargo.name, "left" if relet is None else "relet", relet, why and why.reason),
                *(cargo.freight_per_t, rate, None if rate is None else why and why.estimate),
                why and why.detail,
            )
        )
    return Sheet("Cargoes left or relet", fields, rows)


def scenarios(found: Findings) -> Sheet:
    fields = (
        Field("scenario", "Scenario"),
        Field("probability", "Chance", "share", 1),
        Field("repositioning_cost", "Cost", "whole", 2),
        Field("profit", "Profit", "whole"),
        Field("moves", "Moves"),
    )
    homes = [found.case.port(route.end_port).region for route in found.replay.routes]
    rows = []
    for outcome in found.replay.outcomes:
        moves = [m for m, home in zip(outcome.moves, homes, strict=False) if m.region != home]
        listed = "; ".join(f"{move.vessel} to {move.region}" for move in moves) or "none"
        scenario = outcome.scenario
        rows.append((scenario.name, scenario.probability, outcome.cost, outcome.profit, listed))
    return Sheet("Repositioning in each scenario", fields, rows)


def repositioning(found: Findings) -> Sheet:
    names = [Field(key, key.capitalize()) for key in ("scenario", "vessel", "region")]
    moves = (move for outcome in found.replay.outcomes for move in outcome.moves)
    rows = [(move.scenario, move.vessel, move.region, move.cost) for move in moves]
    return Sheet("Repositioning", (*names, Field("cost", "Cost", "whole")), rows)


def destinations(found: Findings) -> Sheet:
    """Where each vessel goes, over all the scenarios."""
    fields = (
        Field("vessel", "Vessel"),
        Field("end_port", "Ends at", spare=1),
        Field("expected_cost", "Expected cost", "whole"),
        Field("goes", "Then"),
    )
    outcomes, rows = [outcome for outcome in found.replay.outcomes if outcome.moves], []
    for index, route in enumerate(found.replay.routes if outcomes else ()):
        chances: Counter[str] = Counter()
        for outcome in outcomes:
            chances.update({outcome.moves[index].region: outcome.scenario.probability})
        home = found.case.port(route.end_port).region
        goes = "; ".join(
            f"{'stays in' if region == home else 'to'} {region} {words.chance(chance)}"
            for region, chance in chances.most_common()
        )
        cost = sum(o.scenario.probability * o.moves[index].cost for o in outcomes)
        rows.append((route.vessel.name, route.end_port, cost, goes))
    return Sheet("Repositioning of each vessel", fields, rows)


def value(found: Findings) -> Sheet:
    fields = (
        Field("figure", "Figure"),
        Field("value", "Value", "whole"),
        Field("low", "" if words.exact(found) else "At least", "whole"),
        Field("high", "" if words.exact(found) else "At most", "whole"),
        Field("meaning", "Meaning", spare=2),
    )
    figures = found.figures
    rows = [
        (label, getattr(figures, name), *figures.intervals[name], meaning)
        for name, (label, meaning) in words.FIGURES.items()
        if figures
    ]
    return Sheet("The value of modelling uncertainty", fields, rows)


def progress(found: Findings) -> Sheet:
    figures = [Field(key, key.capitalize(), "price") for key in ("seconds", "best", "bound")]
    rows = [(step.seconds, step.best, step.bound, step.doing) for step in found.history]
    return Sheet("Progress", (*figures, Field("doing", "Doing")), rows)
