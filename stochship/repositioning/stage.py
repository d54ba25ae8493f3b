"""The repositioning stage as arrays, with its exact value and its Benders cuts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np
from numpy.typing import NDArray

from stochship.repositioning.case import FleetCase
from stochship.repositioning.transport import Array, end_costs, transport, transport_all
from stochship.runtime.checkpoint import added
from stochship.runtime.options import Options
from stochship.runtime.ranks import Ranks
from stochship.stochastic.risk import cut_weights, tail_weights

BIG_M = 100  # times all that is at stake
_SLIVER = 1e-6  # of a vessel, below which a target counts as met
_WORTH_A_MESSAGE = 100  # scenarios for each rank


@dataclass(frozen=True, eq=False)
class Stage:
    """`cost[table, vessel, end port, region]` is what a move costs.

    Scenario `s` pays `cost[table[s]]` and wants `targets[s, region]` vessels. `ends` gives each
    vessel's end port. `shares[vessel, port]` is the same thing in a relaxation. `ranks` share
    the work of evaluating the scenarios.

    A vessel earns `values[s, region]`, and each that a target is missed by costs
    `shortfall[region]`. None stands for no values, and for hard targets. `hired` vessels take no
    part, and their costs are 0. A move that costs `big_m` or more cannot be sailed.

    `delays[s, port]` only travel with the scenarios: their cost is in the value of each route.
    """

    cost: Array
    table: NDArray[np.int64]
    targets: Array
    probability: Array
    risk: float = 0.0
    tail: float = 0.1
    ranks: Ranks | None = field(default=None, compare=False)
    hired: tuple[int, ...] = added(())
    values: Array | None = added(None)
    shortfall: Array | None = added(None)
    delays: Array | None = added(None)
    big_m: float = field(default=np.inf, compare=False)

    def __getstate__(self) -> dict[str, object]:
        """A copy that is sent to another rank works alone."""
        return vars(self) | {"ranks": None}

    @classmethod
    def of(
        cls,
        case: FleetCase,
        move_costs: Callable[[float], Sequence[Array]],
        most_earned: float,
        options: Options,
    ) -> "Stage | None":
        """None without regions or delays. `move_costs(fuel_price_factor)` is by vessel.

        A move that cannot be sailed gets a big M, far above what any first stage could earn.
        """
        scenarios = case.scenarios
        if not case.regions:
            stage = cls.of_delays(case)
            return stage and replace(stage, risk=options.risk, tail=options.tail)
        factors, table = np.unique([s.fuel_price_factor for s in scenarios], return_inverse=True)
        cost = np.array([move_costs(factor) for factor in factors])
        cost[:, list(case.hired)] = 0.0
        values = np.array([case.values(scenario) for scenario in scenarios], float)
        shortfall = np.array([region.shortfall_cost for region in case.regions], float)
        hard = np.isnan(shortfall)
        stage = cls(
            cost,
            table.astype(np.int64),
            np.array([scenario.targets for scenario in scenarios], float),
            np.array([scenario.probability for scenario in scenarios], float),
            options.risk,
            options.tail,
            hired=case.hired,
            values=values if values.any() else None,
            shortfall=None if hard.all() else np.where(hard, np.inf, shortfall),
            delays=case.delays,
        )
        sailable = np.isfinite(cost)
        dearest = cost[sailable].max(initial=1.0) * cost.shape[1]
        cost[~sailable] = big_m = BIG_M * (most_earned + dearest + stage.stakes)
        return stage if sailable.all() else replace(stage, big_m=big_m)

    @classmethod
    def of_delays(cls, case: FleetCase) -> "Stage | None":
        """The case's delays alone, if it has any."""
        probability = np.array([scenario.probability for scenario in case.scenarios], float)
        return cls._of_delays(len(case.vessels), case.delays, probability)

    @classmethod
    def _of_delays(cls, vessels: int, delays: Array | None, probability: Array) -> "Stage | None":
        if delays is None:
            return None
        count, ports = delays.shape
        nothing = np.zeros((1, vessels, ports, 1)), np.zeros(count, np.int64), np.zeros((count, 1))
        return cls(*nothing, probability, hired=tuple(range(vessels)), delays=delays)

    def blind(self) -> "Stage | None":
        """The delays alone, if there are any."""
        return self._of_delays(self.cost.shape[1], self.delays, self.probability)

    def moves(self) -> "Stage | None":
        """The repositioning alone, if there is any."""
        if self.delays is None:
            return self
        return replace(self, delays=None).merged() if self.own.any() else None

    @cached_property
    def worth(self) -> Array:
        """`values`, or zeros."""
        return np.zeros(self.targets.shape) if self.values is None else self.values

    @cached_property
    def penalty(self) -> Array:
        """`shortfall`, or infinities."""
        return np.full(self.cost.shape[3], np.inf) if self.shortfall is None else self.shortfall

    @cached_property
    def own(self) -> Array:
        """1 for each vessel that is repositioned, and 0 for the others."""
        return np.where(np.isin(np.arange(self.cost.shape[1]), self.hired), 0.0, 1.0)

    @cached_property
    def floors(self) -> Array:
        """No ends cost less than this, in each scenario."""
        return 0.0 - self.own.sum() * self.worth.max(axis=1)

    @property
    def floor(self) -> float:
        return min(float(self.floors.min()), 0.0)

    @property
    def stakes(self) -> float:
        """The most that values and shortfalls can come to, and the most that they can swing by."""
        short = self.targets @ np.where(np.isfinite(self.penalty), self.penalty, 0.0)
        return float(2 * self.own.sum() * np.abs(self.worth).max() + short.max())

    def costs(self, ends: Sequence[int]) -> Array:
        """The least cost of the moves and the shortfalls, less the values, in each scenario."""
        return self._transport(self._moves(ends), self.own)[0]

    def stranded(self, ends: Sequence[int]) -> Array:
        """How many vessels need a move that cannot be sailed, in each scenario."""
        if self.big_m == np.inf:
            return np.zeros(len(self.table))
        barred = (self._moves(ends) >= self.big_m).astype(float)
        hard = np.where(np.isinf(self.penalty), np.inf, 0.0)
        count, _ = transport_all(barred, self.own, hard, self.table, self.targets, 0 * self.worth)
        return np.where(count > _SLIVER, count, 0.0)

    def assign(self, ends: Sequence[int]) -> NDArray[np.int64]:
        """The region of each vessel in each scenario. A hired vessel's is −1."""
        moves = self._moves(ends)
        flow, price = np.empty(moves.shape[1:]), np.empty(moves.shape[2])
        regions = []
        for table, targets, values in zip(self.table, self.targets, self.worth, strict=True):
            transport(moves[table], self.own, targets, values, self.penalty, flow, price)
            regions.append(flow.argmax(axis=1))
        return np.where(self.own, regions, -1)

    def measure(self, costs: Array) -> float:
        """The mean cost, mixed by `risk` with the mean of the costliest tail (CVaR)."""
        worst = tail_weights(-costs, self.probability, self.tail)
        return float(((1 - self.risk) * self.probability + self.risk * worst) @ costs)

    def relax(self, shares: Array) -> tuple[Array, Array]:
        """Each scenario's cost and the price of a vessel in each region, at fractional ends."""
        vessels, ports = np.nonzero(shares > 1e-10)
        moves = np.ascontiguousarray(self.cost[:, vessels, ports])
        return self._transport(moves, shares[vessels, ports] * self.own[vessels])

    def parts(self, costs: Array, most: int) -> Array:
        """Weights on the scenarios, a row for each part. The parts add up to the measure."""
        return cut_weights(-costs, self.probability, self.risk, self.tail, most)

    def cut(self, weights: Array, prices: Array) -> tuple[float, Array]:
        """The optimality cut on a part: a constant, and a cost for each vessel and end port."""
        used = np.flatnonzero(weights)
        duals = prices[used] - self.worth[used]
        constant = weights[used] @ (duals * self.targets[used]).sum(axis=1)
        end_cost = end_costs(self.cost, self.table[used], prices[used], weights[used])
        return float(constant), end_cost * self.own[:, None]

    def lead(self, vessel: int) -> Array:
        """`[a, b]` is the most that ending at port b can cost the vessel over ending at a."""
        moves = self.cost[:, vessel].transpose(1, 0, 2).reshape(self.cost.shape[2], -1)
        return np.array([(moves - mine).max(axis=1) for mine in moves])

    def zones(self) -> NDArray[np.int64] | None:
        """The best region for each vessel and end port, if any target is fractional."""
        fractional = (self.targets % 1 > 1e-6).any()
        return (self.cost[0] - self.worth[0]).argmin(axis=2) if fractional else None

    def only(self, scenario: int) -> "Stage":
        """One scenario, known for certain."""
        cost = self.cost[self.table[scenario]]
        return self._certain(cost, 1.0 * (np.arange(len(self.table)) == scenario))

    def mean(self) -> "Stage":
        """One scenario with the mean targets, values, costs and delays."""
        weights = np.bincount(self.table, self.probability, len(self.cost))
        cost = np.tensordot(weights, self.cost, 1)
        cost = np.where(self.cost[0] >= self.big_m, self.cost[0], cost)  # not rounded below it
        return self._certain(cost, self.probability)

    def merged(self) -> "Stage":
        """The same stage with identical scenarios made one, and like ones side by side."""
        delays = [] if self.delays is None else [self.delays]
        keys = np.column_stack([self.table, self.targets, self.worth, *delays])
        _, first, group = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        return replace(
            self,
            table=self.table[first],
            targets=self.targets[first],
            probability=np.bincount(group.ravel(), self.probability).astype(float),
            values=None if self.values is None else self.values[first],
            delays=None if self.delays is None else self.delays[first],
        )

    def _certain(self, cost: Array, weights: Array) -> "Stage":
        return Stage(
            cost[None],
            np.zeros(1, np.int64),
            (weights @ self.targets)[None],
            np.ones(1),
            hired=self.hired,
            values=None if self.values is None else (weights @ self.values)[None],
            delays=None if self.delays is None else (weights @ self.delays)[None],
            shortfall=self.shortfall,
            big_m=self.big_m,
        )

    def _transport(self, moves: Array, supply: Array) -> tuple[Array, Array]:
        scenarios = self.table, self.targets, self.worth
        most = len(self.table) // _WORTH_A_MESSAGE
        if not self.ranks or (count := min(self.ranks.size, most)) < 2:
            return transport_all(moves, supply, self.penalty, *scenarios)
        split = zip(*(np.array_split(each, count) for each in scenarios), strict=True)
        shares = self.ranks.map(partial(_share, moves, supply, self.penalty), split)
        costs, prices = zip(*shares, strict=True)
        return np.concatenate(costs), np.concatenate(prices)

    def _moves(self, ends: Sequence[int]) -> Array:
        return np.ascontiguousarray(self.cost[:, np.arange(len(ends)), np.asarray(ends, np.int64)])


def _share(
    moves: Array, supply: Array, shortfall: Array, mine: tuple[np.ndarray, ...]
) -> tuple[Array, Array]:
    return transport_all(moves, supply, shortfall, *mine)
