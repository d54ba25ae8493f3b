"""Rules 1 and 4: what happens at each port."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from stochship.breaches import DAY_TOLERANCE, Breach
from stochship.inventory.case import Case, Port
from stochship.inventory.check.routes import TONNE_TOLERANCE, Stop


@dataclass(frozen=True)
class Tank:
    """`stops` are in order of time. The stock runs straight between the days in `levels`."""

    port: Port
    stops: tuple[Stop, ...]
    levels: tuple[tuple[float, float], ...]


def fill(case: Case, port: Port, stops: Iterable[Stop]) -> Tank:
    here = [stop for stop in stops if stop.call.port == port.name]
    here.sort(key=lambda stop: (stop.call.start_day, stop.end_day))
    turns = {day for stop in here for day in (stop.call.start_day, stop.end_day)}
    days = [0.0, *sorted(day for day in turns if 0 < day < case.horizon_days), case.horizon_days]
    return Tank(port, tuple(here), tuple((day, stock(port, here, day)) for day in days))


def stock(port: Port, stops: Iterable[Stop], day: float) -> float:
    level = port.stock_t + port.rate_tpd * day
    for stop in stops:
        start = stop.call.start_day
        if day > start:
            share = 1.0 if day >= stop.end_day else (day - start) / (stop.end_day - start)
            level -= share * (stop.aboard_t - stop.carried_t)
    return level


def tank_breaches(tank: Tank) -> Iterator[Breach]:
    port = tank.port
    yield from _excursions(tank, port.stock_min_t, -1, "runs dry", "below its minimum")
    yield from _excursions(tank, port.stock_max_t, 1, "overflows", "above its maximum")
    for number, stop in enumerate(tank.stops[1:], 1):
        before = max(tank.stops[:number], key=lambda earlier: earlier.end_day)
        if stop.call.start_day < before.end_day + port.min_gap_days - DAY_TOLERANCE:
            gap = f", and the port then rests {port.min_gap_days:g} days" * (port.min_gap_days > 0)
            text = (
                f"starts at {port.name} on day {stop.call.start_day:.3f}, but the call of "
                f"{before.vessel} there ends on day {before.end_day:.3f}{gap}"
            )
            yield Breach(4, text, stop.vessel, stop.number)
    if port.max_calls is not None and len(tank.stops) > port.max_calls:
        yield Breach(
            4, f"{port.name} has {len(tank.stops)} calls, over its most of {port.max_calls}"
        )


def _excursions(tank: Tank, limit: float, side: int, does: str, where: str) -> Iterator[Breach]:
    """One breach for each spell beyond the limit, with the day on which it begins."""
    spells: list[tuple[float, float]] = []
    allowed = TONNE_TOLERANCE + abs(tank.port.rate_tpd) * DAY_TOLERANCE
    for (start, before), (end, after) in pairwise(tank.levels):
        was, now = side * (before - limit), side * (after - limit)
        if now > allowed and was > allowed and spells:
            spells[-1] = spells[-1][0], max(spells[-1][1], now)
        elif now > allowed:
            spells.append((start + (end - start) * (-was / (now - was) if was < 0 else 0), now))
    for day, worst in spells:
        extent = f"goes {worst:,.1f} t {where} of {limit:,.0f} t"
        yield Breach(1, f"{tank.port.name} {does} on day {day:.2f}, and {extent}")
