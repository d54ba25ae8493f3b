"""What column generation is asked, and what it asks of a pricer of columns.

Each owner takes exactly one column. A column covers some items and leaves its owner at an end.
No item is covered twice. A second stage may then cost or earn something that depends on the ends.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from stochship.runtime.clock import Clock

if TYPE_CHECKING:
    from stochship.columns.listing import Listing

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]

INTEGRALITY = 1e-6  # a share that is this near to 0 or 1 counts as whole
ZERO = 1e-9  # a smaller share is not taken at all


class Column(NamedTuple):
    """`route` is the pricer's own description of it."""

    owner: int
    items: tuple[int, ...]
    end: int
    profit: float
    route: tuple[int, ...]


class Recourse(Protocol):
    """A second stage, whose cost is convex in the ends. It may be a gain."""

    @property
    def floor(self) -> float:
        """No scenario costs less than this, which is at most 0."""

    def costs(self, ends: Sequence[int]) -> Array: ...
    def measure(self, costs: Array) -> float: ...
    def relax(self, shares: Array) -> tuple[Array, Array]: ...
    def parts(self, costs: Array, most: int) -> Array: ...
    def cut(self, weights: Array, premiums: Array) -> tuple[float, Array]: ...
    def lead(self, owner: int) -> Array: ...
    def zones(self) -> NDArray[np.int64] | None: ...


@dataclass(frozen=True, eq=False)
class Problem:
    """`left[item]` is the profit of leaving it uncovered: −∞ where it must be covered.

    `scale` is a large sum for one column, and no plan loses more than `worst_loss`. Sisters are
    owners that may swap their columns, and `sisters` gives each owner's first such.
    """

    owners: int
    ends: int
    left: Array
    scale: float
    worst_loss: float
    recourse: Recourse | None = None
    sisters: tuple[int, ...] = ()

    @property
    def unit(self) -> float:
        """Of money, in a linear program."""
        return self.scale / 1000

    @property
    def tolerance(self) -> float:
        """A smaller sum of money counts as none."""
        return 1e-6 * self.unit

    def eldest(self, owner: int) -> int:
        return self.sisters[owner] if self.sisters else owner

    def family(self, eldest: int) -> list[int]:
        return [o for o, first in enumerate(self.sisters) if first == eldest] or [eldest]

    def value(self, plan: Iterable[Column]) -> float:
        columns = sorted(plan)
        left = np.ones(len(self.left), bool)
        left[[item for column in columns for item in column.items]] = False
        value = sum(column.profit for column in columns) + float(self.left[left].sum())
        if self.recourse:
            value -= self.recourse.measure(self.recourse.costs([c.end for c in columns]))
        return value


@dataclass(frozen=True, eq=False)
class PricingRequest:
    """A column's net profit is its profit less the duals of its items and its end.

    Wanted are columns whose net profit is above `floor[owner]`, and none of an owner for whom that
    is infinite. A pricer gives up to `most`, and may give up after looking at `depth` candidates.
    Unless they are wanted `by_end`, it lists one candidate for each set of items.
    """

    item_duals: Array
    end_duals: Array
    floor: Array
    most: int = 1
    depth: float = math.inf
    by_end: bool = True


class Pricing(NamedTuple):
    """One owner's answer. No column's net profit is above `upper_bound`."""

    columns: list[Column]
    upper_bound: float


class Pricer(Protocol):
    """`exact` says that it knows every column, so that its bounds hold for the problem."""

    exact: bool

    def price(self, request: PricingRequest, clock: Clock) -> list[Pricing]: ...


class ListingPricer(Pricer, Protocol):
    def list_columns(self, request: PricingRequest, clock: Clock) -> "list[Listing]":
        """All that are wanted, for each owner that has a floor."""
