"""The arrays that the kernels read, and what each field means."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stochship.tramp.engine.stops import BUNKER, NONE
from stochship.tramp.pace import Array

Stops = NDArray[np.int32]
Records = NDArray[np.void]  # A kernel reads a record's field as `stop.port`, and Python by name.

LATE = 1e-7  # days: more lenient than the exact program, so that no search is stricter
OVERLOAD = 1e-6  # tonnes
BETTER = 1e-3  # money by which a branch must be able to beat the best route


def record(**fields: str) -> np.dtype:
    """A type of record, from the names of its fields under each of NumPy's codes."""
    return np.dtype([(name, code) for code, names in fields.items() for name in names.split()])


# Fuel is measured above the minimum: a tank holds from 0 to `room`, and starts with `spare`.
# `fuel_price` values the fuel that is burnt or kept. A `plain` ship has two stops for each cargo,
# nothing between two stops but the leg, and no lateness. A `weighed` one has a deadweight.
# `late_cost` is for each day by which delays take the route past `closes`.
SHIP = record(
    i8="chart port has_tank plain weighed",
    f8="opens closes capacity volume lightship empty_factor idle_fuel spare room bonus "
    "daily_cost end_daily_cost late_cost fuel_price least_price best_credit least_carbon",
)
# The fields of a `Stop`, and one vessel's terms there. Those that searches read most come first.
#   berth       its port if it works cargo, or NONE. Calls in a row at one berth are a visit.
#   commodity   its place in `Fleet.cleaning`
#   required    the vessel must make it
#   due         after which each day costs `late_cost`, until it `closes`
#   least most  the whole cargo's tonnes. `days_per_t`, `value` and `margin` are for each of those.
#   value       the net freight at a cargo's first stop, or minus the price at a bunker stop
#   margin      at the first stop, what a tonne nets after all its handling, at best
#   spare_days  saved by loading the least tonnes, at a loss of `day_margin` for each
#   space_margin  what the whole cargo loses on a tonne left behind, less the hire that this saves
#   weight      the limit on cargo and fuel. `capacity` is that on cargo alone.
#   premium     on a tonne of fuel burnt there, besides carbon
#   wait        with `visit_cost`, what the first call of a visit adds. That cost is net of the
#               `demurrage` on the wait and on the mean delay.
#   revisit     the most that could be gained, as a cost, by leaving for fuel and coming back
STOP = record(
    i4="cargo before after",
    i2="port berth commodity",
    i1="kind allowed sole required",
    u2="_",
    f8="opens closes due least most margin least_days least_cost share capacity held late_cost "
    "spare_days day_margin space_margin days days_per_t cost value fuel_tpd premium weight stowage "
    "wait demurrage visit_cost least_visit_cost revisit_cost",
)
PACE = record(f8="slow fast burn")
# `nm` has the sea margin in it. `premium` is the mean on a tonne of the way's fuel.
WAY = record(f8="nm toll premium")
CLEANING = record(f8="days cost")


class Fleet(NamedTuple):
    """`least_days` and `least_cost` hold for a leg with or without a bunker call on the way.

    `least_cost` has the daily cost only where speed is chosen. Otherwise that is the ship's
    `end_daily_cost`, paid on the time at which the route ends, so that waiting counts too.
    """

    ships: Records  # [vessel]
    stops: Records  # [vessel, stop]. The last, which is stop NONE, is the vessel's opening.
    paces: Records  # [vessel, laden]
    carbon: Array  # [port]
    ways: Records  # [chart, from, to, way], the shortest first
    cleaning: Records  # [after, before]. After NONE, it is the least after any commodity.
    delays: Array  # [port, scenario], with no scenario if none. The last row is the probability.
    least_days: Array  # [vessel, laden, from, to]
    least_cost: Array  # [vessel, laden, from, to]
    shortest_days: Array  # [vessel, from, to], through any ports
    first_stops: Stops  # [cargo]
    bunker_stops: Stops

    def stops_of(self, cargo: int) -> list[int]:
        chain = [int(self.first_stops[cargo])]
        while (after := int(self.stops["after"][0, chain[-1]])) != NONE:
            chain.append(after)
        return chain

    def tonnes_range(self, cargo: int) -> tuple[float, float]:
        """The least and the most of it that any vessel could lift."""
        stops = self.stops[:, self.first_stops[cargo]]
        stops = stops[stops["allowed"] > 0]
        return float(stops["least"].min()), float(stops["most"].max())

    def order_of(self, route: tuple[int, ...]) -> list[int]:
        return [stop for stop in route if self.stops["kind"][0, stop] != BUNKER]

    def required(self, vessel: int) -> list[int]:
        """The first stop of each docking, and of each cargo that is aboard."""
        return np.flatnonzero(self.stops["required"][vessel]).tolist()
