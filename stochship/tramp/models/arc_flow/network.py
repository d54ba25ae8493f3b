"""The arcs of a vessel's network, less those that time, capacity or fuel rule out.

An arc's limits on time and tonnes are the model's big-M values, so they are kept tight here.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from stochship.tramp.case import Case, Vessel
from stochship.tramp.models.arc_flow.calls import (
    ROUNDING,
    Node,
    bunker_calls,
    cargo_calls,
    quickest_days,
)
from stochship.tramp.models.arc_flow.legs import Leg, sail

OPEN, END = 0, 1


@dataclass(frozen=True)
class Arc:
    """Two nodes may have two arcs: one in ballast, and one laden with some of `cargoes`."""

    tail: int
    head: int
    cargoes: tuple[int, ...]
    leg: Leg
    toll: float
    leaves_from: float
    leaves_by: float


class Network:
    """A route is a path from node `OPEN` to node `END`. The arc between them is staying idle."""

    def __init__(self, case: Case, vessel: Vessel) -> None:
        self.vessel = vessel
        self._quickest = quickest_days(vessel)
        self._cargoes = cargo_calls(case, vessel, self._quickest)
        home = Node("open", case.port_index[vessel.open_port], vessel.open_date, vessel.open_date)
        end = Node("end", -1, -math.inf, vessel.redeliver_by)
        handling = [call for pair in self._cargoes.values() for call in pair]
        bunkering = [b for after in (home, *handling) for b in bunker_calls(case, vessel, after)]
        self.nodes = [home, end, *handling, *bunkering]

        number = {node: index for index, node in enumerate(self.nodes)}
        self.calls = range(2, len(self.nodes))
        self.cargo_calls = self.calls[: len(handling)]
        self.bunker_calls = self.calls[len(handling) :]
        self.load = {cargo: number[pair[0]] for cargo, pair in self._cargoes.items()}
        self.discharge = {cargo: number[pair[1]] for cargo, pair in self._cargoes.items()}

        # No pair joins two bunker calls.
        pairs = [(number[b.after], number[b]) for b in bunkering if b.after]
        pairs += [(t, h) for t in (OPEN, *self.calls) for h in (*self.cargo_calls, END) if t != h]
        self.arcs = [arc for tail, head in pairs for arc in self._arcs(tail, head)]
        self.into: dict[int, list[int]] = defaultdict(list)
        self.out_of: dict[int, list[int]] = defaultdict(list)
        for index, arc in enumerate(self.arcs):
            self.into[arc.head].append(index)
            self.out_of[arc.tail].append(index)

    def _arcs(self, tail: int, head: int) -> Iterator[Arc]:
        vessel, origin, target = self.vessel, self.nodes[tail], self.nodes[head]
        ports = origin.port, origin.port if head == END else target.port
        nm, toll = float(vessel.legs.nm[ports]), float(vessel.legs.canal_cost[ports])
        arrive_by = math.inf if (tail, head) == (OPEN, END) else target.closes
        if nm == math.inf or origin.earliest_end + self._quickest[ports] > arrive_by + ROUNDING:
            return
        room = vessel.tank.bunker_max_t - vessel.tank.bunker_min_t if vessel.tank else math.inf
        for cargoes, least_t, most_t in self._loads(origin, target):
            leg = sail(vessel, nm, least_t, most_t)
            leaves_by = min(origin.latest_end, arrive_by - leg.least_days)
            if origin.earliest_end <= leaves_by + ROUNDING and leg.light_fuel <= room + ROUNDING:
                leaves_from = min(origin.earliest_end, leaves_by)
                yield Arc(tail, head, cargoes, leg, toll, leaves_from, leaves_by)

    def _loads(self, origin: Node, target: Node) -> Iterator[tuple[tuple[int, ...], float, float]]:
        """What may be aboard between two nodes, and its least and most tonnes."""
        before = origin.after or origin
        if target.action == "load" and before.cargo == target.cargo:
            return
        certain = {before.cargo} if before.action == "load" else set()
        certain |= {target.cargo} if target.action == "discharge" else set()
        if not all(self._may_be_aboard(cargo, origin, target) for cargo in certain):
            return
        if not certain:
            yield (), 0.0, 0.0
        possible = {
            cargo: load
            for cargo, (load, _) in self._cargoes.items()
            if self._may_be_aboard(cargo, origin, target)
        }
        if possible:
            least = sum(possible[cargo].least_t for cargo in certain)
            most = min(sum(load.most_t for load in possible.values()), self.vessel.capacity_t)
            yield tuple(possible), least or min(load.least_t for load in possible.values()), most

    def _may_be_aboard(self, cargo: int, origin: Node, target: Node) -> bool:
        load, discharge = self._cargoes[cargo]
        before = origin.after or origin
        if before.action == "open" or target.action == "end":
            return False
        if before is discharge or target is load:
            return False
        beside = max(
            before.least_t * (before is not load), target.least_t * (target is not discharge)
        )
        if load.least_t + beside > self.vessel.capacity_t + ROUNDING:
            return False
        loaded = load.earliest_end + self._quickest[load.port, before.port]
        arrival = origin.earliest_end + self._quickest[origin.port, target.port]
        delivery = max(arrival, target.opens) + self._quickest[target.port, discharge.port]
        return bool(
            (before is load or loaded <= before.closes + ROUNDING)
            and delivery <= discharge.closes + ROUNDING
        )
