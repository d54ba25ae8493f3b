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
            self.used = "priced and alns" if priced else "alns"
            self._search(record, columns).run(record.clock)

    def pool(self, record: Record, columns: list[Offer]) -> Listed:
        """The routes for another solver: where they can be priced, all that an optimum needs."""
        clock = record.clock
        if not (priced := self._price(record, columns)):
            self.used = "alns"
            self._search(record, columns).run(clock.part(0.5))
            return Listed([*self.idle, *record.plan, *columns], math.inf)
        if self.routes == "enumerated":
            return self._every_route(priced, record)
        # The better the plan in hand, the smaller the pool.
        close_gap(self._finder, *priced, record, clock.part(0.3), prove=False)
        record.tell("listing routes")
        target = record.value if record.plan else record.cutoff
        return list_pool(self._finder, priced.relaxation, record, target, clock.part(0.5))

    def _price(self, record: Record, columns: list[Offer]) -> _Priced | None:
        """Solve the relaxation over every route. None if there are too many for the time."""
        problem, clock, auto = record.problem, record.clock, self.routes == "auto"
        self.used = "priced" if auto else self.routes
        if self._too_many:
            return None
        first = not self._promising
        if auto and first and len(problem.left) * problem.owners >= _LARGE:
            self._sketch(record, columns)
        record.tell("finding orders of cargoes")
        building = clock.part(0.3) if auto else clock
        if not self._finder.build(building):
            if not (auto or building.expired):
                raise InputError(
                    f"This case has too many routes for --routes {self.routes}. Use --routes auto."
                )
            self._too_many = not building.expired
            return None
        if (
            auto
            and first
            and self.used == "priced"
            and self._finder.arcs > _MANY_ARCS * problem.owners
        ):
            self._sketch(record, columns)
        record.tell("pricing routes")
        master = Master(problem)
        master.add_columns([*self.idle, *record.plan, *columns, *self._promising])
        pricing = clock.part(0.7)
        generate(master, self._finder, record, clock.part(0.4), _ROUGH)
        dive(master, self._finder, record, pricing)
        relaxation = generate(master, self._finder, record, pricing)
        self._promising = columns[:] = master.promising_columns()
        if pricing.expired:
            # Pools from rough prices are huge, so make the best of the routes in hand.
            known = Listed([*self.idle, *record.plan, *columns], math.inf)
            search_pool(known, master.binding_cuts(), record, clock.part(0.5))
        if not relaxation or (pricing.expired and auto):
            return None
        return _Priced(relaxation, master.binding_cuts())

    def _every_route(self, priced: _Priced, record: Record) -> Listed:
        record.tell("listing every route")
        return list_pool(self._finder, priced.relaxation, record, -math.inf, record.clock)

    def _sketch(self, record: Record, columns: list[Offer]) -> None:
        self.used = "priced and alns"
        self._search(record, columns).sketch(record.clock.part(0.2))

    def _search(self, record: Record, columns: list[Offer]) -> Alns:
        return Alns(self.fleet, record, columns, self._seed, self._threads)
