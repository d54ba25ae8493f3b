"""Adaptive large neighbourhood search (Røpke and Pisinger, 2006), with a chain on each core.

Now and then, set partitioning recombines all the routes seen (Rochat and Taillard, 1995).
"""

import math
from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np

from stochship.columns.closing import close_gap
from stochship.columns.dive import dive
from stochship.columns.generate import Relaxation, generate
from stochship.columns.incumbent import Incumbent
from stochship.columns.master import Master
from stochship.columns.pool_pricer import PoolPricer
from stochship.columns.problem import Column
from stochship.runtime.clock import Clock
from stochship.runtime.crew import Crew
from stochship.runtime.threads import map_until
from stochship.tramp.engine.completion import best_endings
from stochship.tramp.engine.problem import idle_routes
from stochship.tramp.engine.records import Fleet, Records
from stochship.tramp.engine.stops import NONE
from stochship.tramp.params import AlnsParams
from stochship.tramp.search.chain import Chain
from stochship.tramp.search.solution import CARGO, END, LEG, SearchData

_IMPROVEMENT = 1e-6  # relative
_FAR = 1e6  # days, for a port that cannot be reached


class Alns:
    """It improves `incumbent`, and keeps the most promising routes seen in `columns`."""

    def __init__(
        self,
        fleet: Fleet,
        incumbent: Incumbent,
        columns: list[Column],
        seed: int,
        threads: int,
        params: AlnsParams,
    ) -> None:
        self._fleet, self._incumbent, self._params = fleet, incumbent, params
        self._promising = columns
        self._seen = PoolPricer(incumbent.problem)
        self._seen.add([*idle_routes(fleet), *incumbent.plan, *columns])
        self._legs = np.empty(fleet.least_days.shape, LEG)
        self._legs["days"] = fleet.least_days
        days = np.where(np.isfinite(fleet.least_days), fleet.least_days, 0.0)
        daily_cost = fleet.ships["end_daily_cost"][:, None, None, None]
        self._legs["cost"] = fleet.least_cost + daily_cost * days
        related = _related(fleet, params.discharge_weight)
        seeds = np.random.default_rng(seed).integers(2**62, size=threads, dtype=np.uint64)
        self._chains = [Chain(fleet, related, seed, params) for seed in seeds]
        self._data = self._data_at(np.zeros((len(fleet.ships), len(fleet.carbon))))

    def run_briefly(self, clock: Clock) -> None:
        """A fair plan, soon."""
        self._cool(self._params.brief_steps * len(self._fleet.first_stops), clock, ())

    def polish(self, routes: Iterable[Column], clock: Clock, recombine: bool = True) -> None:
        """Complete and improve a dive's routes, too cold to lose what the relaxation knew."""
        params, start = self._params, {route.owner: route for route in routes}
        plan = [start.get(idle.owner, idle) for idle in idle_routes(self._fleet)]
        steps = params.polishing_steps * len(self._fleet.first_stops)
        self._cool(steps, clock, (params.segments,) * recombine, plan)

    def run(self, clock: Clock) -> None:
        """Anneal for longer and longer, until time runs out or that stops finding better plans."""
        incumbent, params, fruitless = self._incumbent, self._params, 0
        steps = params.first_steps * len(incumbent.problem.left)
        while steps and fruitless < params.patience and not (clock.expired or incumbent.solved):
            before, began = incumbent.value, clock.elapsed
            self._cool(steps, clock, params.recombine_after)
            improved = incumbent.value > before + _IMPROVEMENT * abs(incumbent.value)
            fruitless = 0 if improved else fruitless + 1
            # One long cooling beats two short ones, so the last takes all the time that is left.
            ample = clock.left > params.short_time * (clock.elapsed - began)
            steps *= params.growth if ample else params.last_growth

    def _cool(
        self,
        steps: int,
        clock: Clock,
        recombine_after: tuple[int, ...],
        kept: Sequence[Column] = (),
    ) -> None:
        """Anneal in this many steps or in the time left. Only a plan to be `kept` starts cold."""
        incumbent, typical = self._incumbent, _typical_cost(self._fleet, self._legs)
        self._restart(kept or incumbent.plan)
        params, began = self._params, clock.elapsed
        hot, cold = params.polishing_temperatures if kept else params.temperatures
        for segment in range(1, params.segments + 1):
            if clock.expired or incumbent.solved:
                return
            incumbent.report("searching neighbourhoods")
            temperature = typical * hot * (cold / hot) ** (segment / params.segments)
            to_come = params.recombine_segments * sum(at >= segment for at in recombine_after)
            shares = params.segments + 1 - segment + to_come
            self._anneal(temperature, steps // params.segments + 1, clock.part(1 / shares))
            if segment in recombine_after:
                seconds = clock.left * params.recombine_segments / (shares - 1)
                most = (clock.elapsed - began) * params.recombine_share + params.recombine_seconds
                self._recombine(clock.within(min(seconds, most)))
                began = clock.elapsed
            elif segment % params.duals_every == 1 and incumbent.problem.recourse:
                self._update_duals(clock)

    def _anneal(self, temperature: float, steps: int, clock: Clock) -> None:
        run = partial(Chain.run, data=self._data, temperature=temperature, steps=steps)
        for best, seen in map_until(clock, run, self._chains, len(self._chains)):
            self._seen.add(seen)
            if best:
                self._incumbent.update(best)

    def _restart(self, plan: Sequence[Column]) -> None:
        for chain in self._chains:
            chain.restart(plan)

    def _update_duals(self, clock: Clock) -> tuple[Relaxation | None, Master]:
        """Solve the relaxation over the routes seen. Its duals for the ends guide the chains."""
        master = Master(self._incumbent.problem)
        master.add_columns([*idle_routes(self._fleet), *self._incumbent.plan, *self._promising])
        relaxation = generate(master, self._seen, self._incumbent, clock)
        self._promising[:] = master.promising_columns()
        if relaxation:
            old, weight = self._data.ends["dual"], self._params.smoothing
            self._data = self._data_at(weight * old + (1 - weight) * relaxation.duals.end)
        return relaxation, master

    def _recombine(self, clock: Clock) -> None:
        incumbent, before = self._incumbent, self._incumbent.value
        incumbent.report("recombining routes")
        relaxation, master = self._update_duals(clock.part(self._params.relaxation_share))
        if relaxation:
            dive(master, self._seen, incumbent, clock)
            cuts, crew = master.binding_cuts(), Crew(threads=len(self._chains))
            with incumbent.one_step():
                close_gap(self._seen, relaxation, cuts, incumbent, clock, crew, prove=False)
        if incumbent.value > before:
            self._restart(incumbent.plan)

    def _data_at(self, end_duals: np.ndarray) -> SearchData:
        fleet, problem = self._fleet, self._incumbent.problem
        cargoes, ends = np.empty(len(problem.left), CARGO), np.empty(end_duals.shape, END)
        cargoes["first_stop"], ends["dual"] = fleet.first_stops, end_duals
        stops = fleet.stops[0][fleet.stops["cargo"][0] != NONE]
        cargoes["stops"] = np.bincount(stops["cargo"], minlength=len(cargoes))
        cargoes["loads"] = np.bincount(stops["cargo"], stops["share"] >= 0, len(cargoes))
        cargoes["left"] = np.maximum(problem.left, -self._params.left_penalty * problem.scale)
        ends["bound"] = [best_endings(fleet, v, duals) for v, duals in enumerate(end_duals)]
        return SearchData(fleet.ships, fleet.stops, self._legs, fleet.cleaning, cargoes, ends)


def _cargo_stops(fleet: Fleet) -> tuple[Records, Records]:
    """Each cargo's first stop and its last."""
    stops = fleet.stops[0]
    return stops[fleet.first_stops], stops[(stops["cargo"] != NONE) & (stops["after"] == NONE)]


def _typical_cost(fleet: Fleet, legs: Records) -> float:
    loads, discharges = _cargo_stops(fleet)
    firsts = fleet.stops[:, fleet.first_stops]  # The cheapest vessel's has no change cost in it.
    calls = np.where(firsts["allowed"], firsts["least_cost"], np.inf).min(axis=0)
    costs = legs["cost"][:, 1, loads["port"], discharges["port"]] + 2 * calls
    costs = costs[np.isfinite(costs) & (costs > 0)]
    return float(np.median(costs)) if len(costs) else 1.0


def _related(fleet: Fleet, discharge_weight: float) -> np.ndarray:
    """For each cargo, all cargoes from the nearest in place and time (Shaw, 1998)."""
    loads, discharges = _cargo_stops(fleet)
    days = np.minimum(fleet.shortest_days.min(axis=0), _FAR)
    middle = (loads["opens"] + loads["closes"]) / 2
    apart = np.abs(middle[:, None] - middle) + days[np.ix_(loads["port"], loads["port"])]
    apart += discharge_weight * days[np.ix_(discharges["port"], discharges["port"])]
    np.fill_diagonal(apart, -math.inf)
    return np.argsort(apart, axis=1, kind="stable")
