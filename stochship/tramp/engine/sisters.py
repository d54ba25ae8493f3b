"""Sister ships: vessels that differ only in name, and so are priced once."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from stochship.columns.problem import Pricing, PricingRequest
from stochship.tramp.engine.records import Fleet

_SAME_DUAL = 1e-4  # money


class Ask(NamedTuple):
    """Price this vessel's routes at this owner's duals."""

    vessel: int
    owner: int
    floor: float


def sisters(fleet: Fleet, *tables: np.ndarray) -> tuple[int, ...]:
    """For each vessel, the first that is the same in the fleet and in these tables by vessel."""
    first: dict[bytes, int] = {}
    rows = zip(fleet.ships, fleet.stops, fleet.paces, *tables, strict=True)
    keys = (b"".join(part.tobytes() for part in row) for row in rows)
    return tuple(first.setdefault(key, vessel) for vessel, key in enumerate(keys))


def price_once(
    request: PricingRequest,
    elders: tuple[int, ...],
    price: Callable[[list[Ask]], dict[int, Pricing]],
) -> list[Pricing]:
    """Sisters whose end duals differ by a constant share one answer."""
    asks: dict[int, Ask] = {}
    asked: dict[int, tuple[int, float]] = {}  # for whom, and by how much its duals are higher
    for owner in np.flatnonzero(request.floor < math.inf).tolist():
        vessel, duals = elders[owner], request.end_duals
        alike = (other for other, ask in asks.items() if ask.vessel == vessel)
        first = next((o for o in alike if np.ptp(duals[owner] - duals[o]) < _SAME_DUAL), owner)
        asked[owner] = first, (shift := float((duals[owner] - duals[first]).min()))
        lowest = asks[first].floor if first in asks else math.inf
        asks[first] = Ask(vessel, first, min(lowest, request.floor[owner] + shift))
    found, answers = price(list(asks.values())), [Pricing([], math.inf)] * len(elders)
    for owner, (first, shift) in asked.items():
        columns = [column._replace(owner=owner) for column in found[first].columns]
        answers[owner] = Pricing(columns, found[first].upper_bound - shift)
    return answers
