"""The rules that a liner plan can break."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from stochship.breaches import DAY_TOLERANCE, KNOT_TOLERANCE, Breach
from stochship.liner.case import Case, Voyage
from stochship.liner.check.stops import Sailed, Stop
from stochship.liner.plan import Plan, Sailing


@dataclass(frozen=True)
class Departure:
    """What becomes of a voyage. `sailing` is None if it is skipped.

    `gap_days` is the time since the voyage before it started, where its trade needs spacing.
    """

    voyage: Voyage
    sailing: Sailing | None
    gap_days: float | None = None

    @property
    def short_days(self) -> float:
        gap = math.inf if self.gap_days is None else self.gap_days
        return max(0.0, self.voyage.trade.min_gap_days - gap)

    @property
    def penalty(self) -> float:
        return self.short_days * (self.voyage.trade.gap_penalty or 0.0)

    @property
    def outcome(self) -> str:
        if self.sailing and self.sailing.vessel is not None:
            return "sailed"
        return "relet" if self.voyage.trade.contract == "coa" else "skipped"


def departures(case: Case, sailings: Mapping[str, Sailing]) -> Iterator[Departure]:
    """Trade by trade, in the order of the windows."""
    for trade in case.trades:
        last: Sailing | None = None
        for voyage in (case.voyages[at] for at in case.series(trade)):
            sailing = sailings.get(voyage.name)
            gap = sailing.start_day - last.start_day if sailing and last else None
            yield Departure(voyage, sailing, gap if trade.min_gap_days else None)
            last = sailing


def voyage_breaches(departure: Departure) -> Iterator[Breach]:
    voyage, sailing, trade = departure.voyage, departure.sailing, departure.voyage.trade
    if departure.outcome == "relet" and trade.must_sail:
        yield Breach(4, f"the fleet does not sail {voyage.name}, and its trade has no relet_cost")
    elif departure.outcome == "relet" and not sailing:
        yield Breach(4, f"{voyage.name} is neither sailed nor relet with a start")
    if not sailing:
        return
    if fault := _outside(sailing.start_day, voyage.earliest, voyage.latest):
        yield Breach(1 if sailing.vessel else 4, f"{voyage.name} {fault}", sailing.vessel)
    if departure.short_days > DAY_TOLERANCE and trade.gap_penalty is None:
        yield Breach(
            5,
            f"{voyage.name} starts {departure.gap_days:.3f} days after the voyage before it, but "
            f"trade {trade.name} needs {trade.min_gap_days:.3f}",
        )


def count_breaches(case: Case, plan: Plan) -> Iterator[Breach]:
    for name, times in Counter(sailing.voyage for sailing in plan.voyages).items():
        if times > 1:
            yield Breach(1, f"{name} is listed {times} times, and only the first is replayed")
    sailed = {sailing.voyage for sailing in plan.voyages if sailing.vessel is not None}
    counts = Counter(voyage.trade.name for voyage in case.voyages if voyage.name in sailed)
    for trade in case.trades:
        if trade.max_voyages is not None and counts[trade.name] > trade.max_voyages:
            most = f"its max_voyages is {trade.max_voyages}"
            yield Breach(4, f"trade {trade.name} is sailed {counts[trade.name]} times, but {most}")
    dockings = Counter(docking.vessel for docking in plan.dockings)
    for vessel in case.vessels:
        if (times := dockings[vessel.name]) != bool(vessel.dock):
            wanted = f"must dock once at {vessel.dock.port}" if vessel.dock else "has no dock_port"
            yield Breach(
                6,
                f"it {wanted}, but the plan lists {times} docking{'s' * (times != 1)}",
                vessel.name,
            )


def route_breaches(route: Sailed) -> Iterator[Breach]:
    for stop in route.stops:
        yield from (Breach(rule, text, route.vessel.name) for rule, text in _faults(route, stop))


def _faults(route: Sailed, stop: Stop) -> Iterator[tuple[int, str]]:
    vessel, ballast, rule = route.vessel, stop.ballast, 2 if stop.voyage else 6
    if math.isinf(ballast.nm):
        yield rule, f"there is no sea route from {ballast.origin} to {ballast.destination}"
    if (late := stop.arrival_day - stop.start_day) > DAY_TOLERANCE:
        yield rule, f"it reaches {ballast.destination} {late:.3f} days after {stop.name} starts"
    slowest, fastest = vessel.min_speed_kn, vessel.max_speed_kn
    for leg, sails in ((ballast, f"in ballast to {stop.name}"), (stop.laden, stop.name)):
        if leg.nm and not slowest - KNOT_TOLERANCE <= leg.speed_kn <= fastest + KNOT_TOLERANCE:
            yield 3, f"it sails {sails} at {leg.speed_kn:g} kn, outside {slowest:g} to {fastest:g}"
    if stop.voyage and not stop.voyage.trade.allows(vessel):
        yield 7, f"it sails {stop.name}, but trade {stop.voyage.trade.name} does not list it"
    dock = None if stop.voyage else vessel.dock
    if dock and (fault := _outside(stop.start_day, dock.earliest, dock.latest)):
        yield 6, f"the docking {fault}"


def _outside(day: float, earliest: float, latest: float) -> str | None:
    if day < earliest - DAY_TOLERANCE:
        return f"starts {earliest - day:.3f} days before its window opens"
    if day > latest + DAY_TOLERANCE:
        return f"starts {day - latest:.3f} days after its window closes"
    return None
