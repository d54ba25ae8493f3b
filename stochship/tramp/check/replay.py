"""What the checker finds."""

import math
from dataclasses import dataclass

from stochship.tramp.case import Cargo, Vessel
from stochship.tramp.check.estimate import Estimate
from stochship.tramp.check.moves import Outcome
from stochship.tramp.check.profit import Profit
from stochship.tramp.check.rules import Breach
from stochship.tramp.check.stops import Stop


@dataclass(frozen=True)
class Sailed:
    """One vessel's route as it happens. An idle vessel has no stops."""

    vessel: Vessel
    stops: tuple[Stop, ...]
    voyages: tuple[Estimate, ...]
    estimate: Estimate

    @property
    def end_port(self) -> str:
        return self.stops[-1].call.port if self.stops else self.vessel.open_port


@dataclass(frozen=True)
class Replay:
    """`routes` follows the case's vessels. `notes` says what the plan misstates, within the rules.

    `left` holds the cargoes that no vessel loads: spot cargoes, and contract cargoes relet.
    """

    broken: list[Breach]
    notes: list[str]
    profit: Profit
    routes: tuple[Sailed, ...]
    left: tuple[Cargo, ...]
    outcomes: tuple[Outcome, ...]

    @property
    def expected_profit(self) -> float:
        return self.profit.total

    def tail_profit(self, tail: float) -> float:
        """The mean profit over the worst share `tail` of outcomes (CVaR)."""
        if not self.outcomes:
            return self.expected_profit
        parts, wanted = [], tail
        for outcome in sorted(self.outcomes, key=lambda outcome: outcome.profit):
            share = min(wanted, outcome.scenario.probability)
            parts.append(share * outcome.profit)
            wanted -= share
        return math.fsum(parts) / (tail - wanted)

    def objective(self, risk: float, tail: float) -> float:
        return (1 - risk) * self.expected_profit + risk * self.tail_profit(tail)


def differs(claimed: float, replayed: float) -> bool:
    """Are two sums of money further apart than rounding explains?"""
    return not math.isclose(claimed, replayed, rel_tol=1e-6, abs_tol=1.0)
