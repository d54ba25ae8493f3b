"""Solve the problems behind a fleet's VSS and EVPI, and the worth of repositioning."""

import math
import time
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Generic, Protocol

from stochship.errors import NoPlanError
from stochship.kind import Search
from stochship.repositioning.case import FleetCase
from stochship.repositioning.incumbents import BLIND, EV, FIRST_SCENARIO, RP, Incumbents
from stochship.repositioning.selection import Columns, Route, Selection, ends_of
from stochship.repositioning.stage import Stage
from stochship.repositioning.stranding import refuse_stranded, solve_sailable
from stochship.runtime.checkpoint import Checkpoint
from stochship.runtime.clock import Clock
from stochship.runtime.options import Options, proven
from stochship.runtime.progress import Progress, Step

_RP_SHARE = 0.35
_MAIN_SHARE = 0.25  # of the time left, for BLIND and for EV, however many scenarios follow
_EXACT_SECONDS = 5.0


class Planner(Protocol[Route]):
    @property
    def method(self) -> str: ...
    @property
    def routes(self) -> str: ...
    def solve(
        self,
        stage: Stage | None,
        clock: Clock,
        progress: Progress | None = None,
        start: Iterable[Columns[Route]] = (),
    ) -> Selection[Route]: ...


@dataclass(frozen=True, eq=False)
class Valuer(Generic[Route]):
    """Solves RP on all the ranks, and then the deterministic problems on one rank each."""

    case: FleetCase
    incumbents: Incumbents[Route]
    new_planner: Callable[[Options], Planner[Route]]
    search: Search
    store: Checkpoint

    def run(self, planner: Planner[Route]) -> None:
        self._solve_all(planner, _RP_SHARE)
        # Time that the quick solves left over goes to those that ran out of theirs.
        clock = self.search.clock
        if self.search.options.time_limit is not None and clock.left > clock.elapsed / 4:
            self._solve_all(planner, 0.5 if self._open() else 0.97)

    def _open(self) -> list[int]:
        problems = range(BLIND, len(self.incumbents.plans))
        return [p for p in problems if not self.incumbents.solved(p, self.search.options.gap)]

    def _solve_all(self, planner: Planner[Route], rp_share: float) -> None:
        incumbents, search = self.incumbents, self.search
        if not incumbents.solved(RP, search.options.gap):
            clock, start = search.clock.part(rp_share), [p for p in incumbents.plans[:1] if p]
            solve = partial(planner.solve, clock=clock, progress=search.progress, start=start)
            found = solve_sailable(solve, incumbents.stage)
            refuse_stranded(self.case, incumbents.stage, ends_of(found.columns, incumbents.stage))
            incumbents.update(RP, found)
            self.store.save("value", incumbents.saved())
        self._solve_deterministic(search.clock.part(0.97))

    def _solve_deterministic(self, clock: Clock) -> None:
        incumbents, search, problems = self.incumbents, self.search, self._open()
        ended, next_save = 0, 0.0

        def report() -> None:
            rp = incumbents.selection(RP)
            doing = f"valuing the uncertainty: {ended} of {len(problems)} solves"
            bound = rp.bound if rp.bound < math.inf else None
            search.progress(Step(search.clock.elapsed, doing, rp.value, bound))

        def done(index: int, found: Selection[Route] | None) -> None:
            nonlocal ended, next_save
            if found is None:
                return
            incumbents.update(problems[index], found)
            ended += 1
            if (now := time.monotonic()) >= next_save:
                self.store.save("value", incumbents.saved())
                # With a thousand plans, saving after every solve would take most of the time.
                next_save = now + 50 * (time.monotonic() - now)
            report()

        inner = replace(search.options, method="auto", checkpoint=None, risk=0.0)
        solve = _Deterministic(
            self.new_planner, inner, incumbents.stage, incumbents.plans[RP], clock
        )
        shares = [min(1, search.ranks.size / left) for left in range(len(problems), 0, -1)]
        shares = [
            max(s, _MAIN_SHARE * (p in (BLIND, EV))) for p, s in zip(problems, shares, strict=True)
        ]
        report()
        search.ranks.map(solve, zip(problems, shares, strict=True), done)
        self.store.save("value", incumbents.saved())


@dataclass(eq=False)
class _Deterministic(Generic[Route]):
    """Solves BLIND, EV or one scenario. Each rank has its own, which keeps its routes."""

    new_planner: Callable[[Options], Planner[Route]]
    options: Options
    stage: Stage
    rp_plan: Columns[Route]
    clock: Clock
    planner: Planner[Route] | None = None
    recent: deque[Columns[Route]] = field(default_factory=lambda: deque(maxlen=8))

    def __call__(self, task: tuple[int, float]) -> Selection[Route] | None:
        problem, share = task
        if self.clock.expired:
            return None
        self.planner = self.planner or self.new_planner(self.options)
        # A few solves that get somewhere beat many that are cut off as they start.
        clock = self.clock.part(share, at_least=2)
        stage, began = self._stage(problem), time.monotonic()
        try:
            start = [self.rp_plan, *self.recent]
            found = solve_sailable(partial(self.planner.solve, clock=clock, start=start), stage)
        except NoPlanError:  # A plan exists, so time ran out.
            return None
        if problem in (BLIND, EV) and not clock.expired and not proven(found.value, found.bound, 0):
            seconds = max(_EXACT_SECONDS, 4 * (time.monotonic() - began))
            found = self._exactly(stage, found, clock.within(seconds))
        self.recent.append(found.columns)
        return found

    def _exactly(
        self, stage: Stage | None, found: Selection[Route], clock: Clock
    ) -> Selection[Route]:
        """EEV and Blind are pinned down only by an exact optimum, which is often moments away."""
        try:
            exact = self.new_planner(replace(self.options, gap=0.0))
            better = solve_sailable(partial(exact.solve, clock=clock, start=[found.columns]), stage)
        except NoPlanError:
            return found
        best = max(found, better, key=lambda each: each.value)
        return replace(best, bound=min(found.bound, better.bound))

    def _stage(self, problem: int) -> Stage | None:
        if problem == BLIND:
            return self.stage.blind()
        return self.stage.mean() if problem == EV else self.stage.only(problem - FIRST_SCENARIO)
