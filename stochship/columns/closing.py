"""Close the gap with ever wider pools, until one provably holds an optimum."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from stochship.columns.generate import Relaxation
from stochship.columns.master import Cut
from stochship.columns.pool import Pool
from stochship.columns.problem import Offer, Request, Source
from stochship.columns.record import Record
from stochship.columns.tree import Tree
from stochship.stochastic.clock import Clock

MOST_COLUMNS = 400_000
_NODES = 30  # in a pool that cannot give the proof


class Listed(NamedTuple):
    """No plan with a column from outside `columns` is worth more than `outside`."""

    columns: list[Offer]
    outside: float


def list_pool(
    source: Source, relaxation: Relaxation, record: Record, target: float, clock: Clock
) -> Listed:
    """Every column that could be in a plan worth more than `target`, and the best plan's own."""
    prices, width = relaxation.prices, relaxation.bound - target
    floor = relaxation.top - width - 1e-9 * record.problem.scale
    request = Request(prices.item, prices.end, floor, None, record.problem.recourse)
    answers = source.offers(request, clock)
    shortfall = min(top - answer.rest for top, answer in zip(relaxation.top, answers, strict=True))
    columns = {column: None for answer in answers for column in answer.columns}
    columns.update(dict.fromkeys(record.plan))
    return Listed(list(columns), relaxation.bound - max(shortfall, 0.0))


def widening_pools(
    source: Source, relaxation: Relaxation, record: Record, clock: Clock
) -> Iterator[Listed]:
    """Pools that each reach further below the bound, up to the one that the proof needs."""
    owners = record.problem.owners
    width = min((relaxation.bound - record.cutoff) / 4, 1e-3 * record.problem.scale * owners**0.5)
    searched = 20 * owners
    while not (record.settled or clock.expired) and relaxation.bound > record.cutoff:
        target = max(relaxation.bound - width, record.cutoff)
        last = target < record.cutoff + 0.25 * width
        record.tell("listing routes")
        listed = list_pool(source, relaxation, record, record.cutoff if last else target, clock)
        last = last or len(listed.columns) > MOST_COLUMNS / 3 or listed.outside <= record.cutoff
        if last or len(listed.columns) > searched:
            searched = 2 * len(listed.columns)
            yield listed
        if last:
            return
        width *= 1.6


def close_gap(
    source: Source,
    relaxation: Relaxation,
    cuts: Sequence[Cut],
    record: Record,
    clock: Clock,
    prove: bool = True,
) -> None:
    """Without `prove`, stop at a good plan from the first pool that has one."""
    for listed in widening_pools(source, relaxation, record, clock):
        if not (source.whole and prove):
            listed = listed._replace(outside=math.inf)
        search_pool(listed, cuts, record, clock)
        if record.plan and not prove:
            return


def search_pool(listed: Listed, cuts: Sequence[Cut], record: Record, clock: Clock) -> None:
    if not clock.expired:
        record.tell(f"choosing among {len(listed.columns):,} routes")
        pool = Pool(record.problem, listed.columns, cuts)
        Tree(pool, record, listed.outside, clock).search(_NODES)
