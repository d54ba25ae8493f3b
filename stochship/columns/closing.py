"""Close the gap by searching ever wider pools. The last provably holds an optimum."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from stochship.columns.benders import Cut
from stochship.columns.enumeration import first_width, list_within
from stochship.columns.generate import Relaxation
from stochship.columns.incumbent import Incumbent
from stochship.columns.listing import Listing, listings_of
from stochship.columns.node_program import Start
from stochship.columns.params import PARAMS
from stochship.columns.pool import Pool
from stochship.columns.pool_search import PoolSearch
from stochship.columns.problem import Column, ListingPricer
from stochship.runtime.clock import Clock
from stochship.runtime.crew import Crew


@dataclass
class _Growth:
    """The listings so far, from which to foresee the next. Their size is a power of the width."""

    widths: list[float] = field(default_factory=list)
    sizes: list[int] = field(default_factory=list)
    seconds: float = 0.0  # of the last

    def add(self, width: float, listings: list[Listing], seconds: float) -> None:
        self.widths.append(width)
        self.sizes.append(sum(len(listing.bounds) for listing in listings) + 1)
        self.seconds = seconds

    def width_at(self, growth: float) -> float:
        """The width whose listing is this many times the last."""
        power = PARAMS.least_power
        if len(self.sizes) > 1:
            step = math.log(self.sizes[-1] / self.sizes[-2]) / math.log(
                self.widths[-1] / self.widths[-2]
            )
            power = max(power, step * PARAMS.power_margin)
        return self.widths[-1] * growth ** (1 / power)

    def next_width(self, needed: float, clock: Clock) -> float | None:
        """None if there is no room or no time for a pool that is worth listing."""
        room = min(
            PARAMS.most_listed / self.sizes[-1],
            PARAMS.listing_share * clock.left / max(self.seconds, 1e-3),
        )
        if needed <= self.width_at(min(room, PARAMS.last_growth)):
            return needed if needed > self.widths[-1] else None
        return self.width_at(min(room, PARAMS.growth)) if room > PARAMS.least_growth else None


def close_gap(
    pricer: ListingPricer,
    relaxation: Relaxation,
    cuts: Sequence[Cut],
    incumbent: Incumbent,
    clock: Clock,
    crew: Crew,
    prove: bool = True,
) -> None:
    """Without `prove`, stop at a good plan from the first pool that has one."""
    problem, growth = incumbent.problem, _Growth()
    width: float | None = first_width(relaxation, incumbent)
    root: Start | None = None

    def next_width() -> float | None:
        return growth.next_width(relaxation.bound - incumbent.cutoff, clock)

    while width and width > 0 and not (incumbent.solved or clock.expired):
        incumbent.report("listing routes")
        began = clock.elapsed
        listings, outside = list_within(pricer, relaxation, problem, width, clock)
        growth.add(width, listings, clock.elapsed - began)
        whole = outside <= incumbent.cutoff
        small = growth.sizes[-1] < PARAMS.first_pool * problem.owners and not whole
        if small and (width := next_width()):
            continue
        if clock.expired:
            return
        pool, exact = Pool(problem, listings), pricer.exact and prove
        incumbent.report(f"choosing among {len(pool):,} routes")
        with crew.sharing(pool) as shared:
            search = PoolSearch(pool, shared, incumbent, outside if exact else math.inf, clock)
            search.solve_root(cuts, relaxation.duals, root)
            search.search(PARAMS.pool_rounds + len(pool) // PARAMS.choices_per_round)
            if incumbent.plan and not prove:
                return
            root, width = search.root or root, None if whole else next_width()
            if width is None:
                search.search()


def search_pool(
    columns: Iterable[Column],
    outside: float,
    cuts: Sequence[Cut],
    incumbent: Incumbent,
    clock: Clock,
    crew: Crew,
) -> None:
    """No plan with any other column beats `outside`."""
    if not clock.expired:
        pool = Pool(incumbent.problem, listings_of(incumbent.problem, columns))
        incumbent.report(f"choosing among {len(pool):,} routes")
        with crew.sharing(pool) as shared:
            search = PoolSearch(pool, shared, incumbent, outside, clock)
            search.solve_root(cuts, None, None)
            search.search(PARAMS.pool_rounds)
