"""The kinds of case, and how the tables tell them apart.

Each kind is a package with the same modules, which docs/architecture.md lists. `report` has a
package for each too. Only the kind in use is imported.
"""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, TypeAlias

from stochship.errors import InputError
from stochship.tables.book import Book
from stochship.tables.faults import Faults
from stochship.tables.reading import holds, read_book
from stochship.tables.schema import Column, Table
from stochship.tables.sources import Source, find, is_text

if TYPE_CHECKING:
    from stochship.inventory.case import Case as InventoryCase
    from stochship.liner.case import Case as LinerCase
    from stochship.tramp.case import Case as TrampCase

Case: TypeAlias = "TrampCase | LinerCase | InventoryCase"

# What a case's tables hold if it is of that kind. A case with no such mark is a tramp case.
_MARKS = {
    "liner": Table("trades", "", ()),
    "inventory": Table("ports", "", (Column("rate_tpd", "number", ""),), titles="port, port list"),
}
KINDS = ("tramp", *_MARKS)


def part(kind: str, module: str) -> ModuleType:
    return import_module(f"stochship.{kind}.{module}")


def recognise(source: Source) -> str:
    found = find(source)
    marked = (kind for kind, mark in _MARKS.items() if not is_text(found) and holds(found, mark))
    return next(marked, "tramp")


def read_case(source: Source) -> Case:
    """Read a folder, a workbook, a Hemmati file, an example, or data frames by table name."""
    found, faults, reading = find(source), Faults(), part(recognise(source), "reading")
    if is_text(found):
        return reading.read_case(found)
    return reading.assemble(read_book(found, reading.TABLES, faults), faults)


def read_tables(source: Source) -> Book:
    """The typed tables of a case, to edit and then pass to `build_case`."""
    found, faults, reading = find(source), Faults(), part(recognise(source), "reading")
    if is_text(found):
        raise InputError(f"{found.name} has no tables to edit. Give a folder or a workbook.")
    book = read_book(found, reading.TABLES, faults)
    if faults.errors:
        reading.assemble(book, faults)
    return book


def build_case(book: Book) -> Case:
    marked = (
        kind
        for kind, mark in _MARKS.items()
        if mark.name in book.tables and mark.by_name.keys() <= book[mark.name].table.by_name.keys()
    )
    reading = part(next(marked, "tramp"), "reading")
    return reading.assemble(book, Faults(warnings=list(book.warnings)))
