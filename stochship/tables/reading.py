"""Read a folder, a workbook or data frames as the tables that a problem declares."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from stochship.errors import InputError
from stochship.tables.book import Book
from stochship.tables.csv_file import read_csv
from stochship.tables.days import count_days
from stochship.tables.faults import Faults, Spot, quoted
from stochship.tables.frames import read_frame
from stochship.tables.headings import match
from stochship.tables.layout import lay_out
from stochship.tables.limits import TITLE_ROWS
from stochship.tables.names import Names, spellings, tidy, words
from stochship.tables.rows import Row, Rows
from stochship.tables.schema import Table
from stochship.tables.sheet import Sheet
from stochship.tables.typed import type_rows
from stochship.tables.workbook import WORKBOOKS, Workbook

TEXT_FILES = (".csv", ".tsv", ".txt")
_REMARKS = {"notes", "readme", "about", "columns", "guide"}

# What may be a table: its title, its name in messages, and how to read it.
Offer = tuple[str, str, Callable[[Table], Sheet]]


def _rank(title: str, table: Table) -> int | None:
    titles = [table.name, *spellings(table.titles)]
    return titles.index(words(title)) if words(title) in titles else None


def _file(path: Path, faults: Faults, table: Table) -> Sheet:
    if path.suffix.lower() not in WORKBOOKS:
        return read_csv(path, table, faults)
    book = Workbook(path)
    titles = [title for title in book.titles if _rank(title, table) is not None] or book.titles
    if not titles:
        raise InputError(f"{path.name} has no worksheet. Add one called {table.name}.")
    if len(titles) > 1:
        faults.warn(Spot(path.name), f"Only the sheet {quoted(titles[0])} was read.")
    return book.sheet(titles[0], faults)


def _offers(source: Path | Mapping[str, Any], faults: Faults) -> list[Offer]:
    if isinstance(source, Mapping):
        given = {str(title): frame for title, frame in source.items() if frame is not None}
        return [(title, tidy(title), partial(read_frame, given[title])) for title in given]
    if source.is_dir():
        try:
            files = sorted(file for file in source.iterdir() if file.name[0] not in ".~")
        except OSError as error:
            raise InputError(f"Cannot read {source}: {error.strerror}.") from error
        return [
            (file.stem, tidy(file.name), partial(_file, file, faults))
            for file in files
            if file.suffix.lower() in TEXT_FILES + WORKBOOKS
        ]
    book = Workbook(source)

    def sheet(title: str, _: Table) -> Sheet:
        return book.sheet(title, faults)

    return [(t, f"{book.name}, sheet {tidy(t)}", partial(sheet, t)) for t in book.titles]


def _choose(offers: list[Offer], tables: Sequence[Table], faults: Faults) -> dict[str, Offer]:
    chosen: dict[str, Offer] = {}
    for table in tables:
        ranks = ((_rank(offer[0], table), at) for at, offer in enumerate(offers))
        ranked = sorted((rank, at) for rank, at in ranks if rank is not None)
        if ranked:
            chosen[table.name] = offers[ranked[0][1]]
        if len(ranked) > 1 and ranked[0][0] == ranked[1][0]:
            other = offers[ranked[1][1]][1]
            message = f"This and {other} are both the {table.name} table. Remove one."
            faults.error(Spot(chosen[table.name][1]), message)
    names = Names(table.name for table in tables)
    for offer in offers:
        if offer not in chosen.values() and words(offer[0]) not in _REMARKS:
            faults.warn(Spot(offer[1]), f"It was not used as a table. {names.hint(offer[0])}")
    return chosen


def _absent(table: Table, source: str, sound: bool) -> Rows:
    return Rows(table, source, [Row.of(None, {})] if table.upright else [], sound=sound)


def _read(offered: Iterable[tuple[Table, Offer]], faults: Faults) -> dict[str, Rows]:
    layouts, read = [], {}
    for table, (_, source, sheet_of) in offered:
        try:
            sheet = sheet_of(table)
            if sheet.lines or table.required or sheet.delimited:
                layouts.append(lay_out(sheet, table, faults))
            else:
                read[table.name] = _absent(table, source, sound=True)
        except InputError as error:
            faults.error(Spot(source), str(error))
            read[table.name] = _absent(table, source, sound=False)
    return read | {rows.table.name: rows for rows in type_rows(layouts, faults)}


def read_book(source: Path | Mapping[str, Any], tables: Sequence[Table], faults: Faults) -> Book:
    """What is wrong goes to `faults`, and what could be read is returned for further checks."""
    chosen = _choose(_offers(source, faults), tables, faults)
    read = _read(((t, chosen[t.name]) for t in tables if t.name in chosen), faults)
    if isinstance(source, Mapping):
        name, label = "case", "{} (data frame)"
    elif source.is_dir():
        name, label = source.resolve().name, "{}.csv"
    else:
        name, label = source.stem, "sheet {}"
    for table in tables:
        if table.name not in read:
            read[table.name] = _absent(table, label.format(table.name), sound=not table.required)
            if table.required:
                needed = ", ".join(column.name for column in table.columns if column.required)
                message = f"This table is missing. Add it, with the columns {needed}."
                faults.error(read[table.name].at(None), message)
    count_days(read, faults)
    return Book(tidy(name), {t.name: read[t.name] for t in tables}, tuple(faults.warnings))


def holds(source: Path | Mapping[str, Any], table: Table) -> bool:
    """Has the source this table, with a heading for each of its columns? Faults wait till later."""
    offer = _choose(_offers(source, Faults()), [table], Faults()).get(table.name)
    if offer is None or not table.columns:
        return offer is not None
    try:
        top = offer[2](table).lines[:TITLE_ROWS]
    except InputError:
        return False
    found = (match(cell, table) for _, cells in top for cell in cells if isinstance(cell, str))
    return {each.column.name for each in found if each} == table.by_name.keys()


def read_table(source: Any, table: Table, faults: Faults) -> Rows:
    """One table, from a CSV file, a workbook or a data frame. Its dates stay dates."""
    if isinstance(source, str | Path):
        offer = "", Path(source).name, partial(_file, Path(source), faults)
        return _read([(table, offer)], faults)[table.name]
    return _read([(table, ("", table.name, partial(read_frame, source)))], faults)[table.name]
