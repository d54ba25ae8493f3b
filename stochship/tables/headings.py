"""Find the header row, and the column that each heading means."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from stochship.tables import limits
from stochship.tables.faults import MOST_SHOWN, Faults, Spot, quoted
from stochship.tables.names import Names, spellings
from stochship.tables.schema import FORMAT, Column, Table
from stochship.tables.sheet import Cell, Sheet
from stochship.tables.units import is_unit, squeezed

SETTING = Table(
    "settings",
    "The two columns of an upright table.",
    (
        Column("setting", "text", "Its name.", required=True, headings="name, parameter, key"),
        Column("value", "text", "Its value.", required=True),
    ),
)

# The ranks of a heading that is known only without what it has in brackets.
_REMARKED, _WRONG_UNIT = 500, 1000


class Match(NamedTuple):
    """Where two headings mean one column, the lower `rank` is used."""

    column: Column
    rank: int


@cache
def _lookup(table: Table) -> dict[str, list[Match]]:
    lookup: dict[str, list[Match]] = {}
    for column in (*table.columns, FORMAT):
        bare = re.sub("_(per_t|t|tpd|kn|m|pct)$", "", column.name)
        for rank, spelling in enumerate([column.name, bare, *spellings(column.headings)]):
            lookup.setdefault(squeezed(spelling), []).append(Match(column, max(rank - 1, 0)))
    return lookup


def match(heading: Cell, table: Table) -> Match | None:
    """The column whose name this is, with or without its unit."""
    if not isinstance(heading, str) or len(heading) > 100:
        return None
    lookup, text = _lookup(table), squeezed(heading)
    for cut in range(len(text), 0, -1):
        for found in lookup.get(text[:cut], ()):
            if is_unit(text[cut:], found.column.unit):
                return found
    for found in lookup.get(squeezed(re.split(r"[(\[]", heading)[0]), ()):
        return Match(found.column, _WRONG_UNIT if found.column.kind == "number" else _REMARKED)
    return None


def known_headings(cells: Sequence[Cell], table: Table) -> int:
    table = SETTING if table.upright else table
    matches = (match(cell, table) for cell in cells[: limits.COLUMNS])
    return len({found.column.name for found in matches if found})


def find_header(sheet: Sheet, table: Table) -> int | None:
    """Which of the sheet's lines is the header: the first with the most known headings."""
    scores = [known_headings(cells, table) for _, cells in sheet.lines[: limits.TITLE_ROWS]]
    return scores.index(max(scores)) if any(scores) else None


def nearest(heading: str, columns: Iterable[Column]) -> str | None:
    names = {
        spelling: column.name
        for column in columns
        for spelling in (*spellings(column.headings), column.name)
    }
    near = Names(names).near(heading, cutoff=0.0)
    return names[near[0]] if near else None


def assign(headings: Sequence[tuple[str, Spot]], table: Table, faults: Faults) -> dict[str, int]:
    """Each column's position among the headings. Reports the headings that go unused."""
    matches = [match(heading, table) for heading, _ in headings]
    taken: dict[str, int] = {}
    ranks: dict[str, int] = {}
    for rank, at, column in sorted((m.rank, at, m.column) for at, m in enumerate(matches) if m):
        heading, spot = headings[at]
        if column.name not in taken:
            taken[column.name], ranks[column.name] = at, rank
            if rank == _WRONG_UNIT:
                faults.error(
                    spot,
                    f"{quoted(heading)} does not seem to be in {column.unit}. "
                    f"Give it in {column.unit}, and call it {column.name}.",
                )
        elif rank == ranks[column.name]:
            faults.error(spot, f"{column.name} is given twice. Remove or rename one.")
        else:
            used = quoted(headings[taken[column.name]][0])
            faults.warn(spot, f"{quoted(heading)} was not used: {used} gives {column.name}.")
    for at, (heading, spot) in enumerate(headings):
        if matches[at]:
            continue
        if table.others is None:
            near = nearest(heading, table.columns) if at < MOST_SHOWN else None
            hint = f" The nearest known name is {near}." if near else ""
            faults.warn(spot, f"{quoted(heading)} was not used.{hint}")
        elif taken.setdefault(heading, at) != at:
            faults.error(spot, f"{quoted(heading)} is given twice. Remove or rename one.")
    return taken
