"""Rules 2, 3 and 5: what each vessel does."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from stochship.breaches import DAY_TOLERANCE, KNOT_TOLERANCE, Breach
from stochship.inventory.case import Case, Vessel
from stochship.inventory.plan import Call, Level

# What rounding in a plan file may explain.
TONNE_TOLERANCE = 0.05


@dataclass(frozen=True)
class Stop:
    """A call and the leg to it. `priced_fuel_t` is what the level charges for, `fuel_t` burnt."""

    vessel: str
    number: int
    call: Call
    origin: str
    nm: float
    speed_kn: float
    leave_day: float
    arrival_day: float
    end_day: float
    carried_t: float
    aboard_t: float
    fuel_t: float
    priced_fuel_t: float
    canal_cost: float


@dataclass(frozen=True)
class Sailed:
    vessel: Vessel
    stops: tuple[Stop, ...]


def sail(case: Case, vessel: Vessel, calls: Sequence[Call], level: Level) -> Sailed:
    """A call with no speed is reached at `speed_kn`, or at the maximum at level fixed."""
    stops, origin, day, carried = [], vessel.open_port, vessel.open_date, vessel.aboard_t
    usual = min(max(vessel.speed_kn, vessel.min_speed_kn), vessel.max_speed_kn)
    for number, call in enumerate(calls, 1):
        leg = case.port_index[origin], case.port_index[call.port]
        nm, speed = float(case.legs.nm[leg]), vessel.max_speed_kn if level == "fixed" else usual
        speed = call.speed_kn if call.speed_kn and call.speed_kn >= 0.01 else speed
        days = nm / (24 * speed) if math.isfinite(nm) else 0.0
        full = days * vessel.sea_fuel_tpd * (speed / vessel.speed_kn) ** 3
        fuel, light = full, vessel.lightship_t
        if light is not None:
            fuel *= ((max(carried, 0) + light) / (vessel.capacity_t + light)) ** (2 / 3)
        stop = Stop(
            *(vessel.name, number, call, origin, nm, speed),
            leave_day=day,
            arrival_day=day + days,
            end_day=call.start_day + abs(call.tonnes) / case.port(call.port).handling_rate_tpd,
            carried_t=carried,
            aboard_t=carried + (call.tonnes if call.action == "load" else -call.tonnes),
            fuel_t=fuel,
            priced_fuel_t=full if level in ("fixed", "speed") else fuel,
            canal_cost=float(case.legs.canal_cost[leg]),
        )
        stops.append(stop)
        origin, day, carried = call.port, stop.end_day, stop.aboard_t
    return Sailed(vessel, tuple(stops))


def route_breaches(case: Case, route: Sailed, level: Level) -> Iterator[Breach]:
    for stop in route.stops:
        for rule, text in _faults(case, route.vessel, stop, level):
            yield Breach(rule, text, stop.vessel, stop.number)


def _faults(case: Case, vessel: Vessel, stop: Stop, level: Level) -> Iterator[tuple[int, str]]:
    call, port = stop.call, case.port(stop.call.port)
    if not port.rate_tpd:
        yield 2, f"calls at {port.name}, which neither produces nor consumes"
    elif (call.action == "load") != (port.rate_tpd > 0):
        does = "produces" if port.rate_tpd > 0 else "consumes"
        yield 2, f"{call.action}s at {port.name}, which {does}"
    if stop.number > 1 and stop.origin == port.name:
        yield 2, f"calls at {port.name} twice in a row"
    if math.isinf(stop.nm):
        yield 2, f"there is no sea route from {stop.origin} to {port.name}"
    if call.start_day < max(stop.arrival_day, 0) - DAY_TOLERANCE:
        earliest = f"cannot before day {max(stop.arrival_day, 0):.3f}"
        yield 2, f"starts at {port.name} on day {call.start_day:.3f}, but {earliest}"
    if call.action == "load" and stop.aboard_t > vessel.capacity_t + TONNE_TOLERANCE:
        yield (
            2,
            f"has {stop.aboard_t:,.1f} t aboard, over its capacity of {vessel.capacity_t:,.0f} t",
        )
    if call.action == "discharge" and stop.aboard_t < -TONNE_TOLERANCE:
        yield 2, f"discharges {call.tonnes:,.1f} t with {max(stop.carried_t, 0):,.1f} t aboard"
    if call.tonnes < port.min_call_t - TONNE_TOLERANCE:
        yield (
            3,
            f"moves {call.tonnes:,.1f} t, under {port.name}'s least of {port.min_call_t:,.0f} t",
        )
    if stop.end_day > case.horizon_days + DAY_TOLERANCE:
        yield 3, f"ends on day {stop.end_day:.3f}, after the horizon of {case.horizon_days:g} days"
    if stop.nm and call.speed_kn is not None:
        if (
            not vessel.min_speed_kn - KNOT_TOLERANCE
            <= call.speed_kn
            <= vessel.max_speed_kn + KNOT_TOLERANCE
        ):
            limits = f"{vessel.min_speed_kn:g} to {vessel.max_speed_kn:g} kn"
            yield 5, f"sails at {call.speed_kn:.3f} kn, outside {limits}"
        elif level == "fixed" and call.speed_kn < vessel.max_speed_kn - KNOT_TOLERANCE:
            yield 5, f"sails at {call.speed_kn:.3f} kn, but level fixed keeps the maximum speed"
