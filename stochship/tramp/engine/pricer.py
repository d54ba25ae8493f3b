"""Price routes for the whole fleet, with the vessels shared among ranks and threads."""

import itertools
import math
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from stochship.columns.listing import Listing
from stochship.columns.problem import Pricing, PricingRequest
from stochship.runtime.clock import Clock
from stochship.runtime.crew import Crew
from stochship.runtime.threads import Flags, map_until
from stochship.tramp.engine.graph import build_graph
from stochship.tramp.engine.records import Fleet
from stochship.tramp.engine.sisters import Ask, price_once, sisters
from stochship.tramp.engine.values import CandidateValuer, RouteValues
from stochship.tramp.engine.vessel_pricer import Candidates, VesselPricer
from stochship.tramp.params import PricingParams

Answer = TypeVar("Answer")
_SHORTEST_BUCKET = 1e-3  # days


class FleetPricer:
    """The pricer that knows every route."""

    exact = True
    _keys = itertools.count()

    def __init__(self, fleet: Fleet, crew: Crew, params: PricingParams) -> None:
        self._ranks, self._threads, self._params = crew.ranks, crew.threads, params
        self._key, self._local = next(self._keys), _RankPricer(crew.threads)
        self._elders = sisters(fleet)
        self._values = {v: RouteValues(fleet, v, params) for v in sorted(set(self._elders))}
        self.arcs = math.inf

    def build(self, most_arcs: int, clock: Clock) -> bool:
        """Build each vessel's graph. False if they need more arcs in all, or more time."""
        self.arcs = sum(self._ask(_RankPricer.build, self._values, most_arcs, clock))
        return self.arcs < math.inf

    def price(self, request: PricingRequest, clock: Clock) -> list[Pricing]:
        def answer(asks: list[Ask]) -> dict[int, Pricing]:
            shares = self._ask(_RankPricer.price, request, asks, clock)
            return {owner: pricing for share in shares for owner, pricing in share.items()}

        return price_once(request, self._elders, answer)

    def list_columns(self, request: PricingRequest, clock: Clock) -> list[Listing]:
        owners = np.flatnonzero(request.floor < math.inf).tolist()
        asks = [Ask(self._elders[owner], owner, request.floor[owner]) for owner in owners]
        shares = self._ask(_RankPricer.list_candidates, request, asks, clock)
        found = {owner: answer for share in shares for owner, answer in share.items()}
        listings = []
        for vessel, owner, _ in asks:
            items, ends, members, omitted = found[owner]
            bounds, valuer = members.bounds[members.starts[:-1]], self._values[vessel]
            listings.append(
                Listing(owner, items, ends, bounds, CandidateValuer(members, valuer), omitted)
            )
        return listings

    def _ask(self, method: Callable[..., Answer], *args: object) -> list[Answer]:
        if self._ranks.size == 1:
            return [method(self._local, *args)]
        return self._ranks.each(_on_rank, self._key, self._threads, method, *args)


class _RankPricer:
    """The pricers of every `size`th vessel from `rank` on."""

    def __init__(self, threads: int, rank: int = 0, size: int = 1) -> None:
        self._threads, self._share = threads, slice(rank, None, size)
        self._pricers: dict[int, VesselPricer] = {}

    def build(self, values: dict[int, RouteValues], fleet_arcs: int, clock: Clock) -> float:
        """The arcs that it holds, or ∞ if a graph is missing."""
        vessels, fleet, params = list(values)[self._share], values[0].fleet, values[0].params
        bucket = _bucket_days(fleet, params)
        most_arcs = min(params.vessel_arcs, params.arc_shares * fleet_arcs // len(values))

        def build_one(vessel: int, halt: Flags) -> None:
            graph, fits = build_graph(fleet, vessel, bucket, most_arcs, halt)
            if fits:
                self._pricers[vessel] = VesselPricer(values[vessel], graph)
            halt[0] |= not fits or self._arcs() > fleet_arcs

        map_until(clock, build_one, [v for v in vessels if v not in self._pricers], self._threads)
        return self._arcs() if len(self._pricers) == len(vessels) else math.inf

    def _arcs(self) -> int:
        return sum(len(pricer.graph.arcs) for pricer in list(self._pricers.values()))

    def price(self, request: PricingRequest, asks: list[Ask], clock: Clock) -> dict[int, Pricing]:
        def price(ask: Ask, halt: Flags) -> Pricing:
            return self._pricers[ask.vessel].price(request, ask.owner, ask.floor, clock, halt)

        return self._answer(price, asks, clock)

    def list_candidates(
        self, request: PricingRequest, asks: list[Ask], clock: Clock
    ) -> dict[int, Candidates]:
        def listed(ask: Ask, halt: Flags) -> Candidates:
            return self._pricers[ask.vessel].list_candidates(request, ask.owner, clock, halt)

        return self._answer(listed, asks, clock)

    def _answer(
        self, work: Callable[[Ask, Flags], Answer], asks: list[Ask], clock: Clock
    ) -> dict[int, Answer]:
        """A pricer is for one thread at a time. The largest go first, so that all end together."""

        def answer(vessel: int, halt: Flags) -> dict[int, Answer]:
            return {ask.owner: work(ask, halt) for ask in asks if ask.vessel == vessel}

        vessels = sorted(self._pricers, key=lambda vessel: -len(self._pricers[vessel].graph.arcs))
        shares = map_until(clock, answer, vessels, self._threads)
        return {owner: each for share in shares for owner, each in share.items()}


_held: dict[int, _RankPricer] = {}  # what this rank holds for each of the leader's pricers


def _on_rank(
    rank: int, size: int, key: int, threads: int, method: Callable[..., Answer], *args: object
) -> Answer:
    return method(_held.setdefault(key, _RankPricer(threads, rank, size)), *args)


def _bucket_days(fleet: Fleet, params: PricingParams) -> float:
    loads = fleet.stops[0, fleet.first_stops]
    if not len(loads):
        return 1.0
    laycan = np.median(loads["closes"] - loads["opens"])
    span = loads["closes"].max() - loads["opens"].min()
    return float(max(laycan / params.laycan_buckets, span / params.most_buckets, _SHORTEST_BUCKET))
