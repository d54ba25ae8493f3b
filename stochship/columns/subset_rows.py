"""Subset-row cuts: of three rows, at most one chosen column can cover two or more."""

import numpy as np
from numpy.typing import NDArray

from stochship.columns.problem import Array

_LEAST_EXCESS = 0.05
_PER_ROW = 6  # Cuts that share a row mostly say the same thing.


def broken_triples(covers: NDArray[np.bool_], shares: Array, most: int) -> list[tuple[int, ...]]:
    """Triples of rows whose cut the shares break, the worst first. `covers` is [row, column]."""
    taken = np.flatnonzero((shares > 1e-6) & (shares < 1 - 1e-6))
    rows = np.flatnonzero(covers[:, taken].sum(axis=1) > 1)
    plain = covers[np.ix_(rows, taken)].astype(float)
    weighted = plain * shares[taken]
    together = weighted @ plain.T
    found: dict[tuple[int, ...], float] = {}
    # In a broken triple, some pair is together for more than a third.
    first, second = np.nonzero(np.triu((together > 1 / 3) & (together < 1 - 1e-6), 1))
    all_three = (weighted[first] * plain[second]) @ plain.T
    total = together[first, second][:, None] + together[first] + together[second] - 2 * all_three
    for pair, third in zip(*np.nonzero(total > 1 + _LEAST_EXCESS), strict=True):
        triple = tuple(sorted(rows[[first[pair], second[pair], third]].tolist()))
        found[triple] = round(total[pair, third], 9)
    uses = np.zeros(len(covers), int)
    chosen: list[tuple[int, ...]] = []
    for triple in sorted(found, key=lambda triple: -found[triple]):
        if len(chosen) < most and uses[list(triple)].max() < _PER_ROW:
            uses[list(triple)] += 1
            chosen.append(triple)
    return chosen
