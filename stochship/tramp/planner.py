"""Find the best plan for a case, under one repositioning stage after another."""

import math
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import replace
from functools import partial

import numpy as np

from stochship.columns.enumeration import Enumeration
from stochship.columns.incumbent import Incumbent
from stochship.columns.problem import Column, Problem
from stochship.columns.saving import Saver
from stochship.errors import NoPlanError, out_of_time
from stochship.repositioning.hedging import adopt, hedge_apart
from stochship.repositioning.selection import Columns
from stochship.repositioning.stage import Stage
from stochship.runtime.checkpoint import Checkpoint
from stochship.runtime.clock import Clock
from stochship.runtime.crew import Crew
from stochship.runtime.options import Options
from stochship.runtime.progress import Progress, Step
from stochship.runtime.ranks import Ranks
from stochship.tramp.carry_over import carry_over
from stochship.tramp.case import Case
from stochship.tramp.delay_risk import TailSearch
from stochship.tramp.engine.fleet import build_fleet, delay_table
from stochship.tramp.engine.problem import to_problem
from stochship.tramp.engine.routes import expect_valuing, price_route, to_columns
from stochship.tramp.infeasible import left_over, refuse_impossible
from stochship.tramp.params import DelayRiskParams, PlannerParams
from stochship.tramp.plan import Plan
from stochship.tramp.priced_route import PricedRoute, Selection
from stochship.tramp.route_search import RouteSearch
from stochship.tramp.seal import Known, use_known


class Planner:
    """It keeps the routes that it has valued, so later solves of the same case are quicker.

    After a solve, `method` and `routes` say what `auto` picked.
    """

    params = PlannerParams()

    def __init__(
        self, case: Case, options: Options, routes: str = "auto", ranks: Ranks | None = None
    ) -> None:
        self.case, self.options, self.ranks = case, options, ranks or Ranks()
        self.fleet, self.method = build_fleet(case), options.method
        expect_valuing(self.fleet)
        self.search = self._new_search(routes)

    def _new_search(self, routes: str) -> RouteSearch:
        crew = Crew(self.ranks, self.options.threads or self.ranks.threads)
        return RouteSearch(self.fleet, routes, self.options.seed, crew, self.params)

    def problem(self, stage: Stage | None) -> Problem:
        """From now on, routes are valued under this stage's delays."""
        if not np.array_equal(delay_table(self.case, stage), self.fleet.delays):
            self.fleet = build_fleet(self.case, stage)
            self.search = self._new_search(self.search.routes)
        moves = stage and stage.moves()
        return to_problem(self.case, self.fleet, moves and replace(moves, ranks=self.ranks))

    @property
    def routes(self) -> str:
        return self.search.used

    def solve(
        self,
        stage: Stage | None,
        clock: Clock,
        progress: Progress | None = None,
        start: Iterable[Sequence[PricedRoute]] = (),
        known: Known | None = None,
    ) -> Selection:
        """The best plan found, which is no worse than any plan in `start`."""
        refuse_impossible(self.case, self.fleet)
        whole = stage and stage.merged()
        store = Checkpoint.open(self.options.checkpoint, self.case).under(whole)
        if whole and whole.risk and whole.delays is not None:
            search = TailSearch(
                self.case, whole, self._weighted, self.options.gap, clock, progress, store
            )
            return search.run([tuple(plan) for plan in start])
        stage = whole and whole.moves()
        self.method = self._pick_method(stage)
        incumbent = Incumbent(self.problem(whole), self.options.gap, clock, progress)
        incumbent.report(f"solving by {self.method}")
        incumbent.update(self.search.idle)
        for plan in start:
            incumbent.update(to_columns(self.case, self.fleet, plan))
        hedging, method = None, self.method
        native = method == "lshaped" and self.options.solver == "highs"
        with Saver(incumbent, store) as saver:
            if known:
                use_known(incumbent, known, native and self.search.routes != "arcs")
            if method == "ph":
                hedge = partial(self._hedge, incumbent, stage, progress)
                hedging = hedge_apart(incumbent, store, progress, hedge)
                method = "ef"  # for the gap that is left, where there is no search
            if self.search.routes == "arcs":
                self._solve_arcs(incumbent, stage, method)
            elif hedging or native:
                self.search.improve(incumbent, saver.columns)
            else:
                listed = saver.pool or self.search.pool(incumbent, saver.columns)
                self._solve_pool(incumbent, stage, listed, saver)
            self.search.finish(incumbent)
        if not incumbent.plan:
            raise self._no_plan(incumbent)
        incumbent.report(now=True)
        bound = max(incumbent.bound, incumbent.value)
        return Selection(self.price_routes(incumbent.plan), incumbent.value, bound, hedging)

    def narrowed(self, case: Case) -> "Planner":
        """For its case with some cargoes ruled out or forced in. They share their valued routes."""
        other, stops = copy(self), self.fleet.stops.copy()
        out = [at for at, c in enumerate(case.cargoes) if not any(map(c.allows, case.vessels))]
        stops["allowed"][np.isin(stops["cargo"], out)] = False
        other.case, other.fleet = case, self.fleet._replace(stops=stops)
        other.search = self.search.narrowed(other.fleet, to_problem(case, self.fleet, None).scale)
        return other

    def _weighted(
        self,
        case: Case,
        stage: Stage,
        clock: Clock,
        progress: Progress,
        start: list[Columns[PricedRoute]],
    ) -> Selection:
        gap = self.options.gap * DelayRiskParams().solve_gap
        options = replace(self.options, risk=0.0, gap=gap, checkpoint=None)
        planner = Planner(case, options, self.search.routes, self.ranks)
        found = planner.solve(stage, clock, progress, start)
        self.method, self.search.used = planner.method, planner.routes
        return found

    def pool(self, stage: Stage | None, clock: Clock) -> tuple[PricedRoute, ...]:
        """The routes among which there is an optimum, for a solver of the caller's own."""
        incumbent = Incumbent(self.problem(stage), self.options.gap, clock)
        incumbent.update(self.search.idle)
        return self.price_routes(self.search.pool(incumbent, []).columns)

    def carry_over(self, stage: Stage | None, plan: Plan) -> Columns[PricedRoute]:
        """Another case's plan, repaired to be a start for this one. Empty if that fails."""
        problem = self.problem(stage and stage.merged())
        columns = carry_over(self.case, self.fleet, problem, plan)
        return self.price_routes(columns) if problem.value(columns) > -problem.worst_loss else ()

    def price_routes(self, columns: Iterable[Column]) -> tuple[PricedRoute, ...]:
        priced = [price_route(self.case, self.fleet, c.owner, c.route) for c in columns]
        return tuple(route for route in priced if route)

    def _pick_method(self, stage: Stage | None) -> str:
        if self.options.method != "auto":
            return self.options.method
        general = self.options.solver != "highs" or self.search.routes == "arcs"
        few = stage is None or len(stage.table) <= self.params.few_scenarios
        return "ef" if general and few else "lshaped"

    def _hedge(
        self,
        whole: Incumbent,
        stage: Stage | None,
        progress: Progress | None,
        own: Incumbent,
        saver: Saver,
    ) -> None:
        if self.search.routes == "arcs":
            self._solve_arcs(own, stage, "ph")
            return
        if saver.pool:
            self._solve_pool(own, stage, saver.pool, saver)
            if own.solved or own.clock.expired or saver.pool.outside <= own.cutoff:
                return
        # The figures that are shown are hedging's, so the scout says only what it is doing.
        tell = progress and (lambda step: progress(Step(step.seconds, step.doing)))
        scout = Incumbent(own.problem, own.gap, own.clock, tell)
        scout.report("finding routes for hedging")
        scout.update(self.search.idle)
        for listed in self.search.pools(scout, own, saver.columns):
            if not saver.pool or listed.outside < saver.pool.outside:
                self._solve_pool(own, stage, listed, saver)
        adopt(whole, own, scout)

    def _solve_arcs(self, incumbent: Incumbent, stage: Stage | None, method: str) -> None:
        from stochship.tramp.models.two_stage import solve_arcs

        if incumbent.solved:
            return
        options = replace(self.options, method=method)
        if found := solve_arcs(self.case, stage, options, incumbent, self.ranks):
            incumbent.update(to_columns(self.case, self.fleet, found.columns))
            incumbent.tighten(found.bound)
        else:
            incumbent.tighten(math.inf if incumbent.clock.expired or incumbent.plan else -math.inf)

    def _solve_pool(
        self, incumbent: Incumbent, stage: Stage | None, listed: Enumeration, saver: Saver
    ) -> None:
        """Hand a pool of routes to the Pyomo model."""
        from stochship.tramp.models.two_stage import solve_pool

        if incumbent.clock.expired or (incumbent.solved and not incumbent.plan):
            return
        saver.pool = listed
        saver.save()
        relay = partial(incumbent.relay, outside=listed.outside)
        options, clock = replace(self.options, method=self.method), incumbent.clock
        start, pool = self.price_routes(incumbent.plan), self.price_routes(listed.columns)
        if found := solve_pool(self.case, pool, stage, options, clock, relay, self.ranks, start):
            incumbent.update(to_columns(self.case, self.fleet, found.columns))
            incumbent.tighten(max(found.bound, listed.outside))
        else:
            incumbent.tighten(math.inf if clock.expired else listed.outside)

    def _no_plan(self, incumbent: Incumbent) -> NoPlanError:
        """Find the cargoes to blame, by letting each be left at a price far above any freight."""
        problem = incumbent.problem
        if incumbent.clock.expired and not incumbent.solved:
            return out_of_time()
        left = np.maximum(problem.left, -problem.worst_loss)
        lenient = replace(problem, left=left, worst_loss=math.inf, recourse=None)
        best_effort = Incumbent(lenient, 0.5 / len(left), Clock.start(self.params.blame_seconds))
        best_effort.update(self.search.idle)
        self.search.improve(best_effort, [])
        return left_over(self.case, self.fleet, best_effort.plan, incumbent.solved)
