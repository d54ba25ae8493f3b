"""Price relaxed routes, for a fleet whose graphs of orders would be too large."""

from functools import partial
from typing import NamedTuple

import numpy as np

from stochship.columns.problem import Column, Pricing, PricingRequest
from stochship.runtime.clock import Clock
from stochship.runtime.crew import Shared
from stochship.runtime.threads import Flags
from stochship.tramp.engine.relaxed import RelaxedVessel, label_orders
from stochship.tramp.engine.sisters import Ask, price_once
from stochship.tramp.params import BoundingParams


class _Answer(NamedTuple):
    pricing: Pricing
    labels: int


class RelaxedPricer:
    """A column's profit is only a bound, and its route is an order.

    With no `classes` its bounds hold for the true routes. `labels` counts what each last took.
    """

    def __init__(
        self,
        vessels: Shared[dict[int, RelaxedVessel]],
        elders: tuple[int, ...],
        classes: int,
        params: BoundingParams,
    ) -> None:
        self._vessels, self._elders, self._params = vessels, elders, params
        self._classes, self.exact = classes, not classes
        self.labels: list[int] = []

    def price(self, request: PricingRequest, clock: Clock) -> list[Pricing]:
        def answer(asks: list[Ask]) -> dict[int, Pricing]:
            answers = self._vessels.map(
                partial(_price, request, self._classes, self._params), asks, clock
            )
            self.labels = [each.labels for each in answers]
            return {ask.owner: each.pricing for ask, each in zip(asks, answers, strict=True)}

        return price_once(request, self._elders, answer)


def _price(
    request: PricingRequest,
    classes: int,
    params: BoundingParams,
    vessels: dict[int, RelaxedVessel],
    ask: Ask,
    halt: Flags,
) -> _Answer:
    vessel, ends = vessels[ask.vessel], request.end_duals[ask.owner]
    endings = vessel.ship["best_credit"] - vessel.last_legs - ends
    prizes, most = vessel.gains - request.item_duals, params.orders_per_column * request.most
    found = label_orders(
        vessel, prizes, endings.max(axis=1), classes, params.most_labels, most, halt
    )
    columns: dict[tuple[int, ...], Column] = {}
    for at in np.argsort(-found.values)[: (found.values > ask.floor).sum()]:
        order = found.orders[at][found.orders[at] >= 0][::-1]
        stops = vessel.stops[order]
        items = np.sort(stops["cargo"][stops["before"] < 0])
        end = int(endings[stops["port"][-1]].argmax())
        profit = found.values[at] + request.item_duals[items].sum() + ends[end]
        column = Column(ask.owner, tuple(items.tolist()), end, profit, tuple(order.tolist()))
        columns.setdefault(column.items, column)
    return _Answer(Pricing(list(columns.values())[: request.most], found.best), found.labels)
