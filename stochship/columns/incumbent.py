"""The best plan and the best bound so far."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from stochship.columns.problem import Column, Problem
from stochship.runtime.clock import Clock
from stochship.runtime.options import proven
from stochship.runtime.progress import Progress, Step

_INSIDE, _ROUNDING = 0.999, 5e-10  # they keep the cut-off inside what `proven` accepts
_IMPROVEMENT, _REPORT_SECONDS = 1e-7, 0.5


class Incumbent:
    """`bound` holds for the whole problem. `on_report` runs at each report, to save the state."""

    def __init__(
        self, problem: Problem, gap: float, clock: Clock, progress: Progress | None = None
    ) -> None:
        self.problem, self.gap, self.clock = problem, gap, clock
        self.plan: tuple[Column, ...] = ()
        self.value, self.bound = -math.inf, math.inf
        self.outside = -math.inf  # no plan that `problem` leaves out beats it
        self.on_report: Callable[[], None] = lambda: None
        self._progress, self._doing, self._reported = progress, "", -math.inf
        self._one_step = False

    @property
    def cutoff(self) -> float:
        """A plan that does not beat this is not looked for."""
        if not self.plan:
            return -self.problem.worst_loss
        return self.value + (_INSIDE * self.gap + _ROUNDING) * max(abs(self.value), 1.0)

    @property
    def solved(self) -> bool:
        """The plan is proven, or it is proven that there is none."""
        return proven(self.value, self.bound, self.gap) if self.plan else self.bound <= self.cutoff

    def update(self, plan: Iterable[Column]) -> bool:
        columns = tuple(sorted(plan))
        value = self.problem.value(columns)
        if better := value > max(self.value + _IMPROVEMENT, -self.problem.worst_loss):
            self.plan, self.value = columns, value
            self.report(now=True)
        return better

    def tighten(self, bound: float) -> None:
        self.bound = max(min(self.bound, max(float(bound), self.outside)), self.value)
        self.report()

    def relay(self, step: Step, outside: float = -math.inf) -> None:
        """Pass on another solver's step. No plan that it cannot see beats `outside`."""
        if step.bound is not None:
            self.bound = min(self.bound, max(step.bound, outside))
        best = max(self.value, -math.inf if step.best is None else step.best)
        self._send(replace(step, best=best))

    def report(self, doing: str | None = None, now: bool = False) -> None:
        doing = None if self._one_step else doing
        now = now or doing not in (None, self._doing)
        self._doing = doing or self._doing
        if not now and self.clock.elapsed < self._reported + _REPORT_SECONDS:
            return
        self._reported = self.clock.elapsed
        self.on_report()
        self._send(Step(self._reported, self._doing, self.value))

    @contextmanager
    def one_step(self) -> Iterator[None]:
        """What is done inside is reported as the step in hand."""
        self._one_step = True
        try:
            yield
        finally:
            self._one_step = False

    def _send(self, step: Step) -> None:
        best = None if step.best == -math.inf else step.best
        bound = max(self.bound, -math.inf if best is None else best)
        if self._progress:
            self._progress(replace(step, best=best, bound=bound if math.isfinite(bound) else None))
