"""Where the routes come from: column generation, ALNS, or each in turn."""

import math
from collections.abc import Iterator
from copy import copy
from typing import NamedTuple

import numpy as np

from stochship.columns.benders import Cut
from stochship.columns.closing import close_gap, search_pool
from stochship.columns.dive import ResidualPricer, dive
from stochship.columns.enumeration import Enumeration, enumerate_columns, widening_pools
from stochship.columns.generate import Relaxation, generate
from stochship.columns.incumbent import Incumbent
from stochship.columns.master import Master
from stochship.columns.problem import Column, ListingPricer
from stochship.errors import InputError
from stochship.runtime.clock import Clock
from stochship.runtime.crew import Crew
from stochship.runtime.options import proven
from stochship.tramp.bounding import Bounding, first_bound
from stochship.tramp.engine.pricer import FleetPricer
from stochship.tramp.engine.problem import idle_routes
from stochship.tramp.engine.records import Fleet
from stochship.tramp.params import PlannerParams
from stochship.tramp.search.alns import Alns


class _Root(NamedTuple):
    relaxation: Relaxation
    cuts: list[Cut]


class RouteSearch:
    """`routes` is the option, and `used` says what it came to in the last solve.

    In each method, `columns` holds routes to start from, and is left holding the promising ones.
    """

    def __init__(
        self,
        fleet: Fleet,
        routes: str,
        seed: int,
        crew: Crew,
        params: PlannerParams,
    ) -> None:
        self.fleet, self.routes, self.used = fleet, routes, routes
        self.idle = idle_routes(fleet)
        self._seed, self._crew, self._params = seed, crew, params
        self._graphs = FleetPricer(fleet, crew, params.pricing)
        self._pricer: ListingPricer = self._graphs
        self._too_few_arcs = math.inf if routes == "alns" else 0.0  # as a limit on the graphs
        self._promising: list[Column] = []

    def narrowed(self, fleet: Fleet, scale: float) -> "RouteSearch":
        """A search that shares its valued routes, for a fleet that may take fewer cargoes."""
        other, allowed = copy(self), fleet.stops["allowed"][:, fleet.first_stops].any(axis=0)
        banned = set(np.flatnonzero(~allowed).tolist())
        other.fleet, other._promising = fleet, []
        other._pricer = ResidualPricer(self._graphs, scale, items=banned, exact=True)
        return other

    def improve(self, incumbent: Incumbent, columns: list[Column]) -> None:
        """Search until the incumbent is solved, time runs out, or nothing more can be done."""
        if incumbent.solved:
            return
        if self.routes != "alns":
            incumbent.tighten(first_bound(self.fleet, incumbent.problem))
        if root := self._price(incumbent, columns):
            if self.routes == "enumerated":
                listed = self._every_route(root, incumbent)
                search_pool(*listed, [], incumbent, incumbent.clock, self._crew)
            else:
                close_gap(self._pricer, *root, incumbent, incumbent.clock, self._crew)
        elif self.routes == "auto" and self._graphs.arcs == math.inf:
            self._bound(incumbent, columns)
        if self.routes in ("auto", "alns") and not (incumbent.solved or incumbent.clock.expired):
            self._alns(incumbent, columns).run(incumbent.clock)

    def finish(self, incumbent: Incumbent) -> None:
        """A time limit never leaves a plan that inserting cargoes greedily would beat."""
        clock, params = incumbent.clock, self._params
        fair = incumbent.plan and proven(incumbent.value, incumbent.bound, params.fair_gap)
        if clock.expired and not (fair or incumbent.solved or clock.in_overtime().expired):
            used, routes = self.used, incumbent.plan or self.idle
            self._alns(incumbent, []).polish(routes, clock.in_overtime(), recombine=False)
            self.used = used

    def _bound(self, incumbent: Incumbent, columns: list[Column]) -> None:
        """With no graphs. The relaxation leads to a good plan first, and then to the bound."""
        clock, params = incumbent.clock, self._params
        opening = clock.part(params.opening_share).within(params.opening_seconds)
        self._alns(incumbent, columns).run(opening)
        if incumbent.solved or clock.expired:
            return
        bounding = Bounding(self.fleet, incumbent, self._crew, params.bounding)
        known = [*self.idle, *incumbent.plan, *columns]
        bounding.estimate(known, clock.part(params.estimating_share))
        columns += bounding.routes(clock.part(params.brief_share))
        routes = bounding.dive(clock.part(params.diving_share))
        alns = self._alns(incumbent, columns)
        alns.polish(routes, clock.part(params.polishing_share))
        bounding.tighten(clock.part(params.bounding_share))
        fruitless = 0
        while fruitless < params.fruitless_dives and not (clock.expired or incumbent.solved):
            before = incumbent.value
            alns.polish(incumbent.plan, clock)
            if incumbent.value <= before:
                alns.polish(bounding.dive(clock.part(params.diving_share)), clock)
            fruitless = 0 if incumbent.value > before else fruitless + 1

    def pool(self, incumbent: Incumbent, columns: list[Column]) -> Enumeration:
        """The routes for another solver: where they can be priced, all that an optimum needs."""
        clock, params = incumbent.clock, self._params
        if not (root := self._price(incumbent, columns)):
            return self._heuristic_pool(incumbent, columns)
        if self.routes == "enumerated":
            return self._every_route(root, incumbent)
        # The better the plan in hand, the smaller the pool.
        improving = clock.part(params.improving_share)
        close_gap(self._pricer, *root, incumbent, improving, self._crew, prove=False)
        incumbent.report("listing routes")
        width = root.relaxation.bound - (incumbent.value if incumbent.plan else incumbent.cutoff)
        while True:
            listed = self._enumerate(root, incumbent, width, clock.part(params.listing_share))
            if self._fits(listed, clock) or clock.expired:
                return listed
            width /= 2

    def pools(
        self, scout: Incumbent, own: Incumbent, columns: list[Column]
    ) -> Iterator[Enumeration]:
        """Ever wider pools for hedging, up to the one that a proof of its `own` plan needs.

        The plans and bounds that are met on the way go to `scout`, and cut no pool down.
        """
        if not (root := self._price(scout, columns)):
            yield self._heuristic_pool(scout, columns)
        elif self.routes == "enumerated":
            yield self._every_route(root, own)
        else:
            for listed in widening_pools(self._pricer, root.relaxation, own, own.clock, self._crew):
                if not self._fits(listed, own.clock):
                    return
                yield listed

    def _fits(self, listed: Enumeration, clock: Clock) -> bool:
        seconds = max(clock.left, self._params.pool_seconds)
        return len(listed.columns) <= self._params.pool_rate * seconds

    def _heuristic_pool(self, incumbent: Incumbent, columns: list[Column]) -> Enumeration:
        if self.routes in ("auto", "alns") and not incumbent.solved:
            self._alns(incumbent, columns).run(incumbent.clock.part(self._params.fallback_share))
        return Enumeration([*self.idle, *incumbent.plan, *columns], math.inf)

    def _price(self, incumbent: Incumbent, columns: list[Column]) -> _Root | None:
        """Solve the relaxation over every route. None if there are too many for the time."""
        clock, params = incumbent.clock, self._params
        self.used = "priced" if self.routes == "auto" else self.routes
        if not self._build(incumbent, columns):
            return None
        incumbent.report("pricing routes")
        self.used = "priced and alns" if self.used == "alns" else self.used
        master = Master(incumbent.problem)
        pricing = clock.part(params.pricing_share, params.loading_seconds)
        master.add_columns([*self.idle, *incumbent.plan, *columns, *self._promising])
        early = clock.part(params.heuristic_share, params.loading_seconds / 2)
        heuristic = generate(master, self._pricer, incumbent, early, params.heuristic_depth)
        routes = dive(master, self._pricer, incumbent, pricing)
        if self.used == "priced and alns" and self.routes == "auto":
            self._alns(incumbent, columns).polish(routes, clock.part(params.brief_share))
            master.add_columns(incumbent.plan)
            incumbent.report("pricing routes")
        found = [r for r in (generate(master, self._pricer, incumbent, pricing), heuristic) if r]
        self._promising = columns[:] = master.promising_columns()
        if pricing.expired and self.routes != "auto":
            # Pools from unfinished duals are huge, so make the best of the routes in hand.
            known, rest = [*self.idle, *master.columns], clock.part(params.fallback_share)
            search_pool(known, math.inf, master.binding_cuts(), incumbent, rest, self._crew)
        if not found or (pricing.expired and self.routes == "auto"):
            return None
        return _Root(min(found, key=lambda r: r.bound), master.binding_cuts())

    def _build(self, incumbent: Incumbent, columns: list[Column]) -> bool:
        """Build the graphs of orders, with a quick plan first where pricing will be slow."""
        problem, clock, params = incumbent.problem, incumbent.clock, self._params
        auto, loading = self.routes == "auto", params.loading_seconds
        most_arcs = params.pricing.fleet_arcs
        if auto:
            seconds = max(clock.left, params.pool_seconds) * self._crew.size
            most_arcs = int(min(most_arcs, params.arcs_per_second * seconds))
        if most_arcs < 2 * self._too_few_arcs:
            return False
        may_run_alns = auto and not self._promising
        large = len(problem.left) * problem.owners >= params.large
        if may_run_alns and large:
            self._alns(incumbent, columns).run_briefly(clock.part(params.brief_share, loading))
        incumbent.report("finding orders of cargoes")
        building = clock.part(params.graph_share, loading) if auto else clock
        if not self._graphs.build(most_arcs, building):
            if not (auto or building.expired):
                raise InputError(
                    f"This case has too many routes for --routes {self.routes}. Use --routes auto."
                )
            self._too_few_arcs = 0.0 if building.expired else most_arcs
            return False
        if may_run_alns and not large and self._graphs.arcs > params.many_arcs * problem.owners:
            self._alns(incumbent, columns).run_briefly(clock.part(params.brief_share, loading))
        return True

    def _every_route(self, root: _Root, incumbent: Incumbent) -> Enumeration:
        incumbent.report("listing every route")
        return self._enumerate(root, incumbent, math.inf, incumbent.clock)

    def _enumerate(
        self, root: _Root, incumbent: Incumbent, width: float, clock: Clock
    ) -> Enumeration:
        return enumerate_columns(self._pricer, root.relaxation, incumbent, width, clock, self._crew)

    def _alns(self, incumbent: Incumbent, columns: list[Column]) -> Alns:
        self.used = "priced and alns" if self._graphs.arcs < math.inf else "alns"
        return Alns(
            self.fleet, incumbent, columns, self._seed, self._crew.threads, self._params.alns
        )
