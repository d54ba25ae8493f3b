"""A leg's time and fuel, in the linear form that the arc flow needs."""

from dataclasses import dataclass

import numpy as np

from stochship.tramp.case import Vessel

# Each plane is exact at one speed. Ten leave a tenth of a percent over a range of four knots.
PLANES = 10


@dataclass(frozen=True)
class Plane:
    """A leg burns at least `fixed` + `per_day` × its days + `per_tonne` × the tonnes aboard."""

    fixed: float
    per_day: float
    per_tonne: float


@dataclass(frozen=True)
class Leg:
    """A ballast leg has `most_t` = 0. At one speed and without lightship, its plane is exact."""

    least_t: float
    most_t: float
    least_days: float
    most_days: float
    least_fuel: float
    planes: tuple[Plane, ...]


def speed_range(vessel: Vessel, laden: bool) -> tuple[float, float]:
    if vessel.min_speed_kn is not None and vessel.max_speed_kn is not None:
        return vessel.min_speed_kn, vessel.max_speed_kn
    speed = vessel.speed_kn if laden else vessel.ballast_speed_kn or vessel.speed_kn
    return speed, speed


def sail(vessel: Vessel, nm: float, least_t: float, most_t: float) -> Leg:
    """Fuel is convex in the days and concave in the tonnes aboard.

    So a plane that lies under its curve at the least and at the most tonnes lies under it
    everywhere, and the model's bound stays valid.
    """
    slowest, fastest = speed_range(vessel, laden=most_t > 0)
    least_days, most_days = nm / (24 * fastest), nm / (24 * slowest)
    light, heavy = (most_days * _fuel_per_day(vessel, slowest, t) for t in (least_t, most_t))

    def under(fuel: float, per_day: float) -> float:
        """The highest line of this slope under the curve that burns `fuel` at `most_days`."""
        if per_day == 0:
            return fuel
        touch = (-2 * fuel * most_days**2 / per_day) ** (1 / 3)
        days = min(max(touch, least_days), most_days)
        return fuel * (most_days / days) ** 2 - per_day * days

    slopes = [0.0]
    if least_days < most_days and heavy > 0:
        steepest = 2 * heavy * most_days**2 / least_days**3
        slopes = (-np.geomspace(2 * light / most_days or steepest / 10, steepest, PLANES)).tolist()
    planes = []
    for per_day in slopes:
        low, high = under(light, per_day), under(heavy, per_day)
        per_tonne = (high - low) / (most_t - least_t) if most_t > least_t else 0.0
        planes.append(Plane(low - per_tonne * least_t, per_day, per_tonne))
    return Leg(least_t, most_t, least_days, most_days, light, tuple(planes))


def _fuel_per_day(vessel: Vessel, speed: float, aboard: float) -> float:
    fuel, stated_speed = vessel.sea_fuel_tpd, vessel.speed_kn
    if vessel.lightship_t is not None:
        displacement = (aboard + vessel.lightship_t) / (vessel.capacity_t + vessel.lightship_t)
        fuel *= displacement ** (2 / 3)
    elif aboard == 0:
        fuel = fuel if vessel.ballast_fuel_tpd is None else vessel.ballast_fuel_tpd
        stated_speed = vessel.ballast_speed_kn or stated_speed
    return fuel if vessel.min_speed_kn is None else fuel * (speed / stated_speed) ** 3
