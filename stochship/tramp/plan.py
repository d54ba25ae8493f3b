"""A tramp plan: what each vessel does, and what is claimed for it."""

from dataclasses import dataclass
from typing import Literal

from stochship.repositioning.market import Scenario

Action = Literal["load", "discharge", "bunker"]


@dataclass(frozen=True)
class Call:
    """`speed_kn` is the speed of the leg to this call, where the vessel chooses it."""

    action: Action
    port: str
    tonnes: float
    start_day: float
    cargo: str | None = None
    speed_kn: float | None = None


@dataclass(frozen=True)
class Route:
    vessel: str
    calls: tuple[Call, ...]


@dataclass(frozen=True)
class Move:
    """Where one vessel goes in one scenario."""

    scenario: str
    vessel: str
    region: str
    cost: float


@dataclass(frozen=True)
class Plan:
    """`bound` limits `objective`, which is `expected_profit` unless `risk` is above 0.

    `sampled` holds the scenarios where the case gave none, so that the plan can be replayed.
    """

    routes: tuple[Route, ...]
    relet: tuple[str, ...] = ()
    repositioning: tuple[Move, ...] = ()
    status: Literal["optimal", "feasible"] = "feasible"
    expected_profit: float | None = None
    bound: float | None = None
    objective: float | None = None
    risk: float = 0.0
    tail: float = 0.1
    sampled: tuple[Scenario, ...] = ()
