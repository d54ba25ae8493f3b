"""One thread's annealing, from Python: plans go in and routes come out."""

from collections.abc import Sequence

import numpy as np

from stochship.columns.problem import Column
from stochship.runtime.threads import Flags
from stochship.tramp.engine.records import Fleet
from stochship.tramp.engine.routes import make_column
from stochship.tramp.engine.stops import NONE
from stochship.tramp.params import AlnsParams
from stochship.tramp.search.anneal import OPERATORS, anneal
from stochship.tramp.search.cache import new_cache
from stochship.tramp.search.destroy import Cargoes
from stochship.tramp.search.solution import SLOT, VESSEL, RouteSet, SearchData


class Chain:
    """A Markov chain of solutions, with its own random numbers and operator weights."""

    def __init__(self, fleet: Fleet, related: Cargoes, seed: np.uint64, params: AlnsParams) -> None:
        self._fleet, self._related, self._params = fleet, related, params
        self._candidate, self._current = self._new_solution(seed), self._new_solution(seed)
        self._weights = np.ones(OPERATORS)

    def restart(self, plan: Sequence[Column]) -> None:
        solution = self._candidate
        solution.carrier[:], solution.vessels["length"] = -1, 0
        for column in plan:
            order = self._fleet.order_of(column.route)
            if len(order) < solution.slots.shape[1]:
                solution.slots["stop"][column.owner, : len(order)] = order
                solution.carrier[list(column.items)] = column.owner
                solution.vessels["length"][column.owner] = len(order)

    def run(
        self, halt: Flags, data: SearchData, temperature: float, steps: int
    ) -> tuple[list[Column], list[Column]]:
        """The best plan, which is empty if the chain's could not be valued, and all routes seen."""
        fleet, params, cache = self._fleet, self._params, new_cache(self._params)
        state = self._candidate, self._current, cache, self._weights
        best = anneal(fleet, data, self._related, *state, temperature, steps, halt, params)
        entries = cache.entries[: cache.used[0]]
        stops = cache.stops[: entries["end"][-1]].tolist()
        columns = {
            number: make_column(fleet, vessel, stops[start:end], profit)
            for number, (_, profit, value, vessel, start, end) in enumerate(entries.tolist())
            if number and value > -np.inf
        }
        plan = [columns[number] for number in best.tolist() if number in columns]
        if not plan and not halt[0]:
            self.restart([])
        return plan, list(columns.values())

    def _new_solution(self, seed: np.uint64) -> RouteSet:
        fleet, vessels = self._fleet, len(self._fleet.ships)
        calls = min(int((fleet.stops["cargo"][0] != NONE).sum()), self._params.most_calls)
        slots, carrier = np.zeros((vessels, calls + 1), SLOT), np.full(len(fleet.first_stops), -1)
        changed, state = np.zeros(vessels, np.bool_), np.array([seed], np.uint64)
        return RouteSet(slots, np.zeros(vessels, VESSEL), carrier, changed, state)
