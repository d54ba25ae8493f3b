"""Say what keeps a case from having a plan."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from stochship.columns.problem import Column
from stochship.errors import NoPlanError
from stochship.runtime.clock import Clock
from stochship.tramp.case import Cargo, Case, OffHire, Vessel
from stochship.tramp.engine.records import LATE, Fleet
from stochship.tramp.engine.stops import dockings
from stochship.tramp.near_miss import near_miss
from stochship.tramp.obstacles import obstacle

_FIX_DOCKING = "Widen its window in offhire, or name another port."
_CAUSE_SECONDS = 1.0  # for finding the terms that are to blame


def refuse_impossible(case: Case, fleet: Fleet) -> None:
    """Raise if a cargo that must be carried, or a docking, is out of reach even by itself."""
    lines = [
        f"Cargo {cargo.name} must be carried, but cannot be. {found.detail} "
        + _fix(cargo, misfit=found.reason == "no vessel fits")
        for index, cargo in enumerate(case.cargoes)
        if cargo.must_carry and (found := obstacle(case, fleet, index))
    ]
    for index, vessel in enumerate(case.vessels):
        lines += _missed_dockings(case, fleet, index, vessel)
    if lines:
        raise NoPlanError("\n".join(["There is no feasible plan.", *lines]))


def _missed_dockings(case: Case, fleet: Fleet, index: int, vessel: Vessel) -> Iterator[str]:
    def days(origin: str, dock: OffHire) -> float:
        return float(
            fleet.shortest_days[index, case.port_index[origin], case.port_index[dock.port]]
        )

    def leads_to(first: OffHire, second: OffHire) -> bool:
        start = max(vessel.open_date + days(vessel.open_port, first), first.earliest)
        return start + first.days + days(first.port, second) <= second.latest + LATE

    reached = []
    for dock in vessel.offhire:
        if (late := vessel.open_date + days(vessel.open_port, dock) - dock.latest) > LATE:
            why = f"would be {late:.1f} days late" if late < np.inf else "has no way there"
            yield f"{_docking(vessel, dock)}, but {why}. {_FIX_DOCKING}"
        else:
            reached.append(dock)
    for one, other in combinations(reached, 2):
        if not (leads_to(one, other) or leads_to(other, one)):
            both = f"{_docking(vessel, one)} and at {other.port}"
            yield f"{both}, but either makes it late for the other. Widen a window in offhire."


def _fix(cargo: Cargo, misfit: bool = False) -> str:
    if cargo.aboard and misfit:
        return "Check its tonnes, its ports' limits and its vessel's figures."
    if misfit:
        return "Give it a relet_cost, check its tonnes and its ports' limits, or add a vessel."
    late = " or a late_cost_per_day" if cargo.late_cost_per_day is None else ""
    if cargo.aboard:
        return f"Give it a later deliver_by{late}, or check its vessel's figures."
    return f"Give it a relet_cost{late}, widen its dates, or add a vessel."


def _docking(vessel: Vessel, dock: OffHire) -> str:
    return f"Vessel {vessel.name} must go off hire at {dock.port}"


def left_over(case: Case, fleet: Fleet, best: Sequence[Column], proven: bool) -> NoPlanError:
    """The error for a fleet whose `best` effort leaves cargoes or dockings that it must take."""
    taken = {item for column in best for item in column.items}
    left = [at for at, cargo in enumerate(case.cargoes) if cargo.must_carry and at not in taken]
    missed = [d for index, d in enumerate(dockings(case), len(case.cargoes)) if index not in taken]
    if not proven:
        names = [case.cargoes[at].name for at in left]
        names += [f"the docking of {vessel.name}" for vessel, _ in missed]
        return NoPlanError(
            f"No feasible plan was found, though there may be one. The best effort leaves "
            f"{', '.join(names) or 'a cargo'}, which must be carried. Try --routes auto with more "
            "time, or give it a relet_cost."
        )
    clock = Clock.start(_CAUSE_SECONDS)
    lines = [_not_carried(case, fleet, best, index, clock) for index in left]
    lines += [
        f"{_docking(*dock)}, but has not the time and the fuel to arrive there empty beside all "
        f"else that it must do. {_FIX_DOCKING}"
        for dock in missed
    ]
    return NoPlanError("\n".join(["There is no feasible plan.", *lines]))


def _not_carried(case: Case, fleet: Fleet, best: Sequence[Column], index: int, clock: Clock) -> str:
    cargo = case.cargoes[index]
    if cargo.aboard:
        return (
            f"Cargo {cargo.name} is aboard {cargo.aboard}, which has not the time and the fuel to "
            "deliver it beside all else that it must do. Check its deliver_by, the vessel's "
            "bunker_t, and that a port within its range has a bunker_price."
        )
    cause = "" if clock.expired else near_miss(case, fleet, best, index)
    lack = "can take it" if cause else "has the time and the fuel for it"
    must = (
        f"Cargo {cargo.name} must be carried, but no vessel {lack} beside any others that must be."
    )
    return " ".join(filter(None, [must, cause, _fix(cargo)]))
