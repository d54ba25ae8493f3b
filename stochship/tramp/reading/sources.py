"""What a case can be read from."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from stochship.errors import InputError
from stochship.tables.book import Book
from stochship.tables.faults import Faults
from stochship.tables.names import Names
from stochship.tables.reading import read_book
from stochship.tables.text import read_text
from stochship.tables.workbook import WORKBOOKS
from stochship.tramp.case import Case
from stochship.tramp.reading.building import assemble
from stochship.tramp.reading.hemmati import read_hemmati
from stochship.tramp.reading.schema import TABLES

Source = str | os.PathLike[str] | Mapping[str, Any]


def examples() -> dict[str, Path]:
    """The example cases, in a checkout or in an installed package."""
    package = Path(__file__).resolve().parents[2]
    installed = package / "scenarios"
    home = installed if installed.is_dir() else package.parent / "scenarios"
    return {table.parent.name: table.parent for table in sorted(home.glob("*/vessels.csv"))}


def _find(source: Source) -> Path | Mapping[str, Any]:
    if isinstance(source, Mapping):
        return source
    if not isinstance(source, str | os.PathLike):
        raise InputError(
            "Give a case as a path, an example's name, or a dictionary of data frames."
        )
    # Unlike Path.exists, this is false for a name that is too long or cannot be searched.
    if os.path.exists(source):  # noqa: PTH110
        return Path(source)
    shipped = examples()
    if name := Names(shipped).find(str(source)) if Path(source).name == str(source) else None:
        return shipped[name]
    raise InputError(
        f"There is no file or folder {source}. Give one, or an example: {', '.join(shipped)}."
    )


def _is_text(path: Path) -> bool:
    return not path.is_dir() and path.suffix.lower() not in WORKBOOKS


def _read_text_case(path: Path) -> Case:
    text = read_text(path, loosely=True)
    if not re.search(r"(?m)^[ \t\"]*%", text):
        raise InputError(
            f"{path.name} is not a case. Give the folder that holds vessels.csv and cargoes.csv, "
            "an .xlsx workbook, or a file in the Hemmati format."
        )
    return read_hemmati(text, path.stem, path.name)


def read_case(source: Source) -> Case:
    """Read a folder, a workbook, a Hemmati file, an example, or data frames by table name."""
    found, faults = _find(source), Faults()
    if isinstance(found, Path) and _is_text(found):
        return _read_text_case(found)
    return assemble(read_book(found, TABLES, faults), faults)


def read_tables(source: Source) -> Book:
    """The typed tables of a case, to edit and then pass to `build_case`."""
    found, faults = _find(source), Faults()
    if isinstance(found, Path) and _is_text(found):
        raise InputError(f"{found.name} has no tables to edit. Give a folder or a workbook.")
    book = read_book(found, TABLES, faults)
    if faults.errors:
        assemble(book, faults)
    return book
