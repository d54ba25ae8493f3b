"""Find the best plan for a case, under one repositioning stage after another."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

from stochship.columns.closing import Listed, close_gap, list_pool, search_pool
from stochship.columns.generate import Relaxation, generate
from stochship.columns.master import Master
from stochship.columns.problem import Offer, Problem
from stochship.columns.record import Record
from stochship.errors import InputError
from stochship.repositioning.shared import share
from stochship.repositioning.stage import Stage
from stochship.stochastic.checkpoint import Checkpoint
from stochship.stochastic.clock import Clock
from stochship.stochastic.options import Options
from stochship.stochastic.progress import Progress, Step
from stochship.stochastic.ranks import Ranks
from stochship.tramp.case import Case
from stochship.tramp.column import Column, Found
from stochship.tramp.engine.finder import Finder
from stochship.tramp.engine.fleet import build_fleet
from stochship.tramp.engine.price import to_column, to_offer
from stochship.tramp.engine.problem import idle_routes, to_problem
from stochship.tramp.obstacles import no_plan, refuse_stranded


class Planner:
    """It keeps the routes that it has valued, so later solves of the same case are quicker."""

    def __init__(
        self, case: Case, options: Options, routes: str = "auto", ranks: Ranks | None = None
    ) -> None:
        self.case, self.options, self.routes, self.ranks = case, options, routes, ranks or Ranks()
        self.fleet = build_fleet(case)
        self._threads = options.threads or self.ranks.threads
        self._finder = Finder(self.fleet, self.ranks, self._threads)
        self._useful = idle_routes(self.fleet)

    def solve(
        self,
        stage: Stage | None,
        clock: Clock,
        progress: Progress | None = None,
        start: Iterable[Sequence[Column]] = (),
    ) -> Found:
        pass
