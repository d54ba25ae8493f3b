"""Zero-half cuts (Caprara and Fischetti, 1996): add up an odd set of rows, halve, and round down.

The cut is broken when the columns that cover an odd number of the set have shares below 1 in all.
Sets of three are the subset-row cuts of Jepsen, Petersen, Spoorendonk and Pisinger (2008).
"""

import numpy as np
from numpy.typing import NDArray

from stochship.columns.params import PARAMS
from stochship.columns.problem import INTEGRALITY, Array, Mask
from stochship.runtime.compiling import jit, jit_reordered

Bits = NDArray[np.uint8]


def violated_sets(covers: Mask, shares: Array, sums: Array, most: int, seed: int) -> Mask:
    """Up to `most` sets as `[set, row]`. `covers` is `[row, column]`, with these `sums`."""
    split = np.abs(shares - shares.round()) > INTEGRALITY
    rows = np.flatnonzero(covers[:, split].any(axis=1))
    if (sums[rows] > 1).any():  # Such a row may have whole columns too.
        rows = np.flatnonzero(covers[:, covers[rows].any(axis=0)].any(axis=1))
    taken = covers[rows].any(axis=0)
    covers, shares, odd = covers[np.ix_(rows, taken)], shares[taken], sums[rows] % 2 == 1
    rng, found = np.random.default_rng(seed), [_triples(covers, shares)]
    for _ in range(PARAMS.eliminations):
        order = np.argsort(-shares * (1 + PARAMS.elimination_noise * rng.random(len(shares))))
        table = np.hstack([covers[:, order], odd[:, None], np.eye(len(rows), dtype=bool)])
        table = np.ascontiguousarray(table[rng.permutation(len(rows))]).view(np.uint8)
        found.append(_eliminate(table, shares[order], 1 - 2 * PARAMS.least_violation).view(bool))
    chosen = _choose(np.vstack(found), covers, shares, sums[rows], most)
    sets = np.zeros((len(chosen), len(sums)), bool)
    sets[:, rows] = chosen
    return sets


def _triples(covers: Mask, shares: Array) -> Mask:
    plain = covers.astype(np.float32)
    weighted = plain * shares.astype(np.float32)
    together = weighted @ plain.T
    # In a violated triple, some pair is together for more than a third.
    first, second = np.nonzero(np.triu((together > 1 / 3) & (together < 1 - INTEGRALITY), 1))
    all_three = (weighted[first] * plain[second]) @ plain.T
    total = together[first, second][:, None] + together[first] + together[second] - 2 * all_three
    pair, third = np.nonzero(total > 1 + PARAMS.least_violation)
    sets = np.zeros((len(pair), len(covers)), bool)
    for row in (first[pair], second[pair], third):
        sets[np.arange(len(pair)), row] = True
    return sets


@jit
def _eliminate(table: Bits, shares: Array, most_weight: float) -> Bits:
    """The odd sets met in Gaussian elimination modulo 2 (Koster, Zymolka and Kutschka, 2009).

    A row of the table has the set's parity in each column, then its own, and then its members.
    """
    count, columns = len(table), len(shares)
    sizes, free = np.ones(count, np.int64), np.ones(count, np.int64)
    found, made = np.empty((8 * count + 1, count), np.uint8), 0
    for column in range(columns):
        pivot = -1
        for row in range(count):
            if table[row, column] and free[row] and (pivot < 0 or sizes[row] < sizes[pivot]):
                pivot = row
        for row in range(count if pivot >= 0 else 0):
            if table[row, column] and row != pivot:
                sizes[row], weight = _combine(table[row], table[pivot], shares)
                if table[row, columns] and weight < most_weight and made < len(found):
                    for member in range(count):
                        found[made, member] = table[row, columns + 1 + member]
                    made += 1
            free[pivot] = 0
    return found[:made]


@jit_reordered
def _combine(row: Bits, other: Bits, shares: Array) -> tuple[int, float]:
    size, weight = 0, 0.0
    for k in range(len(row)):
        row[k] ^= other[k]
    for k in range(len(shares)):
        weight += shares[k] * row[k]
    for member in row[len(shares) + 1 :]:
        size += member
    return size, weight


def _choose(sets: Mask, covers: Mask, shares: Array, sums: Array, most: int) -> Mask:
    """The most violated for their size. Sets that are odd in the same columns say the same."""
    members = sets.astype(np.float32)
    odd = (members @ covers.astype(np.float32)).astype(np.uint8) & 1
    violation = (members @ sums % 2 - odd @ shares) / 2
    violated = np.flatnonzero(violation > PARAMS.least_violation)
    score = violation[violated] / members[violated].sum(axis=1) ** PARAMS.size_power
    chosen: dict[bytes, int] = {}
    for at in violated[np.argsort(-score, kind="stable")].tolist():
        if len(chosen) == most:
            break
        chosen.setdefault(odd[at].tobytes(), at)
    return sets[list(chosen.values())]
