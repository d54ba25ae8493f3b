import numpy as np
import pytest

from stochship.inventory.case import Case, Port, Vessel
from stochship.sea.legs import Legs

_COLUMNS = (
    "rate_tpd stock_t stock_min_t stock_max_t handling_rate_tpd port_cost min_call_t "
    "min_gap_days max_calls"
)


def _port(name, *cells, **terms):
    return Port(name, **dict(zip(_COLUMNS.split(), cells, strict=False)), **terms)


@pytest.fixture
def shuttle():
    """One vessel between a mine and a mill, two days apart at its top speed."""
    terms = {"handling_rate_tpd": 20_000, "port_cost": 1_000, "min_call_t": 2_000}
    ports = (
        _port("Mine", 1_000, 20_000, 0, 40_000, min_gap_days=0.5, max_calls=3, **terms),
        _port("Mill", -1_000, 10_000, 2_000, 30_000, **terms),
    )
    vessels = tuple(
        Vessel(name, "Mine", 1.0, 20_000, 12, 10, 15, 24, lightship_t=4_000) for name in "AB"
    )
    nm = np.array([[0.0, 720], [720, 0]])
    return Case("shuttle", ports, vessels, Legs(nm, 0 * nm), horizon_days=20, fuel_price=500)


@pytest.fixture
def random_case():
    return _random_case


def _random_case(seed):
    """Small and awkward: blank limits, slow pumps, tolls, and no triangle inequality."""
    rng = np.random.default_rng(seed)

    def pick(*values):
        return values[rng.integers(len(values))]

    ports = []
    for number, sign in enumerate(pick((1, -1), (1, -1, -1), (1, -1, -1), (1, 1, -1))):
        low, high = pick(0, 2_000), pick(20_000, 30_000, 45_000)
        rate = sign * pick(600, 900, 1_400)
        stock = low + (high - low) * (0.5 - sign * rng.uniform(-0.1, 0.3))
        terms = pick(0, 9_000, 20_000), pick(0, 3_000, 6_000), pick(0, 0.5, 2), pick(2, 3, 3)
        ports.append(_port(f"P{number}", rate, stock, low, high, pick(6_000, 30_000), *terms))
    vessels = []
    for number in range(pick(1, 2, 2, 3)):
        size, opens = pick(12_000, 18_000, 26_000), (pick(*ports).name, rng.uniform(0, 4))
        speeds = 12, pick(9, 12), pick(12, 15)
        load = size * pick(0, 0, 0.5, 1), pick(None, 4_000, 6_000)
        vessels.append(Vessel(f"V{number}", *opens, size, *speeds, pick(18, 25), *load))
    away = 1 - np.eye(len(ports))
    legs = Legs(rng.uniform(200, 1_300, away.shape) * away, pick(0, 0, 5_000) * np.triu(away))
    return Case(f"random-{seed}", tuple(ports), tuple(vessels), legs, pick(25, 32, 40), 500)
