"""For checkers: reposition the fleet in each scenario, and check the moves that a plan states."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Protocol, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from stochship.breaches import Breach, differs
from stochship.errors import InputError
from stochship.repositioning.assignment import assignment_solver
from stochship.repositioning.case import FleetCase
from stochship.repositioning.plan import FleetPlan, Move
from stochship.repositioning.scenarios import Region, Scenario


class ProfitParts(Protocol):
    """A named tuple of the parts of a profit, with those of the second stage among them."""

    @property
    def total(self) -> float: ...
    def _asdict(self) -> dict[str, float]: ...
    @property
    def _replace(self) -> Callable[..., Self]: ...


Parts = TypeVar("Parts", bound=ProfitParts)


@dataclass(frozen=True)
class Outcome:
    """One scenario, with its best moves. There are none if its hard targets cannot be `met`.

    The moves `cost` this and earn `value`. `short` has the vessels that each soft target is missed
    by, for which `shortfall_cost` is paid. Its delays cost `delay_cost` and earn `demurrage`.
    `profit` is the plan's whole profit in it.
    """

    scenario: Scenario
    moves: tuple[Move, ...]
    cost: float
    profit: float
    value: float = 0.0
    shortfall_cost: float = 0.0
    short: Mapping[str, float] = field(default_factory=dict)
    met: bool = True
    delay_cost: float = 0.0
    demurrage: float = 0.0

    @property
    def net_cost(self) -> float:
        return self.cost + self.shortfall_cost - self.value


def scenarios_of(case: FleetCase, plan: FleetPlan) -> tuple[Scenario, ...]:
    """The case's own, or else those that were sampled for the plan."""
    if case.to_sample and not plan.sampled:
        raise InputError(f"Neither {case.name} nor the plan has scenarios. Sample them first.")
    return plan.sampled if case.to_sample else case.scenarios


class Repositioning:
    """The second stage for vessels that end their routes at `ends`. `rule` is its number.

    `move_cost(case, vessel, end, region, fuel_price)` is the checker's own price of a move.
    """

    def __init__(
        self, case: FleetCase, ends: Sequence[str], move_cost: Callable[..., float], rule: int
    ) -> None:
        self.case, self.move_cost, self.rule = case, move_cost, rule
        self.vessels = case.own_vessels
        self.ends = [end for at, end in enumerate(ends) if at not in case.hired]
        self.costs = cache(self._costs)

    def replay(
        self,
        plan: FleetPlan,
        profit: Parts,
        found: list[Breach | str],
        delays: Sequence[tuple[float, float]] = (),
    ) -> tuple[list[Breach], list[str], Parts, tuple[Outcome, ...]]:
        """The breaches, notes, profit and outcomes, given the first stage's profit and findings.

        `delays` has each scenario's cost and demurrage, if the routes meet any.
        """
        outcomes = tuple(self._outcome(s, profit.total) for s in scenarios_of(self.case, plan))
        if delays:
            outcomes = tuple(
                replace(o, profit=o.profit - cost + earned, delay_cost=cost, demurrage=earned)
                for o, (cost, earned) in zip(outcomes, delays, strict=True)
            )
        cost, value, shortfalls, delay_cost, demurrage = (
            math.fsum(o.scenario.probability * getattr(o, part) for o in outcomes)
            for part in ("cost", "value", "shortfall_cost", "delay_cost", "demurrage")
        )
        profit = profit._replace(
            repositioning=0.0 - cost, market_value=value, shortfalls=0.0 - shortfalls
        )
        if delays:
            profit = profit._replace(delay_costs=0.0 - delay_cost, delay_demurrage=demurrage)
        found = [*found, *self._audit(plan.repositioning, outcomes)]
        broken = [each for each in found if isinstance(each, Breach)]
        notes = [each for each in found if isinstance(each, str)]
        if plan.expected_profit is not None and differs(plan.expected_profit, profit.total):
            notes.append(
                f"The plan claims an expected profit of {plan.expected_profit:,.2f}, "
                f"but the replay gives {profit.total:,.2f}."
            )
        return broken, notes, profit, outcomes

    def _outcome(self, scenario: Scenario, profit_before: float) -> Outcome:
        regions, values = self.case.regions, self.case.values(scenario)
        costs = self.costs(scenario.fuel_price_factor)
        chosen = _assign(costs - values, scenario.targets, regions) if regions else []
        if chosen is None:
            return Outcome(scenario, (), 0.0, profit_before, met=False)
        moves = tuple(
            Move(
                scenario.name, self.vessels[v].name, regions[r].name, float(costs[v, r]), values[r]
            )
            for v, r in enumerate(chosen)
        )
        return self._total(scenario, moves, profit_before)

    def _total(self, scenario: Scenario, moves: tuple[Move, ...], before: float) -> Outcome:
        given, short, penalty = Counter(move.region for move in moves), {}, 0.0
        for region, target in zip(self.case.regions, scenario.targets, strict=True):
            if region.shortfall_cost is not None and target > given[region.name]:
                short[region.name] = target - given[region.name]
                penalty += region.shortfall_cost * short[region.name]
        cost, value = math.fsum(m.cost for m in moves), math.fsum(m.value for m in moves)
        return Outcome(
            scenario, moves, cost, before - cost + value - penalty, value, penalty, short
        )

    def _audit(self, stated: Sequence[Move], best: Sequence[Outcome]) -> Iterator[Breach | str]:
        """Yield each broken rule, and a note for each thing that is misstated but allowed."""
        by_scenario = defaultdict(list)
        own = {vessel.name for vessel in self.vessels}
        for move in stated:
            if move.vessel in own:
                by_scenario[move.scenario].append(move)
        for name in dict.fromkeys(move.vessel for move in stated if move.vessel not in own):
            yield Breach(self.rule, "it is a market vessel, and is not repositioned", name)
        misstated, dearer = [], []
        for outcome in best:
            scenario = outcome.scenario
            moves = by_scenario.pop(scenario.name, [])
            priced = self._priced(scenario, moves)
            if not outcome.met:
                yield Breach(
                    self.rule, f"the fleet cannot meet the targets of scenario {scenario.name}"
                )
            elif moves:
                yield from self._breaches(scenario, priced)
                if any(abs(m.cost - true.cost) > 1 for m, true in zip(moves, priced, strict=True)):
                    misstated.append(scenario.name)
                if self._total(scenario, priced, 0.0).net_cost > outcome.net_cost + 1:
                    dearer.append(scenario.name)
        for names, note in (
            (list(by_scenario), "are ignored, since the case has no such scenario"),
            (misstated, "state costs that differ from the replay's"),
            (dearer, "are not the cheapest. The profit uses the cheapest"),
        ):
            if names:
                more = f" and {len(names) - 1:,} more" if len(names) > 1 else ""
                yield f"The plan's moves in scenario {names[0]}{more} {note}."

    def _priced(self, scenario: Scenario, moves: Sequence[Move]) -> tuple[Move, ...]:
        costs, values = self.costs(scenario.fuel_price_factor), self.case.values(scenario)
        row = {vessel.name: v for v, vessel in enumerate(self.vessels)}
        column = {region.name: r for r, region in enumerate(self.case.regions)}
        cells = ((m, row[m.vessel], column[m.region]) for m in moves)
        return tuple(
            Move(m.scenario, m.vessel, m.region, float(costs[v, r]), values[r]) for m, v, r in cells
        )

    def _breaches(self, scenario: Scenario, moves: Sequence[Move]) -> Iterator[Breach]:
        where = f"in scenario {scenario.name}"
        sent, given = Counter(m.vessel for m in moves), Counter(m.region for m in moves)
        for name in (vessel.name for vessel in self.vessels if sent[vessel.name] != 1):
            yield Breach(
                self.rule, f"{where} it is sent to {sent[name]} regions instead of one", name
            )
        for region, target in zip(self.case.regions, scenario.targets, strict=True):
            if region.shortfall_cost is None and (count := given[region.name]) < target - 1e-9:
                yield Breach(
                    self.rule, f"{where} {region.name} gets {count} of its target of {target:g}"
                )
        for move in moves:
            if math.isinf(move.cost):
                yield Breach(
                    self.rule, f"{where} it has no sea route to {move.region}", move.vessel
                )

    def _costs(self, fuel_price_factor: float) -> NDArray[np.float64]:
        case, fuel_price = self.case, self.case.fuel_price * fuel_price_factor
        costs = [
            [self.move_cost(case, vessel, end, region, fuel_price) for region in case.regions]
            for vessel, end in zip(self.vessels, self.ends, strict=True)
        ]
        return np.array(costs).reshape(len(self.vessels), len(case.regions))


def _assign(
    costs: NDArray[np.float64], targets: Sequence[float], regions: Sequence[Region]
) -> list[int] | None:
    """Each vessel's region, or None if the hard targets cannot be met."""
    # A target is a row of places. No more can be filled than there are vessels.
    fleet, places, unfilled = len(costs), [], []
    for at, (target, region) in enumerate(zip(targets, regions, strict=True)):
        for place in range(min(math.ceil(target - 1e-9), fleet + 1)):
            places.append(at)
            soft = region.shortfall_cost
            unfilled.append(math.inf if soft is None else soft * min(target - place, 1))
    least = costs.min(axis=1, keepdims=True)
    if unfilled.count(math.inf) > fleet or np.isinf(least).any():
        return None
    # Each soft place has a stand-in, who fills it at the cost of the shortfall.
    stand_ins = np.where(np.eye(len(places), dtype=bool), unfilled, math.inf)[np.isfinite(unfilled)]
    try:
        takers, filled = assignment_solver()(np.vstack([(costs - least)[:, places], stand_ins]))
    except ValueError:
        return None
    # A vessel that fills no place goes wherever is best for it.
    chosen = costs.argmin(axis=1)
    chosen[takers[takers < fleet]] = np.array(places, int)[filled[takers < fleet]]
    return chosen.tolist()
