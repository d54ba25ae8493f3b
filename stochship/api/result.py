"""What `solve`, `value` and `check` return."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from stochship.files import write_text
from stochship.inventory import case as inventory_case
from stochship.inventory.check import Replay
from stochship.inventory.plan import Level, Plan
from stochship.report.findings import Findings
from stochship.runtime.ranks import is_leader
from stochship.runtime.untyped import Json

if TYPE_CHECKING:
    from pandas import DataFrame

    from stochship.stochastic.figures import Figures


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result(Findings):
    """A plan that has been replayed and priced. `print(result)` shows it.

    Under MPI every rank holds the result, and only the leading rank writes files.
    """

    def __repr__(self) -> str:
        gap = "" if self.gap is None else f", gap {self.gap:.3%}"
        profit = "{} {:,.2f}".format(*self.headline).lower()
        return f"<{type(self).__name__} of {self.case.name}: {self.status}, {profit}{gap}>"

    def __str__(self) -> str:
        from stochship.report.screen import show_result
        from stochship.report.terminal import as_text

        return as_text(show_result, self)

    def to_frames(self) -> "dict[str, DataFrame]":
        """The result's tables by name, such as "calls", "voyages" and "profit"."""
        from stochship.report.view import view

        return {name: sheet.frame() for name, sheet in view(self).tables().items()}

    def write_json(self, path: str | Path) -> None:
        """Write the plan file, which `check` can replay."""
        if is_leader():
            write_text(path, json.dumps(self._document(), indent=1, allow_nan=False) + "\n")

    def write_report(self, path: str | Path) -> None:
        """Write one HTML page that works offline."""
        from stochship.report.page import render

        if is_leader():
            write_text(path, render(self))

    def write_xlsx(self, path: str | Path) -> None:
        """Write a workbook with a sheet for each of the result's tables."""
        from stochship.report.workbook import write_workbook

        if is_leader():
            write_workbook(self, path)

    def _document(self) -> dict[str, Json]:
        document = self.kind.plan_to_json(self.case, self.plan)
        document["assumptions"] = list(self.assumptions)
        if self.changes:
            document |= {"objective": self.objective, "changes": self.changes.to_json()}
        if self.broken:
            document |= {"status": self.status, "broken": [str(breach) for breach in self.broken]}
        return document


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Valuation(Result):
    """The best plan, and in `figures` the worth of modelling the uncertainty."""

    figures: "Figures"

    def _document(self) -> dict[str, Json]:
        plan, names = super()._document(), ("rp", "ev", "eev", "ws", "blind", "vss", "evpi")
        figures = {name: self.figures.finite(name) for name in names}
        figures["value_of_repositioning"] = self.figures.finite("repositioning")
        intervals = {name: self.figures.intervals[name] for name in names}
        intervals["value_of_repositioning"] = self.figures.intervals["repositioning"]
        head = {key: plan[key] for key in ("format", "kind")}
        return head | figures | {"intervals": intervals} | plan


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class InventoryResult(Result):
    """An inventory plan that has been replayed and priced. No plan costs less than `bound`.

    From `compare_levels`, it is the joint plan, and `levels` holds the result at each level.
    """

    case: inventory_case.Case
    plan: Plan
    replay: Replay
    levels: dict[str, "InventoryResult"] = field(default_factory=dict)

    @property
    def level(self) -> Level:
        return self.plan.level

    @property
    def cost(self) -> float:
        """By the level's own formula."""
        return self.replay.cost

    @property
    def true_cost(self) -> float:
        """With fuel that follows both speed and load."""
        return self.replay.true_cost

    def _document(self) -> dict[str, Json]:
        if not self.levels:
            return super()._document()
        from stochship.report.view import view

        table = view(self).tables()["levels"]
        rows = (dict(zip((f.key for f in table.fields), row, strict=True)) for row in table.rows)
        plans = [
            row | each._document() for row, each in zip(rows, self.levels.values(), strict=True)
        ]
        return super()._document() | {"levels": plans}


def result_of(found: Findings) -> Result:
    return (InventoryResult if isinstance(found.case, inventory_case.Case) else Result)(
        **vars(found)
    )
