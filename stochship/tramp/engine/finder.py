"""Find routes for the whole fleet, with the vessels shared among threads and ranks."""

import itertools
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from stochship.columns.problem import Offers, Request
from stochship.stochastic.clock import Clock
from stochship.stochastic.ranks import Ranks
from stochship.tramp.engine.book import Book
from stochship.tramp.engine.fleet import Fleet
from stochship.tramp.engine.graph import build_graph

_FLEET_ARCS = 120_000_000  # 8 bytes each
_VESSEL_ARCS = 25_000_000

_tickets = itertools.count()
_shelf: dict[int, Book] = {}  # a worker rank's books
_shelf_ticket = [-1]


class Finder:
    """The source of columns. With `most_aboard`, it knows only routes with no more cargoes aboard."""

    def __init__(self, fleet: Fleet, ranks: Ranks, threads: int, most_aboard: int | None = None):
        self.whole = most_aboard is None
        self._ranks, self._threads, self._fleet = ranks, threads, fleet
        self._most_aboard = most_aboard or fleet.stops.shape[1]
        self._books: dict[int, Book] = {}

    def build(self, clock: Clock, arcs: int = _FLEET_ARCS) -> bool:
        """Build each vessel's graph. False if there are too many orders or too little time."""
        fleet = self._fleet
        vessels = range(len(fleet.ships))
        grain = _grain(fleet)
        left = [arcs]

        def one(vessel: int) -> None:
            if left[0] > 0 and not clock.expired:
                graph, fits = build_graph(fleet, vessel, grain, self._most_aboard, _VESSEL_ARCS)
                left[0] -= len(graph.arcs) if fits else arcs
                self._books[vessel] = Book(fleet, vessel, graph)

        with ThreadPoolExecutor(self._threads) as threads:
            list(threads.map(one, vessels))
        return left[0] > 0 and len(self._books) == len(vessels)

    def offers(self, request: Request, clock: Clock) -> list[Offers]:
        books = [self._books[v] for v in sorted(self._books)]
        with ThreadPoolExecutor(self._threads) as threads:
            return list(threads.map(partial(Book.offers, request=request, clock=clock), books))


def _grain(fleet: Fleet) -> float:
    loads = fleet.stops[0, : 2 * fleet.ships["cargoes"][0] : 2]
    if not len(loads):
        return 1.0
    span = loads["closes"].max() - loads["opens"].min()
    return float(max(np.median(loads["closes"] - loads["opens"]) / 4, span / 200, 1e-3))
