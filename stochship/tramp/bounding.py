"""Bounds that need no graph of orders, from a relaxation of each vessel's routes.

Any duals give a Lagrangian bound. Higher ones leave fewer cargoes worth a detour, so the labelling
is far quicker and the bound a little weaker. They come down for as long as there is time.
"""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import numpy as np

from stochship.columns.dive import dive
from stochship.columns.generate import generate
from stochship.columns.incumbent import Incumbent
from stochship.columns.master import Duals, Master
from stochship.columns.problem import Array, Column, PricingRequest, Problem
from stochship.runtime.clock import Clock
from stochship.runtime.crew import Crew
from stochship.runtime.threads import Flags
from stochship.tramp.engine.records import Fleet
from stochship.tramp.engine.relaxed import cargo_gains, relax
from stochship.tramp.engine.relaxed_pricer import RelaxedPricer
from stochship.tramp.engine.sisters import sisters
from stochship.tramp.insertion import best_route
from stochship.tramp.params import BoundingParams


def first_bound(fleet: Fleet, problem: Problem) -> float:
    """Each cargo on its best vessel, as if sailing were free."""
    floor = problem.recourse.floor if problem.recourse else 0.0
    cargoes = np.maximum(_best_gains(fleet), problem.left).sum()
    return float(cargoes + fleet.ships["best_credit"].clip(0.0).sum() - floor)


def _best_gains(fleet: Fleet) -> Array:
    return np.max([cargo_gains(fleet, vessel) for vessel in range(len(fleet.ships))], axis=0)


class Bounding:
    """It tightens the incumbent's bound, and finds orders that may make good routes.

    A relaxed column's profit is only a bound, so the true incumbent never sees one.
    """

    def __init__(
        self, fleet: Fleet, incumbent: Incumbent, crew: Crew, params: BoundingParams
    ) -> None:
        self._fleet, self._incumbent, self._crew, self._params = fleet, incumbent, crew, params
        self._master, self._gains = Master(incumbent.problem), _best_gains(fleet)
        self._elders = sisters(fleet)
        self._vessels = {vessel: relax(fleet, vessel) for vessel in set(self._elders)}
        self._duals: Duals | None = None

    @contextmanager
    def _pricer(self, classes: int) -> Iterator[RelaxedPricer]:
        with self._crew.sharing(self._vessels) as vessels:
            yield RelaxedPricer(vessels, self._elders, classes, self._params)

    def _apart(self) -> Incumbent:
        """An incumbent for relaxed plans, which passes on its bound."""
        incumbent = self._incumbent
        relaxed = Incumbent(incumbent.problem, incumbent.gap, incumbent.clock)
        relaxed.on_report = lambda: incumbent.tighten(relaxed.bound)
        return relaxed

    def estimate(self, columns: Iterable[Column], clock: Clock) -> None:
        """Find good duals by heuristic pricing. `columns` are true routes to start from."""
        self._incumbent.report("pricing relaxed routes")
        self._master.add_columns(columns)
        for classes in self._params.classes:
            with self._pricer(classes) as pricer:
                if found := generate(self._master, pricer, self._apart(), clock):
                    self._duals = found.duals

    def dive(self, clock: Clock) -> list[Column]:
        """True routes that do not clash."""
        self._master.add_columns(self._incumbent.plan)
        with self._pricer(self._params.classes[0]) as pricer:
            fixed = dive(self._master, pricer, self._apart(), clock)
        return self._true_routes([each for each in fixed if each.items], self._incumbent.clock)

    def tighten(self, clock: Clock) -> None:
        self._incumbent.report("bounding by relaxed routes")
        with self._pricer(0) as pricer:
            if self._duals and self._lower_duals(pricer, self._duals, clock):
                generate(self._master, pricer, relaxed := self._apart(), clock)
                self._incumbent.tighten(relaxed.bound)

    def _lower_duals(self, pricer: RelaxedPricer, duals: Duals, clock: Clock) -> bool:
        """Price exactly at ever smaller premiums on the duals. True if the last was none."""
        params, prizes = self._params, (self._gains - duals.item).clip(0.0)
        typical = float(np.median(prizes[prizes > 0])) if prizes.any() else 0.0
        share, tried = 1.0, list[tuple[float, float]]()
        while not (clock.expired or self._incumbent.solved):
            began, premiums = clock.elapsed, prizes.clip(max=share * typical)
            floor = duals.owner + self._master.tolerance
            answers = pricer.price(PricingRequest(duals.item + premiums, duals.end, floor), clock)
            bound = duals.constant + premiums.sum() + sum(each.upper_bound for each in answers)
            self._incumbent.tighten(float(bound))
            self._master.add_columns(column for each in answers for column in each.columns)
            if bound == math.inf:
                if tried:
                    return False
                share *= 2
                continue
            if not share:
                return True
            tried.append((share, sum(pricer.labels)))
            room = min(
                params.time_margin * clock.left / max(clock.elapsed - began, 1e-3),
                params.most_labels / max(pricer.labels),
            )
            if room < params.least_growth:
                return False
            step = params.first_step
            if len(tried) > 1:  # The labels grow about exponentially as the premium falls.
                (before, fewer), (_, labels) = tried[-2:]
                rate = math.log(max(labels / fewer, params.least_growth)) / (before - share)
                step = min(math.log(min(room, params.growth)) / rate, 2 * (before - share))
            share = max(share - step, 0.0)
        return False

    def routes(self, clock: Clock) -> list[Column]:
        """True routes for the most promising orders, as many as there is time for."""
        return self._true_routes(self._master.promising_columns(self._params.kept_orders), clock)

    def _true_routes(self, columns: list[Column], clock: Clock) -> list[Column]:
        with self._crew.sharing(self._fleet) as fleet:
            return [route for route in fleet.map(_true_route, columns, clock) if route]


def _true_route(fleet: Fleet, column: Column, halt: Flags) -> Column | None:
    return None if halt[0] else best_route(fleet, column.owner, [fleet.order_of(column.route)])
