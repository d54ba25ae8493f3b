"""The text format of Hemmati, Hvattum, Fagerholt and Norstad (2014)."""

import io
import re
from dataclasses import dataclass
from typing import NoReturn

import numpy as np
from numpy.typing import NDArray

from stochship.errors import InputError
from stochship.sea.legs import Legs
from stochship.sea.ports import Port
from stochship.tramp.case import Cargo, Case, Handling, Vessel

Numbers = NDArray[np.int64]

SECTIONS = (
    "number of ports",
    "number of vessels",
    "vessels",
    "number of calls",
    "calls allowed",
    "calls",
    "travel times",
    "port times",
)


@dataclass(frozen=True)
class _Section:
    file: str
    title: str
    first_line: int
    text: str

    def lines(self) -> list[tuple[int, str]]:
        numbered = enumerate(self.text.split("\n"), self.first_line)
        return [(number, line) for number, line in numbered if line.strip(" \t,")]

    def fail(self, row: int, fault: str) -> NoReturn:
        raise InputError(f"{self.file}, line {self.lines()[row][0]} ({self.title}): {fault}")

    def ragged(self) -> list[list[int]]:
        rows = [line.strip(" \t,").split(",") for _, line in self.lines()]
        for row, cells in enumerate(rows):
            for cell in cells:
                if not re.fullmatch(r"[ \t]*-?[0-9]{1,12}[ \t]*", cell):
                    self.fail(row, f"{cell[:20]!r} is not a whole number of up to 12 digits.")
        return [[int(cell) for cell in cells] for cells in rows]

    def grid(self, count: int, width: int) -> Numbers:
        try:
            rows = np.loadtxt(io.StringIO(self.text), np.int64, None, ",", ndmin=2)
        except (ValueError, OverflowError):
            rows = None
        if rows is None or rows.shape[1] != width:
            lists = self.ragged()
            for row, cells in enumerate(lists):
                if len(cells) != width:
                    self.fail(row, f"Give {width} numbers on this line, not {len(cells)}.")
            rows = np.array(lists)
        if len(rows) != count:
            self.fail(-1, f"This section has {len(rows)} lines. It needs {count}.")
        self.require((rows >= -1) & (rows < 10**12), "A number is negative or too large.")
        return rows

    def require(self, holds: NDArray[np.bool_], fault: str) -> None:
        if not holds.all():
            self.fail(int(np.argwhere(~holds)[0, 0]), fault)

    def ids(self, ids: Numbers, count: int, what: str) -> None:
        self.require((ids >= 1) & (ids <= count), f"Number the {what} from 1 to {count}.")

    def count(self) -> int:
        rows = self.grid(1, 1)
        self.require(rows >= 1, "It must be at least 1.")
        return int(rows[0, 0])

    def keyed(self, width: int, *keys: tuple[str, int]) -> Numbers:
        """The rows, which start with one id for each key, in the order of those ids."""
        shape = [count for _, count in keys]
        rows = self.grid(int(np.prod(shape, dtype=object)), width)
        for position, (what, count) in enumerate(keys):
            self.ids(rows[:, position], count, what)
        place = np.ravel_multi_index(tuple(rows[:, : len(keys)].T - 1), shape)
        self.require(np.bincount(place)[place] == 1, "Another line has the same ids. Remove one.")
        return rows


def _sections(text: str, file: str) -> list[_Section]:
    found = []
    line = 1
    for body in re.split(r"(?m)^[ \t]*%.*", text):
        if body.strip(" \t\n,"):
            found.append((line, body))
        line += body.count("\n")
    if len(found) != len(SECTIONS):
        raise InputError(
            f"{file}: a Hemmati file has {len(SECTIONS)} sections, each after a line that starts "
            f"with %: {', '.join(SECTIONS)}. This one has {len(found)}."
        )
    return [_Section(file, title, *part) for title, part in zip(SECTIONS, found, strict=True)]


def _vessels(fleet: _Section, travel: _Section, count: int, ports: int) -> tuple[Vessel, ...]:
    rows = fleet.keyed(4, ("vessels", count))
    fleet.ids(rows[:, 1], ports, "ports")
    fleet.require(rows[:, 2:] >= [0, 1], "Give a start of at least 0 and a capacity above 0.")
    legs = travel.keyed(5, ("vessels", count), ("ports", ports), ("ports", ports))
    travel.require(legs >= 0, "Hours and costs cannot be negative.")
    moves = legs[:, 1] != legs[:, 2]
    travel.require(moves | ~legs[:, 3:].any(axis=1), "Staying in a port takes 0 hours and costs 0.")
    hours, cost = np.zeros((2, count, ports, ports))
    where = tuple(legs[:, :3].T - 1)
    hours[where], cost[where] = legs[:, 3], legs[:, 4]
    # At one knot a mile takes an hour, and with no fuel the toll is the whole cost of a leg.
    return tuple(
        Vessel(
            str(v), str(home), start / 24, float(size), 1.0, 0.0, Legs(hours[v - 1], cost[v - 1])
        )
        for v, home, start, size in sorted(rows.tolist())
    )


def _allowed(section: _Section, vessels: int, calls: int) -> set[tuple[int, int]]:
    rows = section.ragged()
    for row, (vessel, *listed) in enumerate(rows):
        if not 1 <= vessel <= vessels or not all(1 <= call <= calls for call in listed):
            section.fail(row, f"Give a vessel from 1 to {vessels}, then calls from 1 to {calls}.")
    if sorted(row[0] for row in rows) != list(range(1, vessels + 1)):
        section.fail(-1, f"Give one line for each of the {vessels} vessels.")
    return {(vessel, call) for vessel, *listed in rows for call in listed}


def _handling(
    section: _Section, allowed: set[tuple[int, int]], vessels: int, calls: int
) -> dict[tuple[str, str], Handling]:
    handling = {}
    rows = section.keyed(6, ("vessels", vessels), ("calls", calls)).tolist()
    for row, (vessel, call, load, load_cost, unload, unload_cost) in enumerate(rows):
        if (vessel, call) in allowed:
            if min(load, load_cost, unload, unload_cost) < 0:
                section.fail(row, f"Vessel {vessel} may carry call {call}. Give hours and costs.")
            terms = Handling(load / 24, float(load_cost), unload / 24, float(unload_cost))
            handling[str(vessel), str(call)] = terms
    return handling


def _cargoes(
    section: _Section, allowed: set[tuple[int, int]], count: int, ports: int
) -> tuple[Cargo, ...]:
    rows = section.keyed(9, ("calls", count))
    section.ids(rows[:, 1:3], ports, "ports")
    section.require(rows[:, 3:] >= [1, 0, 0, 0, 0, 0], "Give a size above 0, and nothing negative.")
    section.require(rows[:, [5, 7]] <= rows[:, [6, 8]], "A window closes before it opens.")
    carriers: list[list[str]] = [[] for _ in range(count + 1)]
    for vessel, call in allowed:
        carriers[call].append(str(vessel))
    return tuple(
        Cargo(
            name=str(call),
            contract="coa",
            load_port=str(origin),
            discharge_port=str(destination),
            quantity_t=float(size),
            freight_per_t=0.0,
            laycan_start=hours[0] / 24,
            laycan_end=hours[1] / 24,
            deliver_from=hours[2] / 24,
            deliver_by=hours[3] / 24,
            relet_cost=float(relet),
            vessels=frozenset(carriers[call]),
        )
        for call, origin, destination, size, relet, *hours in sorted(rows.tolist())
    )


def read_hemmati(text: str, name: str, file: str) -> Case:
    ports, vessels, fleet, calls, permits, orders, travel, stays = _sections(text, file)
    port_count, vessel_count, call_count = ports.count(), vessels.count(), calls.count()
    allowed = _allowed(permits, len(fleet.keyed(4, ("vessels", vessel_count))), call_count)
    return Case(
        name=name,
        vessels=_vessels(fleet, travel, vessel_count, port_count),
        cargoes=_cargoes(orders, allowed, call_count, port_count),
        ports=tuple(Port(str(port)) for port in range(1, port_count + 1)),
        handling=_handling(stays, allowed, vessel_count, call_count),
    )
