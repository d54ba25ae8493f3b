"""Everything that a report can show."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from stochship.stochastic.options import Options, relative_gap
from stochship.stochastic.progress import Step
from stochship.tramp.case import Case
from stochship.tramp.check import Breach, Replay
from stochship.tramp.plan import Plan

if TYPE_CHECKING:
    from stochship.stochastic.figures import Figures


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Findings:
    """A plan with its replay. `seconds` is None for a plan that was checked, not searched for."""

    case: Case
    plan: Plan
    replay: Replay
    options: Options
    method: str | None = None
    routes: str | None = None
    seconds: float | None = None
    stopped: Literal["time limit", "interrupted"] | None = None
    history: tuple[Step, ...] = ()
    figures: "Figures | None" = None

    @property
    def expected_profit(self) -> float:
        return self.replay.expected_profit

    @property
    def objective(self) -> float:
        """What was maximised: the expected profit, mixed with the tail's if there is risk."""
        return self.replay.objective(self.plan.risk, self.plan.tail)

    @property
    def bound(self) -> float | None:
        """No plan has a higher objective."""
        return self.plan.bound

    @property
    def gap(self) -> float | None:
        return None if self.bound is None else relative_gap(self.objective, self.bound)

    @property
    def status(self) -> Literal["optimal", "feasible", "infeasible"]:
        return "infeasible" if self.broken else self.plan.status

    @property
    def broken(self) -> list[Breach]:
        return self.replay.broken
