"""One point of a sweep, of any kind of case."""

from dataclasses import asdict, dataclass
from typing import Any, cast

from stochship.api.solving import solve, value
from stochship.bases import SomeCase
from stochship.runtime.clock import Clock
from stochship.runtime.options import Options
from stochship.studies.comparing import SOLVE_KEYS
from stochship.studies.result import SolveResult
from stochship.tramp.outline import bunkers
from stochship.tramp.plan import Plan


@dataclass(frozen=True)
class PointJob:
    """A point is the same call as a separate solve, so that their figures cannot differ."""

    routes: str
    scenarios: int | None
    with_value: bool = False
    with_bunkers: bool = False
    level: str | None = None

    @property
    def key(self) -> dict[str, object]:
        return asdict(self)

    def __call__(self, case: SomeCase, options: Options, _: Clock) -> SolveResult:
        given: Any = asdict(options) | {"routes": self.routes, "scenarios": self.scenarios}
        given["level"] = self.level
        result = value(case, **given) if self.with_value else solve(case, **given)
        measures: dict[str, float | None] = dict(result.kind.measures(result.plan))
        if figures := result.figures:
            for name in ("vss", "evpi"):
                low, high = figures.intervals[name]
                measures |= {name: figures.finite(name), f"{name}_low": low, f"{name}_high": high}
        record = cast(SolveResult, {name: getattr(result, name) for name in SOLVE_KEYS})
        record["minimises"] = result.minimises
        record |= {"routes": result.kind.outline(result.plan), "measures": measures}
        if self.with_bunkers and isinstance(result.plan, Plan):
            record["bunkers"] = bunkers(result.plan)
        return record
