"""All that a tree may choose among, as arrays: listed columns, and leaving each item."""

from collections.abc import Sequence
from copy import copy
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stochship.columns.dense_simplex import Indices, Matrix
from stochship.columns.listing import Listing, Valued
from stochship.columns.problem import Array, Column, Mask, Problem
from stochship.runtime.clock import Clock
from stochship.runtime.compiling import jit

_BYTE_BITS = (np.arange(256) >> np.arange(8)[:, None] & 1).astype(float)


class Pool:
    """A plan covers each row `sums[row]` times. There is a row for each owner, then for each item.

    Sisters share the row of the eldest. `rows[choice]` starts with the owner's, and is padded with
    `nobody`, who also owns the choices to leave an item. `links[choice]` is its place in a table of
    owners by ends, after which one more place stands for leaving. `profits` are only bounds until
    a choice is `settled`.
    """

    def __init__(self, problem: Problem, listings: Sequence[Listing]) -> None:
        self.problem, self._valuers = problem, [listing.valuer for listing in listings]
        owners, left = problem.owners, np.flatnonzero(np.isfinite(problem.left))
        elders = [problem.eldest(owner) for owner in range(owners)]
        self.sums = np.ones(owners + len(problem.left))
        self.sums[:owners] = np.bincount(elders, minlength=owners)
        self.nobody = len(self.sums)
        self._firsts = np.cumsum([0, *(len(listing.bounds) for listing in listings)])
        count, widest = self._firsts[-1], max([1, *(each.items.shape[1] for each in listings)])
        self.rows = np.full((count + len(left), widest + 1), self.nobody, np.uint16)
        self.links = np.full(len(self.rows), owners * problem.ends, np.uint32)
        for first, listing in zip(self._firsts, listings, strict=False):
            mine, items = slice(first, first + len(listing.bounds)), listing.items
            self.rows[mine, 0] = listing.owner
            self.rows[mine, 1 : 1 + items.shape[1]] = np.where(
                items < 0, self.nobody, items + owners
            )
            ends = listing.ends if problem.recourse else 0
            self.links[mine] = listing.owner * problem.ends + ends
        self.rows[count:, 1] = owners + left
        self.profits = np.concatenate([*(each.bounds for each in listings), problem.left[left]])
        self.settled = np.arange(len(self.rows)) >= count
        self.columns: dict[int, Column] = {}
        self.news: dict[int, Valued] = {}  # what this copy has found out

    def __len__(self) -> int:
        return len(self.rows)

    def private(self) -> "Pool":
        """A copy for one thread, so that what it finds does not depend on the others' pace."""
        other = copy(self)
        other.profits, other.settled = self.profits.copy(), self.settled.copy()
        other.columns, other.news = self.columns.copy(), {}
        return other

    def value(self, choice: int, floor: float, clock: Clock) -> None:
        """Settle it, or find that its profit is no more than `floor`."""
        at = int(np.searchsorted(self._firsts, choice, "right")) - 1
        self.news[choice] = self._valuers[at].value(choice - int(self._firsts[at]), floor, clock)
        self.learn({choice: self.news[choice]})

    def learn(self, news: dict[int, Valued]) -> None:
        for choice, (bound, settled, column) in news.items():
            if not self.settled[choice]:
                self.profits[choice], self.settled[choice] = (
                    min(self.profits[choice], bound),
                    settled,
                )
                if column:
                    self.columns[choice] = column

    def plan(self, choices: Indices) -> list[Column] | None:
        """Each sister takes one of the eldest's columns. A choice may come more than once."""
        plan, owners = [], np.flatnonzero(self.sums[: self.problem.owners]).tolist()
        sisters = {eldest: self.problem.family(eldest) for eldest in owners}
        for choice in choices[self.rows[choices, 0] < self.nobody].tolist():
            if choice not in self.columns:
                return None
            owner = sisters[int(self.rows[choice, 0])].pop(0)
            plan.append(self.columns[choice]._replace(owner=owner))
        return plan

    def covers(self, choices: Indices) -> Mask:
        """By row and choice."""
        covers = np.zeros((self.nobody + 1, len(choices)), bool)
        covers[self.rows[choices].T, np.arange(len(choices))] = True
        return covers[:-1]

    def meets(self, choices: Indices, rows: Sequence[int] | Indices) -> NDArray[np.uint8]:
        """How many of these rows each choice covers."""
        marked = np.zeros(self.nobody + 1, np.uint8)
        marked[rows], marked[-1] = 1, 0
        return _count_marked(self.rows, choices, marked)

    def net_profits(self, choices: Indices, duals: "PoolDuals") -> "NetProfits":
        # Half a count, rounded down, is half the count less half its parity.
        rows = np.append(duals.rows + duals.of_sets @ duals.sets / 2, 0.0)
        words = -(-len(duals.sets) // 64)
        members, halves = np.zeros((len(rows), 64 * words), bool), np.zeros(64 * words)
        members[:-1, : len(duals.sets)], halves[: len(duals.sets)] = duals.sets.T, duals.of_sets / 2
        packed = np.packbits(members, axis=1, bitorder="little").view("<u8")
        terms = rows, duals.links, packed, halves.reshape(-1, 8) @ _BYTE_BITS
        net = _net_profits(self.rows, self.links, self.profits, choices, *terms)
        ends = np.cumsum(self.sums[: self.problem.owners]).astype(np.int64)
        starts = np.append(0, ends[:-1])
        taken, leaving = _take_best(self.rows, choices, net, starts, ends, self.nobody)
        best, last = np.zeros((2, self.nobody + 1))
        elders = np.flatnonzero(ends > starts)
        best[elders], last[elders] = taken[starts[elders]], taken[ends[elders] - 1]
        return NetProfits(net, float(taken.sum()) + leaving, best, last)


class NetProfits(NamedTuple):
    """`each` choice's profit less its duals, and the `total` if each owner picks for itself.

    Sisters then pick different choices. By row, `best` and `last` are the first and last picks.
    """

    each: Array
    total: float
    best: Array
    last: Array


class PoolDuals(NamedTuple):
    """On each row, each link and each zero-half cut. `sets` is by cut and row."""

    rows: Array
    links: Array
    sets: Mask
    of_sets: Array


@jit
def _count_marked(
    rows: NDArray[np.uint16], choices: Indices, marked: NDArray[np.uint8]
) -> NDArray[np.uint8]:
    counts = np.zeros(len(choices), np.uint8)
    for at in range(len(choices)):
        for row in rows[choices[at]]:
            counts[at] += marked[row]
    return counts


@jit
def _net_profits(
    rows: NDArray[np.uint16],
    links: NDArray[np.uint32],
    profits: Array,
    choices: Indices,
    row_duals: Array,
    link_duals: Array,
    members: NDArray[np.uint64],
    by_byte: Array,
) -> Array:
    """`members[row]` has a bit for each set, and `by_byte` sums the duals of eight of them."""
    net = np.empty(len(choices))
    for at in range(len(choices)):
        choice = np.uint64(choices[at])
        mine, value = rows[choice], profits[choice] - link_duals[links[choice]]
        for row in mine:
            value -= row_duals[row]
        for word in range(members.shape[1]):
            parity, odd = np.uint64(0), 0.0
            for row in mine:
                parity ^= members[row, word]
            for byte in range(8):
                odd += by_byte[8 * word + byte, (parity >> np.uint64(8 * byte)) & np.uint64(255)]
            value += odd
        net[at] = value
    return net


@jit
def _take_best(
    rows: NDArray[np.uint16],
    choices: Indices,
    net: Array,
    starts: Indices,
    ends: Indices,
    nobody: int,
) -> tuple[Array, float]:
    """Each family's picks, in falling order from its start to its end, and the gain of leaving."""
    taken, leaving = np.empty(len(starts)), 0.0
    for place in range(len(taken)):
        taken[place] = -np.inf
    for at in range(len(choices)):
        owner, value = rows[choices[at], 0], net[at]
        if owner == nobody:
            leaving += max(value, 0.0)
            continue
        while value > taken[ends[owner] - 1]:
            place = ends[owner] - 1
            while place > starts[owner] and taken[place - 1] < value:
                taken[place], place = taken[place - 1], place - 1
            taken[place] = value
            if rows[choices[at], 1] < nobody:  # Only a choice with no item can be picked again.
                break
    return taken, leaving


@jit
def write_matrix(
    rows: NDArray[np.uint16],
    links: NDArray[np.uint32],
    members: NDArray[np.uint8],
    set_rows: Indices,
    tables: Array,
    table_rows: Indices,
    parts: Indices,
    part_count: int,
) -> Matrix:
    """Of a variable for each part of the second stage, and then of these choices.

    `members` is by row and set, and `tables` by table and link. A table may count towards a part.
    """
    nobody, sets = len(members) - 1, len(set_rows)
    count = nobody + sets + len(tables)
    room = len(rows) * (rows.shape[1] + sets + len(tables)) + len(tables) + count + 1
    starts = np.zeros(part_count + len(rows) + count + 1, np.uint32)
    where, values, counts, used = (
        np.empty(room, np.uint32),
        np.empty(room),
        np.empty(sets, np.uint8),
        0,
    )
    for part in range(part_count):
        for table in range(len(tables)):
            where[used], values[used] = table_rows[table], 1.0
            used += parts[table] == part
        starts[part + 1] = used
    for at in range(len(rows)):
        for k in range(sets):
            counts[k] = 0
        for row in rows[at]:
            where[used], values[used] = row, 1.0
            used += row < nobody
            for k in range(sets if row < nobody else 0):
                counts[k] += members[row, k]
        for k in range(sets):
            where[used], values[used] = set_rows[k], counts[k] >> 1
            used += counts[k] > 1
        for table in range(len(tables)):
            where[used], values[used] = table_rows[table], tables[table, links[at]]
            used += values[used] != 0
        starts[part_count + at + 1] = used
    for row in range(count):
        where[used], values[used], used = row, -1.0, used + 1
        starts[part_count + len(rows) + row + 1] = used
    return Matrix(starts, where[:used], values[:used])
