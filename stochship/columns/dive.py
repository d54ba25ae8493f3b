"""Find a good plan by fixing the relaxation's favourite columns and pricing again."""

from dataclasses import dataclass, field, replace

import numpy as np

from stochship.columns.generate import generate
from stochship.columns.master import Master
from stochship.columns.problem import Offer, Offers, Request, Source
from stochship.columns.record import Record
from stochship.stochastic.clock import Clock

_STEPS = 12  # about how many times it fixes columns
_ROUNDS = 3  # of pricing after each
_DEPTH = 256


@dataclass
class _Remainder:
    """The source, for the owners and items that the fixed columns leave."""

    source: Source
    scale: float
    owners: set[int] = field(default_factory=set)
    items: set[int] = field(default_factory=set)
    whole: bool = False

    def admits(self, column: Offer) -> bool:
        return column.owner not in self.owners and self.items.isdisjoint(column.items)

    def offers(self, request: Request, clock: Clock) -> list[Offers]:
        price, floor = request.item_price.copy(), request.floor.copy()
        price[list(self.items)], floor[list(self.owners)] = 1e3 * self.scale, np.inf
        answers = self.source.offers(replace(request, item_price=price, floor=floor), clock)
        return [a._replace(columns=list(filter(self.admits, a.columns))) for a in answers]


def dive(master: Master, source: Source, record: Record, clock: Clock) -> None:
    """It works on a copy of `master`, and hands back the columns that it finds.

    `clock` limits its pricing. After that it goes on with the columns in hand.
    """
    problem = master.problem
    remainder = _Remainder(source, problem.scale)
    fixed: list[Offer] = []
    columns, cuts = master.promising_columns(60), master.binding_cuts()
    idle = [column for column in master.columns if not column.items]
    while not (record.settled or record.clock.expired):
        part = Master(problem, 10 * problem.scale)
        part.add_columns([*fixed, *filter(remainder.admits, [*columns, *idle])])
        part.add_cuts(cuts)
        known = len(part.columns)
        if fixed:
            generate(part, remainder, record, clock.part(0.25), _DEPTH, _ROUNDS)
        value = part.solve(record.clock, 1e-2 * problem.scale)
        master.add_columns(part.columns[known:])
        if value is None or value <= record.value:
            return
        columns, cuts, shares = part.columns, part.binding_cuts(), part.shares
        favourites = np.argsort(-shares, kind="stable")[: (shares > 1e-6).sum()]
        split = 0
        for at in favourites:
            if remainder.admits(column := columns[at]) and split <= problem.owners // _STEPS:
                split += shares[at] < 1 - 1e-6
                fixed.append(column)
                remainder.owners.add(column.owner)
                remainder.items.update(column.items)
        if len(fixed) == problem.owners:
            record.offer(fixed)
            return
