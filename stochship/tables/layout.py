"""A sheet's cells, sorted into the columns of its table."""

import re
from dataclasses import dataclass, replace

from stochship.errors import InputError
from stochship.tables.cells import as_text
from stochship.tables.faults import Faults, Spot, quoted
from stochship.tables.headings import SETTING, assign, find_header, match, nearest
from stochship.tables.names import words
from stochship.tables.rows import Rows
from stochship.tables.schema import Column, Table
from stochship.tables.sheet import Cell, Line, Sheet
from stochship.tables.spills import split
from stochship.tables.units import is_unit, squeezed

_TOTALS = {"total", "totals", "sum", "grand total"}


@dataclass(frozen=True, eq=False)
class Layout:
    """`blank` is the table without its rows. `spilt` holds what other columns' cells add."""

    blank: Rows
    form: str
    numbers: list[int | None]
    cells: dict[str, list[Cell]]
    spilt: dict[str, list[Cell]]

    def column(self, name: str) -> Column:
        column = self.blank.table.column(name)
        assert column is not None
        return column


def _is_comment(cells: list[Cell]) -> bool:
    first = cells[0]
    return isinstance(first, str) and first[:2] == "# " and cells.count(None) == len(cells) - 1


def _is_units(cells: list[Cell], header: list[Cell], table: Table) -> bool:
    pairs = [
        (cell, match(h, table)) for cell, h in zip(cells, header, strict=False) if cell is not None
    ]
    return (
        bool(pairs)
        and all(
            isinstance(cell, str) and is_unit(squeezed(cell), found.column.unit if found else "")
            for cell, found in pairs
        )
        and cells[0] is None
    )


def _is_total(cells: list[Cell]) -> bool:
    label, *rest = (as_text(cell) for cell in cells if cell is not None)
    return words(label) in _TOTALS and not any(re.search("[a-zA-Z]{4}", text) for text in rest)


def _body(sheet: Sheet, top: int, table: Table, faults: Faults) -> list[Line]:
    """The rows of data: no comments, repeated headers, row of units or row of totals."""
    header = sheet.lines[top][1]
    body = [row for row in sheet.lines[top + 1 :] if row[1] != header and not _is_comment(row[1])]
    if body and _is_units(body[0][1], header, table):
        del body[0]
    if len(body) > 1 and _is_total(body[-1][1]):
        faults.warn(Spot(sheet.source, body.pop()[0]), "It was taken for a total, and not used.")
    return body


def _check_widths(sheet: Sheet, header: list[Cell], body: list[Line], faults: Faults) -> None:
    """In a CSV file, a cell too many or too few may have moved the rest of its row."""
    width = max(at for at, cell in enumerate(header, 1) if cell is not None)
    unheaded = [at for at, cell in enumerate(header) if cell is None]
    short, stray = [], []
    for number, cells in body:
        beyond = len(cells) > len(header) and any(c is not None for c in cells[len(header) :])
        if sheet.delimited and beyond:
            faults.error(
                Spot(sheet.source, number),
                f"This row has {len(cells)} cells, but the header has {len(header)}. "
                f"Put quotation marks around any value that holds {sheet.form!r}.",
            )
        elif beyond or any(_cell_at(cells, at) is not None for at in unheaded):
            stray.append(Spot(sheet.source, number))
        elif sheet.delimited and not width <= len(cells) <= len(header):
            short.append(Spot(sheet.source, number))
    faults.warn_once(stray, "A cell under no heading was not used.")
    if len(short) < len(body):
        faults.warn_once(
            short, "This row has more or fewer cells than the header. Check that they line up."
        )


def _cell_at(cells: list[Cell], at: int) -> Cell:
    return cells[at] if at < len(cells) else None


def _spill(cells: dict[str, list[Cell]], table: Table) -> dict[str, list[Cell]]:
    """Takes out of `cells` what belongs to other columns, and returns it."""
    spilt: dict[str, list[Cell]] = {}
    for column in table.columns:
        if column.spills and column.name in cells:
            pairs = [split(cell, column) for cell in cells[column.name]]
            cells[column.name] = [own for own, _ in pairs]
            if any(other for _, other in pairs):
                spilt[column.spills] = [other for _, other in pairs]
    return spilt


def _missing(column: Column, header: list[Cell], table: Table) -> str:
    unknown = [cell for cell in header[:50] if isinstance(cell, str) and not match(cell, table)]
    near = [heading for heading in unknown if nearest(heading, table.columns) == column.name]
    fix = f"Add it, or rename {quoted(near[0])} if that is it." if near else "Add it."
    return f"This column is missing. {fix} It holds: {column.meaning}"


def _columns(sheet: Sheet, table: Table, faults: Faults) -> Layout:
    top = find_header(sheet, table)
    if top is None:
        needed = ", ".join(column.name for column in table.columns if column.required)
        raise InputError(f"{sheet.source}: No header row was found. Add one with {needed}.")
    line, header = sheet.lines[top]
    body = _body(sheet, top, table, faults)
    _check_widths(sheet, header, body, faults)
    named = [(at, as_text(cell)) for at, cell in enumerate(header) if cell is not None]
    row = None if sheet.form == "frame" else line
    spots = [(heading, Spot(sheet.source, row, quoted(heading))) for _, heading in named]
    taken = {name: named[at] for name, at in assign(spots, table, faults).items()}
    used = [at for at, _ in taken.values()]
    body = [line for line in body if any(_cell_at(line[1], at) is not None for at in used)]
    cells = {name: [_cell_at(cells, at) for _, cells in body] for name, (at, _) in taken.items()}
    spilt = _spill(cells, table)
    missing = [c for c in table.columns if c.required and c.name not in cells | spilt]
    for column in missing:
        faults.error(Spot(sheet.source, row, column.name), _missing(column, header, table))
    headings = {name: heading for name, (_, heading) in taken.items()}
    blank = Rows(table, sheet.source, headings=headings, sound=table.columns[0] not in missing)
    return Layout(blank, sheet.form, [number for number, _ in body], cells, spilt)


def _upright(sheet: Sheet, table: Table, faults: Faults) -> Layout:
    if not sheet.lines:
        return Layout(Rows(table, sheet.source), sheet.form, [None], {}, {})
    pairs = _columns(sheet, SETTING, faults)
    blanks = [None] * len(pairs.numbers)
    names, values = pairs.cells.get("setting", blanks), pairs.cells.get("value", blanks)
    given = [
        (as_text(name or "(no name)"), number or 0, value)
        for name, number, value in zip(names, pairs.numbers, values, strict=True)
        if value is not None
    ]
    spots = [(name, Spot(sheet.source, number, "setting")) for name, number, _ in given]
    taken = {name: given[at] for name, at in assign(spots, table, faults).items()}
    blank = replace(
        pairs.blank,
        table=table,
        headings={name: heading for name, (heading, _, _) in taken.items()},
        lines={name: number for name, (_, number, _) in taken.items()},
    )
    return Layout(blank, sheet.form, [None], {name: [v] for name, (*_, v) in taken.items()}, {})


def lay_out(sheet: Sheet, table: Table, faults: Faults) -> Layout:
    return (_upright if table.upright else _columns)(sheet, table, faults)
