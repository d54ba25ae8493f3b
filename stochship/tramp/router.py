"""Where the routes come from: pricing, the neighbourhood search, or each in turn."""

import math
from typing import NamedTuple

from stochship.columns.closing import Listed, close_gap, list_pool, search_pool
from stochship.columns.dive import dive
from stochship.columns.generate import Relaxation, generate
from stochship.columns.master import Cut, Master
from stochship.columns.problem import Offer
from stochship.columns.record import Record
from stochship.errors import InputError
from stochship.stochastic.ranks import Ranks
from stochship.tramp.engine.finder import Finder
from stochship.tramp.engine.fleet import Fleet
from stochship.tramp.engine.problem import idle_routes
from stochship.tramp.search.alns import Alns

# Beyond either, pricing is too slow to give the first plan.
_LARGE = 4000  # cargoes × vessels
_MANY_ARCS = 20_000  # for each vessel
_ROUGH = 2048  # orders looked at for a vessel, before the first dive
_LOADING = 1.0  # seconds that a step may need just to load its kernels
_MODEL_RATE = 300  # routes in a Pyomo model, for each second that is left


class _Priced(NamedTuple):
    relaxation: Relaxation
    cuts: list[Cut]


class Router:
    """`routes` is the option, and `used` says what it came to in the last solve.

    In each method, `columns` holds routes to start from, and is left holding the promising ones.
    """

    def __init__(self, fleet: Fleet, routes: str, seed: int, ranks: Ranks, threads: int) -> None:
        self.fleet, self.routes, self.used = fleet, routes, routes
        self.idle = idle_routes(fleet)
        self._seed, self._threads = seed, threads
        self._finder = Finder(fleet, ranks, threads)
        self._too_many = routes == "alns"
        self._promising: list[Offer] = []

    def improve(self, record: Record, columns: list[Offer]) -> None:
        """Search until the record is settled, time runs out, or nothing more can be done."""
        if record.settled:
            return
        if priced := self._price(record, columns):
            if self.routes == "enumerated":
                search_pool(self._every_route(priced, record), [], record, record.clock)
            else:
                close_gap(self._finder, *priced, record, record.clock)
        if self.routes in ("auto", "alns") and not (record.settled or record.clock.expired):
            self._search(record, columns).run(record.clock)

    def pool(self, record: Record, columns: list[Offer]) -> Listed:
        """The routes for another solver: where they can be priced, all that an optimum needs."""
        clock = record.clock
        if not (priced := self._price(record, columns)):
            if self.routes in ("auto", "alns") and not record.settled:
                self._search(record, columns).run(clock.part(0.5))
            return Listed([*self.idle, *record.plan, *columns], math.inf)
        if self.routes == "enumerated":
            return self._every_route(priced, record)
        # The better the plan in hand, the smaller the pool.
        close_gap(self._finder, *priced, record, clock.part(0.3), prove=False)
        record.tell("listing routes")
        width = priced.relaxation.bound - (record.value if record.plan else record.cutoff)
        while True:
            target = priced.relaxation.bound - width
            listed = list_pool(self._finder, priced.relaxation, record, target, clock.part(0.25))
            if len(listed.columns) <= _MODEL_RATE * max(clock.left, 10) or clock.expired:
                return listed
            width /= 2

    def _price(self, record: Record, columns: list[Offer]) -> _Priced | None:
        """Solve the relaxation over every route. None if there are too many for the time."""
        clock = record.clock
        self.used = "priced" if self.routes == "auto" else self.routes
        if self._too_many or not self._build(record, columns):
            return None
        record.tell("pricing routes")
        self.used = "priced and alns" if self.used == "alns" else self.used
        master, pricing = Master(record.problem), clock.part(0.7, _LOADING)
        master.add_columns([*self.idle, *record.plan, *columns, *self._promising])
        rough = generate(master, self._finder, record, clock.part(0.55, _LOADING / 2), _ROUGH)
        dive(master, self._finder, record, pricing)
        found = [r for r in (generate(master, self._finder, record, pricing), rough) if r]
        self._promising = columns[:] = master.promising_columns()
        if pricing.expired:
            # Pools from rough prices are huge, so make the best of the routes in hand.
            known = Listed([*self.idle, *record.plan, *columns], math.inf)
            search_pool(known, master.binding_cuts(), record, clock.part(0.5))
        if not found or (pricing.expired and self.routes == "auto"):
            return None
        return _Priced(min(found, key=lambda r: r.bound), master.binding_cuts())

    def _build(self, record: Record, columns: list[Offer]) -> bool:
        """Build the graphs of orders, with a quick plan first where pricing will be slow."""
        problem, auto = record.problem, self.routes == "auto"
        may_sketch = auto and not self._promising
        large = len(problem.left) * problem.owners >= _LARGE
        if may_sketch and large:
            self._search(record, columns).sketch(record.clock.part(0.1, _LOADING))
        record.tell("finding orders of cargoes")
        building = record.clock.part(0.3, _LOADING) if auto else record.clock
        if not self._finder.build(building):
            if not (auto or building.expired):
                raise InputError(
                    f"This case has too many routes for --routes {self.routes}. Use --routes auto."
                )
            self._too_many = not building.expired
            return False
        if may_sketch and not large and self._finder.arcs > _MANY_ARCS * problem.owners:
            self._search(record, columns).sketch(record.clock.part(0.1, _LOADING))
        return True

    def _every_route(self, priced: _Priced, record: Record) -> Listed:
        record.tell("listing every route")
        return list_pool(self._finder, priced.relaxation, record, -math.inf, record.clock)

    def _search(self, record: Record, columns: list[Offer]) -> Alns:
        self.used = "priced and alns" if self._finder.arcs < math.inf else "alns"
        return Alns(self.fleet, record, columns, self._seed, self._threads)
