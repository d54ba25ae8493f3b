"""A diving heuristic (Sadykov and others, 2019): fix the largest columns, and price again."""

import math
from dataclasses import dataclass, field, replace
from typing import cast

import numpy as np

from stochship.columns.generate import generate
from stochship.columns.incumbent import Incumbent
from stochship.columns.listing import Listing
from stochship.columns.master import Master
from stochship.columns.params import PARAMS
from stochship.columns.problem import (
    INTEGRALITY,
    Column,
    ListingPricer,
    Pricer,
    Pricing,
    PricingRequest,
)
from stochship.runtime.clock import Clock


@dataclass
class ResidualPricer:
    """The pricer, for the owners and items that the fixed columns leave."""

    pricer: Pricer
    scale: float
    owners: set[int] = field(default_factory=set)
    items: set[int] = field(default_factory=set)
    exact: bool = False

    def admits(self, column: Column) -> bool:
        return column.owner not in self.owners and self.items.isdisjoint(column.items)

    def price(self, request: PricingRequest, clock: Clock) -> list[Pricing]:
        answers = self.pricer.price(self._narrowed(request), clock)
        return [a._replace(columns=list(filter(self.admits, a.columns))) for a in answers]

    def list_columns(self, request: PricingRequest, clock: Clock) -> list[Listing]:
        listings = cast(ListingPricer, self.pricer).list_columns(self._narrowed(request), clock)
        for listing in listings:
            listing.bounds[np.isin(listing.items, list(self.items)).any(axis=1)] = -np.inf
        return listings

    def _narrowed(self, request: PricingRequest) -> PricingRequest:
        duals, floor = request.item_duals.copy(), request.floor.copy()
        duals[list(self.items)], floor[list(self.owners)] = 1e3 * self.scale, np.inf
        return replace(request, item_duals=duals, floor=floor)


def dive(master: Master, pricer: Pricer, incumbent: Incumbent, clock: Clock) -> list[Column]:
    """The columns that it fixed, even if they are no better plan. `master` gets all that it finds.

    `clock` limits its pricing. After that it goes on with the columns in hand.
    """
    problem = master.problem
    residual = ResidualPricer(pricer, problem.scale)
    fixed: list[Column] = []
    columns, cuts = master.promising_columns(PARAMS.dive_columns), master.binding_cuts()
    idle = [column for column in master.columns if not column.items]
    while not (incumbent.solved or incumbent.clock.expired):
        part = Master(problem, PARAMS.penalty * problem.scale)
        part.add_columns([*fixed, *filter(residual.admits, [*columns, *idle])])
        part.add_cuts(cuts)
        known = len(part.columns)
        if fixed:
            pricing = clock.part(PARAMS.dive_time)
            generate(part, residual, incumbent, pricing, PARAMS.first_depth, PARAMS.dive_rounds)
        value = part.solve(incumbent.clock, PARAMS.dive_slack * problem.scale)
        master.add_columns(part.columns[known:])
        if value is None or value == -math.inf:
            break
        columns, cuts, shares = part.columns, part.binding_cuts(), part.shares
        largest = np.argsort(-shares, kind="stable")[: (shares > INTEGRALITY).sum()]
        split, most = 0, min(problem.owners // PARAMS.dive_steps, PARAMS.dive_splits)
        beaten = value <= incumbent.value
        for at in largest:
            if residual.admits(column := columns[at]) and (split <= most or beaten):
                split += shares[at] < 1 - INTEGRALITY
                fixed.append(column)
                residual.owners.add(column.owner)
                residual.items.update(column.items)
        if len(fixed) == problem.owners:
            incumbent.update(fixed)
        if len(fixed) == problem.owners or beaten:
            break
    return fixed
