"""List columns by reduced cost, as in Baldacci, Christofides and Mingozzi (2008).

A plan with a column that is w below its owner's best earns at most the Lagrangian bound less w.
"""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from stochship.columns.generate import Relaxation
from stochship.columns.incumbent import Incumbent
from stochship.columns.listing import Listing
from stochship.columns.params import PARAMS
from stochship.columns.problem import Array, Column, ListingPricer, PricingRequest, Problem
from stochship.runtime.clock import Clock
from stochship.runtime.crew import Crew
from stochship.runtime.threads import Flags

_ROUNDING = 1e-9  # of the problem's scale


class Enumeration(NamedTuple):
    """No plan with a column from outside `columns` beats `outside`."""

    columns: list[Column]
    outside: float


def first_width(relaxation: Relaxation, incumbent: Incumbent) -> float:
    problem = incumbent.problem
    usual = PARAMS.first_width * problem.scale * problem.owners**0.5
    return min((relaxation.bound - incumbent.cutoff) / 4, usual)


def list_within(
    pricer: ListingPricer, relaxation: Relaxation, problem: Problem, width: float, clock: Clock
) -> tuple[list[Listing], float]:
    """For the eldest of each set of sisters, and a bound on the plans with any other column."""
    duals, floor = relaxation.duals, _floor(relaxation, problem, width)
    floor[[problem.eldest(owner) != owner for owner in range(problem.owners)]] = np.inf
    request = PricingRequest(duals.item, duals.end, floor, by_end=problem.recourse is not None)
    listings = pricer.list_columns(request, clock)
    return listings, _outside(relaxation, {each.owner: each.omitted_bound for each in listings})


def _floor(relaxation: Relaxation, problem: Problem, width: float) -> Array:
    return relaxation.upper_bounds - width - _ROUNDING * problem.scale


def _outside(relaxation: Relaxation, omitted: dict[int, float]) -> float:
    shortfall = min(relaxation.upper_bounds[owner] - bound for owner, bound in omitted.items())
    return relaxation.bound - max(float(shortfall), 0.0)


def enumerate_columns(
    pricer: ListingPricer,
    relaxation: Relaxation,
    incumbent: Incumbent,
    width: float,
    clock: Clock,
    crew: Crew,
) -> Enumeration:
    """Every column within the width that no other dominates, valued, and the incumbent's own."""
    problem = incumbent.problem
    listings, _ = list_within(pricer, relaxation, problem, width, clock)
    value = partial(_value_all, problem, relaxation, _floor(relaxation, problem, width), clock)
    with crew.sharing(listings) as shared:
        answers = shared.map(value, range(len(listings)), clock)
    valued = {each.owner: answer for each, answer in zip(listings, answers, strict=True)}
    columns = {
        column._replace(owner=owner): None
        for owner in range(problem.owners)
        for column in valued[problem.eldest(owner)][0]
    }
    columns.update(dict.fromkeys(incumbent.plan))
    omitted = {owner: bound for owner, (_, bound) in valued.items()}
    return Enumeration(list(columns), _outside(relaxation, omitted))


def _value_all(
    problem: Problem,
    relaxation: Relaxation,
    floors: Array,
    clock: Clock,
    listings: list[Listing],
    at: int,
    halt: Flags,
) -> tuple[list[Column], float]:
    """The columns, and a bound on the net profit of those that are missing."""
    listing, duals = listings[at], relaxation.duals
    owner, omitted = listing.owner, listing.omitted_bound
    paid = np.append(duals.item, 0.0)[listing.items].sum(axis=1) + duals.end[owner, listing.ends]
    lead = problem.recourse.lead(owner) if problem.recourse else np.zeros((problem.ends,) * 2)
    by_items: dict[bytes, list[Column]] = {}
    for candidate in np.argsort(paid - listing.bounds, kind="stable").tolist():
        bound, end = listing.bounds[candidate], listing.ends[candidate]
        # With the same items, a column that leads by more than its end can cost is as good.
        alike = by_items.setdefault(listing.items[candidate].tobytes(), [])
        beaten = max((c.profit - lead[end, c.end] for c in alike), default=-math.inf)
        needed = max(floors[owner] + paid[candidate], beaten)
        if bound > needed and not halt[0]:
            bound, _, column = listing.valuer.value(candidate, needed, clock)
            if column and column.profit > needed:
                alike.append(column)
                beaten = column.profit
        if bound > beaten:
            omitted = max(omitted, bound - paid[candidate])
    return [column for alike in by_items.values() for column in alike], omitted


def widening_pools(
    pricer: ListingPricer, relaxation: Relaxation, incumbent: Incumbent, clock: Clock, crew: Crew
) -> Iterator[Enumeration]:
    """Pools that each reach further below the bound, up to the one that the proof needs."""
    width, searched = (
        first_width(relaxation, incumbent),
        PARAMS.first_pool * incumbent.problem.owners,
    )
    while not (incumbent.solved or clock.expired) and relaxation.bound > incumbent.cutoff:
        needed = relaxation.bound - incumbent.cutoff
        last = needed < PARAMS.last_step * width
        incumbent.report("listing routes")
        width = needed if last else width
        listed = enumerate_columns(pricer, relaxation, incumbent, width, clock, crew)
        last = (
            last or len(listed.columns) > PARAMS.most_valued or listed.outside <= incumbent.cutoff
        )
        if last or len(listed.columns) > searched:
            searched = 2 * len(listed.columns)
            yield listed
        if last:
            return
        width *= PARAMS.width_factor
