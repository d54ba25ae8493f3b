"""How fast a vessel sails, what it burns, and what the carbon costs."""

from stochship.sea.ports import Port
from stochship.tramp.case import Case, Vessel


def stated_speed(vessel: Vessel, laden: bool) -> float:
    if laden or vessel.ballast_speed_kn is None:
        return vessel.speed_kn
    return vessel.ballast_speed_kn


def speed_range(vessel: Vessel, laden: bool) -> tuple[float, float]:
    if vessel.min_speed_kn is None or vessel.max_speed_kn is None:
        return stated_speed(vessel, laden), stated_speed(vessel, laden)
    return vessel.min_speed_kn, vessel.max_speed_kn


def nearest_speed(vessel: Vessel, laden: bool, wanted: float) -> float:
    slowest, fastest = speed_range(vessel, laden)
    return min(max(wanted, slowest), fastest)


def fuel_tpd(vessel: Vessel, speed: float, laden: bool, aboard_t: float) -> float:
    """Fuel a day at sea, on the true curve."""
    rate, stated = vessel.sea_fuel_tpd, stated_speed(vessel, laden)
    if vessel.lightship_t is not None:
        load = (aboard_t + vessel.lightship_t) / (vessel.capacity_t + vessel.lightship_t)
        rate, stated = rate * max(load, 0.0) ** (2 / 3), vessel.speed_kn
    elif not laden and vessel.ballast_fuel_tpd is not None:
        rate = vessel.ballast_fuel_tpd
    return rate if vessel.min_speed_kn is None else rate * (speed / stated) ** 3


def carbon_per_t(case: Case, origin: Port, destination: Port) -> float:
    """What is paid on a tonne of fuel burnt between two ports, or in one."""
    return case.carbon_price * case.co2_per_t * (origin.eu_ets + destination.eu_ets) / 2
