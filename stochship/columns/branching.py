"""Choose a branch: two rows together (Ryan and Foster, 1981), a row and an end, or a tally."""

import math
from typing import NamedTuple

import numpy as np

from stochship.columns.dense_simplex import Indices
from stochship.columns.node_program import TALLY, LinkRow, Start
from stochship.columns.params import PARAMS
from stochship.columns.pool import Pool
from stochship.columns.problem import INTEGRALITY, ZERO, Mask
from stochship.columns.sifting import Sifter

_FRACTIONAL_COUNT = 0.01  # the least distance of a tally from a whole number
_LEAST_LOSS = 1e-3  # of the gap, so that a side with no loss does not zero a score


class Pair(NamedTuple):
    """The choice that covers `row` does not, or does, also have `other`.

    That is a row, or after the rows an end. The end after the last is that of leaving an item.
    """

    row: int
    other: int

    def shut(self, pool: Pool, choices: Indices) -> tuple[Mask, Mask]:
        mine, end = pool.meets(choices, [self.row]) > 0, self.other - pool.nobody
        has = pool.meets(choices, [self.other]) > 0 if end < 0 else _ends(pool, choices) == end
        alone = end < 0 and pool.sums[self.other] == 1
        return mine & has, mine != has if alone else mine & ~has


class Tally(NamedTuple):
    """The program's link row at this place is at most `most`, or is more."""

    place: int
    most: int

    def rows(self, row: LinkRow) -> tuple[LinkRow, LinkRow]:
        return row._replace(high=float(self.most)), row._replace(low=self.most + 1.0)


class Side(NamedTuple):
    allowed: Mask
    start: Start


Scores = dict[Pair | Tally, float]


def choose_sides(
    node: Sifter, cutoff: float, probes: int, scores: Scores
) -> tuple[Side, Side] | None:
    """By strong branching, the more promising side first. None if nothing is left to decide.

    `scores` holds how each branch did when it was last probed, and is brought up to date.
    """
    program, gap = node.program, node.value - cutoff
    if not (gap > 0 and (candidates := _candidates(node))):  # or the simplex was cut short
        return _last_resort(node)
    known = sorted((b for b in candidates if b in scores), key=lambda b: -scores[b] * candidates[b])
    fresh = sorted((b for b in candidates if b not in scores), key=lambda b: -candidates[b])
    tried = [*known[: max(probes // 2, probes - len(fresh))], *fresh][:probes]
    best, best_losses, best_score, steps = tried[0], [0.0, 0.0], -1.0, program.steps
    sides: list[tuple[Mask, tuple[int, LinkRow] | None]]
    for branch in tried:
        if isinstance(branch, Pair):
            sides = [(shut, None) for shut in branch.shut(node.pool, program.choices)]
        else:
            rows, none = branch.rows(program.link_rows[branch.place]), program.choices < 0
            sides = [(none, (branch.place, row)) for row in rows]
        values = [program.probe(*side, cutoff, PARAMS.probe_steps) for side in sides]
        losses = [min(max(node.value - value, _LEAST_LOSS * gap), gap) for value in values]
        scores[branch] = (score := math.prod(losses)) / candidates[branch]
        if score > best_score:
            best, best_losses, best_score = branch, losses, score
        if min(losses) >= gap:
            break
    node.work += program.steps - steps
    down, up = _sides(node, best)
    return (down, up) if best_losses[0] < best_losses[1] else (up, down)


def _sides(node: Sifter, branch: Pair | Tally) -> list[Side]:
    start = node.start()
    if isinstance(branch, Pair):
        return [Side(_without(node, shut), start) for shut in branch.shut(node.pool, node.choices)]
    old = node.program.link_rows[branch.place]
    links = ([new if row is old else row for row in start.link_rows] for new in branch.rows(old))
    return [Side(node.allowed, start._replace(link_rows=tuple(rows))) for rows in links]


def _without(node: Sifter, shut: Mask) -> Mask:
    allowed = node.allowed.copy()
    allowed[node.choices[shut]] = False
    return allowed


def _ends(pool: Pool, choices: Indices) -> Indices:
    owner, end = np.divmod(pool.links[choices].astype(np.int64), pool.problem.ends)
    return np.where(owner < pool.problem.owners, end, pool.problem.ends)


def _candidates(node: Sifter) -> dict[Pair | Tally, float]:
    """The most fractional branches, each with the product of its two distances."""
    pool, program = node.pool, node.program
    taken = np.flatnonzero(program.shares > ZERO)
    choices, shares = program.choices[taken], program.shares[taken]
    covers = pool.covers(choices)
    ends = _ends(pool, choices) == np.arange(pool.problem.ends + 1)[:, None]
    ends[:-1] &= pool.problem.recourse is not None
    together = (covers * shares) @ np.vstack([covers, ends]).T
    single = pool.sums == 1
    together[~single] = 0.0
    together[:, : pool.nobody][np.tril(np.outer(single, single))] = 0.0
    split = together * (1 - together)
    rows, others = np.nonzero(split > INTEGRALITY / 10)
    found: dict[Pair | Tally, float] = {
        Pair(row, other): split[row, other]
        for row, other in zip(rows.tolist(), others.tolist(), strict=True)
    }
    for place, (row, count) in enumerate(zip(program.link_rows, program.link_sums, strict=True)):
        if row.part == TALLY and _FRACTIONAL_COUNT < count % 1 < 1 - _FRACTIONAL_COUNT:
            found[Tally(place, int(count))] = 1 + count % 1 * (1 - count % 1)
    return found


def _last_resort(node: Sifter) -> tuple[Side, Side] | None:
    """For sisters that are split between idle ends, and for a whole solution that is unproven."""
    pool, program = node.pool, node.program
    links = np.bincount(pool.links[program.choices], program.shares, minlength=1)
    if (split := np.abs(links - links.round())).max() > INTEGRALITY and node.value > -math.inf:
        table = 1.0 * (np.arange(len(program.link_rows[0].table)) == split.argmax())
        start, most = node.start(), int(links[split.argmax()])
        rows = Tally(0, most).rows(LinkRow(table, -1.0, pool.sums.sum() + 1))
        down, up = (Start((*start.link_rows, row), start.sets, start.choices) for row in rows)
        return Side(node.allowed, up), Side(node.allowed, down)
    for choice in program.choices[np.argsort(-program.shares)].tolist():
        if node.allowed[choice] and (rivals := node.rivals(choice)).any():
            start, shuts = node.start(), (rivals, node.choices == choice)
            return Side(_without(node, shuts[0]), start), Side(_without(node, shuts[1]), start)
    return None
