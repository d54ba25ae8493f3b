"""The tables that plans share. Each column is declared here once, for every kind of output."""

from collections import Counter
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import NamedTuple, TypeVar

from stochship.bases import SomeCase
from stochship.report import words
from stochship.report.changes import changes
from stochship.report.findings import Findings, FleetFindings
from stochship.report.rounding import apportion
from stochship.report.sheet import Field, ResultTable, chance

F = TypeVar("F", bound=Findings)
Fleet = TypeVar("Fleet", bound=FleetFindings)

_AMOUNTS = Field("part", "Part"), Field("amount", "Amount", "whole")
_IN_NO_VOYAGE = {"relets", "penalties", "repositioning", "market_value", "shortfalls"}
_IN_NO_VOYAGE |= {"delay_costs", "delay_demurrage"}


def by_name(found: F, *makers: Callable[[F], ResultTable]) -> dict[str, ResultTable]:
    return {make.__name__: make(found) for make in makers}


def fleet_sheets(found: Fleet, *own: Callable[[Fleet], ResultTable]) -> dict[str, ResultTable]:
    """A kind's own tables, among those that every fleet plan has."""
    own += (changes,) * bool(found.changes)
    return by_name(found, profit, broken, *own, scenarios, repositioning, value, progress)


def when(case: SomeCase, day: float) -> datetime | float:
    """A date if the case has dates, else the day number."""
    if case.start_date is None:
        return day
    # A plan that breaks the rules may state a day far outside the calendar.
    earliest, latest = ((datetime(year, 1, 1) - case.start_date).days for year in (1900, 2262))
    return case.start_date + timedelta(seconds=round(min(max(day, earliest), latest) * 86_400))


def moment(case: SomeCase, day: float) -> str:
    return ("" if case.start_date else "day ") + Field("", "", "time").text(when(case, day))


def date(case: SomeCase, day: float, year: bool = False) -> str:
    at = when(case, day)
    if not isinstance(at, datetime):
        return f"day {round(day, 1):zg}"
    return Field("", "", "date").text(at) + f" {at.year}" * year


def profit(found: FleetFindings) -> ResultTable:
    parts = found.replay.profit._asdict().items()
    rows = [(words.part(found, part), amount) for part, amount in parts if amount]
    return ResultTable("Profit", _AMOUNTS, [*rows, ("Expected profit", found.expected_profit)])


class Split(NamedTuple):
    """The parts of the profit in whole money: the voyages', their sum, and the rest."""

    of_voyages: dict[str, float]
    sailed: float
    rest: dict[str, float]


def split_profit(found: FleetFindings) -> Split:
    parts = {part: amount for part, amount in found.replay.profit._asdict().items() if amount}
    rest = {part: parts.pop(part) for part in list(parts) if part in _IN_NO_VOYAGE}
    sailed, *others = apportion([sum(parts.values()), *rest.values()], found.expected_profit)
    whole = zip(parts, apportion(list(parts.values()), sailed), strict=True)
    return Split(dict(whole), sailed, dict(zip(rest, others, strict=True)))


def profit_statement(found: FleetFindings) -> ResultTable:
    """`profit` for people: it adds up as it is shown, by way of the voyages' own profit."""
    split = split_profit(found)
    above, below = (
        [(words.part(found, part), amount) for part, amount in parts.items() if amount]
        for parts in (split.of_voyages, split.rest)
    )
    between = [("Profit of the voyages", split.sailed)] * bool(above and below)
    rows = [*above, *between, *below, ("Expected profit", split.sailed + sum(split.rest.values()))]
    return ResultTable("Profit", _AMOUNTS, rows, (*[len(above)] * len(between), len(rows) - 1))


def broken(found: Findings) -> ResultTable:
    fields = [Field(key, key.capitalize()) for key in ("rule", "vessel", "call", "problem")]
    rows = [(b.rule, b.vessel, b.call, b.text) for b in found.broken]
    return ResultTable("Broken rules", fields, rows)


def _valued(found: FleetFindings) -> bool:
    return any(move.value for outcome in found.replay.outcomes for move in outcome.moves)


def scenarios(found: FleetFindings) -> ResultTable:
    outcomes, moved = found.replay.outcomes, bool(found.case.regions or not found.case.scenarios)
    # Each column of money, with the outcome's figure. Only those that the plan uses are there.
    money = {
        Field("repositioning_cost", "Cost of moves", "whole", 2): "cost",
        Field("market_value", "Market value", "whole", 2): "value",
        Field("shortfall_cost", "Shortfall cost", "whole", 2): "shortfall_cost",
        Field("delay_cost", "Delay cost", "whole", 2): "delay_cost",
        Field("demurrage", "Demurrage on delays", "whole", 3): "demurrage",
    }
    used = {
        field: figure
        for field, figure in money.items()
        if (moved if figure == "cost" else any(getattr(o, figure) for o in outcomes))
    }
    fields = (
        Field("scenario", "Scenario"),
        Field("probability", "Chance", "share", 1),
        *used,
        Field("profit", "Profit", "whole"),
        Field("moves", "Moves"),
    )
    homes = {r.vessel.name: found.case.port(r.end_port).region for r in found.replay.routes}
    rows = []
    for outcome in outcomes:
        moves = [f"{m.vessel} to {m.region}" for m in outcome.moves if m.region != homes[m.vessel]]
        short = [f"{region} {count:g} short" for region, count in outcome.short.items()]
        amounts = [getattr(outcome, figure) for figure in used.values()]
        scenario, listed = outcome.scenario, "; ".join((moves or ["none"]) + short)
        rows.append((scenario.name, scenario.probability, *amounts, outcome.profit, listed))
    table = ResultTable("Profit in each scenario", fields, rows)
    return table if moved else table.without("moves")


def repositioning(found: FleetFindings) -> ResultTable:
    names = [Field(key, key.capitalize()) for key in ("scenario", "vessel", "region")]
    moves = (move for outcome in found.replay.outcomes for move in outcome.moves)
    valued = _valued(found)
    money = [Field("cost", "Cost", "whole"), *[Field("value", "Value", "whole")] * valued]
    rows = [(m.scenario, m.vessel, m.region, m.cost, *[m.value] * valued) for m in moves]
    return ResultTable("Repositioning", (*names, *money), rows)


def destinations(found: FleetFindings) -> ResultTable:
    """Where each vessel goes, over all the scenarios."""
    valued = _valued(found)
    fields = (
        Field("vessel", "Vessel"),
        Field("end_port", "Ends at", spare=1),
        Field("expected_cost", "Expected move cost", "whole"),
        *([Field("expected_value", "Expected value", "whole", 1)] if valued else []),
        Field("goes", "Then"),
    )
    outcomes, rows = [outcome for outcome in found.replay.outcomes if outcome.moves], []
    own = [route for at, route in enumerate(found.replay.routes) if at not in found.case.hired]
    for index, route in enumerate(own if outcomes else ()):
        chances: Counter[str] = Counter()
        for outcome in outcomes:
            chances.update({outcome.moves[index].region: outcome.scenario.probability})
        home = found.case.port(route.end_port).region
        goes = "; ".join(
            f"{'stays in' if region == home else 'to'} {region} {chance(odds)}"
            for region, odds in chances.most_common()
        )
        cost = sum(o.scenario.probability * o.moves[index].cost for o in outcomes)
        worth = sum(o.scenario.probability * o.moves[index].value for o in outcomes)
        rows.append((route.vessel.name, route.end_port, cost, *[worth] * valued, goes))
    return ResultTable("Repositioning of each vessel", fields, rows)


def value(found: Findings) -> ResultTable:
    fields = (
        Field("figure", "Figure"),
        Field("value", "Value", "whole"),
        Field("low", "" if words.exact(found) else "At least", "whole"),
        Field("high", "" if words.exact(found) else "At most", "whole"),
        Field("meaning", "Meaning", spare=2),
    )
    figures = found.figures
    rows = [
        (label, figures.finite(name), *figures.intervals[name], meaning)
        for name, (label, meaning) in words.FIGURES.items()
        if figures
    ]
    return ResultTable("The value of modelling uncertainty", fields, rows)


def progress(found: Findings) -> ResultTable:
    figures = [Field(key, key.capitalize(), "price") for key in ("seconds", "best", "bound")]
    rows = [(step.seconds, step.best, step.bound, step.doing) for step in found.history]
    return ResultTable("Progress", (*figures, Field("doing", "Doing")), rows)
